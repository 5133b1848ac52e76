import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../../src/base/errors.js";
import { readCashflows } from "../../../src/inputs/cashflows-file.js";
import { readCurve } from "../../../src/inputs/curve-file.js";
import { openBooks } from "../../../src/inputs/files/books.js";
import { readHistory } from "../../../src/inputs/history.js";
import { readMatrix } from "../../../src/inputs/matrix/read.js";
import { endOf } from "../../../src/inputs/month-ends.js";
import { readGradeSpreads } from "../../../src/inputs/spreads-file.js";

type Rows = (string | number)[][];
const RUNS = 200;
const file = "data.csv";

/** What surrounds a table, and how it is saved. */
const dressing = fc.record({
  above: fc.subarray<Rows>([
    [["Prepared for the trustees"]],
    [["Version", 2]],
    [["Run by", "A Smith"], []],
    [["Summary", "Now", "Before"], ["Duration", 16.21, 16.43], ["Change (%)", 2.53, -1.12], []],
  ]),
  below: fc.subarray<Rows>([
    [["Average", 3.33, 4.44]],
    [[], ["Source: our own", 2025]],
    [["* provisional"]],
    [[], ["Check", "Result"], ["Count", 17.31]],
  ]),
  indent: fc.nat(2),
  delimiter: fc.constantFrom(",", ";", "\t"),
  decimalComma: fc.boolean(),
  shape: fc.constantFrom("down", "across", "long", "reversed", "paged"),
  mark: fc.constantFrom("@", "@", "*@", "@*", "@ (1)"),
});
type Dressing = typeof dressing extends fc.Arbitrary<infer T> ? T : never;

/** A table of the series that is wanted and a decoy, in one of the shapes. */
function shaped(
  { shape, mark }: Dressing,
  heading: string,
  plain: (string | number)[],
  series: Record<string, (string | number)[]>,
): Rows {
  const keys = plain.map((key, at) => (at === 1 ? mark.replace("@", String(key)) : key));
  const names = Object.keys(series);
  const [header, body] = [[heading, ...names], keys.map((key, at) => [key, ...names.map((name) => series[name][at])])];
  if (shape === "across") return header.map((cell, at) => [cell, ...body.map((row) => row[at])]);
  if (shape === "long")
    return [
      ["Name", heading, "Value"],
      ...names.flatMap((name) => keys.map((key, at) => [name, key, series[name][at]])),
    ];
  if (shape === "paged") return [header, ...body.slice(0, 2), [], header, ...body.slice(2)];
  return [header, ...(shape === "reversed" ? body.reverse() : body)];
}

function saved({ above, below, indent, delimiter, decimalComma }: Dressing, table: Rows) {
  const cell = (value: string | number) =>
    typeof value === "number" && decimalComma && delimiter !== "," ? String(value).replace(".", ",") : value;
  const rows = [...above.flat(), ...table, ...below.flat()];
  const text = rows.map((row) => delimiter.repeat(indent) + row.map(cell).join(delimiter)).join("\r\n");
  return openBooks(Buffer.from(text), file);
}

/** Each table comes back as it was written, or is refused; and few are refused. */
async function holds<T>(given: fc.Arbitrary<T>, attempt: (value: T, dress: Dressing) => [Promise<unknown>, unknown]) {
  const refusals: string[] = [];
  const property = fc.asyncProperty(given, dressing, async (value, dress) => {
    const [work, expected] = attempt(value, dress);
    try {
      expect(await work).toEqual(expected);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusals.push(`${JSON.stringify(dress)}: ${error.message}`);
    }
  });
  await fc.assert(property, { seed: 17, numRuns: RUNS });
  expect(refusals.length, refusals.slice(0, 6).join("\n")).toBeLessThan(RUNS * (5 / 69));
}

const hundredths = (min: number, max: number, length: number) =>
  fc.array(fc.integer({ min, max }), { minLength: length, maxLength: length });
const terms = fc
  .subarray([0.25, 0.5, 1, 2, 3, 5, 7, 15, 20, 30], { minLength: 3 })
  .map((some) => [...some, 10].sort((one, other) => one - other));
const label = (years: number, year: string, month: string) => (years < 1 ? `${12 * years}${month}` : `${years}${year}`);
const SPELLINGS: [string, (years: number) => string | number][] = [
  ["Term", (years) => years],
  ["Tenor", (years) => label(years, "Y", "M")],
  ["Term (months)", (years) => 12 * years],
  ["Term (days)", (years) => Math.round(365 * years)],
  ["Maturity date", (years) => endOf(12 * 2025 + 5 + 12 * years)],
  ["Code", (years) => `GB${label(years, "Y", "M")}_Z`],
  ["Series", (years) => `Bond ${label(years, "-year", "-month")} rate`],
];

test("a curve", () =>
  holds(
    fc.tuple(terms, hundredths(110, 900, 11), fc.constantFrom(...SPELLINGS)),
    ([years, rates, [heading, spell]], dress) => {
      const table = shaped(dress, heading, years.map(spell), {
        Other: rates.map((rate) => (rate + 7) / 100),
        Mine: rates.map((rate) => rate / 100),
      });
      const work = saved(dress, table).then((books) =>
        readCurve(books, { file, column: "Mine" }, "nominal", "2025-06-30"),
      );
      const spot = Object.fromEntries(years.map((term, at) => [term, Number(`${rates[at]}e-4`)]));
      return [work.then(({ inline }) => inline), { spot, compounding: "continuous" }];
    },
  ));

test("spreads by grade", () =>
  holds(
    fc.tuple(terms, hundredths(35, 400, 11), fc.constantFrom(...SPELLINGS.slice(0, 4))),
    ([years, points, [heading, spell]], dress) => {
      const table = shaped(dress, heading, years.map(spell), { AA: points, BBB: points.map((each) => 2 * each) });
      const work = saved(dress, table).then((books) => readGradeSpreads(books, { file, unit: "bp" }));
      const times = (scale: number) =>
        Object.fromEntries(years.map((term, at) => [term, Number(`${scale * points[at]}e-4`)]));
      return [work.then(({ inline }) => inline), { AA: times(1), BBB: times(2) }];
    },
  ));

test("cash flows", () => {
  const TIMES: [string, (at: number) => string | number][] = [
    ["Year", (at) => at + 1],
    ["Year", (at) => 2026 + at],
    ["Payment date", (at) => `${2026 + at}-03-31`],
  ];
  return holds(fc.tuple(hundredths(1, 90_000, 6), fc.constantFrom(...TIMES)), ([amounts, [heading, spell]], dress) => {
    const times = amounts.map((_, at) => spell(at));
    const table = shaped(dress, heading, times, { Other: amounts.map((amount) => amount + 1), Mine: amounts });
    const work = saved(dress, table).then((books) => readCashflows(books, { file, column: "Mine" }));
    return [work.then(({ inline }) => inline), Object.fromEntries(times.map((time, at) => [time, amounts[at]]))];
  });
});

test("a history", () => {
  const DATES = [
    (date: string) => date,
    (date: string) => date.split("-").reverse().join("/"),
    (date: string) => date.slice(0, 7).replace("-", ""),
    (date: string) => Number(date.slice(0, 7).replace("-", ".")),
  ];
  return holds(
    fc.tuple(hundredths(-900, 900, 14), fc.nat(11), fc.constantFrom(...DATES)),
    ([returns, start, spell], dress) => {
      const [dates, values] = [
        returns.map((_, at) => endOf(12 * 2015 + start + at)),
        returns.map((each) => each / 100),
      ];
      const table = shaped(dress, "Date", dates.map(spell), {
        Other: returns.map((each) => (each + 1) / 100),
        Mine: values,
      });
      const work = saved(dress, table).then((books) => readHistory(books, { column: "Mine" }));
      return [work.then((history) => [history.dates, history.figures.map(({ value }) => value)]), [dates, values]];
    },
  );
});

test("a matrix", () =>
  holds(hundredths(10, 900, 9), (moves, dress) => {
    const states = ["AA", "A", "BBB", "D"];
    const rows = [0, 1, 2].map((from) => {
      const others = moves.slice(3 * from, 3 * from + 3);
      return others.toSpliced(from, 0, 10_000 - others[0] - others[1] - others[2]);
    });
    const columns = Object.fromEntries(states.map((to, at) => [to, rows.map((row) => row[at] / 100)]));
    const table = shaped(
      { ...dress, shape: dress.shape === "paged" ? "down" : dress.shape },
      "From",
      states.slice(0, 3),
      columns,
    );
    if (dress.shape === "long") table[0][0] = "To";
    const expected = rows.map((row, from) => [
      states[from],
      Object.fromEntries(row.map((cell, to) => [states[to], Number(`${cell}e-4`)])),
    ]);
    return [
      saved(dress, table).then(async (books) => (await readMatrix(books, { file })).inline),
      Object.fromEntries(expected),
    ];
  }));
