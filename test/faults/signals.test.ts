import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import {
  attempt,
  describeUnix,
  expectOnly,
  type Fault,
  ONE_THREAD,
  RUN,
  setIn,
  start,
  withEarlierSet,
} from "./command.js";

const interruptedBy = (status: string) => ({ status, stderr: "Interrupted. Nothing was changed.\n" });

// test/sets kills a writer at every one of its changes to the disk. These are the moments that the command adds.
describeUnix("a kill", () => {
  test.each<[string, Omit<Fault, "does">, string]>([
    ["while calibrating", { call: "calibration" }, "old"],
    ["as a worker writes", { call: "batch", nth: 2, thread: "worker" }, "old"],
    ["before the set is flushed", { call: "fsyncSync" }, "old"],
    ["half way through the swap", { call: "symlinkSync", nth: 4 }, "old"],
    ["just after the swap", { call: "renameSync", nth: 13 }, "new"],
  ])("%s leaves a whole set, and the next run clears the rest", async (_, moment, left) => {
    const cwd = withEarlierSet();
    expect((await attempt(cwd, RUN, { ...moment, does: ["SIGKILL"] })).status).toBe("SIGKILL");
    expect(setIn(cwd)).toBe(left);
    expect((await attempt(cwd, ONE_THREAD)).status).toBe(0);
    expectOnly(cwd, "new");
  });

  test.each<[string, Omit<Fault, "does">, boolean]>([
    ["half written leaves nothing under its name", { call: "batch", nth: 4 }, false],
    ["in place is not redone", { call: "rmSync" }, true],
  ])("of a shard that is %s", async (_, moment, finished) => {
    const cwd = withEarlierSet();
    rmSync(join(cwd, "set"), { recursive: true });
    const shard = ["run", "small.yaml", "--out", "set", "--shard", "1/1", "--threads", "1", "--json"];
    expect((await attempt(cwd, shard, { ...moment, does: ["SIGKILL"] })).status).toBe("SIGKILL");
    expect(existsSync(join(cwd, "set"))).toBe(finished);
    expect(readdirSync(cwd).filter((name) => name.startsWith("."))).toHaveLength(1);
    expect(JSON.parse((await attempt(cwd, shard)).stdout).alreadyFinished).toBe(finished);
    expectOnly(cwd, "new");
  });
});

describeUnix("a signal", () => {
  // None would end by itself before the test gave up.
  test.each<[string, Omit<Fault, "does">, string[], NodeJS.Signals]>([
    ["a calibration", { call: "calibration" }, RUN, "SIGTERM"],
    ["a calibration on one thread", { call: "calibration" }, ONE_THREAD, "SIGHUP"],
    ["a batch", { call: "batch" }, ONE_THREAD, "SIGINT"],
  ])("breaks off %s", async (_, moment, args, signal) => {
    const cwd = withEarlierSet();
    const { child, reached, ended } = start(cwd, args, { ...moment, does: ["say", "spin"] });
    await reached;
    child.kill(signal);
    expect(await ended).toMatchObject(interruptedBy(signal));
    expectOnly(cwd, "old");
  });

  test.each(["validate", "report"])("ends %s in the middle of a calculation", async (command) => {
    const cwd = withEarlierSet();
    const fault: Fault = { call: "calculation", thread: "main", does: ["SIGTERM", "spin"] };
    expect((await attempt(cwd, [command, "set"], fault)).status).toBe("SIGTERM");
    expectOnly(cwd, "old");
  });

  test("does not wait for a worker's batch", async () => {
    const cwd = withEarlierSet();
    // Two batches, so that the calling thread has soon done its own.
    const fault: Fault = { call: "batch", thread: "worker", does: ["SIGTERM", "spin"] };
    expect(await attempt(cwd, [...RUN, "--scenarios", "2048"], fault)).toMatchObject(interruptedBy("SIGTERM"));
    expectOnly(cwd, "old");
  });

  test.each<[string, Fault]>([
    ["as the folder is claimed", { call: "mkdirSync", does: ["SIGINT"] }],
    ["as the set is flushed", { call: "fsyncSync", does: ["SIGINT"] }],
    ["twice at once, as under npm", { call: "statfsSync", does: ["SIGINT", "SIGINT"] }],
    ["or a scheduler's termination", { call: "batch", nth: 3, does: ["SIGTERM"] }],
    ["or a closed terminal", { call: "batch", nth: 8, does: ["SIGHUP"] }],
  ])("%s changes nothing", async (_, fault) => {
    const cwd = withEarlierSet();
    expect(await attempt(cwd, ONE_THREAD, fault)).toMatchObject(interruptedBy(fault.does[0]));
    expectOnly(cwd, "old");
  });

  test("during the swap lets the run finish, and then ends it", async () => {
    const cwd = withEarlierSet();
    const result = await attempt(cwd, ONE_THREAD, { call: "symlinkSync", nth: 3, does: ["SIGINT"] });
    expect(result).toMatchObject({ status: "SIGINT", stdout: expect.stringMatching(/^Wrote set/), stderr: "" });
    expectOnly(cwd, "new");
  });

  test("stops a merge too", async () => {
    const cwd = withEarlierSet();
    await attempt(cwd, [...ONE_THREAD, "--shard", "1/1", "--out", "shard"]);
    const merge = ["merge", "shard", "--out", "set", "--force"];
    expect(await attempt(cwd, merge, { call: "writeSync", nth: 3, does: ["SIGINT"] })).toMatchObject(
      interruptedBy("SIGINT"),
    );
    rmSync(join(cwd, "shard"), { recursive: true });
    expectOnly(cwd, "old");
  });
});
