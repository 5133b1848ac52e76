import { existsSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { check, openSet, report, risk, run } from "../../src/index.js";
import { MANAGED, PLAN } from "../support/managed-fund.js";
import { expectShown, pageOf, setOf } from "./pages.js";

const TYPED = `<b id="typed">R&D's $& plan</b>`;
const CONFIG = {
  ...MANAGED,
  title: "The Widget Scheme",
  money: "£",
  caveat: "Draft <i>only</i>",
  valuationDate: "2025-12-31",
  scenarios: 1200,
  equities: { uk: { ...MANAGED.equities.uk, label: "Shares" } },
  layers: {
    ...MANAGED.layers,
    plan: { ...PLAN, label: TYPED },
    fixed_mix: {
      type: "fund",
      liabilities: "scheme",
      fundingLevel: "90%",
      allocation: { uk: "40%", gilts: "60%" },
      contributions: { 1: 7, 5: 8, 9: 100 },
    },
  },
};
const SMALL = { ...CONFIG, scenarios: 20, years: 3 };
const trustees = (folder: string, options = {}) => pageOf(folder, undefined, { for: "trustees", ...options });

describe("a page of two strategies", () => {
  let folder: string;
  let page: Awaited<ReturnType<typeof pageOf>>;

  beforeAll(async () => {
    folder = await setOf(CONFIG);
    page = await trustees(folder, { horizon: 8 });
  });

  test("each cell is a figure of --json, by calendar year, with no more digits than its error allows", () => {
    const { funds, investments, rates } = page.result.figures;
    const at = (time: number, name: string) => (fund) => fund.dates.find((date) => date.time === time)[name];
    const overall = (name: string) => (fund) => fund.atHorizon[name];
    const byYear = (name: string, times: number[]) =>
      Object.fromEntries(times.map((time) => [time ? `In ${2025 + time}` : "Today", at(time, name)]));
    const tables = {
      "Assets and liabilities": {
        Assets: ({ today }) => today.assets,
        Liabilities: ({ today }) => today.liabilities,
        Deficit: ({ today }) => today.deficit,
        "Funding level, on the scheme's own basis": ({ today }) => today.fundingLevel,
        "Funding level, on the buy-out basis": ({ today }) => today.levels.buyout,
        "Funding level, on the accounts basis": ({ today }) => today.levels.accounts,
      },
      "Up to 2033": {
        "Chance of being at the target in 2033, or bought out": overall("fundedChance"),
        "Chance of a buy-out by 2033": (fund) => fund.atHorizon.boughtOutChance,
        "Chance of reaching the target at some time by 2033": overall("targetChance"),
        "Half of futures have reached the target by": undefined,
        "Chance of a deficit in 2033": overall("deficitChance"),
        "Average deficit in 2026, in the worst 5% of futures": at(1, "tailDeficit"),
        "Average deficit in 2033, in the worst 5% of futures": overall("tailDeficit"),
        "Deficit at the lowest point, in a bad outcome": overall("worstDeficit"),
        "Chance that the collateral runs out": overall("collateralChance"),
        "Chance that the sponsor fails while it is needed": overall("failureChance"),
        "Share of benefits covered if the sponsor fails, on average": overall("coveredOnFailure"),
        "Contributions, on average": overall("meanPaidIn"),
        "Contributions, in a bad outcome": overall("highPaidIn"),
        "Surplus released, on average": overall("meanPaidOut"),
      },
      "The chance of being at the target, or bought out": byYear("fundedChance", [1, 3, 5, 8]),
      "Average deficit in the worst 5% of futures": byYear("tailDeficit", [0, 1, 3, 5, 8]),
      "The hedge today": {
        "Hedge ratio for interest rates": ({ today }) => today.hedgeRatio.rates,
        "Hedge ratio for inflation": ({ today }) => today.hedgeRatio.inflation,
        "Collateral: cash and gilts, less any borrowing": ({ today }) => today.collateral,
        "Sudden rise in yields that would use it up, in percentage points": ({ today: { headroom } }) =>
          headroom && { ...headroom, value: 100 * headroom.value },
        "Chance that the collateral runs out by 2033": overall("collateralChance"),
      },
      "Payments up to 2033": {
        "Contributions, added up: on average": overall("meanPaidIn"),
        "Contributions, added up: in a bad outcome": overall("highPaidIn"),
        "The most paid in any one year, in a bad outcome": overall("largestYearlyPayment"),
        "Yearly payment towards today's deficit": ({ today }) => today.recoveryPayment,
        "Surplus released, added up: on average": overall("meanPaidOut"),
        "Contributions, discounted: on average": overall("contributions"),
        "Surplus released, discounted: on average": overall("released"),
      },
    };
    for (const [caption, rows] of Object.entries(tables)) {
      const table = page.table(caption);
      expect(Object.keys(table)).toEqual(Object.keys(rows));
      for (const [heading, read] of Object.entries(rows).filter(([, read]) => read)) {
        for (const fund of funds) {
          if (read(fund)) expectShown(table[heading][fund.label], read(fund));
          else expect(table[heading][fund.label], heading).toBe("–");
        }
      }
    }
    const even = page.table("Up to 2033")["Half of futures have reached the target by"];
    for (const { label, atHorizon } of funds)
      expect(even[label]).toContain(
        atHorizon.yearsToEvenChance ? `${2025 + atHorizon.yearsToEvenChance.value}` : "not by 2033",
      );
    const markets = [
      ...Object.values(page.table("Investments")),
      ...Object.values(page.table("Interest rates and inflation")),
    ];
    const expected = [
      ...investments.map((each) => [each.premium, each.medianReturn, each.lowReturn]),
      ...rates.map((each) => [each.firstMedian, each.median, each.low, each.high]),
    ];
    expect(markets).toHaveLength(expected.length);
    for (const [row, cells] of markets.entries())
      for (const [at, cell] of Object.values(cells).entries()) if (cell !== "–") expectShown(cell, expected[row][at]);
    expect(page.table("Up to 2033")["Contributions, on average"]["Fixed mix"]).toBe("£15");
  });

  test("charts' titles give their findings", async () => {
    const titles = page.all("figcaption b").map((title) => title.textContent ?? "");
    expect(titles.length).toBeGreaterThan(5);
    expect(titles.filter((title) => !/£\d|\d%/.test(title))).toEqual([]);
    const { value: median } = page.result.figures.funds[1].atHorizon.medianFundingLevel;
    expect(titles).toContain(
      `Fixed mix: in the middle outcome, funding goes from 90% to ${Math.round(100 * median)}% by 2033`,
    );
    const [, cost, source] = /Fixed mix: a bad year costs (\S+), .* is from (.*)$/m.exec(titles.join("\n")) ?? [];
    const { valueAtRisk, sources, standardErrors } = await risk(folder, { fund: "fixed_mix", threads: 1 });
    expectShown(cost, { value: valueAtRisk, standardError: standardErrors.valueAtRisk });
    expect(page.result.figures.funds[1].risk.valueAtRisk.value).toBe(valueAtRisk);
    expect(sources.equities.contribution).toBeGreaterThan(valueAtRisk / 2);
    expect(source).toBe("equities");
  });

  test("it has the user's words as text, and no column's name", () => {
    expect(page.result.file).toBe(join(folder, "trustees.html"));
    expect(existsSync(join(folder, "report.html"))).toBe(false);
    expect([page.text("h1"), page.text(".caveat")]).toEqual([CONFIG.title, CONFIG.caveat]);
    expect(page.all("#typed, .caveat i")).toEqual([]);
    expect(page.text("body")).not.toMatch(/_|undefined|NaN|\[object/);
    expect(page.text("#assumed")).toContain("60% in “Shares”");
    expect(page.text("#strategies")).toContain(
      "different targets, assets to start with and chances of the sponsor failing",
    );
  });
});

test("with no date or symbol it makes up neither, and a stress is told in words", async () => {
  const { valuationDate, money, ...rest } = SMALL;
  const page = await trustees(await setOf({ ...rest, stress: { rates: "-1%", equities: { uk: "-30%" } } }), {
    fund: ["fixed_mix"],
  });
  expect(page.text("header")).toContain("The outlook to year 3.");
  expect(page.text("body")).not.toContain("£");
  expect(page.text("#today")).toContain("gilt yields fall by 1 percentage point and Shares fall by 30%");
  expect(page.table("Assets and liabilities")["Funding level before the shock, on the scheme's own basis"]).toEqual({
    Today: "90.0%",
  });
  expect(page.all("#strategies")).toEqual([]);
  expect(page.text(".cautions")).toContain("Ask your actuary");
});

test("a set that fails validation says so first", async () => {
  const free = { type: "fixed-spread", term: 15, spread: "90bp" };
  const page = await trustees(await setOf({ ...SMALL, scenarios: 300, layers: { ...SMALL.layers, free } }));
  expect(page.text("main > :first-child")).toContain("Do not rely on this page");
});

test("the page goes when its set is replaced", async () => {
  const out = await setOf(SMALL);
  const { file } = await report(out, { for: "trustees" });
  await run({ ...SMALL, seed: "another" }, { out, force: true, threads: 1 });
  expect(existsSync(file)).toBe(false);
});

test.each([
  [{ measure: "risk-neutral" }, {}, /risk-neutral, so its chances are not forecasts/],
  [{ layers: {} }, {}, /has no fund/],
  [{}, { fund: ["plna"] }, /no fund plna. Did you mean plan/],
  [{}, { horizon: 2.5 }, /no step at year 2.5. Give a --horizon of 2 or 3/],
  [{}, { horizon: 0 }, /above 0, not 0/],
  [{}, { against: "other" }, /Leave out --against/],
  [{}, { for: undefined, horizon: 2 }, /Add --for trustees/],
])("%j with %j is refused", async (keys, options, message) => {
  await expect(trustees(await setOf({ ...SMALL, ...keys }), options)).rejects.toThrow(message);
});

test("words for the pages change no number or column, and have limits", async () => {
  const { title, money, caveat, ...rest } = SMALL;
  const plain = { ...rest, equities: MANAGED.equities, layers: { ...SMALL.layers, plan: PLAN } };
  const [one, other] = [await openSet(await setOf(SMALL)), await openSet(await setOf(plain))];
  expect(one.manifest.checksums["scenarios.arrow"]).toEqual(other.manifest.checksums["scenarios.arrow"]);
  const long = { ...SMALL, layers: { ...SMALL.layers, plan: { ...PLAN, label: "x".repeat(61) } } };
  await expect(check(long)).rejects.toThrow(/layers.plan.label: this is over the limit of 60/);
});
