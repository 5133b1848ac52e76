import { count, someOf } from "../base/format.js";
import {
  CHECKS,
  type Check,
  type CheckName,
  type CheckUnit,
  type Validation,
  type Verdict,
} from "../validation/checks.js";
import { criterionFinding, describeCriteria } from "./describe-criteria.js";
import { table } from "./print.js";

/** How many checks of one kind are spelt out. --json has them all. */
const MOST_LISTED = 8;
const MOST_INDICES = 40;

/** The verdict; what failed and why; what could not be told; known approximations; each index's free lunch; and a count of the rest. */
export function describeValidation({ verdict, checks, pickedFrom }: Validation): string {
  const [failed, unsure] = [withVerdict(checks, "failed"), withVerdict(checks, "inconclusive")];
  const all = count(checks.length);
  const headline = {
    passed: `PASSED: all ${all} checks passed.`,
    failed: `FAILED: ${count(failed.length)} of ${all} checks failed. Do not rely on this set.`,
    inconclusive:
      pickedFrom === undefined
        ? `INCONCLUSIVE: no check failed, but ${count(unsure.length)} of ${all} could not tell.`
        : `INCONCLUSIVE: this is a subset, picked from ${count(pickedFrom)} scenarios, so only what must hold exactly is judged.\n` +
          `No check failed: ${count(checks.length - unsure.length)} passed, and ${count(unsure.length)} are not judged.`,
  }[verdict];
  return [
    headline,
    ...failures(failed),
    ...doubts(unsure),
    ...approximations(checks),
    ...freeLunches(checks, "free-lunch"),
    ...freeLunches(checks, "wide-spreads"),
    ...describeCriteria(checks),
    summary(checks),
  ].join("\n\n");
}

function failures(failed: readonly Check[]): string[] {
  return grouped(failed, ({ name }) => name).map((group) => {
    const { name } = group[0];
    const lines = group
      .slice(0, MOST_LISTED)
      .flatMap((check) => [
        `  ${subjectOf(check)}: ${criterionFinding(check) ?? finding(check)}`,
        ...(check.note ? [`    ${check.note}`] : []),
      ]);
    const rest = group.slice(MOST_LISTED);
    const more = rest.length > 0 ? [`  Also ${seriesOf(rest)}`] : [];
    return [
      `Failed: ${CHECKS[name].title} (${name})`,
      `  Should hold: ${CHECKS[name].explanation}`,
      ...lines,
      ...more,
    ].join("\n");
  });
}

function finding({ name, estimate, expected, standardError, allowance }: Check): string {
  const { unit } = CHECKS[name];
  if (name === "checksum") return "fails its checksum.";
  if (estimate === null) return "is not a finite number.";
  if (unit === "count") return `${count(estimate)} ${estimate === 1 ? "row is" : "rows are"} at fault.`;
  const precise =
    standardError === 0 ? (value: number | null): string => `${Number(value?.toPrecision(12))}` : undefined;
  if (precise && name.startsWith("initial")) return `is ${precise(estimate)}, and should be ${precise(expected)}.`;
  if (name === "tracking") return `strays in ${inUnit(estimate, unit)} of rows.`;
  const yearly = unit === "rate" ? " a year" : "";
  const allowed = allowance ? `, allowance ${inUnit(allowance, unit)}` : "";
  const error = `standard error ${inUnit(standardError, unit)}${allowed}`;
  return `is ${inUnit(estimate, unit)}${yearly}, and should be ${inUnit(expected, unit)} (${error}).`;
}

function doubts(unsure: readonly Check[]): string[] {
  if (unsure.length === 0) return [];
  const lines = grouped(unsure, ({ note }) => note).flatMap((group) => [
    `  ${group[0].note}`,
    ...grouped(group, ({ name }) => name).map((alike) => `    ${CHECKS[alike[0].name].title}: ${seriesOf(alike)}`),
  ]);
  return [["Inconclusive", ...lines].join("\n")];
}

function approximations(checks: readonly Check[]): string[] {
  const seen = checks.filter(({ approximate }) => approximate);
  return grouped(seen, ({ note }) => note).map((group) => {
    const { name, note } = group[0];
    const lines = group.slice(0, MOST_LISTED).map((check) => `  ${subjectOf(check)}: ${finding(check)}`);
    const rest = group.slice(MOST_LISTED);
    const more = rest.length > 0 ? [`  Also ${seriesOf(rest)}`] : [];
    return [`Known approximation: ${CHECKS[name].title} (${name})`, ...lines, ...more, `  ${note}`].join("\n");
  });
}

function freeLunches(checks: readonly Check[], kind: CheckName): string[] {
  const measured = checks.filter(({ name, estimate }) => name === kind && estimate !== null);
  if (measured.length === 0) return [];
  const rows = measured
    .slice(0, MOST_INDICES)
    .map((check) => [
      `  ${check.series}`,
      check.note?.includes("in-sample") ? `${check.verdict}, in-sample` : check.verdict,
      ...[check.estimate, check.standardError, check.allowance ?? null, check.detectable].map((value) =>
        value === null ? "-" : fixed(1e4 * value, 2),
      ),
    ]);
  const heading = [`${CHECKS[kind].title}, bp a year`, "", "estimate", "standard error", "allowance", "detectable"];
  const rest = measured.length - rows.length;
  return [table([heading, ...rows], 2) + (rest > 0 ? `\n  and ${count(rest)} more, which --json lists` : "")];
}

function summary(checks: readonly Check[]): string {
  const verdicts = ["passed", "failed", "inconclusive"] as const;
  const rows = grouped(checks, ({ name }) => name).map((group) => [
    `  ${CHECKS[group[0].name].title}`,
    ...verdicts.map((verdict) => count(withVerdict(group, verdict).length).replace(/^0$/, "-")),
  ]);
  const negative = checks
    .filter(({ name, estimate }) => name === "negative-spreads" && estimate)
    .map(({ series, estimate }) => `${series} is negative in ${inUnit(estimate, "fraction")} of rows.`);
  return [table([["Checks", ...verdicts], ...rows]), ...(negative.length > 0 ? ["", ...negative] : [])].join("\n");
}

function subjectOf({ series, other, time }: Check): string {
  return `${series}${other ? ` with ${other}` : ""}${time === undefined ? "" : ` at year ${Number(time.toFixed(2))}`}`;
}

function seriesOf(checks: readonly Check[]): string {
  const names = [...new Set(checks.map(({ series }) => series))];
  return someOf(names, 4);
}

function inUnit(value: number | null, unit: CheckUnit): string {
  if (value === null) return "unknown";
  if (unit === "rate") return `${fixed(1e4 * value, 2)} bp`;
  return unit === "fraction" ? `${Number((100 * value).toPrecision(3))}%` : `${Number(value.toPrecision(4))}`;
}

function fixed(value: number, places: number): string {
  return value.toFixed(places).replace(/^-(?=[0.]+$)/, "");
}

function withVerdict(checks: readonly Check[], verdict: Verdict): Check[] {
  return checks.filter((check) => check.verdict === verdict);
}

function grouped(checks: readonly Check[], keyOf: (check: Check) => unknown): Check[][] {
  const groups = new Map<unknown, Check[]>();
  for (const check of checks) groups.set(keyOf(check), [...(groups.get(keyOf(check)) ?? []), check]);
  return [...groups.values()];
}
