import { readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { withTeam } from "../../../src/engine/threads/team.js";
import { InputError, openSet, report, run, validate } from "../../../src/index.js";
import { select } from "../../../src/report/scope.js";
import { reportTasks } from "../../../src/report/study/tasks.js";
import { scratch } from "../../support/files.js";

const TRADE = { file: "#report-worker", createTasks: reportTasks } as const;
const config = {
  extends: "almgen:uk-2025",
  seed: "team",
  scenarios: 300,
  years: 4,
  layers: {
    bonds: { type: "equity-gilt-mix", term: 10, equityWeight: 0.2 },
    scheme: { type: "liabilities", cashflows: { 3: 100, 8: 100 } },
    fund: { type: "fund", liabilities: ["scheme"], fundingLevel: 0.9, allocation: { uk: 0.5, bonds: 0.5 } },
  },
};
const write = async () => (await run(config, { out: join(scratch(), "set"), threads: 1 })).folder;

test("validation and the page are the same on any number of threads", async () => {
  const folder = await write();
  const found = [];
  for (const threads of [1, 3]) {
    const validation = await validate(folder, { threads });
    found.push({ validation, page: readFileSync((await report(folder, { threads })).file, "utf8") });
  }
  expect(found[0].validation.checks.map(({ name }) => name)).toEqual(
    expect.arrayContaining(["checksum", "free-lunch"]),
  );
  expect(found[1]).toEqual(found[0]);
});

test.each([1, 2])("on %d threads, a set that changes under its readers is refused in words", async (threads) => {
  const set = await openSet(await write());
  truncateSync(join(set.folder, "scenarios.arrow"), 1000);
  const reading = withTeam(set, TRADE, { threads }, (team) => team.offer("points", select(set).scope)());
  await expect(reading).rejects.toThrow(new InputError(`The set ${set.folder} changed while it was read. Try again.`));
});

test("an abort does not wait for a worker's answer", async () => {
  const set = await openSet(await write());
  const controller = new AbortController();
  const reading = withTeam(set, TRADE, { threads: 2, signal: controller.signal }, (team) => {
    const answer = team.offer("damage", undefined)();
    controller.abort(new Error("stopped"));
    return answer;
  });
  await expect(reading).rejects.toThrow("stopped");
});
