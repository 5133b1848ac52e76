import { existsSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { check, openSet, report, risk, run } from "../../src/index.js";
import { MANAGED, PLAN } from "../support/managed-fund.js";
import { pageOf, readFigure, setOf } from "./pages.js";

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
  /** Each scenario's rows. */
  const paths: Record<string, number[][]> = {};

  beforeAll(async () => {
    folder = await setOf(CONFIG);
    page = await trustees(folder, { horizon: 8 });
    for await (const { columns, scenarios, rowsPerScenario: rows } of (await openSet(folder)).blocks()) {
      for (const [name, values] of Object.entries(columns)) {
        paths[name] ??= [];
        for (let each = 0; each < scenarios; each++)
          paths[name].push([...values.slice(each * rows, (each + 1) * rows)]);
      }
    }
  });

  const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
  function percentile(values: number[], share: number) {
    const [sorted, rank] = [values.toSorted((one, other) => one - other), share * (values.length - 1)];
    return sorted[Math.floor(rank)] + (rank % 1) * (sorted[Math.ceil(rank)] - sorted[Math.floor(rank)]);
  }
  function expectFigure(text: string, expected: number) {
    const { value, within } = readFigure(text);
    expect(Math.abs(value - expected), `${text} for ${expected}`).toBeLessThanOrEqual(within);
  }

  test("its figures are those of the set's columns, by calendar year", () => {
    const table = page.table("Up to 2033");
    const reached = (name: string) =>
      mean(paths[name].map((path) => Number(path.slice(0, 9).some((level) => level >= 1))));
    expectFigure(table["Chance of reaching the target by 2033"][TYPED], reached("plan_buyout_level"));
    expectFigure(table["Chance of reaching the target by 2033"]["Fixed mix"], reached("fixed_mix_funding_level"));
    expectFigure(table["Chance of a buy-out by 2033"][TYPED], mean(paths.plan_bought_out.map((path) => path[8])));
    for (const [year, row] of [
      [2026, 1],
      [2033, 8],
    ]) {
      const deficits = paths.fixed_mix_assets.map((path, each) => paths.scheme_value[each][row] - path[row]);
      expectFigure(page.table("The deficit in a bad outcome")[`In ${year}`]["Fixed mix"], percentile(deficits, 0.95));
    }
    const badAt = (row: number) =>
      percentile(
        paths.fixed_mix_assets.map((path, each) => paths.scheme_value[each][row] - path[row]),
        0.95,
      );
    expectFigure(table["Deficit in a bad outcome, at its worst"]["Fixed mix"], Math.max(...[1, 3, 5, 8].map(badAt)));
    const paid = paths.plan_contributed.map((path) => 9 * mean(path.slice(0, 9)));
    expectFigure(table["Contributions, on average"][TYPED], mean(paid));
    expectFigure(table["Contributions, in a bad outcome"][TYPED], percentile(paid, 0.95));
    expect(table["Contributions, on average"]["Fixed mix"]).toBe("£15");
    expect(page.table("Assets and liabilities").Assets[TYPED]).toBe("£800");
  });

  test("charts' titles give their findings", async () => {
    const titles = page.all("figcaption b").map((title) => title.textContent ?? "");
    expect(titles.length).toBeGreaterThan(5);
    expect(titles.filter((title) => !/£\d|\d%/.test(title))).toEqual([]);
    const median = percentile(
      paths.fixed_mix_funding_level.map((path) => path[8]),
      0.5,
    );
    expect(titles).toContain(
      `Fixed mix: in the middle outcome, funding goes from 90% to ${Math.round(100 * median)}% by 2033`,
    );
    const [, cost, source] = /Fixed mix: a bad year costs (\S+), .* is from (.*)$/m.exec(titles.join("\n")) ?? [];
    const { valueAtRisk, sources } = await risk(folder, { fund: "fixed_mix", threads: 1 });
    expectFigure(cost, valueAtRisk);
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
    expect(page.text("#strategies")).toContain("different targets and assets today");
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
  expect(page.table("Assets and liabilities")["Funding level before the shock"]).toEqual({ Today: "90.0%" });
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
  [{ output: { columns: ["plan_*", "fixed_mix_*"] } }, {}, /needs scheme_value, .* output.columns/],
  [{}, { fund: ["plna"] }, /no fund plna. Did you mean plan/],
  [{}, { horizon: 2.5 }, /no row at 2.5 years. Give a multiple of 1, up to 3/],
  [{}, { horizon: 0 }, /no row at 0/],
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
