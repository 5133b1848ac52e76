/** @module-tag slow */
import { readdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import {
  attempt,
  describeUnix,
  describeWith,
  expectOnly,
  type Fault,
  ONE_THREAD,
  RUN,
  setIn,
  start,
  withEarlierSet,
} from "./command.js";

test.each<[string, Fault]>([
  ["exits as it starts", { call: "start", does: ["exit"] }],
  ["throws as it starts", { call: "start", does: ["throw"] }],
  ["exits at its second batch", { call: "batch", nth: 2, does: ["exit"] }],
  ["runs out of memory", { call: "batch", does: ["throw"] }],
])("a worker that %s fails the run, and the earlier set stays", async (_, fault) => {
  const cwd = withEarlierSet();
  const { status, stderr } = await attempt(cwd, RUN, { ...fault, thread: "worker" });
  expect([status, stderr]).toEqual([3, expect.stringMatching(/^error: A worker thread died .*fewer --threads\.\n$/)]);
  expectOnly(cwd, "old");
});

describeUnix("two runs aimed at one folder", () => {
  test("the second is refused, and the first finishes", async () => {
    const cwd = withEarlierSet();
    const first = start(cwd, ONE_THREAD, { call: "batch", nth: 3, does: ["say", "SIGSTOP"] });
    await first.reached;
    const { status, stderr } = await attempt(cwd, [...RUN, "--seed", "third"]);
    expect([status, stderr]).toEqual([2, expect.stringContaining(`Another almgen run (process ${first.child.pid})`)]);
    expect(setIn(cwd)).toBe("old");
    first.child.kill("SIGCONT");
    expect((await first.ended).status).toBe(0);
    expectOnly(cwd, "new");
  });

  test("with no /proc, one that is calibrating is left alone, and one that was killed is cleared away", async () => {
    const cwd = withEarlierSet();
    const first = start(cwd, ONE_THREAD, { call: "calibration", does: ["say", "spin"], withoutProc: true });
    await first.reached;
    const harmless: Fault = { call: "start", does: [], withoutProc: true };
    expect(await attempt(cwd, ONE_THREAD, harmless)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("Another"),
    });
    first.child.kill("SIGKILL");
    await first.ended;
    expect((await attempt(cwd, ONE_THREAD, harmless)).status).toBe(0);
    expectOnly(cwd, "new");
  });

  test("of several that start together, each finishes or is refused", async () => {
    const cwd = withEarlierSet();
    const results = await Promise.all([1, 2, 3].map(() => attempt(cwd, ONE_THREAD)));
    const refused = results.filter(({ status }) => status !== 0);
    expect(refused.length).toBeLessThan(3);
    for (const each of refused) expect(each).toMatchObject({ status: 2, stderr: expect.stringContaining("Another") });
    expectOnly(cwd, "new");
  });
});

const ON_ANOTHER_MACHINE = ["unshare", "--map-root-user", "--uts", "sh", "-c", 'hostname elsewhere && exec "$@"', "sh"];

describeWith([...ON_ANOTHER_MACHINE, "true"], "a run on another machine that has gone silent", () => {
  test("is taken over, and does no harm if it wakes", async () => {
    const cwd = withEarlierSet();
    const fault: Fault = { call: "batch", nth: 3, does: ["say", "SIGSTOP"] };
    const silent = start(cwd, [...ONE_THREAD, "--seed", "third"], fault, ON_ANOTHER_MACHINE);
    await silent.reached;
    // Its last sign of life is made old, so that the next run need not listen long for one.
    const [draft] = readdirSync(cwd).filter((name) => name.startsWith("."));
    utimesSync(join(cwd, draft, "heartbeat"), 0, 0);
    expect((await attempt(cwd, ONE_THREAD)).status).toBe(0);
    silent.child.kill("SIGCONT");
    expect(await silent.ended).toMatchObject({ status: 3, stderr: expect.stringContaining("another run took over") });
    expectOnly(cwd, "new");
  });
});

describeUnix("a closed pipe", () => {
  test("loses the summary, but not the set", async () => {
    const cwd = withEarlierSet();
    const { child, ended } = start(cwd, RUN);
    child.stdout.destroy();
    expect(await ended).toMatchObject({ status: 0, stderr: "" });
    expectOnly(cwd, "new");
  });

  test("loses an error's message, but not its status", async () => {
    const cwd = withEarlierSet();
    const { child, ended } = start(cwd, [...RUN, "--set", "years=-1"]);
    child.stderr.destroy();
    expect((await ended).status).toBe(2);
    expectOnly(cwd, "old");
  });
});

describeWith(["test", "-c", "/dev/full"], "a result that cannot be printed", () => {
  test("is a failure of the machine", async () => {
    const cwd = withEarlierSet();
    const toFullDisk = ["sh", "-c", 'exec "$@" >/dev/full', "sh"];
    const { status, stderr } = await attempt(cwd, [...ONE_THREAD, "--json"], undefined, toFullDisk);
    expect([status, stderr]).toEqual([3, expect.stringMatching(/^error: .*the disk is full.*\n$/)]);
    expectOnly(cwd, "new");
  });
});
