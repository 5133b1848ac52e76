import { chmodSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { scratch } from "../support/files.js";
import {
  attempt,
  describeUnix,
  describeWith,
  expectOnly,
  type Fault,
  ONE_THREAD,
  RUN,
  withEarlierSet,
} from "./command.js";

const OWN_MOUNTS = ["unshare", "--map-root-user", "--mount"];

describeWith([...OWN_MOUNTS, "mount", "-t", "tmpfs", "none", scratch()], "a disk that is", () => {
  /** Runs the command on a small disk of its own, and copies back what it leaves there. */
  const onDiskOf = (size: string) => [
    ...OWN_MOUNTS,
    "sh",
    "-c",
    `home=$PWD disk=$0
     mount -t tmpfs -o size=${size} none "$disk" && cp -a . "$disk" && rm -r set && cd "$disk" || exit 99
     "$@"; status=$?
     rm -f ballast && cp -a . "$home" && exit $status`,
    scratch(),
  ];

  test("too small is refused before any work", async () => {
    const cwd = withEarlierSet();
    const { status, stderr } = await attempt(cwd, RUN, undefined, onDiskOf("3m"));
    expect([status, stderr]).toEqual([3, expect.stringMatching(/^error: The disk has no room for set: it needs/)]);
    expectOnly(cwd, "old");
  });

  test.each<[string, Omit<Fault, "does">, string[]]>([
    ["the calling thread writes", { call: "batch", nth: 3 }, ONE_THREAD],
    ["a worker writes", { call: "batch", thread: "worker" }, RUN],
    ["the manifest is written", { call: "writeFileSync", nth: 2, thread: "run" }, RUN],
  ])("filled as %s is named, and the earlier set stays", async (_, moment, args) => {
    const cwd = withEarlierSet();
    const { status, stderr } = await attempt(cwd, args, { ...moment, does: ["fill"] }, onDiskOf("8m"));
    expect([status, stderr]).toEqual([3, expect.stringMatching(/^error: Cannot write set: the disk is full\..*\n$/)]);
    expectOnly(cwd, "old");
  });
});

describeUnix("a limit on a file's size", () => {
  test("is named, and the earlier set stays", async () => {
    const cwd = withEarlierSet();
    const { status, stderr } = await attempt(cwd, RUN, undefined, ["sh", "-c", 'ulimit -f 500 && exec "$@"', "sh"]);
    expect([status, stderr]).toEqual([3, expect.stringMatching(/^error: Cannot write set: the file is larger.*\n$/)]);
    expectOnly(cwd, "old");
  });
});

/** Root heeds permissions only once it has given up the right to override them. */
const AS_A_USER = process.getuid?.() === 0 ? ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-all"] : [];

describeWith([...AS_A_USER, "true"], "a folder that cannot be written", () => {
  function lock(folder: string) {
    chmodSync(folder, 0o555);
    onTestFinished(() => chmodSync(folder, 0o755));
  }

  test.each([
    ["set", "set"],
    [".", "another"],
    [".", "deeper/still"],
  ])("(%s) refuses --out %s", async (locked, out) => {
    const cwd = withEarlierSet();
    lock(join(cwd, locked));
    const { status, stderr } = await attempt(cwd, [...RUN, "--out", out], undefined, AS_A_USER);
    expect([status, stderr]).toEqual([
      3,
      expect.stringMatching(`^error: Cannot write ${out}: permission was denied.*\n$`),
    ]);
    expectOnly(cwd, "old");
  });

  test("is no obstacle if it only lies above the set, and what a kill leaves is still cleared", async () => {
    const cwd = withEarlierSet();
    lock(cwd);
    await attempt(cwd, ONE_THREAD, { call: "batch", does: ["SIGKILL"] }, AS_A_USER);
    expect(readdirSync(join(cwd, "set"))).toHaveLength(4);
    expect((await attempt(cwd, ONE_THREAD, undefined, AS_A_USER)).status).toBe(0);
    expectOnly(cwd, "new");
  });

  test("may hold a finished shard", async () => {
    const cwd = withEarlierSet();
    await attempt(cwd, [...ONE_THREAD, "--shard", "1/1"]);
    lock(join(cwd, "set"));
    const again = await attempt(cwd, ["run", "small.yaml", "--out", "set", "--shard", "1/1"], undefined, AS_A_USER);
    expect(again).toMatchObject({ status: 0, stdout: expect.stringContaining("finished and sound") });
  });
});
