import { RATES } from "../../base/columns.js";
import { sentence, several } from "../../base/format.js";
import { percent } from "../../base/quantities.js";
import { suggest } from "../../base/suggest.js";
import { refuse } from "../../config/config-error.js";
import type { Settings } from "../../config/schema.js";
import { normalQuantile } from "../../numerics/normal.js";
import type { Block } from "../../sets/block.js";
import { rowAt } from "../../statistics/rows.js";
import type { Check } from "../checks.js";
import { type Examiner, together } from "../examiner.js";
import type { ExpectedSet } from "../expected-set.js";
import { DRAWS_TO_FAIL, DRAWS_TO_PASS, tooFew } from "../judge.js";
import { type Topic, untested } from "../trial.js";
import { type Criterion, figureInWords, limitsInWords } from "./criterion.js";
import { type Measured, measureOf } from "./measures.js";
import type { WrittenCriterion } from "./read.js";

/** A model that is just at a limit fails it once in 1,000 sets. A line's verdict does not depend on the other lines. */
const CRITICAL = normalQuantile(0.999);
const NEAR_MISS = "The set's figure misses, but by no more than sampling error. Run more scenarios.";
const NOT_FINITE = "It rests on values that are not finite, or on growth from one that is not positive.";

/** Holds the set's figures to the criteria, in their order. */
export function examineCriteria(
  subject: ExpectedSet,
  { measure, stress }: Settings,
  written: readonly WrittenCriterion[],
): Examiner {
  refuseSlips(subject, written);
  const cautions = [
    measure === "risk-neutral" && "This set is risk-neutral, so its figures are not forecasts.",
    stress !== undefined && "This set is stressed: its figures start after the stress.",
  ];
  const caution = cautions.filter(Boolean).join(" ");
  const noted = (criterion: Criterion, check: Check): Check[] => {
    if (!caution) return [{ ...check, criterion }];
    return [
      { ...check, note: check.note ? `${check.note} ${caution}` : caution, criterion: { ...criterion, caution } },
    ];
  };
  return together(
    written.map(({ criterion }): Examiner => {
      const lack = lackOf(subject, criterion);
      if (lack) return { add(): void {}, findings: () => noted(criterion, untested(topicOf(criterion), lack)) };
      const figure = measureOf(subject, criterion);
      let finite = true;
      return {
        add(block): void {
          const values = valuesOf(subject, criterion, block);
          finite &&= values.every(Number.isFinite);
          if (finite) figure.add(values, block.firstScenario);
        },
        findings: () =>
          noted(
            criterion,
            finite ? decide(subject, criterion, figure.result()) : untested(topicOf(criterion), NOT_FINITE),
          ),
      };
    }),
  );
}

/** `max: 5` on a yield would be met by any set, and was meant as 5%. */
function refuseSlips({ described }: ExpectedSet, written: readonly WrittenCriterion[]): void {
  const problems = written.flatMap(({ criterion, place, bare }) => {
    const isRate = described.some(({ name, kind }) => name === criterion.column && RATES.includes(kind));
    const slip = criterion.of === "growth" ? 1 : isRate ? 0.25 : Number.POSITIVE_INFINITY;
    return bare.flatMap((key) => {
      const value = criterion[key] ?? 0;
      const message = `${value} would mean ${percent(value)}. Write it with % or bp, to say what is meant`;
      return Math.abs(value) > slip ? { place, key: [key], message } : [];
    });
  });
  refuse(problems);
}

/** Why the set has no such figure, if it has none. A nearby row is never taken in its place. */
function lackOf(subject: ExpectedSet, { column, less, years, of }: Criterion): string | undefined {
  const missing = [column, less ?? column].find((name) => !subject.has(name));
  if (missing !== undefined) {
    const names = subject.columns.map(({ name }) => name);
    const advice = subject.described.some(({ name }) => name === missing)
      ? "Add it to output.columns"
      : suggest(missing, names);
    return `The set has no ${missing} column. ${sentence(advice)}`;
  }
  const time = [years, of === "level" ? years : years - 1].find((each) => rowAt(subject.times, each) === undefined);
  if (time === undefined) return undefined;
  if (time > subject.years) return `The set ends at year ${subject.years}. Run it for ${several(time, "year")}.`;
  return `The set has no row at year ${time}: its rows are ${several(subject.interval, "year")} apart.`;
}

/** Each scenario's x(t), x(t) - x(t - 1) or x(t) / x(t - 1) - 1, less the same of the second column. */
function valuesOf({ times }: ExpectedSet, { column, less, years, of }: Criterion, block: Block): Float64Array {
  const [row, before] = [years, years - 1].map((time) => rowAt(times, time) ?? 0);
  const valueIn = (values: Float64Array, start: number): number => {
    const [now, then] = [values[start + row], values[start + before]];
    if (of === "growth") return then > 0 ? now / then - 1 : Number.NaN;
    return of === "change" ? now - then : now;
  };
  const [own, other] = [block.columns[column], less === undefined ? undefined : block.columns[less]];
  return new Float64Array(block.scenarios).map((_, scenario) => {
    const start = scenario * block.rowsPerScenario;
    return valueIn(own, start) - (other ? valueIn(other, start) : 0);
  });
}

function decide({ batches: { draws }, rounding }: ExpectedSet, criterion: Criterion, measured: Measured): Check {
  const { estimate, standardError } = measured;
  if (!Number.isFinite(estimate + standardError)) return untested(topicOf(criterion), tooFew(draws));
  const { min = Number.NEGATIVE_INFINITY, max = Number.POSITIVE_INFINITY } = criterion;
  const side = estimate - min < max - estimate ? "min" : "max";
  const expected = { min, max }[side];
  const met = Math.max(min - estimate, estimate - max) <= rounding * Math.max(1, Math.abs(expected));
  const failed = !met && draws >= DRAWS_TO_FAIL && measured.surprise(side, expected) > CRITICAL;
  const doubt = draws < DRAWS_TO_PASS ? tooFew(draws) : (measured.doubt ?? (met ? undefined : NEAR_MISS));
  const wanted = `The ${figureInWords(criterion)} should be ${limitsInWords(criterion)} (${criterion.file}:${criterion.line}).`;
  const note = failed ? wanted : doubt;
  return {
    ...topicOf(criterion),
    verdict: failed ? "failed" : doubt ? "inconclusive" : "passed",
    ...{ estimate, expected, standardError, detectable: (CRITICAL + normalQuantile(0.9)) * standardError },
    ...(note && { note }),
  };
}

function topicOf({ column, less, years }: Criterion): Topic {
  return { name: "criterion", series: column, ...(less && { other: less }), time: years };
}
