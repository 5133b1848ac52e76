import { describe, expect, test } from "vitest";
import { read } from "../read.js";

const upTo = (last: number, step = 1) => Array.from({ length: last / step }, (_, at) => step * (at + 1));
const TAKEN = expect.stringMatching(/taken for years.*Head (it|them) "years" or "months"/);

describe.each([
  ["nominal-curve", "Spot rate (% continuously compounded)"],
  ["term-spreads", "Spread (%)"],
  ["cashflows", "Amount"],
] as const)("terms with no unit, in a file of kind %s", (kind, values) => {
  const table = (heading: string, terms: number[]) =>
    read(kind, [`${heading},${values}`, ...terms.map((term) => `${term},${2 + term / 1000}`)].join("\n"));

  test.each([
    ["1 to 120", upTo(120)],
    ["1 to 119", upTo(119)],
    ["1 to 60", upTo(60)],
    ["1 to 12", upTo(12)],
    ["3, 6, 9 to 120", upTo(120, 3)],
    ["1 to 12, then 18, 24, 36 and 60", [...upTo(12), 18, 24, 36, 60]],
  ])("%s are read as years, with a warning", async (_, terms) => {
    const [bare, headed] = [await table("Term", terms), await table("Term (years)", terms)];
    expect(bare).toMatchObject({ inline: headed.inline, warnings: [TAKEN] });
    expect(headed.warnings).toEqual([]);
  });

  test.each([
    ["1 to 50", upTo(50)],
    ["1 to 100", upTo(100)],
    ["half years to 120", upTo(120, 0.5)],
    ["a swap curve's", [...upTo(10), 12, 15, 20, 25, 30, 40, 50, 60]],
  ])("%s are years beyond much doubt", async (_, terms) => {
    expect((await table("Term", terms)).warnings).toEqual([]);
  });

  test("1 to 120 months are ten years", async () => {
    const { inline, warnings } = await table("Term (months)", upTo(120));
    expect(warnings).toEqual([]);
    expect(JSON.stringify(inline)).toMatch(/"10":"?(2\.12|0\.0212|212bp)/);
  });
});

test.each(["", "Country", "Main menu"])(
  "EIOPA's terms of 1 to 150, under %j, are known to be years",
  async (corner) => {
    const rows = [`${corner},Euro,Austria,Liechtenstein`, ...upTo(150).map((term) => `${term},0.03,0.03,0.01`)];
    expect(await read("nominal-curve", rows.join("\n"), { column: "Euro" })).toMatchObject({
      understood: expect.stringContaining("EIOPA"),
      warnings: [],
    });
  },
);
