// A program that replaces a set on a disk with no links, as Windows has it, once for each step at which a file can be
// held: "once", or "always" from then on. It prints how each try ended.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { basename, join } from "node:path";
import timers from "node:timers/promises";
import { writeSet } from "../../support/write-set.js";

const [home, mode] = process.argv.slice(2);
const refusal = (code: string, syscall: string) => Object.assign(new Error(code), { code, syscall });

let [nth, calls, held] = [0, 0, ""];
for (const name of ["renameSync", "unlinkSync", "copyFileSync"]) {
  const real = fs[name];
  fs[name] = (...args) => {
    const step = `${name} ${args.join(" ")}`;
    if (++calls === nth) held = step;
    if (step !== held) return real(...args);
    if (mode === "once") held = "";
    throw refusal(nth % 2 ? "EPERM" : "EBUSY", name);
  };
}
for (const name of ["symlinkSync", "linkSync"]) {
  fs[name] = () => {
    throw refusal("EPERM", name);
  };
}
fs.realpathSync.native = () => {
  throw refusal("EISDIR", "realpath");
};
// No wait takes any time.
timers.setTimeout = async () => undefined;
Atomics.wait = () => "timed-out";
syncBuiltinESMExports();

const tries = [];
for (let step = 1; ; step++) {
  const folder = join(home, `${step}`, "set");
  const write = (seed: string) =>
    writeSet(folder, { scenarios: 2, years: 1, seed, force: true, columns: { x: () => 1 } });
  [nth, held] = [0, ""];
  await write("old");
  fs.writeFileSync(join(folder, "report.html"), "old");
  [nth, calls] = [step, 0];
  const outcome = await write("new").then(
    () => "written",
    (error) => `${error.name}: ${error.message}`,
  );
  if (calls < step) break;
  tries.push({ folder, outcome, held: basename(held) });
}
console.log(JSON.stringify(tries));
