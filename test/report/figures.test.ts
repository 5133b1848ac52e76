import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { percentileOf, standardError } from "../../src/decisions/estimates.js";
import { run } from "../../src/engine/run.js";
import { lastDigit } from "../../src/report/units.js";
import { openSet } from "../../src/sets/read.js";
import { validate } from "../../src/validation/validate.js";
import { bruteForce, pearson } from "../statistics/brute-force.js";
import { scratch } from "../support/files.js";
import { FIRM, type Simulated, simulate } from "../support/simulate.js";
import { expectShown, pageOf, readFigure, SCHEME, setOf } from "./pages.js";

const STRESS = {
  ...SCHEME,
  name: "stress",
  years: 5,
  stepsPerYear: 2,
  scenarios: 400,
  rates: { ...SCHEME.rates, shift: "-1%" },
};

let folder: string;
let page: Awaited<ReturnType<typeof pageOf>>;
let base: Simulated;
let stress: Simulated;

beforeAll(async () => {
  folder = await setOf(SCHEME);
  page = await pageOf(folder, await setOf(STRESS));
  [base, stress] = [await simulate(SCHEME), await simulate(STRESS)];
});

function expectPrinted(cells: Record<string, string>, expected: Record<string, number>) {
  for (const [heading, value] of Object.entries(expected)) {
    const printed = readFigure(cells[heading]);
    expect(Math.abs(printed.value - value), `${heading}: ${cells[heading]} for ${value}`).toBeLessThan(printed.within);
  }
}

function expectReturns(cells: Record<string, string>, indices: number[], years: number) {
  const exact = bruteForce(indices.map((index) => index ** (1 / years) - 1));
  expectPrinted(cells, {
    Mean: exact.mean,
    "Standard deviation": exact.deviation,
    Skew: exact.skew,
    "Mean of worst 5%": exact.lowTail,
    "1-in-20 low": exact.p5,
    Median: exact.median,
    "1-in-20 high": exact.p95,
  });
  if (exact.shareNegative > 0.001 && exact.shareNegative < 0.999)
    expectPrinted(cells, { "Chance of a loss": exact.shareNegative });
}

test.each([
  ["Return over 1 year", 1],
  ["Return a year over 5 years", 5],
  ["Return a year over 12 years", 12],
])("%s agrees with brute force to its last digit", (caption, years) => {
  const table = page.table(caption);
  expect(Object.keys(table)).toEqual(["cash", "uk", "gilts", "bond_5y", "corporate_aa_10y", "pensioners", "deferreds"]);
  for (const [asset, cells] of Object.entries(table)) expectReturns(cells, base.at(`${asset}_index`, years), years);
});

test("no mean or correlation has a digit that is finer than a third of its standard error", () => {
  const table = page.table("Return over 1 year");
  const digits = Object.entries(table).map(([asset, { Mean }]) => {
    const error = bruteForce(base.at(`${asset}_index`, 1)).deviation / Math.sqrt(SCHEME.scenarios);
    const digit = 2 * readFigure(Mean).within;
    expect(digit, asset).toBeGreaterThan(error / 3);
    return digit.toPrecision(1);
  });
  expect(new Set(digits)).toEqual(new Set(["0.01", "0.001"]));
  // Two series that are nearly independent have an error of 1 / √400 in the smaller set.
  expect(page.table("Correlations over the first year: stress")["2 uk"][1]).toMatch(/^−?0\.\d$/);
});

test("the other set's figures are its own, at the same time, and blank beyond its end", () => {
  expectReturns(page.table("Return a year over 5 years", 1).uk, stress.at("uk_index", 10), 5);
  expect(new Set(Object.values(page.table("Return a year over 10 years", 1).uk))).toEqual(new Set(["–"]));
});

test.each([1, 5, 12])("the fund's figures in year %d agree with brute force", (year) => {
  const [pensioners, deferreds] = [base.at("pensioners_value", year), base.at("deferreds_value", year)];
  const surplus = bruteForce(
    base.at("growth_assets", year).map((assets, at) => assets - pensioners[at] - deferreds[at]),
  );
  const level = bruteForce(base.at("growth_funding_level", year));
  const cells = page.table("Growth: year by year")[year === 1 ? "In 1 year" : `In ${year} years`];
  const found = page.result.figures.funds[0].dates.find(({ time }) => time === year);
  for (const [heading, name, value] of [
    ["Chance of a deficit", "deficitChance", surplus.shareNegative],
    ["1-in-20 position", "deficit", -surplus.p5],
    ["Mean of the worst 5%", "tailDeficit", -surplus.lowTail],
    ["Median position", "medianDeficit", -surplus.median],
    ["1-in-20 funding level", "lowFundingLevel", level.p5],
    ["Median funding level", "medianFundingLevel", level.median],
  ]) {
    expect(found[name].value / value, name).toBeCloseTo(1, 9);
    expectShown(cells[heading], found[name]);
  }
});

test("today's values are those in the set", () => {
  const { Deferreds } = page.table("Liabilities today");
  expectPrinted(Deferreds, { Value: base.at("deferreds_value", 0)[0], "Duration in years": 20 });
  const [heading, Assets] = page.all("#today tbody tr:last-child > *").map((cell) => cell.textContent);
  expect(heading).toBe("Growth: base");
  expectPrinted({ Assets }, { Assets: base.at("growth_assets", 0)[0] });
});

test("the headlines repeat the tables", () => {
  const cells = page.table("Growth: year by year")["In 10 years"];
  expect(page.text("#headlines")).toContain(`Growth: chance of a deficit${cells["Chance of a deficit"]}`);
  expect(page.text("#headlines")).toContain(`Mean of the worst 5%: ${cells["Mean of the worst 5%"]}`);
});

test("yields, inflation and spreads agree with brute force", () => {
  const [before, after] = [base.at("price_level", 4), base.at("price_level", 5)];
  const rows = {
    ...page.table("Yields: the median, and 9 scenarios in 10"),
    ...page.table("Spreads: the median, and 9 scenarios in 10"),
  };
  for (const [name, values] of Object.entries({
    spot_10y: base.at("spot_10y", 5),
    inflation: after.map((level, at) => level / before[at] - 1),
    corporate_aa_10y_spread: base.at("corporate_aa_10y_spread", 5),
  })) {
    const [median, p5, , p95] = rows[name]["In 5 years"].split(" ");
    for (const [cell, share] of [
      [p5, 0.05],
      [median, 0.5],
      [p95, 0.95],
    ] as const) {
      const exact = percentileOf(Float64Array.from(values), share, 1);
      // In 150bp, the last digit may be the 5.
      const within = Math.max(readFigure(cell).within, lastDigit(standardError(exact)) / 2);
      expect(Math.abs(readFigure(cell).value - exact.value), `${name}: ${cell}`).toBeLessThan(within);
    }
  }
  expect([rows.spot_10y.Today, rows.corporate_aa_10y_spread.Today]).toEqual(["0.50%", "90bp"]);
});

test("every correlation agrees with brute force", () => {
  const matrix = Object.entries(page.table("Correlations over the first year: base"));
  const values = matrix.map(([heading]) => {
    const name = heading.split(" ")[1].replace("inflation", "price_level");
    return base.at(name in base.columns ? name : `${name}_index`, 1);
  });
  expect(matrix).toHaveLength(11);
  for (const [row, [, cells]] of matrix.entries()) {
    expectPrinted(
      cells,
      Object.fromEntries(values.slice(0, row).map((other, at) => [at + 1, pearson(values[row], other)])),
    );
  }
});

test("a fan is drawn where its axis says", () => {
  const chart = page.all("figure").find((each) => each.querySelector("code")?.textContent === "spot_10y");
  const ticks = page.all("text", chart).filter((each) => each.textContent?.endsWith("%"));
  const [low, high] = [ticks[0], ticks[ticks.length - 1]].map((tick) => ({
    value: readFigure(tick.textContent ?? "").value,
    y: Number(/,([\d.]+)\)/.exec(tick.getAttribute("transform") ?? "")?.[1]),
  }));
  const pixel = (value: number) => low.y + ((value - low.value) * (high.y - low.y)) / (high.value - low.value);
  const [outer, inner, median] = page
    .all("path", chart)
    .map((path) => [...(path.getAttribute("d") ?? "").matchAll(/,([\d.]+)/g)].map(([, y]) => Number(y)));
  for (let year = 0; year <= 12; year++) {
    const exact = bruteForce(base.at("spot_10y", year));
    const drawn = {
      p95: outer[year],
      p5: outer[25 - year],
      p75: inner[year],
      p25: inner[25 - year],
      median: median[year],
    };
    for (const [key, y] of Object.entries(drawn)) expect(Math.abs(y - pixel(exact[key])), key).toBeLessThan(1);
  }
});

test("a pool's chance of default is its matrix's, and its rate is set beside its spread", async () => {
  const matrix = { A: { A: 0.9, B: 0.09, D: 0.01 }, B: { B: 0.9, D: 0.1 } };
  const layers = {
    rated: { type: "rating-migration", matrix, grade: "A", term: 2, correlation: 0, recovery: "50%" },
    loans: { type: "bond-portfolio", firm: FIRM, term: 3, spread: "150bp", issuers: 3 },
    bond: SCHEME.layers.bond,
  };
  const set = await setOf({ ...SCHEME, scenarios: 20, years: 2, layers });
  const { rated, loans, ...others } = (await pageOf(set)).table("Defaults beside the spread");
  const chance = 0.01 + 0.9 * 0.01 + 0.09 * 0.1;
  expect([rated.Term, loans.Term, Object.keys(others)]).toEqual(["2y", "3y", ["bond_5y"]]);
  expectPrinted(rated, {
    "Chance of default": chance,
    "Default rate a year": -Math.log(1 - chance) / 2,
    Spread: -Math.log(1 - chance / 2) / 2,
  });
  const [found] = (await openSet(set)).manifest.calibration.loans.bonds;
  expectPrinted(loans, { "Chance of default": found.defaultProbability, Spread: 0.015 });
});

test("the spread's split and the allowance are the manifest's, and the free lunch is validation's", async () => {
  const { calibration } = (await openSet(folder)).manifest;
  const [[pool], [bond]] = [calibration.corporate.bonds, calibration.bond.bonds];
  expectPrinted(page.table("How today's spread splits")["corporate_aa_10y shadow-merton"], {
    Spread: 0.009,
    "Expected loss": pool.expectedLoss,
    "Risk premium": pool.riskPremium,
    "Hedge ratio": pool.hedgeRatio,
  });
  expectPrinted(page.table("What the fit leaves").bond_5y, {
    "Implied volatility today": bond.impliedVolatilities[0].volatility,
    "One-step bias": bond.oneStepBias,
    Allowance: bond.allowance,
  });
  const { checks, verdict } = await validate(folder);
  const lunch = checks.find(({ name, series }) => name === "free-lunch" && series === "bond_5y_index");
  expectPrinted(page.table("The free lunch in each asset, a year").bond_5y, {
    Found: lunch.estimate,
    "Standard error": lunch.standardError,
  });
  const caught = readFigure(page.table("The free lunch in each asset, a year").bond_5y["Would be caught"]);
  expect(Math.ceil(lunch.detectable * 1e4), "rounded up").toBeCloseTo(caught.value * 1e4, 9);
  expect(page.result.verdict).toBe(verdict);
});

test("assumptions are rounded, with rates as percentages and money in short", async () => {
  const rates = { ...SCHEME.rates, curve: { spot: { 1: 0.038663441234, 30: 0.05 } }, termPremium: 0.006 };
  const scheme = { type: "liabilities", label: "Pensions", cashflows: { 3: 1944605935 } };
  const own = await pageOf(
    await setOf({ ...SCHEME, scenarios: 10, money: "£", rates, layers: { ...SCHEME.layers, scheme } }),
  );
  const words = own.text("#assumptions td");
  for (const text of ["1: 3.87%, 30: 5%", "term premium 0.6%", "3: £1.94bn", "regearing 0.6"])
    expect(words).toContain(text);
  expect(words).not.toMatch(/\d{5}/);
  expect(own.text("#assumptions figcaption")).toMatch(/Nominal yields.*Real yields/);
});

test("today's curves have their sources and dates", async () => {
  const config = "extends: almgen:uk-2025\nseed: 1\nscenarios: 4\nyears: 1\nrates: { curve: { file: data/mine.csv } }";
  const folder = scratch({
    "my.yaml": config,
    "data/mine.csv": ",UK nominal spot curve\nyears:,1,10\n09 Oct 25,4,5\n",
  });
  await run(join(folder, "my.yaml"), { out: join(folder, "set"), threads: 1 });
  const captions = (await pageOf(join(folder, "set"))).text("#assumptions figcaption");
  expect(captions).toContain("Nominal yields From mine.csv, dated 9 October 2025");
  expect(captions).toContain("Real yields From almgen:uk-2025, dated 9 October 2025");
});
