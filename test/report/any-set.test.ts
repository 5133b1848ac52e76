import { expect, test } from "vitest";
import { LAYER_TYPES } from "../../src/layers/types.js";
import { differences, settingsOf } from "../../src/report/settings.js";
import { AMOUNT, CHANCE, inPercent } from "../../src/report/units.js";
import { ECONOMY } from "../support/simulate.js";
import { pageOf, SCHEME, setOf } from "./pages.js";

const SMALL = { ...SCHEME, scenarios: 20, years: 3, layers: { ...SCHEME.layers, bond: SCHEME.layers.gilts } };
const RISKLESS = {
  seed: 1,
  scenarios: 5,
  years: 2,
  rates: { curve: 0, factors: [{ meanReversion: 0, volatility: 0 }] },
};

async function soundPage(folder: string, against?: string) {
  const page = await pageOf(folder, against);
  expect(page.source).not.toMatch(/NaN|undefined|Infinity|null|\[object|−0(\.0+)?(%|bp|<)/);
  expect(page.all("main > *")[0].id).toBe("verdict");
  for (const link of page.all("nav a")) expect(page.all(link.getAttribute("href") ?? "")).toHaveLength(1);
  return page;
}

test("one scenario has figures, but no risk, and a caution", async () => {
  const page = await soundPage(await setOf({ ...SMALL, scenarios: 1 }));
  expect(Object.keys(page.table("Return over 1 year").uk)).not.toContain("Standard deviation");
  expect(page.text("#verdict")).toMatch(/inconclusive.*only 1 scenario,/);
});

test.each(["float64", "float32"])("a riskless %s set shows no skew, correlation or loss", async (precision) => {
  const layers = { gilts: SCHEME.layers.gilts };
  const page = await soundPage(await setOf({ ...RISKLESS, layers, output: { precision } }));
  const { gilts } = page.table("Return over 1 year");
  expect(gilts).toMatchObject({ Mean: "0.0%", "Standard deviation": "0.0%", "Chance of a loss": "0%" });
  expect(gilts.Skew).toBeUndefined();
  expect(page.all("#correlations, #credit, #funding")).toEqual([]);
});

test("a risk-neutral shard says that it is both", async () => {
  const page = await soundPage(await setOf({ ...SMALL, measure: "risk-neutral" }, { shard: { index: 2, count: 2 } }));
  expect(page.text(".cautions")).toMatch(/risk-neutral.*not forecasts.*shard 2 of 2/);
  expect(page.text("#record")).toContain("Scenarios 11 to 20");
});

test("a set of one column and one short step says what it cannot show", async () => {
  const output = { columns: ["growth_funding_level"], every: 3 };
  const page = await soundPage(await setOf({ ...SMALL, years: 0.25, stepsPerYear: 12, output }));
  expect(Object.keys(page.table("Growth: year by year"))).toEqual(["Today", "In 3 months"]);
  expect(page.text("#tests")).toContain("There are no martingale charts");
});

test("a fund whose columns were not written has its figures all the same", async () => {
  const page = await soundPage(await setOf({ ...SMALL, output: { columns: ["uk_index", "growth_assets"] } }));
  expect(page.table("Growth: year by year")).toEqual((await pageOf(await setOf(SMALL))).table("Growth: year by year"));
});

test("sets with little in common can be compared, either way round", async () => {
  const [full, bare] = [
    await setOf(SMALL),
    await setOf({ ...RISKLESS, name: "bare", years: 20, output: { every: 10 } }),
  ];
  const page = await soundPage(full, bare);
  expect(page.text("#differences")).toMatch(/only in base.*real yield.*rows at different times/);
  expect(page.table("Assumptions that differ").years).toEqual({ base: "3", bare: "20" });
  expect((await soundPage(bare, full)).text("#differences")).toMatch(/only in base, and are not shown/);
});

test("a set can be compared with itself", async () => {
  const folder = await setOf(RISKLESS);
  expect((await soundPage(folder, folder)).text("#differences")).toMatch(/the other set.*configs are the same/);
});

test.each(LAYER_TYPES.map(({ type }) => type))("a %s layer shows, with its type and its charts", async (type) => {
  const given: Record<string, object> = (await import(`../layers/examples/${type}.ts`)).default;
  const layers = Object.fromEntries(Object.entries(given).map(([name, keys]) => [name, { type, ...keys }]));
  const page = await soundPage(await setOf({ ...ECONOMY, scenarios: 20, years: 3, layers }));
  expect(page.text("#assumptions")).toContain(type);
  for (const name of Object.keys(layers)) expect(page.text("figcaption")).toMatch(new RegExp(`\\b${name}`));
});

test("hundreds of columns and monthly rows make a page of ordinary size, which says what it leaves out", async () => {
  const terms = Object.fromEntries(Array.from({ length: 40 }, (_, at) => [at + 1, "90bp"]));
  const gilts = Array.from({ length: 12 }, (_, at) => [`gilt${at}`, { type: "gilt", term: at + 1 }]);
  const pools = { ...SCHEME.layers.corporate, spreads: { AA: terms } };
  const layers = { pools, ...Object.fromEntries(gilts) };
  const page = await soundPage(await setOf({ ...ECONOMY, scenarios: 3, years: 100, stepsPerYear: 12, layers }));
  expect(page.result.bytes).toBeLessThan(1e6);
  expect(page.text("#returns")).toMatch(/This shows 28 of the 54 series\. Left out: Pools, AA 2-year; /);
  // The layer with many columns has not crowded out those that follow it.
  expect(page.text("#returns figcaption code")).toMatch(
    /pools_aa_1y_index .* pools_aa_40y_index gilt0_index .* gilt11_index$/,
  );
  expect(page.text("#record")).toContain("a point every 2 years");
});

test("a rate written another way is no difference, but a seed is", () => {
  const [one, other] = ["{seed: 1, a: {b: 4%, c: [1, 2]}}", "{seed: 1.0, a: {b: 0.04, c: [1, 3], d: 0}}"].map(
    (configText) => settingsOf({ configText }),
  );
  expect(differences(one, other).map(({ key }) => key)).toEqual(["seed", "a.c.1", "a.d"]);
});

test("figures are rounded without misleading", () => {
  expect([999_600, -1234, 302_863_108_132, 0].map(AMOUNT.text)).toEqual(["1m", "−1.23k", "303bn", "0"]);
  expect([0, 0.0002, 0.9998, 1].map(CHANCE.text)).toEqual(["0%", "<0.1%", ">99.9%", "100%"]);
  expect([inPercent(1).estimate(1.051, 0.04), CHANCE.estimate(0.03, 0.04)]).toEqual(["105%", "<10%"]);
  const estimates = [
    [139, 33],
    [670, 24],
    [237.4, 9],
    [0.4, 3],
    [2000, 0],
  ];
  expect(estimates.map(([value, error]) => AMOUNT.estimate(value, error))).toEqual(["150", "670", "240", "0.4", "2k"]);
  expect([-0.0001, -0.012, Number.NaN].map(inPercent(1).text)).toEqual(["0.0%", "−1.2%", "–"]);
});
