import { expect, test } from "vitest";
import { compare } from "../../../src/decisions/compare/compare.js";
import { COMPARED } from "../../../src/decisions/compare/figures.js";
import { planPasses } from "../../../src/decisions/compare/passes.js";
import { listVariants } from "../../../src/decisions/compare/variants.js";
import { type Fund, figuresOf } from "../../support/fund-figures.js";
import { simulate } from "../../support/simulate.js";
import { config } from "./scheme.js";

const FUNDS: Record<string, Fund> = {
  plain: { name: "plain", tranches: ["old"] },
  managed: { name: "managed", tranches: ["old", "young"], target: ["buyout_level", 1] },
};

/** A fund's figures, worked out from the set that `run` writes when it keeps every step. */
async function fromSet(fund: string, horizon: number, overrides: string[]) {
  // With a target of its own a plain fund has the same paths, and a column of its contributions.
  const set = await simulate(config, { set: [...overrides, "layers.plain.target={level: 100%}", "output.every=1"] });
  const { values } = figuresOf(set, FUNDS[fund], set.columns.time.indexOf(horizon));
  const names = COMPARED.filter((name) => name !== "collateralChance");
  return Object.fromEntries(names.map((name) => [name, expect.closeTo(values[name], 9)]));
}

test.each([
  ["a row a year", 4, []],
  ["rows of several steps", 4, ["stepsPerYear=4", "output.every=2"]],
  ["a horizon within the first year", 0.5, ["stepsPerYear=2"]],
  ["no row at the first year or the horizon", 5, ["output.every=3"]],
  ["a surplus released", 4, ["layers.plain.release={above: 88%}", "layers.managed.release={above: 99%}"]],
  ["a stress, and antithetic draws", 3, ["stress={rates: -1%, equities: -20%}", "antithetic=true"]],
])("the config's funds have the figures of its set: %s", async (_, horizon, set) => {
  const { variants } = await compare(config, { horizon, set, threads: 1 });
  expect(variants.map(({ fund }) => fund)).toEqual(["plain", "managed"]);
  for (const variant of variants) expect(variant).toMatchObject(await fromSet(variant.fund, horizon, set));
});

test("no figure depends on which rows are kept", async () => {
  const { variants } = await compare(config, { horizon: 6, fund: "managed", vary: ["output.every=1,3"], threads: 1 });
  expect(COMPARED.map((name) => variants[1][name])).toEqual(COMPARED.map((name) => variants[0][name]));
});

test("each combination of a fund's keys and the economy's has the figures of its own run", async () => {
  const vary = [
    "layers.managed.hedge={rates: 0%, inflation: 0%},{rates: 90%, inflation: 1}",
    "equities.uk.riskPremium=0.02,5%",
  ];
  const { variants, warnings } = await compare(config, { horizon: 5, vary, threads: 1 });
  expect(variants.map(({ fund, settings }) => [fund, ...Object.values(settings)])).toEqual([
    ["managed", { rates: "0%", inflation: "0%" }, 0.02],
    ["managed", { rates: "0%", inflation: "0%" }, "5%"],
    ["managed", { rates: "90%", inflation: 1 }, 0.02],
    ["managed", { rates: "90%", inflation: 1 }, "5%"],
  ]);
  for (const variant of variants) {
    const set = Object.entries(variant.settings).map(([key, value]) => `${key}=${JSON.stringify(value)}`);
    expect(variant).toMatchObject(await fromSet("managed", 5, set));
  }
  expect(warnings).toEqual([expect.stringContaining("more than their funds")]);
});

test("variants of a fund that differ in their bases and sponsors do not disturb each other", async () => {
  const keys = ["bases.buyout.loading=2%,9%", "sponsor.defaultRate=1%,9%", "liabilities=old,[old, young]"];
  const { variants } = await compare(config, {
    horizon: 5,
    vary: keys.map((key) => `layers.managed.${key}`),
    threads: 1,
  });
  for (const { settings, standardErrors, efficient, ...figures } of [variants[3], variants[4], variants[7]]) {
    const set = Object.entries(settings).map(([key, value]) => `${key}=${JSON.stringify(value)}`);
    expect((await compare(config, { horizon: 5, fund: "managed", set, threads: 1 })).variants[0]).toMatchObject(
      figures,
    );
  }
});

test("threads change no number, and progress counts every variant's scenarios", async () => {
  const vary = ["layers.plain.fundingLevel=80%,90%", "rates.termPremium=0%,1%"];
  const options = { horizon: 2, scenarios: 3100, vary };
  const progress: number[][] = [];
  const threaded = await compare(config, { ...options, threads: 2, onProgress: (...counts) => progress.push(counts) });
  expect(threaded).toEqual(await compare(config, { ...options, threads: 1 }));
  expect([progress[0], progress.at(-1)]).toEqual([
    [2048, 12_400],
    [12_400, 12_400],
  ]);
});

test("a fund's variants share one calibration, in passes that bound the memory", async () => {
  const sizes = async (scenarios: number) => {
    const listed = await listVariants(config, {
      horizon: 1,
      scenarios,
      vary: ["layers.plain.fundingLevel=0.7,0.8,0.9"],
    });
    const { passes } = await planPasses(listed, 1);
    expect(new Set(passes.map(({ job }) => job.plan.model)).size).toBe(1);
    return passes.map(({ variants }) => variants);
  };
  expect([await sizes(1000), await sizes(5e5), await sizes(2e6)]).toEqual([
    [[0, 1, 2]],
    [[0, 1], [2]],
    [[0], [1], [2]],
  ]);
});

test("a variant has the same figures in a later pass as in the first", async () => {
  const levels = Array.from({ length: 103 }, (_, at) => (70 + (at % 100) / 4) / 100);
  const options = { horizon: 1, scenarios: 50, vary: [`layers.plain.fundingLevel=${levels}`] };
  const { passes } = await planPasses(await listVariants(config, options), 1);
  expect(passes.map(({ variants }) => variants.length)).toEqual([100, 3]);
  const { variants } = await compare(config, options);
  expect(variants.slice(101)).toEqual(variants.slice(1, 3));
  expect(variants[1].deficit).not.toBe(variants[2].deficit);
});

test("higher expenses are never efficient, and an equal variant differs by nothing", async () => {
  const { variants } = await compare(config, {
    horizon: 4,
    vary: ["layers.plain.expenses.assets=0%,1%,0%"],
    threads: 1,
  });
  expect(variants.map(({ efficient }) => efficient)).toEqual([true, false, true]);
  expect(Object.values(variants[2].standardErrors)).toEqual(COMPARED.map(() => 0));
  const { targetChance, standardErrors } = variants[0];
  expect(standardErrors.targetChance).toBeCloseTo(Math.sqrt((targetChance * (1 - targetChance)) / 399), 12);
});

test("paying more buys a better chance, so both are efficient", async () => {
  const { variants } = await compare(config, { horizon: 4, vary: ["layers.plain.contributions.1=0,100"], threads: 1 });
  expect(variants.map(({ efficient }) => efficient)).toEqual([true, true]);
});

test.each([
  [{}, "different targets (100% funded on its own basis; 100% funded on “buyout”)"],
  [{ vary: ["layers.plain.fundingLevel=90%,100%"] }, "Variant 2: The fund meets its target today"],
  [{ vary: ["layers.managed.allocation={gilts: 20%}"] }, "this keeps uk, cash"],
  [{ vary: ["layers.managed.recovery.years=5,0.5"] }, "Variant 2: layers.managed (fund): recovery pays"],
  [{ fund: "plain", set: ["measure=risk-neutral"] }, "not forecasts"],
  [{ fund: "plain", scenarios: 100 }, "the worst 5 of 100"],
])("%j is warned of", async (options, warning) => {
  const { warnings } = await compare(config, { horizon: 1, threads: 1, ...options });
  expect(warnings).toEqual([expect.stringContaining(warning)]);
});

const TEN = "1,2,3,4,5,6,7,8,9,10";

test.each([
  [{ vary: ["layers.managed.allocation.uk=10%,lots"] }, /^With layers.managed.allocation.uk=lots: --vary: .*a weight/],
  [
    { vary: ["layers.managed.target.basis=buyout,buyot"] },
    /^With .*=buyot: --vary: layers.managed.target.basis: .*mean buyout/,
  ],
  [{ vary: ["layers.gilts.term=5,10", "layers.managed.liabilities=old,gilts"] }, /term=5, .*=gilts: .*not liabilities/],
  [{ vary: ["layers.plain.allocation={cash: 100%}"] }, /add up to 200%.*give null/],
  [{ vary: ["years=6,1"], horizon: 2 }, "With years=1: This config ends at year 1"],
  [{ vary: ["layers.managed.recovery.cap=1,000,000"] }, "without them"],
  [{ vary: ["layers.managed.hedge={rates: 1"] }, "not valid YAML"],
  [{ vary: ["seed="] }, "give values"],
  [{ vary: ["seed"] }, "expected dotted.key=a,b,c"],
  [{ vary: ["seed=1,2", "seed=3"] }, "twice"],
  [{ vary: ["seed=1,2"], seed: 3 }, "each set it"],
  [{ vary: [`a=${TEN}`, `b=${TEN}`, `c=${TEN}`, "d=1,2"] }, "2,000 variants, over the limit of 1,000"],
  [{ vary: ["layers.plain.fundingLevel=1,2"], fund: "managed" }, "plain, which is not compared"],
  [{ fund: "plane" }, "no fund plane. Choose from: plain, managed"],
  [{ set: ["layers.plain=null", "layers.managed=null"] }, "no fund to compare"],
  [{ horizon: 2.5 }, "--horizon of 2 or 3"],
  [{ scenarios: 3e6 }, "limit of 2,000,000"],
])("%j is refused before anything is simulated", async (options, message) => {
  const onProgress = () => expect.unreachable();
  await expect(compare(config, { horizon: 1, threads: 1, onProgress, ...options })).rejects.toThrow(message);
});

test("an abort stops it at the next batch", async () => {
  const controller = new AbortController();
  let batches = 0;
  const onProgress = () => controller.abort(new Error(`after ${++batches}`));
  const options = { horizon: 1, scenarios: 5000, threads: 1, signal: controller.signal, onProgress };
  await expect(compare(config, options)).rejects.toThrow("after 1");
  expect(batches).toBe(1);
});
