import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { Argument, Command, InvalidArgumentError } from "commander";
import { wholeNumber } from "../src/cli/arguments.js";
import { exitStatusOf } from "../src/cli/failure.js";
import { interruptible } from "../src/cli/interrupt.js";
import { table } from "../src/cli/print.js";
import { MEASURES } from "./measures.js";

interface Flags {
  readonly repeats: number;
  readonly scale: number;
  readonly folder: string;
}

const names = Object.keys(MEASURES);
const listed = table(
  names.map((name) => [`  ${name}`, MEASURES[name].title]),
  2,
);

await new Command("npm run bench --")
  .description("Times whole processes in alternation, and prints medians and ratios.")
  .addArgument(new Argument("[measure...]", "default: all").choices(names))
  .option("--repeats <count>", "how often each process is run", wholeNumber, 5)
  .option("--scale <factor>", "multiplies the scenario counts; the targets are for 1", positiveNumber, 1)
  .option("--folder <folder>", "a folder on the disk to write to, with 8 GB free", "outputs")
  .addHelpText("after", `\nMeasures:\n${listed}\n\nPYTHON names a Python with numpy, scipy, yaml and QuantLib.`)
  .action((chosen: string[], flags: Flags) =>
    interruptible((signal) => measure(chosen.length > 0 ? chosen : names, flags, signal)).catch((error: unknown) => {
      process.exitCode = exitStatusOf(error);
    }),
  )
  .parseAsync();

async function measure(chosen: string[], { repeats, scale, folder }: Flags, signal: AbortSignal): Promise<void> {
  console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
  console.log(
    `Medians of ${repeats}, with the least and the most${scale === 1 ? "" : `; ${scale} times the scenarios`}`,
  );
  mkdirSync(folder, { recursive: true });
  for (const name of chosen) {
    const scratch = mkdtempSync(join(folder, "bench-"));
    const scaled = (scenarios: number): number => Math.ceil(scenarios * scale);
    try {
      console.log(`\n${name}: ${MEASURES[name].title}`);
      const rows = await MEASURES[name].take({ scratch, out: join(scratch, "out"), repeats, scaled, signal });
      const indented = rows.map((row) => ["", ...row]);
      console.log(table(indented, 4));
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  }
}

function positiveNumber(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError("Give a number above 0.");
}
