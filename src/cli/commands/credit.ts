import { type Command, Option } from "commander";
import { InputError } from "../../base/errors.js";
import { byteSize } from "../../base/format.js";
import type { DecimalMark } from "../../base/notation.js";
import { decimalMarkOption, repeated } from "../arguments.js";
import { printResult, printWarnings } from "../print.js";

interface Flags {
  readonly set?: string[];
  readonly keep?: string[];
  readonly keepGoing?: boolean;
  readonly sheet?: string;
  readonly decimalMark?: DecimalMark;
  readonly json?: boolean;
  readonly csv?: boolean;
  readonly help?: boolean;
}

export function addCredit(program: Command): void {
  program
    .command("credit")
    .description("evaluate a credit model; with no model, list them")
    .argument("[model]", "the model's name")
    .argument(
      "[file]",
      "a YAML or JSON mapping, a list of them, or a table with a case on each row; - is standard input",
    )
    .option("--set <key=value>", "give a key this value in every case (repeatable)", repeated)
    .option("--keep <key>", "carry this key through to the results (repeatable)", repeated)
    .option("--keep-going", "answer a bad case with its error, and go on")
    .option("--sheet <name>", "which sheet of a workbook")
    .addOption(decimalMarkOption())
    .option("--json", "print JSON")
    .addOption(new Option("--csv", "print CSV, a row for each case").conflicts("json"))
    // Help depends on the model, and the models are loaded only when this command runs.
    .helpOption(false)
    .option("-h, --help", "show this, or a model's keys and an example")
    .action(credit);
}

async function credit(
  name: string | undefined,
  file: string | undefined,
  flags: Flags,
  command: Command,
): Promise<void> {
  const text = await import("../credit-text.js");
  if (name === undefined || flags.help) {
    const { creditModel, creditModels } = await import("../../calculator/models.js");
    if (name !== undefined) return printResult(creditModel(name), flags.json, text.modelHelp);
    const usage = flags.help ? `${command.helpInformation()}\n` : "";
    return printResult(creditModels, flags.json, (models) => usage + text.modelList(models));
  }
  const { evaluateCredit } = await import("../../calculator/evaluate.js");
  const source = file === "-" ? await readStandardInput() : file === undefined ? undefined : { file };
  const { result, warnings } = await evaluateCredit(name, { ...flags, source });
  printWarnings(warnings);
  printResult(result, flags.json, flags.csv ? text.asCsv : text.asYaml);
}

/** All of standard input, within the limit for a data file, and the name that messages give it. */
async function readStandardInput(): Promise<{ text: string; name: string }> {
  const { MAX_BYTES } = await import("../../inputs/files/input-files.js");
  const { decodeText } = await import("../../inputs/files/text.js");
  const name = "standard input";
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of process.stdin) {
    bytes += chunk.length;
    if (bytes > MAX_BYTES) throw new InputError(`${name} is over the limit of ${byteSize(MAX_BYTES)}. Split it`);
    chunks.push(chunk);
  }
  return { text: decodeText(Buffer.concat(chunks), name), name };
}
