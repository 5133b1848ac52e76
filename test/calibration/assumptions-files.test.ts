import { join } from "node:path";
import { describe, expect, test } from "vitest";
import writeXlsxFile from "write-excel-file/node";
import { parse } from "yaml";
import { type AssumptionsOptions, calibrateAssumptions, InputError } from "../../src/index.js";
import { almgen } from "../support/cli.js";
import { scratch } from "../support/files.js";

const BASE = "rates: { curve: 3%, factors: [{ meanReversion: 0.1, volatility: 0.5% }] }";
const RETURNS = "Class,Compound return,Volatility\nUK Shares,7,16\nGold,4,15\nLand,6,10";
const MATRIX = ",UK Shares,Gold,Land\nUK Shares,1,0.1,0.5\nGold,0.1,1,-0.2\nLand,0.5,-0.2,1";

function filesOf(returns: string, correlations: string) {
  const folder = scratch({ "r.csv": returns, "c.csv": correlations, "base.yaml": BASE });
  return { returns: join(folder, "r.csv"), correlations: join(folder, "c.csv"), config: join(folder, "base.yaml") };
}
const fit = (returns = RETURNS, correlations = MATRIX, options: Partial<AssumptionsOptions> = {}) =>
  calibrateAssumptions({ ...filesOf(returns, correlations), ...options });
const headed = (headings: string) => RETURNS.replace("Compound return,Volatility", headings);

function expectUsual({ fitted }: Awaited<ReturnType<typeof fit>>) {
  const figures = fitted.map((each) =>
    [each.compoundReturn, each.volatility, ...each.correlations].map((value) => Number(value.toFixed(3))),
  );
  expect(figures).toEqual([
    [0.07, 0.16, 1, 0.1, 0.5],
    [0.04, 0.15, 0.1, 1, -0.2],
    [0.06, 0.1, 0.5, -0.2, 1],
  ]);
}

async function expectRefusal(work: Promise<unknown>, message: RegExp) {
  await expect(work).rejects.toThrow(InputError);
  await expect(work).rejects.toThrow(message);
}

describe("the table of returns", () => {
  test.each([
    ["misspelt headings", headed("Compund Retrun,Volatilty")],
    ["other words", headed("Geometric mean (%),Std Dev (%)")],
    ["decimals", "Class,CAGR,Risk\nUK Shares,0.07,0.16\nGold,0.04,0.15\nLand,0.06,0.1"],
    [
      "a title that says which, sections and a note",
      "Compound returns\n\nClass;Return;Vol\nGrowth\nUK Shares;7,0%;16,0%\nOther\nGold;4%;15%\nLand;6%;10%\nSource: us",
    ],
    ["two rows of headings", ",Compound,Annual\nClass,return,volatility\nUK Shares,7,16\nGold,4,15\nLand,6,10"],
    [
      "last year's and real returns beside them",
      "Type,Class,Compound 2024,Compound 2025,Real compound 2025,Vol,Sharpe ratio\nA,UK Shares,9,7,5,16,0.3\nB,Gold,-,4,2,15,0.1\nB,Land,9,6,4,10,0.2",
    ],
  ])("%s", async (_, returns) => expectUsual(await fit(returns)));

  test("of both kinds it takes the arithmetic, unless told", async () => {
    const both = "Class,Compound,Arithmetic,Volatility\nUK Shares,7,9,16\nGold,4,5,15\nLand,6,7,10";
    expect((await fit(both)).fitted[0].arithmeticReturn).toBeCloseTo(0.09, 9);
    expectUsual(await fit(both, MATRIX, { returnType: "compound" }));
    expectUsual(await fit(headed("Return,Volatility"), MATRIX, { returnType: "compound" }));
  });

  test("a title that speaks of real returns is not passed over", async () => {
    const { warnings } = await fit(`Expected real returns\n${RETURNS}`);
    expect(warnings).toEqual([expect.stringContaining("taken as nominal total returns")]);
  });

  test("file#heading picks one of several", async () => {
    const files = filesOf("Class,10y compound,20y compound,Vol\nUK Shares,8,7,16\nGold,5,4,15\nLand,5,6,10", MATRIX);
    await expectRefusal(
      calibrateAssumptions(files),
      /r\.csv#NAME, where NAME is one of: "10y compound", "20y compound"/,
    );
    expectUsual(await calibrateAssumptions({ ...files, returns: `${files.returns}#20y compound` }));
  });

  test.each([
    [headed("Computed return,Volatility"), {}, /does not say which mean.*--return-type/],
    [RETURNS, { returnType: "arithmetic" }, /"Compound return" says compound, but --return-type says arithmetic/],
    [headed("Real compound return,Volatility"), {}, /not a nominal total return/],
    [headed("Compound return,Yield"), {}, /no column headed as a volatility/],
    ["Class,Compound,Vol\nUK Shares,0.7,16\nGold,0.4,15\nLand,0.6,10", {}, /percent or decimals.*--unit/],
    [RETURNS, { unit: "decimal" }, /row 2: "UK Shares" has a return of 700%/],
    [RETURNS.replace("4,15", "4,n/a"), {}, /row 3: "Gold" has no volatility/],
    [RETURNS.replace("4,15", "four,15"), {}, /row 3, under "Compound return": "four" is not a number/],
    [RETURNS.replace("Land,6,10", "Land,n/a,n/a"), {}, /row 4: "Land" has no return/],
    [`${RETURNS}\ngold,4,15`, {}, /row 5: "gold" is also in row 3/],
  ] as const)("is refused: %#", (returns, options, message) => expectRefusal(fit(returns, MATRIX, options), message));
});

describe("the matrix", () => {
  test.each([
    ["the lower triangle", ",UK Shares,Gold,Land\nUK Shares,1\nGold,0.1,1\nLand,0.5,-0.2,1"],
    ["the upper, with zeros below", ",UK Shares,Gold,Land\nUK Shares,1,0.1,0.5\nGold,0,1,-0.2\nLand,0,0,1"],
    ["no diagonal", ",UK Shares,Gold\nGold,0.1\nLand,0.5,-0.2"],
    [
      "other orders and spellings, and another class",
      "x,LAND,Oil,u.k. shares,Gold\ngold,-0.2,0,0.1,1\nOil,0,1,0,0\nUK_shares,0.5,0,1,0.1\nLand*,1,0,0.5,-0.2",
    ],
    ["percent", ",UK Shares,Gold,Land\nUK Shares,100\nGold,10,100\nLand,50,-20,100"],
    ["labels on the right", "UK Shares,Gold,Land,Class\n1,0.1,0.5,UK Shares\n0.1,1,-0.2,Gold\n0.5,-0.2,1,Land"],
    ["numbered columns", ",1,2,3\nUK Shares,1\nGold,0.1,1\nLand,0.5,-0.2,1"],
  ])("%s", async (_, matrix) => expectUsual(await fit(RETURNS, matrix)));

  test("may lie beside the returns, or on a sheet of the same workbook", async () => {
    const [returns, matrix] = [RETURNS, MATRIX].map((text) => text.split("\n").map((line) => line.split(",")));
    const both = returns.map((row, at) => [...row, ...matrix[at].slice(1)]).join("\n");
    expectUsual(await fit(both, both));
    const book = join(scratch(), "house.xlsx");
    const cells = (rows: string[][]) => rows.map((row) => row.map((cell) => (/\d/.test(cell) ? Number(cell) : cell)));
    await writeXlsxFile([
      { sheet: "Returns", data: cells(returns) },
      { sheet: "Matrix", data: cells(matrix) },
    ]).toFile(book);
    expectUsual(await fit(RETURNS, MATRIX, { returns: book, correlations: book }));
    expectUsual(await fit(RETURNS, MATRIX, { returns: `${book}#Returns`, correlations: `${book}#Matrix` }));
  });

  test.each([
    [MATRIX.replace("Gold,0.1", "Gold,0.3"), /row 3, "Gold" with "UK Shares" is 0.3, but row 2 has 0.1/],
    [MATRIX.replaceAll("-0.2", ""), /no correlation of "Land" with "Gold"/],
    [MATRIX.replaceAll("0.5", "5"), /"Land" with "UK Shares" is 5, and must be from -1 to 1/],
    [MATRIX.replace("1,-0.2", "0.02,-0.2"), /"Gold" with "Gold" is 0.02, and must be 1/],
    [MATRIX.replaceAll("UK Shares", "UK Share"), /no row or column "UK Shares". Did you mean UK Share\?/],
    ["UK Shares,0.1,0.5\nGold,-0.2\nLand", /neither the classes as headings, nor a diagonal/],
  ])("is refused: %#", (matrix, message) => expectRefusal(fit(RETURNS, matrix), message));
});

describe("names", () => {
  const labels = [
    "U.S. Large Cap",
    '"Bonds, long: #1"',
    "Cash",
    "Inflation",
    "日本株",
    "Émergents",
    "AA",
    "AA-",
    "null",
  ];
  const returns = ["Class,Compound,Vol", ...labels.map((label) => `${label},5,12`)].join("\n");
  const matrix = [["", ...labels], ...labels.map((label, i) => [label, ...labels.map((_, j) => Number(i === j))])].join(
    "\n",
  );
  const namesOf = async (assets?: string | string[]) =>
    (await fit(returns, matrix, { assets })).assets.map(({ name }) => name);

  test("are valid, and no one else's", async () => {
    const { assets, yaml, warnings } = await fit(returns, matrix);
    const names = [
      "us_large_cap",
      "bonds_long_1",
      "cash_2",
      "inflation_2",
      "class_5",
      "emergents",
      "aa",
      "aa_minus",
      "null",
    ];
    expect(assets.map(({ name }) => name)).toEqual(names);
    expect(Object.keys(parse(yaml).equities)).toEqual(names);
    expect(yaml).toContain("# Bonds, long: #1: ");
    expect(warnings).toEqual([expect.stringMatching(/no duration.*These look like bonds: bonds_long_1\./)]);
  });

  test("--assets takes labels and names, and suggests", async () => {
    expect(await namesOf("Bonds, long: #1,us large cap")).toEqual(["bonds_long_1", "us_large_cap"]);
    expect(await namesOf(["aa_minus cash", "japan=日本株"])).toEqual(["aa_minus", "cash_2", "japan"]);
    await expectRefusal(namesOf("US Lrage Cap"), /Did you mean U.S. Large Cap\?/);
    await expectRefusal(namesOf("aa,AA"), /"AA" comes twice/);
    await expectRefusal(namesOf("prices=AA"), /something else is named prices/);
  });

  test("a class that is left out need not be whole", async () => {
    const { assets } = await fit(`${RETURNS}\nOil,5,-`, MATRIX, { assets: "gold land" });
    expect(assets).toEqual([
      { name: "gold", label: "Gold" },
      { name: "land", label: "Land" },
    ]);
  });
});

test("the command prints the YAML, or JSON", () => {
  const flags = Object.entries(filesOf(RETURNS, MATRIX)).flatMap(([flag, path]) => [`--${flag}`, path]);
  const { stdout } = almgen(["calibrate", "assumptions", ...flags, "--assets", "UK Shares,gold", "--json"]);
  const { yaml, assets } = JSON.parse(stdout);
  expect(assets).toEqual([
    { name: "uk_shares", label: "UK Shares" },
    { name: "gold", label: "Gold" },
  ]);
  expect(Object.keys(parse(yaml))).toEqual(["equities", "correlations", "views"]);
});
