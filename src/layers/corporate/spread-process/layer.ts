import type { EconomyModel } from "../../../economy/model.js";
import { assetName, type BondName, bondName, indexColumn, lossColumn, spreadColumn } from "../../bonds/columns.js";
import { revalueBond } from "../../bonds/revalue.js";
import type { Claim } from "../../claims.js";
import type { LayerType } from "../../layer.js";
import type { BondFindings } from "../../manifest-entry.js";
import { gaussian } from "./gaussian.js";
import { lognormal } from "./lognormal.js";
import type { Process, Quote, Stack } from "./process.js";
import { type Settings, schema, stackOf, warningsOf, widen } from "./settings.js";
import { simulateStack } from "./simulate.js";
import { squareRoot } from "./square-root.js";

const PROCESSES: Readonly<Record<Settings["process"], Process>> = {
  "random-walk": gaussian,
  "mean-reverting": gaussian,
  "square-root": squareRoot,
  lognormal,
};

interface Plan {
  readonly process: Settings["process"];
  readonly stack: Stack;
  readonly prices: unknown;
}

/** A bond today, with the gaps of its grade and those above it added up. */
interface QuotedBond {
  readonly bond: BondName;
  /** The bond of the same term in the grade above. */
  readonly above?: BondName;
  readonly spread: number;
  readonly exposure: number;
}

/** Exley & Smith (2002), 5.20-5.28. */
export const spreadProcess: LayerType<Settings, Plan> = {
  type: "spread-process",
  summary: "Indices and spreads by grade and term, from short spreads that follow an interest-rate model.",
  schema,
  columns: ({ grades, terms }) =>
    Object.keys(grades)
      .flatMap((grade) => terms.map((term) => bondName(term, grade)))
      .flatMap((bond) => [indexColumn(bond, "bonds"), spreadColumn(bond), lossColumn(bond)]),
  widen,
  revalue: revalueBond,
  calibrate(settings, { model, name }) {
    const process = PROCESSES[settings.process];
    const stack = stackOf(model, settings, process);
    const { prices, quotes } = process.calibrate(model, stack);
    const bonds = quotedBonds(stack, quotes);
    return {
      plan: { process: settings.process, stack, prices },
      findings: { bonds: bonds.map((bond) => findings(model, name, stack, bond)) },
      claims: [...bonds.flatMap((bond) => claims(process, bond)), ...meanClaims(model, process, stack)],
      warnings: warningsOf(model, settings, stack),
    };
  },
  simulate: ({ process, prices, stack }, context) => simulateStack(PROCESSES[process], prices, stack, context),
};

function quotedBonds({ gaps, terms }: Stack, quotes: readonly Quote[][]): QuotedBond[] {
  return gaps.flatMap(({ grade }, at) =>
    terms.map((term, place) => {
      const total = (key: keyof Quote): number => quotes.slice(0, at + 1).reduce((sum, of) => sum + of[place][key], 0);
      return {
        bond: bondName(term, grade),
        above: at === 0 ? undefined : bondName(term, gaps[at - 1].grade),
        spread: 0 - total("logPrice") / term,
        exposure: total("exposure"),
      };
    }),
  );
}

/** The premium is today's, and is all for the part of the spread's risk that goes with the equity's. */
function findings(model: EconomyModel, layer: string, stack: Stack, quoted: QuotedBond): BondFindings {
  const { equity, correlation } = stack;
  const { bond, spread, exposure } = quoted;
  const riskPremium = equity ? correlation * exposure * model.drifts[equity.driver] : 0;
  return {
    asset: assetName(layer, bond),
    term: bond.term,
    grade: bond.grade,
    spread,
    expectedLoss: spread - riskPremium,
    riskPremium,
    equityWeight: equity && equity.volatility > 0 ? (correlation * exposure) / equity.volatility : 0,
  };
}

function claims({ bound }: Process, { bond: { stem, term }, above, spread }: QuotedBond): Claim[] {
  const column = `${stem}spread`;
  const always: Claim[] = [
    { kind: "martingale", column: `${stem}index`, gilt: { term } },
    { kind: "starts-at", column, value: spread },
  ];
  if (bound === undefined) return [...always, { kind: "may-be-negative", column }];
  always.push({ kind: "within", column, min: 0 });
  return above ? [...always, { kind: "not-below", column, other: `${above.stem}spread` }] : always;
}

/** Where the gaps' shocks have no drift, the mean spread at the end is the spread at the gaps' means. */
function meanClaims(model: EconomyModel, process: Process, stack: Stack): Claim[] {
  if (!process.affine || (stack.equity && model.measure === "real-world")) return [];
  const time = model.grid.steps / model.grid.stepsPerYear;
  const gaps = stack.gaps.map((gap) => ({
    ...gap,
    start: gap.level + (gap.start - gap.level) * Math.exp(-gap.meanReversion * time),
  }));
  return quotedBonds(stack, process.calibrate(model, { ...stack, gaps }).quotes).map(({ bond, spread }) => ({
    kind: "averages",
    column: `${bond.stem}spread`,
    time,
    value: spread,
  }));
}
