import * as z from "zod";
import { InputError, type KeyPath } from "../../base/errors.js";
import { grade } from "../../base/names.js";
import { creditSpread, rate, speed } from "../../base/quantities.js";
import { suggest } from "../../base/suggest.js";
import { byTerm, termLabel } from "../../base/terms.js";
import { bondName, indexColumn, lossColumn, spreadColumn } from "../bonds/columns.js";
import { ratingRank } from "../bonds/rating-scale.js";
import { revalueBond } from "../bonds/revalue.js";
import type { Claim } from "../claims.js";
import { calibratePools, type PoolRequest, type PoolsPlan, poolFindings, type Quote } from "../firm/calibrate-pools.js";
import { calibrateFirm, firmKey } from "../firm/firm.js";
import { simulatePools } from "../firm/simulate-pools.js";
import type { LayerType } from "../layer.js";
import { checkTerm, equityKey, widenTerms } from "../settings.js";

const schema = z.strictObject({
  equity: equityKey,
  firm: firmKey,
  regearing: speed.describe("How fast turnover in a grade pulls its spreads back to their level, a year. May be 0."),
  spreads: z
    .record(grade, byTerm(creditSpread))
    .refine((grades) => Object.keys(grades).length > 0, "give at least one grade, as in { AA: { 10: 90bp } }")
    .describe("Today's spreads, by grade and term."),
  longRunSpreads: z
    .record(grade, z.union([creditSpread, byTerm(creditSpread)]))
    .optional()
    .describe("The levels to which spreads drift: by grade, and by term or one for all terms. Default: today's."),
  recovery: rate({ min: 0, below: 1, slip: 1 })
    .optional()
    .describe("A fixed fraction paid on default, in place of what is left of the firm."),
});
type Settings = z.output<typeof schema>;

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
    const firm = calibrateFirm(model, settings);
    const requests = poolRequests(settings);
    for (const { bond, today } of requests) checkTerm(model, bond.term, today.key);
    const pairs = neighbours(requests);
    for (const [safer, riskier] of pairs) checkLongRunOrder(safer, riskier);
    const plan = {
      firm,
      regearing: settings.regearing,
      terms: calibratePools(model, firm, requests, settings.recovery),
    };
    const suddenLoss = settings.recovery === undefined ? undefined : 1 - settings.recovery;
    const claims = requests.flatMap(({ bond: { stem, term }, today }): Claim[] => [
      { kind: "martingale", column: `${stem}index`, gilt: { term }, suddenLoss },
      { kind: "explained", column: `${stem}index`, gilt: { term }, spread: `${stem}spread`, loss: `${stem}loss` },
      { kind: "starts-at", column: `${stem}spread`, value: today.spread },
      { kind: "within", column: `${stem}spread`, min: 0 },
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
  const { spreads, longRunSpreads = {}, regearing } = settings;
  const grades = Object.entries(spreads);
  const unstressed = grades.map(([name, today]) => {
    const given = longRunSpreads[name] ?? [];
    if (typeof given === "number") return [name, given];
    return [name, [...given, ...today.filter(({ term }) => !given.some((each) => each.term === term))]];
  });
  return {
    ...settings,
    spreads: Object.fromEntries(grades.map(([name, today]) => [name, widenTerms(today, multiple)])),
    longRunSpreads: { ...longRunSpreads, ...(regearing > 0 && Object.fromEntries(unstressed)) },
  };
}

function poolRequests({ spreads, longRunSpreads = {}, regearing }: Settings): PoolRequest[] {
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
    terms.map(({ term, value }) => {
      const bond = bondName(term, name);
      return { bond, today: { spread: value, key: ["spreads", name, term] }, longRun: longRun.get(bond.stem) };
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

function inverted([safer, riskier]: readonly PoolRequest[]): string[] {
  const [lower, higher] = [safer, riskier].map(({ bond }) => ratingRank(bond.grade ?? ""));
  if (lower === undefined || higher === undefined) return [];
  if (lower <= higher || safer.today.spread === riskier.today.spread) return [];
  const term = termLabel(safer.bond.term);
  return [`at ${term}, ${riskier.bond.grade} has a wider spread than ${safer.bond.grade}, and will in every scenario`];
}
