import * as z from "zod";
import { InputError, under } from "../../../base/errors.js";
import type { Notice } from "../../../base/notices.js";
import { basisPoints, creditSpread, rate } from "../../../base/quantities.js";
import { byTerm, termLabel } from "../../../base/terms.js";
import type { Economy } from "../../../economy/economy.js";
import { findEquity } from "../../../economy/equities.js";
import { hasVaryingVolatility } from "../../../economy/equity-against-gilt.js";
import { bondName, indexColumn, spreadColumn } from "../../bonds/columns.js";
import { revalueBond } from "../../bonds/revalue.js";
import type { Claim, Martingale } from "../../claims.js";
import type { CalibrationContext, LayerType } from "../../layer.js";
import type { BondFindings } from "../../manifest-entry.js";
import { equityKey, lifeInSteps, widenTerms } from "../../settings.js";
import type { Bond } from "./bond.js";
import { checkMixture, fitMixture } from "./mixture.js";
import { fitOnOwnSample } from "./own-sample.js";
import { bondFindings, fitFindings } from "./premium-and-bias.js";
import { simulateBond } from "./simulate.js";
import { fitOnThisSet, wholeSet } from "./this-set.js";

const schema = z
  .strictObject({
    equity: equityKey,
    spreads: byTerm(creditSpread).describe("The spread at which a bond of each term is bought."),
    option: z
      .enum(["to-maturity", "each-step"])
      .prefault("to-maturity")
      .describe("A put on the equity index until maturity, or an equity/gilt mix that sells a call each step."),
    equityWeight: rate({ above: 0, max: 1, slip: 1 }).optional().describe("For each-step: the mix's share in equity."),
    minimumSpread: creditSpread.optional().describe("For each-step: the calls keep the spread at or above this."),
    formula: z
      .enum(["margrabe", "mixture"])
      .optional()
      .describe(
        "Margrabe's at one implied volatility a date, or the Poisson mixture of them, which is exact with crashes. Default: margrabe.",
      ),
    calibrateOn: z
      .enum(["own-sample", "this-set"])
      .prefault("own-sample")
      .describe("Where implied volatilities are found: apart from the set, or on the set's own deflators."),
  })
  .superRefine((settings, context) => {
    const eachStep = settings.option === "each-step";
    for (const key of ["equityWeight", "minimumSpread"] as const) {
      if (eachStep === (settings[key] !== undefined)) continue;
      const message = eachStep
        ? "is missing. Add it: option each-step needs it"
        : "only option each-step uses this. Remove it, or add option: each-step";
      context.addIssue({ code: "custom", message, path: [key] });
    }
    if (settings.formula === "mixture" && settings.calibrateOn === "this-set") {
      const message = "formula mixture is exact, and has no volatility to fit to this set. Remove this, or the formula";
      context.addIssue({ code: "custom", message, path: ["calibrateOn"] });
    }
  });
type Settings = z.output<typeof schema>;

interface CalibratedBond {
  readonly bond: Bond;
  readonly findings: BondFindings;
  readonly claims: readonly Claim[];
  readonly warnings: readonly Notice[];
}

/** The most that a calibration may leave, a year, without a warning. */
const PROMISED_ERROR = 1e-4;
/** A bias no larger than this, a year, is rounding: with no crashes and constant volatility the formula is exact. */
const ROUNDING = 1e-8;

/** Exley & Smith (2002), 5.30-5.37. */
export const margrabe: LayerType<Settings, readonly Bond[]> = {
  type: "margrabe",
  summary: "Zero-coupon bonds held to maturity, priced as options on equity against the gilt.",
  schema,
  tables: { spreads: "term-spreads" },
  columns: ({ spreads }) =>
    spreads.flatMap(({ term }) => [
      indexColumn(bondName(term), "bonds held to maturity"),
      spreadColumn(bondName(term), ", for the term that they have left"),
    ]),
  widen: (settings, multiple) => ({ ...settings, spreads: widenTerms(settings.spreads, multiple) }),
  revalue: revalueBond,
  calibrate(settings, context) {
    const set = settings.calibrateOn === "this-set" ? wholeSet(context) : undefined;
    const mixture = settings.formula === "mixture";
    const bonds = uncalibrated(settings, context).map((bond) => {
      if (mixture) checkMixture(bond);
      return under(["spreads", bond.term], () => (mixture ? byMixture(bond, context) : byMargrabe(bond, context, set)));
    });
    return {
      plan: bonds.map(({ bond }) => bond),
      findings: { bonds: bonds.map(({ findings }) => findings) },
      claims: bonds.flatMap(({ claims }) => claims),
      warnings: bonds.flatMap(({ warnings }) => warnings),
    };
  },
  simulate(bonds, { economy }) {
    const held = bonds.map((bond) => ({ stem: bondName(bond.term).stem, ...simulateBond(economy, bond) }));
    return {
      readers: Object.fromEntries(
        held.flatMap(({ stem, index, spread }) => [
          [`${stem}index`, index],
          [`${stem}spread`, spread],
        ]),
      ),
      reset(): void {
        for (const bond of held) bond.reset();
      },
      advance(): void {
        for (const bond of held) {
          bond.observe();
          bond.settle();
        }
      },
    };
  },
};

function uncalibrated(settings: Settings, { model }: CalibrationContext): Bond[] {
  const { equityWeight, minimumSpread } = settings;
  const equity = findEquity(model, settings.equity);
  const cap = equityWeight && minimumSpread ? { equityWeight, minimumSpread } : undefined;
  return settings.spreads.map(({ term, value: spread }) => {
    if (cap && cap.minimumSpread >= spread) {
      throw new InputError(`must be below the ${termLabel(term)} spread of ${basisPoints(spread)}`, ["minimumSpread"]);
    }
    return { equity, term, spread, cap, life: lifeInSteps(model, term, ["spreads", term]), starts: [], variances: [] };
  });
}

function byMixture(given: Bond, context: CalibrationContext): CalibratedBond {
  const bond = fitMixture(given, context.model);
  return { bond, findings: bondFindings(bond, context), claims: claimsOf(bond), warnings: [] };
}

function byMargrabe(given: Bond, context: CalibrationContext, set: Economy | undefined): CalibratedBond {
  const { term } = given;
  const own = fitOnOwnSample(given, context);
  const onSet = set && fitOnThisSet(own.bond, set, context.scenarios);
  const { bond } = onSet ?? own;
  const { findings, byState } = fitFindings(onSet ?? own, context);
  const label = `the ${termLabel(term)} bond`;
  const warnings: Notice[] = [];
  if (onSet?.unfitted.length) {
    const year = Number((onSet.unfitted[0] * context.model.grid.dt).toFixed(3));
    warnings.push({
      code: "rough-fit",
      key: ["calibrateOn"],
      message:
        `no volatility fits ${label} to this set's deflators at ${onSet.unfitted.length} of its dates, the first at ` +
        `year ${year}. Those dates keep the own-sample calibration`,
      remedy: "Use more scenarios, or calibrateOn: own-sample",
    });
  }
  const error = (onSet ?? own).pricingError;
  if (error > PROMISED_ERROR) {
    const source = onSet ? "this set's sampling error" : "the largest calibration sample";
    const message = `${source} leaves a standard error of ${basisPoints(error, 2)} a year in the return of ${label}`;
    warnings.push({ code: "rough-fit", key: [], message });
  }
  const stateBias = byState.worst > ROUNDING ? { ...byState, cause: causeOfBias(bond, set !== undefined) } : undefined;
  const known = { allowance: findings.allowance, stateBias, inSample: set !== undefined };
  return { bond, findings, claims: claimsOf(bond, known), warnings };
}

function causeOfBias(bond: Bond, onSet: boolean): string {
  const fitted = onSet ? ", and for the sampling error that calibrateOn: this-set puts into those volatilities" : "";
  const cure = hasVaryingVolatility(bond.equity)
    ? "A shadow-merton layer has none."
    : "With formula: mixture there is none.";
  return `The allowance is for the known approximation of Margrabe's formula at one volatility a date${fitted}. ${cure}`;
}

function claimsOf({ term, spread, cap }: Bond, known?: Partial<Martingale>): Claim[] {
  const { stem } = bondName(term);
  const gilt = { term, heldToMaturity: true };
  return [
    { kind: "martingale", column: `${stem}index`, gilt, ...known },
    { kind: "explained", column: `${stem}index`, gilt, spread: `${stem}spread` },
    { kind: "starts-at", column: `${stem}spread`, value: spread },
    { kind: "within", column: `${stem}spread`, min: cap?.minimumSpread ?? 0 },
  ];
}
