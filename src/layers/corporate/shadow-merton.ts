import * as z from "zod";
import { InputError, type KeyPath } from "../../base/errors.js";
import { grade } from "../../base/names.js";
import type { Notice } from "../../base/notices.js";
import { creditSpread, rate, speed } from "../../base/quantities.js";
import { suggest } from "../../base/suggest.js";
import { inOrder } from "../../base/tables.js";
import { byTerm, termLabel } from "../../base/terms.js";
import { positionMove } from "../../economy/credit-cycle.js";
import type { EconomyModel } from "../../economy/model.js";
import { bondName, indexColumn, lossColumn, spreadColumn } from "../bonds/columns.js";
import { coverFor } from "../bonds/cover.js";
import { ratingRank } from "../bonds/rating-scale.js";
import { revalueBond } from "../bonds/revalue.js";
import { type Claim, suddenLossOn } from "../claims.js";
import {
  calibratePools,
  type Issuer,
  type PoolRequest,
  type PoolsPlan,
  poolFindings,
  type Quote,
} from "../firm/calibrate-pools.js";
import { calibrateFirm, firmKeys, keptSpread, tradingCostKey, tradingCostOf } from "../firm/firm.js";
import { logPriceOf, poolPrice } from "../firm/pool-prices.js";
import { simulatePools } from "../firm/simulate-pools.js";
import type { LayerType } from "../layer.js";
import { checkTerm, widenTerms } from "../settings.js";

const schema = z.strictObject({
  ...firmKeys,
  regearing: speed
    .optional()
    .describe(
      "How fast turnover pulls a grade's spreads back to their level, a year. May be 0. Required, unless it is the credit cycle's.",
    ),
  tradingCost: tradingCostKey,
  spreads: z
    .record(grade, byTerm(creditSpread))
    .refine((grades) => Object.keys(grades).length > 0, "give at least one grade, as in { AA: { 10: 90bp } }")
    .describe("Today's spreads, by grade and term."),
  longRunSpreads: z
    .record(grade, z.union([creditSpread, byTerm(creditSpread)]))
    .optional()
    .describe(
      "The levels to which spreads drift: by grade, and by term or one for all terms. Default: today's, moved back from the credit cycle's position.",
    ),
  recovery: rate({ min: 0, below: 1, slip: 1 })
    .optional()
    .describe("A fixed fraction paid on default, in place of what is left of the firm."),
});
type Written = z.output<typeof schema>;

interface Settings extends Written {
  /** Today's spreads before they were widened. */
  readonly usual?: Written["spreads"];
}

/** Exley & Smith (2002), 5.39 and 4.16. */
export const shadowMerton: LayerType<Settings, PoolsPlan> = {
  type: "shadow-merton",
  summary: "Indices and spreads by grade and term, all priced on one re-gearing Merton firm.",
  schema,
  tables: { spreads: "grade-spreads", longRunSpreads: "grade-spreads" },
  columns: ({ spreads }) =>
    Object.entries(spreads)
      .flatMap(([name, terms]) => terms.map(({ term }) => bondName(term, name)))
      .flatMap((bond) => [indexColumn(bond, "bonds"), spreadColumn(bond), lossColumn(bond)]),
  widen,
  revalue: revalueBond,
  calibrate(settings, { model, name }) {
    const { recovery, regearing = model.cycle?.settings.regearing } = settings;
    const issuer = { firm: calibrateFirm(model, settings), tradingCost: tradingCostOf(model, settings), recovery };
    if (regearing === undefined)
      throw new InputError("is missing. Add it, such as 0.6, or add a creditCycle", ["regearing"]);
    if (recovery !== undefined && issuer.firm.bankruptcyCost > 0) {
      const whose = settings.firm ? "the firm's" : "the credit cycle's";
      throw new InputError(`this and ${whose} bankruptcyCost each say what default pays. Keep one`, ["recovery"]);
    }
    const requests = poolRequests(settings, regearing, longRunOf(model, issuer));
    for (const { bond, today } of requests) checkTerm(model, bond.term, today.key);
    const pairs = neighbours(requests);
    for (const [safer, riskier] of pairs) checkLongRunOrder(safer, riskier);
    const { firm, tradingCost } = issuer;
    const plan = { firm, tradingCost, regearing, terms: calibratePools(model, issuer, requests) };
    const suddenLoss = suddenLossOn(firm, recovery);
    const claims = requests.flatMap(({ bond: { stem, term }, today }): Claim[] => [
      { kind: "martingale", column: `${stem}index`, gilt: { term }, suddenLoss },
      { kind: "explained", column: `${stem}index`, gilt: { term }, spread: `${stem}spread`, loss: `${stem}loss` },
      { kind: "starts-at", column: `${stem}spread`, value: today.spread },
      { kind: "within", column: `${stem}spread`, min: tradingCost },
    ]);
    for (const [safer, riskier] of pairs) {
      claims.push({ kind: "not-below", column: `${riskier.bond.stem}spread`, other: `${safer.bond.stem}spread` });
    }
    return { plan, findings: { bonds: poolFindings(model, name, plan) }, claims, warnings: pairs.flatMap(inverted) };
  },
  simulate: simulatePools,
};

/** Long-run spreads stay as they were, so a crisis passes at the speed of re-gearing. */
function widen(settings: Settings, multiple: number): Settings {
  const { spreads, usual = spreads } = settings;
  const widened = Object.entries(spreads).map(([name, today]) => [name, widenTerms(today, multiple)] as const);
  return { ...settings, usual, spreads: inOrder(widened) };
}

/** The spread to which one of today's returns, as a credit cycle goes back to its level. */
function longRunOf(
  { cycle }: EconomyModel,
  { firm, tradingCost, recovery }: Issuer,
): (quote: Quote, term: number) => number {
  const move = positionMove(firm, tradingCost, cycle?.settings.position ?? 1);
  return ({ spread, key }, term) => {
    if (move === 0) return spread;
    const logPrice = logPriceOf(poolPrice(firm, term, 0, recovery));
    return tradingCost - logPrice(coverFor(logPrice, keptSpread(spread, tradingCost, key), term, key) - move) / term;
  };
}

function poolRequests(settings: Settings, regearing: number, byDefault: ReturnType<typeof longRunOf>): PoolRequest[] {
  const { spreads, longRunSpreads = {}, usual = spreads } = settings;
  const longRun = new Map<string, Quote>();
  for (const [name, given] of Object.entries(longRunSpreads)) {
    const key: KeyPath = ["longRunSpreads", name];
    if (regearing === 0) throw new InputError("with no regearing, spreads have no long run. Give it a speed", key);
    if (!Object.hasOwn(spreads, name)) {
      throw new InputError(`spreads has no grade ${name}. ${suggest(name, Object.keys(spreads))}`, key);
    }
    const levels = typeof given === "number" ? spreads[name].map(({ term }) => ({ term, value: given })) : given;
    for (const { term, value } of levels) {
      if (!spreads[name].some((today) => today.term === term)) {
        throw new InputError(`spreads has no ${name} at this term. Add it there, or remove this`, [...key, term]);
      }
      longRun.set(bondName(term, name).stem, { spread: value, key: [...key, term] });
    }
  }
  return Object.entries(spreads).flatMap(([name, terms]) =>
    terms.map(({ term, value }, at) => {
      const bond = bondName(term, name);
      const today = { spread: value, key: ["spreads", name, term] };
      const spread = regearing === 0 ? value : byDefault({ ...today, spread: usual[name][at].value }, term);
      const implied = spread === value ? undefined : { spread, key: ["longRunSpreads", name, term] };
      return { bond, today, longRun: longRun.get(bond.stem) ?? implied };
    }),
  );
}

/** Each pool with the one of its term whose spread is next above its own. */
function neighbours(requests: readonly PoolRequest[]): [PoolRequest, PoolRequest][] {
  const sorted = [...requests].sort(
    (one, other) =>
      one.bond.term - other.bond.term || one.today.spread - other.today.spread || level(one) - level(other),
  );
  return sorted.slice(1).flatMap((next, at) => (next.bond.term === sorted[at].bond.term ? [[sorted[at], next]] : []));
}

function level({ today, longRun = today }: PoolRequest): number {
  return longRun.spread;
}

function checkLongRunOrder(safer: PoolRequest, riskier: PoolRequest): void {
  if (level(safer) <= level(riskier)) return;
  throw new InputError(
    `in the long run ${safer.bond.grade} would cross above ${riskier.bond.grade} at ${termLabel(safer.bond.term)}. ` +
      "Give both long-run spreads, in the order of today's",
    (safer.longRun ?? riskier.longRun)?.key,
  );
}

function inverted([safer, riskier]: readonly PoolRequest[]): Notice[] {
  const [lower, higher] = [safer, riskier].map(({ bond }) => ratingRank(bond.grade ?? ""));
  if (lower === undefined || higher === undefined) return [];
  if (lower <= higher || safer.today.spread === riskier.today.spread) return [];
  const term = termLabel(safer.bond.term);
  const message = `at ${term}, ${riskier.bond.grade} has a wider spread than ${safer.bond.grade}, and will in every scenario`;
  return [{ code: "grade-order", key: ["spreads"], message }];
}
