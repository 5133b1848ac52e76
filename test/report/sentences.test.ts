import { describe, expect, test } from "vitest";
import { ECONOMY, estimate, FIRM, simulate } from "../support/simulate.js";
import { pageOf, readFigure, setOf } from "./pages.js";

// Each of these configs would make some sentence of the reviewer's page untrue, were it printed untested.

const SMALL = { ...ECONOMY, scenarios: 20, years: 2 };
const pageFor = async (keys: object) => pageOf(await setOf({ ...SMALL, ...keys }));

function expectFigure(cell: string, expected: number, error = 0) {
  const { value, within } = readFigure(cell);
  expect(Math.abs(value - expected), `${cell} for ${expected}`).toBeLessThan(within + 4 * error);
}

describe("the premiums in force", () => {
  const VIEWED = { years: 4, views: { spot_10y: { 4: "-0.5%" }, uk: { 4: "8%" } } };

  test("with no views they are the config's own, and no key is marked", async () => {
    const { text } = await pageFor({ stepsPerYear: 12 });
    expect(text("#assumptions b")).toMatch(
      /10-year gilts are expected to earn 0\.6% a year more than cash.* UK equities 4\.0% a year more/,
    );
    expect(text("#assumptions")).not.toContain("not in force");
  });

  test("under views they are those that the scenarios earn, and the keys that they replace are marked", async () => {
    const layers = { gilts: { type: "gilt", term: 10 }, linkers: { type: "index-linked-gilt", term: 20 } };
    const { at } = await simulate({ ...ECONOMY, ...VIEWED, scenarios: 20_000, layers });
    const { table, text } = await pageFor(VIEWED);
    const assets = { "10-year gilts": "gilts", "20-year index-linked gilts": "linkers", "UK equities": "uk" };
    for (const [row, asset] of Object.entries(assets)) {
      const cash = at("cash_index", 4);
      const { mean, error } = estimate(at(`${asset}_index`, 4).map((index, each) => index / cash[each]));
      expectFigure(
        table("Expected return over cash, a year")[row]["Over 4 years"],
        Math.log(mean) / 4,
        error / mean / 4,
      );
    }
    expect(text("#assumptions")).toContain("term premium 0.6% (not in force: the views set it)");
    expect(text("#assumptions")).toContain("risk premium 4% (not in force: the views set it)");
    expect(text("#assumptions")).not.toContain("risk premium 0.3% (");
  });

  test("a risk-neutral set has none, at home or abroad", async () => {
    const currencies = { usd: { curve: "4%", factors: ECONOMY.rates.factors, volatility: "9%", riskPremium: "1%" } };
    const { table, text } = await pageFor({ ...VIEWED, measure: "risk-neutral", currencies });
    expect(text("#assumptions")).toContain("neither gilts nor equities are expected to earn more than cash");
    expect(text("#assumptions")).toMatch(/term premium 0\.6% \(for the real world: not in force/);
    expect(Object.values(table("Premiums a year, today").usd)).toEqual(["0.00%", "0.00%"]);
  });
});

describe("a fund's sensitivities and collateral", () => {
  const flat = { ...ECONOMY.rates, curve: { spot: { 1: "3%", 30: "3%" }, compounding: "continuous" } };
  const owed = 1000 * Math.exp(-0.03 * 20);
  const fund = (keys: object) => ({
    rates: flat,
    layers: {
      scheme: { type: "liabilities", cashflows: { 20: 1000 } },
      plan: {
        type: "fund",
        liabilities: "scheme",
        fundingLevel: "110%",
        allocation: { uk: "90%", cash: "rest" },
        ...keys,
      },
    },
  });

  test("they are those of a single payment, and a surplus is not called a deficit", async () => {
    const { table, text } = await pageFor(fund({ hedge: { rates: "70%" } }));
    const { Plan: plan } = table("Sensitivities today");
    expectFigure(plan["PV01 of liabilities"], owed * Math.expm1(20e-4));
    expectFigure(plan["PV01 of assets"], 0.7 * owed * Math.expm1(20e-4));
    expect(plan["Hedge ratio, rates"]).toBe("70.0%");
    expect(plan).not.toHaveProperty("Hedge ratio, inflation");
    const { Collateral, Headroom } = table("Collateral today").Plan;
    expectFigure(Collateral, 0.11 * owed);
    expectFigure(Headroom, -Math.log(1 - 0.11 / 0.7) / 20);
    expect(text("#risk")).not.toContain("is negative");
    expect(table("Today").Plan["Surplus or deficit"]).toBe("54.9 surplus");
  });

  test("collateral that a stress has used up is said to be negative", async () => {
    const { table, text } = await pageFor({ ...fund({ hedge: { rates: "100%" } }), stress: { rates: "2%" } });
    const { Collateral, Headroom } = table("Collateral today").Plan;
    expectFigure(Collateral, owed * (0.11 + Math.expm1(-0.02 * 20)));
    expect(Headroom).toBe("none");
    expect(text("#risk .cautions")).toContain(`The collateral of Plan is negative: ${Collateral}.`);
    expect(text("#risk")).toContain("starts from after the stress");
    expect(text("#assumptions")).toContain("funding level 110% (before the stress)");
    expect(text("header")).toContain("after a stress");
  });

  test("a fund with no hedge needs none, and with no rules its money is not said to be checked", async () => {
    const { text } = await pageFor(fund({}));
    expect(text("#risk")).toContain("No collateral is needed today");
    expect(text(".verdict")).toContain("do not test that a fund follows its rules");
    expect(text(".verdict")).not.toContain("from nothing");
  });
});

test("a ladder is no liability, and its maturities and names are no rates", async () => {
  const holdings = [{ name: "20300", maturity: 4, coupon: "5%", nominal: 2e6 }];
  const layers = {
    bonds: { type: "bond-ladder", holdings },
    cashflows: { type: "liabilities", cashflows: { 5: 100 }, indexation: { cap: "5%" } },
  };
  const { table, text } = await pageFor({ money: "£", layers });
  expect(Object.keys(table("Liabilities today"))).toEqual(["Cashflows"]);
  expect(Object.keys(table("Ladders of bonds today"))).toEqual(["Bonds"]);
  expect(text("#returns p")).toContain("the portfolio that matches its benefits: Cashflows.");
  for (const words of ["name: 20300,", "maturity: 4,", "coupon: 5%", "nominal: £2m", "5: £100", "cap: 5%"])
    expect(text("#assumptions td")).toContain(words);
});

test("no holding of a wide allocation is passed over, and a yield with no chart still has its figure today", async () => {
  const gilts = Array.from({ length: 14 }, (_, at) => `gilt${at + 1}`);
  const layers = {
    ...Object.fromEntries(gilts.map((name, at) => [name, { type: "gilt", term: at + 1 }])),
    scheme: { type: "liabilities", cashflows: { 5: 100 } },
    plan: {
      type: "fund",
      liabilities: "scheme",
      assets: 100,
      allocation: { ...Object.fromEntries(gilts.map((name) => [name, "5%"])), cash: "rest" },
    },
  };
  const { table, text } = await pageFor({ layers, rates: { ...ECONOMY.rates, tenors: gilts.map((_, at) => at + 1) } });
  for (const name of gilts) expect(text("#assumptions td")).toContain(`${name}: 5%`);
  const yields = Object.entries(table("Yields: the median, and 9 scenarios in 10"));
  expect(yields.length).toBeGreaterThan(14);
  expect(yields.filter(([, { Today }]) => Today === "–").map(([name]) => name)).toEqual(["inflation"]);
});

test("the verdict names a layer that was not tested, and the credit section speaks only of what it shows", async () => {
  const layers = {
    gilts: { type: "gilt", term: 10 },
    mix: { type: "equity-gilt-mix", term: 5, equityWeight: "20%" },
    pool: { type: "constant-spread", firm: FIRM, term: 5, spread: "90bp" },
  };
  const output = { columns: ["mix_index", "pool_index"] };
  const { text } = await pageFor({ layers, output, spreadMultiple: 2 });
  expect(text(".verdict")).toContain("No column of these layers was tested: Gilts.");
  expect(text(".verdict")).not.toContain("fund");
  expect(text("#credit")).toContain("With no split to draw: mix.");
  expect(text("#credit")).toContain("No free lunch could be measured");
  expect(text("#credit")).not.toContain("to compare with");
  expect(text("#assumptions")).toMatch(/Spread multiple2.*spread 90bp \(before the spread multiple\)/);
});

test("the martingale charts say how far ahead they were judged", async () => {
  const equities = { uk: { volatility: "14%", riskPremium: "12%" } };
  const { text } = await pageFor({ scenarios: 1000, years: 30, equities });
  const [, years] = /judge a line at one date only: (?:from .*? to )?(\d+) years? ahead/.exec(text("#tests")) ?? [];
  expect(Number(years)).toBeLessThan(10);
});
