import { Command } from "commander";
import { MachineError } from "../base/errors.js";
import { VERSION } from "../base/version.js";
import { withoutSingleQuotes } from "./arguments.js";
import { addCalibrate } from "./commands/calibrate.js";
import { addCheck } from "./commands/check.js";
import { addCompare } from "./commands/compare.js";
import { addCredit } from "./commands/credit.js";
import { addExport } from "./commands/export.js";
import { addFrontier } from "./commands/frontier.js";
import { addInit } from "./commands/init.js";
import { addMerge } from "./commands/merge.js";
import { addReport } from "./commands/report.js";
import { addRisk } from "./commands/risk.js";
import { addRun } from "./commands/run.js";
import { addSelect } from "./commands/select.js";
import { addValidate } from "./commands/validate.js";
import { addVerify } from "./commands/verify.js";
import { exitStatusOf } from "./failure.js";
import { endBySignal, takeSignals } from "./interrupt.js";

const program = new Command("almgen")
  .description("Seeded, arbitrage-free economic scenarios with corporate bonds, for pension projections.")
  .version(VERSION)
  .showHelpAfterError("Add --help to see the usage.")
  .hook("preAction", requireSupportedNode)
  .exitOverride();

// A command's file declares its flags, and imports the code behind it only when it is run.
for (const add of [
  addInit,
  addCheck,
  addRun,
  addValidate,
  addReport,
  addVerify,
  addExport,
  addRisk,
  addFrontier,
  addCompare,
  addSelect,
  addMerge,
  addCalibrate,
  addCredit,
])
  add(program);

// A reader that has seen enough, such as head, closes the pipe. That is no failure.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE" && stream === process.stdout) process.exitCode = exitStatusOf(error);
  });
}

takeSignals();
try {
  await program.parseAsync(withoutSingleQuotes(process.argv.slice(2)), { from: "user" });
} catch (error) {
  process.exitCode = exitStatusOf(error);
}
await endBySignal();

/** Refuses a Node that lacks `zlib.crc32`, which came in 20.15 and 22.2. npm only warns of `engines`. */
function requireSupportedNode(): void {
  const version = process.versions.node;
  const [major, minor] = version.split(".").map(Number);
  if (major > 22 || (major === 22 && minor >= 2) || (major === 20 && minor >= 15)) return;
  throw new MachineError(
    `This is Node ${version}, and almgen needs Node 20 from 20.15, or 22.2 or later. Install Node 24.`,
  );
}
