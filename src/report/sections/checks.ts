import { count, someOf } from "../../base/format.js";
import { inUnit } from "../../validation/criteria/criterion.js";
import { CHECKS, type Check, type Verdict } from "../../validation/validate.js";
import type { Subject } from "../evidence.js";
import { type Content, html, type Markup } from "../html.js";
import { roughly, wordsTable } from "../parts.js";
import { AMOUNT, inDecimals, inPercent, inPoints, lastDigit, NO_FIGURE, period } from "../units.js";

const MOST_ROWS = 12;
/** A tenth of a basis point: the last digit of a rate. */
const LEAST_SHOWN = 1e-5;
const UNITS = { rate: inPoints(1), fraction: inPercent(2), number: inDecimals(4), count: AMOUNT };
/** A mark as well as a colour, for print in grey. */
export const MARKS: Readonly<Record<Verdict, string>> = { passed: "✓", failed: "✗", inconclusive: "?" };

export function withVerdict(checks: readonly Check[], verdict: Verdict): Check[] {
  return checks.filter((check) => check.verdict === verdict);
}

export function badge(verdict: Verdict, text: string = verdict): Markup {
  return html`<span class="badge ${verdict}">${MARKS[verdict]} ${text}</span>`;
}

/** One of a check's figures, in its own unit. */
export function checkFigure({ name, criterion }: Check, value: number | null | undefined): string {
  if (criterion) return inUnit(value, criterion.unit);
  const { unit } = CHECKS[name];
  return unit === "count" && typeof value === "number" ? count(value) : UNITS[unit].text(value ?? undefined);
}

/** What a check found, with no more digits than its standard error allows. */
export function foundFigure(check: Check): string {
  const { name, estimate, standardError, criterion } = check;
  if (estimate === null || !standardError) return checkFigure(check, estimate);
  if (!criterion) return UNITS[CHECKS[name].unit].estimate(estimate, standardError);
  const digit = lastDigit(standardError);
  return checkFigure(check, digit * Math.round(estimate / digit));
}

export function errorFigure({ name, standardError, criterion }: Check): string {
  if (criterion) return inUnit(standardError, criterion.unit, 2);
  return roughly(UNITS[CHECKS[name].unit], standardError ?? undefined);
}

/** The smallest error that the check would catch, rounded up, so that it is never said to be sharper than it is. */
export function detectableFigure({ name, detectable }: Check): string {
  if (detectable === null) return NO_FIGURE;
  const digit = Math.max(LEAST_SHOWN, 10 ** (Math.floor(Math.log10(detectable)) - 1));
  return roughly(UNITS[CHECKS[name].unit], digit * Math.max(1, Math.ceil(detectable / digit)));
}

/** The estimate and its standard error, marked unless it passed. */
export function freeLunchText(check: Check): Content {
  if (check.estimate === null) return NO_FIGURE;
  const text = `${foundFigure(check)} ± ${errorFigure(check)}`;
  return check.verdict === "passed" ? text : badge(check.verdict, text);
}

export function failuresTable({ validation }: Subject): Content {
  const failed = withVerdict(validation.checks, "failed");
  const rows = failed
    .slice(0, MOST_ROWS)
    .map((check) => [
      CHECKS[check.name].title,
      html`${topicOf(check)}${check.note && html`<small>${check.note}</small>`}`,
      ...[foundFigure(check), checkFigure(check, check.expected), errorFigure(check)].map(
        (text) => html`<span class="number">${text}</span>`,
      ),
    ]);
  const headings = ["Check", "Of", "Found", "Expected", "Standard error"];
  return [wordsTable("What failed", headings, rows), rest(failed.length, "checks that failed")];
}

/** The inconclusive checks, gathered by their reason. */
export function doubtsTable({ validation }: Subject): Content {
  const byReason = new Map<string, Check[]>();
  for (const check of withVerdict(validation.checks, "inconclusive")) {
    const reason = check.note ?? "No reason is recorded.";
    byReason.set(reason, [...(byReason.get(reason) ?? []), check]);
  }
  const rows = [...byReason].slice(0, MOST_ROWS).map(([reason, checks]) => {
    const titles = someOf([...new Set(checks.map(({ name }) => CHECKS[name].title))], 4);
    const series = someOf([...new Set(checks.map(({ series }) => series))], 4);
    return [count(checks.length), html`${titles}<small>${series}</small>`, reason];
  });
  return [wordsTable("What could not be settled", ["Checks", "Of", "Why"], rows), rest(byReason.size, "reasons")];
}

/** Each kind of check, and how it went in each set. */
export function tallyTable(subjects: readonly Subject[]): Content {
  const rows = Object.entries(CHECKS).flatMap(([name, { title, explanation }]) => {
    const made = subjects.map(({ validation }) => validation.checks.filter((check) => check.name === name));
    return made.some(({ length }) => length > 0) ? [[title, explanation, ...made.map(tally)]] : [];
  });
  const results = subjects.length > 1 ? subjects.map(({ label }) => label) : ["Result"];
  return wordsTable("Every kind of check", ["Check", "What must hold", ...results], rows);
}

function tally(checks: readonly Check[]): Content {
  if (checks.length === 0) return NO_FIGURE;
  return (["failed", "inconclusive", "passed"] as const).map((verdict) => {
    const { length } = withVerdict(checks, verdict);
    return length > 0 && html`${badge(verdict, `${count(length)} ${verdict}`)} `;
  });
}

function topicOf({ series, other, time }: Check): string {
  return `${series}${other ? ` and ${other}` : ""}${time ? `, at ${period(time)}` : ""}`;
}

function rest(all: number, things: string): Content {
  const more = all - MOST_ROWS;
  return (
    more > 0 && html`<p class="note">There are ${count(more)} more ${things}: almgen validate --json lists them.</p>`
  );
}
