import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CORRECTIONS, type Correction, correctionsAfter, isEarlier } from "../../src/base/corrections.js";
import { VERSION } from "../../src/base/version.js";
import { loadConfig } from "../../src/config/load.js";
import { correctedIn } from "../../src/engine/stored/open.js";
import { blocksOf } from "../../src/engine/stream.js";
import {
  check,
  exportSet,
  findFrontier,
  type Manifest,
  mergeShards,
  report,
  risk,
  run,
  select,
  validate,
  verify,
} from "../../src/index.js";
import rated from "../layers/examples/rating-migration.js";
import { almgen } from "../support/cli.js";
import { scratch } from "../support/files.js";
import { ECONOMY, FIRM } from "../support/simulate.js";
import { fixture } from "./pins.js";

/** Each has a set in fixtures/corrected, made by the release before it. */
const FAULTS: Record<Correction, RegExp> = {
  "equity-draws": /equity crashes has the random draws .* equity sector has/,
  "numbered-grades": /ranked 1, 3, 2a/,
  "stressed-funds": /funds start afresh after rates-down/,
  "resized-stresses": /both rates-down and rates.shift/,
  "stressed-views": /views hold after the stress/,
  "foreign-premiums": /views drag the foreign yields/,
  "risk-neutral-views": /premium of bonds and the mean shock to a sponsor .* without its views/,
};

const corrected = (warnings: readonly string[] = []) => warnings.filter((text) => text.includes("Run it again from"));

function copyOf(name: string) {
  const folder = scratch();
  cpSync(fixture(name), folder, { recursive: true });
  return folder;
}

test("a release lacks the corrections of later ones, and this one lacks none", () => {
  expect(correctionsAfter("1.0.0")).toEqual(Object.keys(CORRECTIONS));
  expect(correctionsAfter("1.1.7")).not.toContain("equity-draws");
  expect(correctionsAfter("1.1.7")).toContain("stressed-views");
  expect(correctionsAfter(VERSION)).toEqual([]);
  expect([isEarlier("1.9.0", "1.10.0"), isEarlier("2.0.0", "1.10.0")]).toEqual([true, false]);
});

describe.each(Object.entries(FAULTS))("a set from before the correction of %s", (name, fault) => {
  const folder = copyOf(`corrected/${name}`);
  const warned = [expect.stringMatching(fault)];

  test("replays and validates, with a warning", async () => {
    const [verified, validated] = [await verify(folder, { replay: true, threads: 1 }), await validate(folder)];
    expect(verified.checks).toMatchObject(Array(4).fill({ verdict: "passed" }));
    expect(validated.checks.filter(({ verdict }) => verdict === "failed")).toEqual([]);
    expect([verified.warnings, validated.warnings]).toEqual([warned, warned]);
  });

  test("serves the other commands, which warn too, and its subset replays", async () => {
    const out = scratch();
    const results = [
      await risk(folder, { threads: 1 }),
      await findFrontier(folder, { horizon: 1 }),
      await exportSet(folder, { to: "csv", out: join(out, "set.csv") }),
      await select(folder, { scenarios: 2, out: join(out, "subset") }),
      await verify(join(out, "subset"), { replay: true, threads: 1 }),
    ];
    expect(results.map(({ warnings }) => corrected(warnings))).toEqual(Array(5).fill(warned));
  });

  test("says so on the reviewer's page", async () => {
    const { file, warnings, replay } = await report(folder, { threads: 1 });
    expect([corrected(warnings), replay.verdict]).toEqual([warned, "passed"]);
    expect(readFileSync(file, "utf8")).toMatch(fault);
  });
});

test("the trustees' page and the command line say so too, but not of a set that is run again", async () => {
  const folder = copyOf("corrected/stressed-views");
  const pageOf = async (set: string) => readFileSync((await report(set, { for: "trustees" })).file, "utf8");
  expect(await pageOf(folder)).toContain("has since been corrected");
  for (const command of ["verify", "validate"])
    expect(almgen([command, folder])).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(FAULTS["stressed-views"]),
    });
  const out = join(scratch(), "again");
  await run(join(folder, "config.yaml"), { out, threads: 1 });
  expect(await pageOf(out)).not.toContain("has since been corrected");
  expect((await verify(out)).warnings).toBeUndefined();
});

test("an earlier release's shards merge into the set that it would have written", async () => {
  const out = join(scratch(), "whole");
  const { warnings } = await mergeShards([copyOf("release-1.1/shards")], { out });
  expect(warnings).toEqual([expect.stringMatching(FAULTS["stressed-views"])]);
  const [merged, whole] = [out, fixture("corrected/stressed-views")].map((set) =>
    readFileSync(join(set, "scenarios.arrow")),
  );
  expect(merged.equals(whole)).toBe(true);
  expect((await verify(out, { replay: true, threads: 1 })).verdict).toBe("passed");
});

test("a damaged config is called damaged, and nothing else", async () => {
  const folder = copyOf("corrected/stressed-views");
  writeFileSync(join(folder, "config.yaml"), "seed: [");
  await expect(exportSet(folder, { to: "csv", out: join(scratch(), "set.csv") })).rejects.toThrow(
    /config.yaml.*(changed|bytes|damaged)/s,
  );
});

describe("a set is warned of just where a correction changes its numbers", () => {
  const [onYields, onInflation, onEquity] = [
    { spot_10y: { 5: "1%" } },
    { inflation: { 3: "2%" } },
    { uk: { 5: "7%" } },
  ];
  const usd = { curve: "4%", factors: [{ meanReversion: 0.1, volatility: "1%" }], volatility: "9%" };
  const abroad = (correlations: object, keys = {}) => ({
    currencies: { usd: { ...usd, ...keys } },
    correlations: { ...correlations, rates1: { rates2: -0.5 } },
  });
  const priced = (views: object, layers: object, keys = {}) => ({ measure: "risk-neutral", views, layers, ...keys });
  const owed = { type: "liabilities", cashflows: { 20: 100 }, indexation: { cap: "3%" } };
  const fund = { type: "fund", liabilities: "owed", allocation: { uk: 1 } };
  const bonds = { type: "shadow-merton", firm: FIRM, regearing: 0.3, spreads: { A: { 5: "100bp" } } };
  const migrating = { type: "rating-migration", ...rated.rated, term: 2 };
  const varying = (correlation: number) => ({
    equities: {
      uk: { ...ECONOMY.equities.uk, stochasticVolatility: { meanReversion: 1, volatility: "30%", correlation } },
    },
  });
  const named = (name: string) => ({ equities: { [name]: ECONOMY.equities.uk }, correlations: {} });

  test.each([
    [true, { views: onYields, stress: { rates: "1%" } }],
    [true, { views: onEquity, stress: { rates: { 1: "0%", 5: "1%" } } }],
    [true, { views: onInflation, stress: { inflation: "1%" } }],
    [false, { views: onInflation, stress: { rates: "1%" } }],
    [
      false,
      {
        views: { ...onYields, ...onEquity },
        stress: { inflation: "1%", equities: "-30%", spreads: 2 },
        layers: { bonds },
      },
    ],
    [false, { stress: { rates: "1%", inflation: "1%" } }],
    [true, { views: onYields, ...abroad({ usd_rates1: { rates2: 0.3 } }) }],
    [true, { views: onEquity, ...abroad({ usd: { uk: -0.2 } }) }],
    [false, { views: onYields, ...abroad({ usd: { uk: -0.2 } }) }],
    [false, { views: onYields, ...abroad({ usd_rates1: { rates2: 0.3 } }, { termPremium: 0, riskPremium: 0 }) }],
    [true, priced(onEquity, { owed, fund: { ...fund, sponsor: { defaultRate: "20%", firm: FIRM } } })],
    [true, priced(onEquity, { bonds })],
    [true, priced(onEquity, { migrating })],
    [true, priced(onYields, { mix: { type: "equity-gilt-mix", term: 10, riskPremium: "1%" } })],
    [true, priced(onEquity, {}, varying(-0.5))],
    [false, priced(onEquity, {}, varying(0))],
    [false, priced({ ...onEquity, ...onInflation }, { owed, fund }, { stress: { rates: "1%", inflation: "1%" } })],
    [
      false,
      priced(onYields, { bonds, migrating, owed, fund: { ...fund, sponsor: { defaultRate: "20%", firm: FIRM } } }),
    ],
    [true, named("crashes")],
    [false, { ...named("crashes"), crashes: undefined }],
    [true, { ...named("sector"), layers: { bonds } }],
    [false, named("sector")],
  ])("%s: %j", async (changes, keys) => {
    const given = { ...ECONOMY, years: 3, scenarios: 200, ...keys };
    const numbers = async (uncorrected: Correction[]) => {
      const all = [];
      for await (const { columns } of blocksOf({ ...(await loadConfig(given)), uncorrected }, { threads: 1 }))
        all.push(Buffer.concat(Object.values(columns).map((column) => Buffer.from(column.buffer))));
      return Buffer.concat(all);
    };
    expect(!(await numbers([])).equals(await numbers(correctionsAfter("1.0.0")))).toBe(changes);
    const { config: configText, ...found } = await check(given);
    const manifest = { ...found, generator: { version: "1.0.0" } } as unknown as Manifest;
    expect(await correctedIn({ folder: "set", manifest, configText })).toHaveLength(changes ? 1 : 0);
  });
});

test("a set whose config a correction now refuses still replays, is warned of, and gets today's warnings on its page", async () => {
  const folder = copyOf("corrected/refused-mix");
  await expect(check(join(folder, "config.yaml"))).rejects.toThrow("no mix earns 0.8%");
  const { verdict, warnings } = await verify(folder, { replay: true, threads: 1 });
  expect([verdict, corrected(warnings)]).toEqual(["passed", [expect.stringContaining("cannot be calibrated")]]);
  expect(JSON.parse(readFileSync(join(folder, "manifest.json"), "utf8")).warnings).toEqual([]);
  expect((await report(folder)).warnings.join()).toMatch(/its hedge ratio is 1\d\d/);
});
