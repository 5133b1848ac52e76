import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tableFromIPC } from "@uwdata/flechette";
import { expect, test } from "vitest";
import { check, InputError, openSet, run } from "../../src/index.js";
import { describeShared, root, scratch, shared } from "../support/files.js";
import { deviation, ECONOMY, FIRM, mean, simulate } from "../support/simulate.js";

const CONFIG = {
  ...ECONOMY,
  ...{ scenarios: 2051, years: 3, stepsPerYear: 4, output: { every: 2 } },
  layers: { c: { type: "shadow-merton", firm: FIRM, regearing: 0.6, spreads: { "AA-": { 8.5: "90bp" } } } },
};
const arrowOf = (folder: string) => readFileSync(join(folder, "scenarios.arrow"));

test("a set holds the streamed numbers, in order, for another Arrow reader and for its own", async () => {
  const { folder } = await run(CONFIG, { out: join(scratch(), "set"), threads: 2 });
  expect(readdirSync(folder).sort()).toEqual(["config.yaml", "manifest.json", "scenarios.arrow"]);
  const { columns } = await simulate(CONFIG, { threads: 3 });
  const table = tableFromIPC(new Uint8Array(arrowOf(folder)));
  expect(table.names).toEqual(Object.keys(columns));
  expect(table.names).toContain("c_aa_minus_8y6m_spread");
  for (const name of table.names)
    expect(
      Buffer.from(Float64Array.from(table.getChild(name).toArray()).buffer).equals(Buffer.from(columns[name].buffer)),
      name,
    ).toBe(true);
  expect([...columns.scenario.subarray(6, 8), columns.scenario.at(-1)]).toEqual([1, 2, 2051]);
  expect([...columns.step.subarray(0, 8)]).toEqual([0, 2, 4, 6, 8, 10, 12, 0]);
  expect((await openSet(folder)).times).toEqual([0, 0.5, 1, 1.5, 2, 2.5, 3]);
  expect(arrowOf(folder)).toHaveLength((await check(CONFIG)).bytes);
});

test("running a set's own config gives the same bytes", async () => {
  const first = await run(CONFIG, { out: join(scratch(), "first"), seed: "007", threads: 1 });
  const again = await run(join(first.folder, "config.yaml"), { out: join(scratch(), "again") });
  expect(arrowOf(again.folder).equals(arrowOf(first.folder))).toBe(true);
  expect(again.manifest.seed).toBe("007");
});

test("the manifest names each input from the config's folder, with its hash", async () => {
  const files = {
    "runs/mine.yaml": "extends: ../base.yaml\nseed: 1\nscenarios: 2",
    "base.yaml": "rates: { curve: { file: data/curve.csv }, factors: [{ meanReversion: 0.1, volatility: 1% }] }",
    "data/curve.csv": "term,spot\n1,3%\n10,4%\n",
  };
  const { manifest } = await run(join(scratch(files), "runs/mine.yaml"), { out: join(scratch(), "set") });
  expect(manifest.inputs.map(({ path }) => path)).toEqual(["mine.yaml", "../base.yaml", "../data/curve.csv"]);
  expect(manifest.inputs.map(({ sha256 }) => sha256)).toEqual(
    Object.values(files).map((text) => createHash("sha256").update(text).digest("hex")),
  );
});

test("float32 rounds the same numbers, and output.columns keeps the row's keys", async () => {
  const narrow = await simulate({
    ...CONFIG,
    scenarios: 5,
    output: { every: 2, precision: "float32", columns: ["c_*_spread", "uk_index"] },
  });
  const whole = await simulate({ ...CONFIG, scenarios: 5 });
  expect(Object.keys(narrow.columns)).toEqual(["scenario", "step", "time", "uk_index", "c_aa_minus_8y6m_spread"]);
  expect(narrow.columns.uk_index).toEqual(whole.columns.uk_index.map(Math.fround));
});

test("a set is replaced only with force, and other files are kept", async () => {
  const out = join(scratch(), "set");
  await run(CONFIG, { out, scenarios: 4 });
  writeFileSync(join(out, "notes.txt"), "mine");
  await expect(run(CONFIG, { out, scenarios: 6 })).rejects.toThrow(/--force/);
  expect((await run(CONFIG, { out, scenarios: 6, force: true })).manifest.shape.scenarios).toBe(6);
  expect(readFileSync(join(out, "notes.txt"), "utf8")).toBe("mine");
});

test("the summary is of the stored numbers", async () => {
  const { summary } = await run(CONFIG, { out: join(scratch(), "set") });
  const set = await simulate(CONFIG);
  const returns = [2, 4, 6].flatMap((row) => {
    const before = set.at("uk_index", row - 2);
    return set.at("uk_index", row).map((index, at) => index / before[at] - 1);
  });
  const uk = summary.assets.find(({ asset }) => asset === "uk");
  expect(uk?.meanReturn).toBeCloseTo(mean(returns), 12);
  expect(uk?.volatility).toBeCloseTo(deviation(returns) * Math.sqrt(1 - 1 / returns.length), 12);
  expect(summary.rates.find(({ column }) => column === "spot_10y")?.mean).toBeCloseTo(mean(set.at("spot_10y", -1)), 12);
});

test("a spread is summarised in the middle of its bond's life, where the horizon is a roll-over date", async () => {
  const config = { ...CONFIG, layers: { held: { type: "margrabe", spreads: { 1.5: "70bp", 2: "80bp", 3: "90bp" } } } };
  const [{ summary }, set] = [await run(config, { out: join(scratch(), "set") }), await simulate(config)];
  for (const [column, year, rollsOver] of [
    ["held_1y6m_spread", 2.5, true],
    ["held_2y_spread", 3, false],
    ["held_3y_spread", 1.5, true],
  ] as const) {
    const spreads = set.at(column, 2 * year);
    expect(deviation(spreads)).toBeGreaterThan(1e-3);
    expect(summary.rates.find((each) => each.column === column)).toMatchObject({
      ...{ year, rollsOver, mean: expect.closeTo(mean(spreads), 12) },
      deviation: expect.closeTo(deviation(spreads) * Math.sqrt(1 - 1 / spreads.length), 12),
    });
  }
});

test("a number out of range is refused, on any thread, and leaves no set", async () => {
  const parent = scratch();
  const wild = {
    seed: 1,
    scenarios: 3000,
    years: 200,
    rates: { curve: "4%", factors: [{ meanReversion: 0, volatility: "20%" }] },
  };
  const failure = await run(wild, { out: join(parent, "set"), threads: 2 }).catch((error) => error);
  expect(failure).toBeInstanceOf(InputError);
  expect(failure.message).toMatch(/cash_index leaves the range of numbers in scenario \d+, at year \d+/);
  expect(readdirSync(parent)).toEqual([]);
});

test.each(readdirSync(join(root, "configs")).filter((name) => name.endsWith(".yaml")))(
  "the shipped %s runs",
  async (name) => {
    const { columns } = await simulate(join(root, "configs", name), { scenarios: 4 });
    expect(Object.keys(columns).length).toBeGreaterThan(10);
  },
);

describeShared("the Bank of England's own workbooks", () => {
  test("give the published 10-year yield, as does the shipped scenario", async () => {
    for (const config of [shared("configs/uk-pension.yaml"), join(root, "configs/uk-pension.yaml")]) {
      const { columns } = await simulate(config, { scenarios: 2 });
      expect(columns.spot_10y[0]).toBeCloseTo(0.04808588, 8);
      expect(columns.real_spot_20y[0]).toBeCloseTo(0.0236714, 8);
    }
  });
});
