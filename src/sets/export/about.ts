import { parse, stringify } from "yaml";
import type { ScenarioSet } from "../read.js";
import { setWarnings } from "../warnings.js";

/** What a workbook's reader must know of its set, as headings and texts. The config's values are as they were typed. */
export function aboutRows(set: ScenarioSet): string[][] {
  const { name, seed, measure } = set.manifest;
  const { valuationDate, stress, rates, inflation, spreadMultiple } =
    parse(set.configText, { schema: "failsafe", uniqueKeys: false }) ?? {};
  const moves = [
    ...Object.entries(stress ?? {}),
    ...[
      ["rates.shift", rates?.shift],
      ["inflation.realShift", inflation?.realShift],
    ].filter(([, shift]) => shift !== undefined && Number.parseFloat(shift) !== 0),
    ...(Number(spreadMultiple ?? 1) === 1 ? [] : [["spreadMultiple", spreadMultiple]]),
  ];
  const inOneLine = { schema: "failsafe", collectionStyle: "flow", lineWidth: 0 } as const;
  return [
    ["set", name],
    ["seed", seed],
    ["measure", measure],
    ["valuation date", valuationDate ?? "not given"],
    ["stress", moves.map(([key, move]) => `${key}: ${stringify(move, inOneLine).trim()}`).join("; ") || "none"],
    ["layout", "A row for each scenario, and a column for each time, in years"],
    ...setWarnings(set).map((warning) => ["note", warning]),
  ];
}
