import type { Column } from "../base/columns.js";
import { count } from "../base/format.js";
import { termKey, termLabel } from "../base/terms.js";
import { logDiscount } from "../curves/curve.js";
import type { Abroad } from "../layers/claims.js";
import type { Block } from "../sets/block.js";
import { SMALLEST } from "./assets.js";
import { type Examiner, needing, together } from "./examiner.js";
import { claimsOf, columnsOf, type ExpectedSet } from "./expected-set.js";
import { counted, type Topic, untested } from "./trial.js";

/** The checks that need no statistics: each holds in every row, or fails. */
export function examineRows(subject: ExpectedSet): Examiner {
  const [within, startsAt] = [claimsOf(subject, "within"), claimsOf(subject, "starts-at")];
  // A hedge covers only the opening value, so a hedged index can end below 0.
  const abroad = claimsOf(subject, "abroad");
  const [levels, flows] = [columnsOf(subject, "deflator", "index", "price-level", "level"), columnsOf(subject, "flow")];
  const unclaimed = (columns: readonly Column[], claims: readonly { column: string }[]): string[] =>
    columns.map(({ name }) => name).filter((name) => !claims.some(({ column }) => column === name));
  const starts = [
    ...unclaimed(levels, startsAt).map((column) => ({ column, value: 1 })),
    ...unclaimed(flows, startsAt).map((column) => ({ column, value: 0 })),
    ...startsAt,
  ];
  return together([
    ...keys(subject),
    ...subject.columns.map(({ name }) => finite(subject, name)),
    ...initialCurves(subject),
    ...starts.map(({ column, value }) => initial(subject, { name: "initial-value", series: column }, value)),
    ...unclaimed(levels, [...within, ...abroad.map(({ hedged }) => ({ column: hedged }))]).map((column) =>
      solvent(subject, column),
    ),
    ...within.map(({ column, min, max }) => bounded(subject, column, min, max)),
    ...claimsOf(subject, "not-below").map(({ column, other }) => inOrder(subject, column, other)),
    ...abroad.flatMap((claim) => (subject.has(claim.unhedged) ? broughtHome(subject, claim) : [])),
    ...claimsOf(subject, "may-be-negative").map(({ column }) => negatives(subject, column)),
  ]);
}

/** Counts the rows at fault, and remembers where the first was. */
export interface Faults {
  note(block: Block, at: number): void;
  findings: Examiner["findings"];
}

export function faultsOf({ times }: ExpectedSet, topic: Topic): Faults {
  let [faults, first] = [0, ""];
  return {
    note({ firstScenario, rowsPerScenario }, at): void {
      if (faults++ > 0) return;
      const [scenario, time] = [firstScenario + Math.floor(at / rowsPerScenario), times[at % rowsPerScenario]];
      first = `The first is in scenario ${count(scenario)} at year ${termKey(time)}.`;
    },
    findings: () => [counted(topic, faults, first)],
  };
}

function scan(subject: ExpectedSet, topic: Topic, search: (block: Block, note: Faults["note"]) => void): Examiner {
  return needing(subject, topic, topic.other ? [topic.series, topic.other] : [topic.series], () => {
    const { note, findings } = faultsOf(subject, topic);
    return { add: (block) => search(block, note), findings };
  });
}

function keys(subject: ExpectedSet): Examiner[] {
  const { times, every } = subject;
  const byRow = { scenario: times.map(() => 0), step: times.map((_, row) => row * every), time: times };
  return Object.entries(byRow).map(([series, numbers]) => {
    const expected = Float64Array.from(numbers);
    return scan(subject, { name: "layout", series }, (block, note) => {
      const values = block.columns[series];
      for (let scenario = 0, at = 0; scenario < block.scenarios; scenario++) {
        const offset = series === "scenario" ? block.firstScenario + scenario : 0;
        for (let row = 0; row < expected.length; row++, at++) {
          if (!(Math.abs(values[at] - offset - expected[row]) < 1e-9)) note(block, at);
        }
      }
    });
  });
}

function finite(subject: ExpectedSet, series: string): Examiner {
  return scan(subject, { name: "finite", series }, (block, note) => {
    const values = block.columns[series];
    if (subject.panel.isBetween(values, -Infinity, Infinity)) return;
    for (let at = 0; at < values.length; at++) if (!Number.isFinite(values[at])) note(block, at);
  });
}

function bounded(subject: ExpectedSet, series: string, min = -Infinity, max = Infinity): Examiner {
  const margin = (bound: number): number => Math.max(1e-10, subject.rounding * Math.abs(bound));
  const [lowest, highest] = [min - margin(min), max + margin(max)];
  return scan(subject, { name: "bounds", series }, (block, note) => {
    const values = block.columns[series];
    if (subject.panel.isBetween(values, lowest, highest)) return;
    for (let at = 0; at < values.length; at++) if (values[at] < lowest || values[at] > highest) note(block, at);
  });
}

/** Never negative, and never back from 0. */
function solvent(subject: ExpectedSet, series: string): Examiner {
  return scan(subject, { name: "bounds", series }, (block, note) => {
    const values = block.columns[series];
    if (subject.panel.isBetween(values, 0, Infinity)) return;
    for (let at = 0; at < values.length; at++) {
      if (values[at] > 0 || Number.isNaN(values[at])) continue;
      if (values[at] < 0 || ((at + 1) % block.rowsPerScenario > 0 && values[at + 1] > Math.sqrt(SMALLEST)))
        note(block, at);
    }
  });
}

function inOrder(subject: ExpectedSet, series: string, other: string): Examiner {
  const { rounding } = subject;
  return scan(subject, { name: "order", series, other }, (block, note) => {
    const [upper, lower] = [block.columns[series], block.columns[other]];
    for (let at = 0; at < upper.length; at++) {
      if (lower[at] - upper[at] > 1e-10 + rounding * Math.abs(lower[at])) note(block, at);
    }
  });
}

/** An unhedged index is the local one at the exchange rate. Where the set has only one of those, nothing ties them. */
function broughtHome(subject: ExpectedSet, { column, currency, unhedged }: Abroad): Examiner[] {
  const exchange = `${currency}_fx`;
  if (!subject.has(column) || !subject.has(exchange)) return [];
  return [
    scan(subject, { name: "currency", series: unhedged, other: column }, (block, note) => {
      const [home, local, rate] = [unhedged, column, exchange].map((name) => block.columns[name]);
      for (let at = 0; at < home.length; at++) {
        if (Math.abs(home[at] - local[at] * rate[at]) > 10 * subject.rounding * home[at] + SMALLEST) note(block, at);
      }
    }),
  ];
}

function negatives(subject: ExpectedSet, series: string): Examiner {
  const topic = { name: "negative-spreads", series } as const;
  let [below, rows] = [0, 0];
  return needing(subject, topic, [series], () => ({
    add({ columns, scenarios }): void {
      const values = columns[series];
      for (let at = 0; at < values.length; at++) if (values[at] < 0) below++;
      rows += values.length - scenarios;
    },
    findings() {
      const note = `Below 0 in ${count(below)} of ${count(rows)} rows after time 0, which its process allows.`;
      return [{ ...untested(topic, note), verdict: "passed", estimate: below / rows, standardError: 0 }];
    },
  }));
}

function initialCurves(subject: ExpectedSet): Examiner[] {
  const { curve, realCurve, currencies } = subject.model;
  const abroad = currencies.flatMap(({ name, tenors, market }) =>
    tenors
      .map((term) => ({ series: `${name}_spot_${termLabel(term)}`, value: -logDiscount(market.curve, term) / term }))
      .flatMap(({ series, value }) =>
        subject.has(series) ? initial(subject, { name: "initial-curve", series }, value) : [],
      ),
  );
  const atHome = (["spot", "real-spot"] as const).flatMap((kind) => {
    const today = kind === "spot" ? curve : realCurve;
    const stored = columnsOf(subject, kind);
    // A curve with no column in the set gets one check, which says so.
    const tested = stored.length > 0 ? stored : subject.described.filter((each) => each.kind === kind).slice(0, 1);
    return tested.flatMap(({ name, term }) =>
      today && term
        ? [initial(subject, { name: "initial-curve", series: name }, -logDiscount(today, term) / term)]
        : [],
    );
  });
  return [...atHome, ...abroad];
}

/** The estimate is the value at time 0 that is furthest out. */
function initial(subject: ExpectedSet, topic: Topic, expected: number): Examiner {
  const detectable = Math.max(1e-10, subject.rounding * Math.abs(expected));
  let worst = expected;
  return needing(subject, topic, [topic.series], () => ({
    add({ columns, rowsPerScenario }): void {
      const values = columns[topic.series];
      for (let at = 0; at < values.length; at += rowsPerScenario) {
        if (Number.isNaN(values[at]) || Math.abs(values[at] - expected) > Math.abs(worst - expected))
          worst = values[at];
      }
    },
    findings() {
      const verdict = Math.abs(worst - expected) <= detectable ? "passed" : "failed";
      const estimate = Number.isFinite(worst) ? worst : null;
      return [{ ...topic, verdict, estimate, expected, standardError: 0, detectable }];
    },
  }));
}
