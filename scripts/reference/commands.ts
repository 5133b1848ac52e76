import { readdirSync } from "node:fs";
import { Command } from "commander";
import { code, plain, sentence, table } from "../markdown.js";

const FOLDER = new URL("../../src/cli/commands/", import.meta.url);

/** Each command's arguments and flags, as its help gives them. */
export async function commandsReference(): Promise<string> {
  const program = new Command("almgen");
  // The command line's own program runs when it is imported. The file run.ts has addRun, and so on.
  for (const file of readdirSync(FOLDER).sort()) {
    const exported: Record<string, (to: Command) => void> = await import(new URL(file, FOLDER).href);
    const own = Object.keys(exported).find((name) => `${name.toLowerCase()}.ts` === `add${file}`);
    if (own) exported[own](program);
  }
  return sectionsOf(program).join("\n\n");
}

function sectionsOf(command: Command): string[] {
  if (command.commands.length > 0) return command.commands.flatMap(sectionsOf);
  const help = command.createHelp();
  const usage = help.commandUsage(command);
  const rows = [
    ...command.registeredArguments.map((each) => [each.name(), help.argumentDescription(each)]),
    ...command.options.map((each) => [each.flags, help.optionDescription(each)]),
  ];
  return [
    `## ${usage.replace(/^almgen | \[options\].*/g, "")}`,
    `${sentence(command.description())} Usage: \`${usage}\``,
    table(
      ["takes", "meaning"],
      rows.map(([name, meaning]) => [code(name), plain(meaning)]),
    ),
  ];
}
