// A program that writes the set "new", and is killed, or finds the disk full, at its nth change to the disk.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { writeSet } from "../../support/write-set.js";

const [folder, fault, nth] = process.argv.slice(2);
const CHANGES = ["mkdir", "write", "writeFile", "fsync", "rename", "link", "symlink", "rm", "unlink", "copyFile"];

let changes = 0;
for (const name of CHANGES.map((change) => `${change}Sync`)) {
  const real = fs[name];
  fs[name] = (...args) => {
    if (++changes !== Number(nth)) return real(...args);
    if (fault === "kill") process.kill(process.pid, "SIGKILL");
    throw Object.assign(new Error("no space left on device"), { code: "ENOSPC", syscall: name });
  };
}
syncBuiltinESMExports();

const outcome = await writeSet(folder, {
  scenarios: 2,
  years: 1,
  seed: "new",
  force: true,
  columns: { x: () => 2 },
}).then(
  () => "written",
  (error) => `${error.name}: ${error.message}`,
);
console.log(JSON.stringify({ outcome, changes }));
