import type { Command } from "commander";
import { repeated, wholeNumber } from "./arguments.js";

/** Adds the flags that change a config. */
export function withOverrides(command: Command): Command {
  return command
    .argument("<config>", "a YAML config")
    .option("--seed <seed>", "any text or number, taken as typed")
    .option("--scenarios <count>", "how many scenarios", wholeNumber)
    .option("--set <key=value>", "change a key, as in rates.termPremium=0.5% (repeatable)", repeated)
    .option("--json", "print the result as JSON");
}
