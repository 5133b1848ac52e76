import { expect, test } from "vitest";
import { PYTHON } from "../support/python.js";
import { attempt, describeWith, expectOnly, type Fault, ONE_THREAD, start, withEarlierSet } from "./command.js";

const ERASE = "\r\x1b[K";

/** Runs the command on a terminal of its own, and passes on what is shown and typed. */
const onTerminal = (term = "xterm", columns = 80) => [
  PYTHON,
  "-c",
  "import os, pty, sys; code = os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:])); sys.exit(128 - code if code < 0 else code)",
  ...["sh", "-c", `stty cols ${columns} rows 24 && TERM=${term} exec "$@"`, "sh"],
];

test("a pipe gets no progress bar", async () => {
  expect(await attempt(withEarlierSet(), ONE_THREAD)).toMatchObject({ status: 0, stderr: "" });
});

describeWith([PYTHON, "-c", "import pty"], "on a terminal", () => {
  const shown = async (args: string[], terminal: string[]) =>
    (await attempt(withEarlierSet(), args, undefined, terminal)).stdout.split(ERASE);

  test("the bar is drawn on one line, and erased before the summary", async () => {
    const [before, first, ...rest] = await shown(ONE_THREAD, onTerminal());
    expect([before, first]).toEqual(["", "[###---------------------] 12%  1,024 of 8,192 scenarios"]);
    expect(rest.pop()).toMatch(/^Wrote set in/);
    for (const bar of rest) expect(bar).toMatch(/^\[[#-]{24}\] \d+% {2}[\d,]+ of 8,192 scenarios, \d+ s left$/);
  });

  test("the bar fits a narrow window", async () => {
    expect((await shown(ONE_THREAD, onTerminal("xterm", 31)))[1]).toBe("[###---------------------] 12%");
  });

  test("--quiet shows nothing, and a dumb terminal no bar", async () => {
    expect(await shown([...ONE_THREAD, "--quiet"], onTerminal())).toEqual([""]);
    expect(await shown(ONE_THREAD, onTerminal("dumb"))).toEqual([expect.stringMatching(/^Wrote set in/)]);
  });

  // The terminal closes once the command has spoken. Only a process that it controls is sent the hang-up.
  const CLOSING = `
import os, pty, sys
if sys.argv[1] == "controlling": pid, terminal = pty.fork()
else:
    terminal, own = pty.openpty()
    pid = os.fork()
    if pid == 0:
        for fd in range(3): os.dup2(own, fd)
if pid == 0: os.execv(sys.argv[2], sys.argv[2:])
os.read(terminal, 1)
os.close(terminal)
print(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))`;

  test.each<[string, Fault["does"], string, "old" | "new"]>([
    ["controlling", ["say", "spin"], "-1\n", "old"],
    ["detached", ["say"], "0\n", "new"],
  ])("a %s terminal that closes causes no abort", async (kind, does, status, left) => {
    const cwd = withEarlierSet();
    const through = [PYTHON, "-c", CLOSING, kind];
    const { stdout } = await attempt(cwd, [...ONE_THREAD, "--quiet"], { call: "batch", does }, through);
    expect(stdout).toBe(status);
    expectOnly(cwd, left);
  });

  test("a typed Ctrl-C stops the run, and leaves a clean line", async () => {
    const cwd = withEarlierSet();
    const { child, reached, ended } = start(cwd, ONE_THREAD, { call: "batch", does: ["say", "spin"] }, onTerminal());
    await reached;
    child.stdin.write("\x03");
    const { status, stdout } = await ended;
    expect([status, stdout.split(ERASE).at(-1)]).toEqual([130, "Interrupted. Nothing was changed.\r\n"]);
    expectOnly(cwd, "old");
  });
});
