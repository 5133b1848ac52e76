import type { Command } from "commander";
import type { Overrides } from "../../config/overrides.js";
import type { CheckResult } from "../../engine/check.js";
import type { BondFindings } from "../../layers/manifest-entry.js";
import { describeMarket, describeSet, describeStress, describeValues, describeViews } from "../describe-set.js";
import { withOverrides } from "../overrides.js";
import { fixedPercent, fixedPoints, printResult, printWarnings, table } from "../print.js";

export function addCheck(program: Command): void {
  withOverrides(program.command("check").description("read and calibrate a config, and show what it means")).action(
    async (config: string, flags: Overrides & { json?: boolean }) => {
      const { check } = await import("../../engine/check.js");
      const result = await check(config, flags);
      printResult(result, flags.json, inWords);
      printWarnings(result.warnings, result.notices);
    },
  );
}

/** What matters most comes last, where it stays on the screen. */
function inWords(result: CheckResult): string {
  const { name, valuationDate, understood, calibration, columns, config, bytes } = result;
  const files = Object.entries(understood).map(([key, text]) => `${key}: ${text}`);
  const bonds = Object.values(calibration).flatMap((layer) => layer.bonds ?? []);
  const stress = describeStress(calibration);
  return [
    stress && `${stress}\n\n`,
    section("The config, resolved", config.replace(/^#.*\n+/, "").trimEnd()),
    section(
      "Columns",
      table(
        columns.map((column) => [column.name, column.description]),
        2,
      ),
    ),
    section("Calibration", bonds.length > 0 ? bondsTable(bonds) : ""),
    section("Views", describeViews(result.market)),
    section("Files", files.join("\n")),
    section(`The market${valuationDate ? ` on ${valuationDate}` : ""}`, describeMarket(result.market)),
    section("Values", describeValues(calibration)),
    `${name} is ready to run: ${describeSet(result, bytes)}`,
  ].join("");
}

function bondsTable(bonds: readonly BondFindings[]): string {
  const cells: Readonly<Record<string, (bond: BondFindings) => string>> = {
    "": ({ asset }) => asset,
    spread: ({ spread }) => fixedPoints(spread),
    "expected loss": ({ expectedLoss }) => fixedPoints(expectedLoss),
    "risk premium": ({ riskPremium }) => fixedPoints(riskPremium),
    rebound: ({ rebound }) => fixedPoints(rebound),
    "equity weight": ({ equityWeight }) => fixedPercent(equityWeight, 1),
    "implied volatility": ({ impliedVolatilities }) => fixedPercent(impliedVolatilities?.[0].volatility, 1),
    "defaults in term": ({ defaultProbability }) => fixedPercent(defaultProbability),
  };
  const filled = Object.entries(cells).filter(([, cell]) => bonds.some(cell));
  return table([filled.map(([heading]) => heading), ...bonds.map((bond) => filled.map(([, cell]) => cell(bond)))]);
}

function section(title: string, text: string): string {
  return text === "" ? "" : `${title}\n${text.replace(/^/gm, "  ")}\n\n`;
}
