// Preloaded into each of the command's threads. It brings about the fault that FAULT describes (see command.ts).
const fs = require("node:fs");
const { syncBuiltinESMExports } = require("node:module");
const { isMainThread, threadId } = require("node:worker_threads");

const { call, nth = 1, does, ...fault } = JSON.parse(process.env.FAULT);
const { thread = call.endsWith("Sync") ? "main" : "run" } = fault;
const { writeFileSync } = fs;

const ACTIONS = {
  // Stands for a calculation that outlasts any test.
  spin() {
    for (const end = Date.now() + 300_000; Date.now() < end; );
  },
  say: () => writeFileSync(1, "reached\n"),
  fill() {
    try {
      writeFileSync("ballast", Buffer.alloc(64e6));
    } catch {
      // The disk is now full.
    }
  },
  exit: () => process.exit(1),
  throw() {
    throw new RangeError("Array buffer allocation failed");
  },
};

function strike() {
  for (const action of does) action.startsWith("SIG") ? process.kill(process.pid, action) : ACTIONS[action]();
}

function watch(owner, name, counts = () => true) {
  const real = owner[name];
  let calls = 0;
  owner[name] = (...args) => {
    if (counts(...args) && ++calls === nth) strike();
    return real(...args);
  };
}

if (fault.withoutProc) {
  for (const name of ["readFileSync", "readlinkSync"]) {
    const real = fs[name];
    fs[name] = (path, ...rest) => real(`${path}`.startsWith("/proc/") ? "/no/such/file" : path, ...rest);
  }
  syncBuiltinESMExports();
}

if (thread === (isMainThread ? "main" : threadId === 1 ? "run" : "worker")) {
  const staged = () => fs.readdirSync(".").some((name) => fs.existsSync(`${name}/new`));
  if (call === "start") strike();
  else if (call === "calibration") watch(Math, "exp", staged);
  else if (call === "calculation") watch(Math, "exp");
  else if (call === "batch") watch(fs, "writeSync", (_, bytes) => bytes.length > 20_000);
  else watch(fs, call);
  syncBuiltinESMExports();
}
