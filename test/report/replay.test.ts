import { expect, test } from "vitest";
import { shapeOf, writeRecords } from "../../src/sets/manifest.js";
import { openSet } from "../../src/sets/read.js";
import { almgen } from "../support/cli.js";
import { MANAGED, managed, PLAN } from "../support/managed-fund.js";
import { ECONOMY } from "../support/simulate.js";
import { pageOf, setOf } from "./pages.js";

/** A set with sound checksums, whose numbers come from one config and whose recorded config is another. */
async function mislabelled(made: Record<string, unknown>, recorded: Record<string, unknown>) {
  const [{ folder, manifest }, { configText }] = [
    await openSet(await setOf(made)),
    await openSet(await setOf(recorded)),
  ];
  const arrow = manifest.checksums["scenarios.arrow"];
  writeRecords(folder, { ...manifest, ...manifest.shape, shape: shapeOf(manifest), arrow, configText });
  return folder;
}

test("a fund that breaks a rule in its last year passes validation, and fails its replay at the top of both pages", async () => {
  const stages = [...PLAN.stages.slice(0, 2), { from: { year: 9 }, allocation: { cash: "100%" } }];
  const folder = await mislabelled({ ...managed({ stages }), scenarios: 2000 }, { ...MANAGED, scenarios: 2000 });
  const { result, all, text } = await pageOf(folder);
  expect(result).toMatchObject({ verdict: "passed", replay: { verdict: "failed" } });
  expect(result.replay.detail).toMatch(/^plan_\w+ is \S+ in scenario \d+ at year 10, but the config gives/);
  expect(all(".verdict h2")[0].textContent).toContain("The set does not replay");
  expect(text(".verdict.passed")).toContain("no fund makes money from nothing");
  expect(text(".verdict.passed")).toContain("do not test that a fund follows its rules");
  expect(text("#record")).toContain("ReplayFailed: plan_");
  const trustees = await pageOf(folder, undefined, { for: "trustees" });
  expect(trustees.text("main > :first-child")).toMatch(/^Do not rely on this page.*do not give the same futures/);
});

test("a set with no fund is replayed too, and the command says which of two sets failed", async () => {
  const plain = { ...ECONOMY, scenarios: 10, years: 2 };
  const equities = { uk: { volatility: "14%", riskPremium: "4.001%" } };
  const [sound, other] = [await setOf(plain), await mislabelled({ ...plain, name: "odd", equities }, plain)];
  const { status, stdout, stderr } = almgen(["report", sound, "--against", other]);
  expect(status).toBe(0);
  expect(stdout.match(/^Replay of .*/gm)).toEqual([expect.stringContaining(`${other}: failed (`)]);
  expect(stderr).toContain("odd: The set does not replay");
  const json = JSON.parse(almgen(["report", sound, "--against", other, "--json"]).stdout);
  expect([json.replay.verdict, json.against.replay.verdict]).toEqual(["passed", "failed"]);
});

test.each([
  [
    "an antithetic float32 shard",
    { antithetic: true, output: { precision: "float32", every: 2 } },
    { index: 2, count: 2 },
  ],
  ["a subset with few columns", { pick: [700, 3, 512], output: { columns: ["plan_assets"] } }, undefined],
])("%s replays", async (_, keys, shard) => {
  const { result, text } = await pageOf(await setOf({ ...MANAGED, scenarios: 700, years: 2, ...keys }, { shard }));
  expect(result.replay).toEqual({ verdict: "passed", detail: expect.stringContaining("come back exactly") });
  expect(text("#verdict")).not.toContain("replay");
});
