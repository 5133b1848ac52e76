import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compare } from "../../src/decisions/compare/compare.js";
import { check } from "../../src/engine/check.js";
import { openSet } from "../../src/sets/read.js";
import { pageOf, setOf } from "../report/pages.js";
import { almgen } from "../support/cli.js";
import { scratch } from "../support/files.js";

const LUNCH = { type: "fixed-spread", term: 5, spread: "1%" };
const FUND = { type: "fund", liabilities: "owed", fundingLevel: "80%", allocation: { cash: "100%" } };
const BASE = {
  ...{ seed: 1, scenarios: 1000, years: 2 },
  rates: { curve: "4%", factors: [{ meanReversion: 0.1, volatility: "1%" }] },
  layers: { naive: LUNCH, naive_2: LUNCH, owed: { type: "liabilities", cashflows: { 5: 100 } }, plan: FUND },
};

test("an acceptance takes its code out of the warnings, everywhere or at one key, and keeps the reason", async () => {
  const reasons = async (accept?: object) => {
    const { notices, warnings } = await check({ ...BASE, accept });
    return { left: warnings.map((text) => text.split(" ")[0]), reasons: notices.map(({ accepted }) => accepted) };
  };
  expect(await reasons()).toEqual({ left: ["layers.naive", "layers.naive_2"], reasons: [undefined, undefined] });
  expect(await reasons({ "free-lunch": "all" })).toEqual({ left: [], reasons: ["all", "all"] });
  expect(await reasons({ "free-lunch": { "layers.naive": "one" } })).toEqual({
    left: ["layers.naive_2"],
    reasons: ["one", undefined],
  });
  const nested = { "free-lunch": { layers: "wide", "layers.naive_2.spread": "narrow" } };
  expect(await reasons(nested)).toEqual({ left: [], reasons: ["wide", "narrow"] });
});

test("an unknown code or a missing reason is refused, and an acceptance of nothing is warned of", async () => {
  const given = (accept: object) => check({ ...BASE, accept });
  await expect(given({ "free-lnuch": "why" })).rejects.toThrow("Did you mean free-lunch?");
  await expect(given({ "free-lunch": true })).rejects.toThrow("accept.free-lunch: expected your reason");
  await expect(given({ "free-lunch": " " })).rejects.toThrow("accept.free-lunch: this is empty");
  await expect(given({ "idle-acceptance": "why" })).rejects.toThrow("accept.idle-acceptance");
  const { warnings } = await given({ "free-lunch": { naive: "why" }, "mid-year": "why" });
  expect(warnings.slice(2)).toEqual([
    expect.stringMatching(/^accept.free-lunch: .* about naive, .* It gives one about layers.naive.spread/),
    expect.stringMatching(/^accept.mid-year: this config gives no such warning, .*mid-year: null/),
  ]);
});

test("what check prints about accepting a warning can be pasted into the config", () => {
  const text = JSON.stringify({ ...BASE, layers: { naive: LUNCH } });
  const { stderr } = almgen(["check", "a.yaml"], { cwd: scratch({ "a.yaml": text }) });
  const [line] = /accept: \{.*\}/.exec(stderr) ?? [];
  const cwd = scratch({ "a.yaml": text, "b.yaml": `extends: a.yaml\n${line}` });
  expect(almgen(["check", "b.yaml"], { cwd })).toMatchObject({ status: 0, stderr: "" });
});

test("a set keeps its numbers and the reason, which the reviewer's page gives as text beside every warning", async () => {
  const many = Object.fromEntries(Array.from({ length: 10 }, (_, at) => [`more_${at}`, LUNCH]));
  const config = { ...BASE, layers: { ...BASE.layers, ...many } };
  const reason = "<b>For teaching</b> & no more";
  const plain = await setOf(config);
  const folder = await setOf({ ...config, accept: { "free-lunch": { "layers.naive": reason } } });
  const arrow = (set: string) => readFileSync(join(set, "scenarios.arrow"));
  expect(arrow(folder).equals(arrow(plain))).toBe(true);
  const { manifest } = await openSet(folder);
  expect(manifest.warnings).toHaveLength(11);
  expect(manifest.notices?.[0]).toMatchObject({ code: "free-lunch", key: "layers.naive.spread", accepted: reason });

  const page = await pageOf(folder);
  expect(page.result.warnings).toEqual(manifest.warnings);
  expect(page.all(".cautions li")).toHaveLength(11);
  expect(page.text(".accepted li")).toContain(reason);
  expect(page.text(".accepted li")).toMatch(/^layers.naive \(/);
  expect(page.all(".accepted b")).toEqual([]);
  expect((await pageOf(folder, undefined, { for: "trustees" })).text(".cautions")).toContain("11 warnings");
});

test("compare accepts a fund's warning by the fund's own name, though only some variants give it", async () => {
  const plan = { ...FUND, recovery: { years: 5, every: 3 } };
  const config = { ...BASE, layers: { owed: BASE.layers.owed, plan, other: FUND } };
  const said = async (accept?: object, options: object = { vary: ["layers.plan.recovery.years=1,5"] }) =>
    (await compare({ ...config, accept }, { horizon: 1, threads: 1, fund: ["plan", "other"], ...options })).warnings;
  const accept = { "recovery-overpays": { "layers.plan": "why" } };
  expect(await said()).toEqual([expect.stringMatching(/^Variant 1: layers.plan \(fund\): recovery pays/)]);
  expect(await said(accept)).toEqual([]);
  expect(await said(accept, {})).toEqual([expect.stringContaining("gives no such warning")]);
  expect(await said(accept, { fund: "other" })).toEqual([]);
});
