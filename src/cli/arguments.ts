import { existsSync } from "node:fs";
import { InvalidArgumentError, Option } from "commander";
import { InputError } from "../base/errors.js";
import { DECIMAL_MARKS } from "../base/notation.js";
import { printWarnings } from "./print.js";

/** Parses a flag that takes `a,b`, and may be repeated. PowerShell hands that on as `a b`, so no item has a space. */
export function commaList(written: string, earlier: string[] = []): string[] {
  return [...earlier, ...written.split(/[\s,]+/).filter((item) => item !== "")];
}

/** Parses a flag that takes a plain decimal number. */
export function decimal(written: string): number {
  if (/^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(written)) return Number(written);
  throw new InvalidArgumentError("Give a number, such as 10.");
}

/** Parses a flag that takes `1,5,10`, and may be repeated. */
export function decimalList(written: string, earlier: number[] = []): number[] {
  const items = written.trim().split(/\s*,\s*|\s+/);
  return [...earlier, ...items.map(decimal)];
}

export function wholeNumber(text: string): number {
  const value = Number(text);
  if (text.trim() !== "" && Number.isInteger(value) && value >= 1) return value;
  throw new InvalidArgumentError("Give a whole number of 1 or more, with no commas.");
}

/** Parses a flag that may be repeated. */
export function repeated(written: string, earlier: string[] = []): string[] {
  return [...earlier, written];
}

/** Takes off the single quotes that cmd.exe leaves on an argument, and refuses one that it has cut at a space. */
export function withoutSingleQuotes(args: readonly string[]): string[] {
  return args.map((arg, at) => {
    const [, flag = "", quoted] = /^(--[\w-]+=)?'([^']*)'$/.exec(arg) ?? [];
    if (quoted !== undefined) {
      if (existsSync(arg)) return arg;
      if (flag !== "--seed=" && args[at - 1] !== "--seed") return flag + quoted;
      printWarnings([
        `The seed is taken as typed, so '${quoted}' includes its quote marks. In cmd.exe, use double quotes.`,
      ]);
      return arg;
    }
    if (!/^([^']*[=#])?'[^']*$/.test(arg) || existsSync(arg)) return arg;
    const last = args.findIndex((later, place) => place > at && later.includes("'"));
    if (last < 0 || !/^[^']*'$/.test(args[last])) return arg;
    const whole = args.slice(at, last + 1).join(" ");
    throw new InputError(
      `${whole} came as ${last + 1 - at} arguments, since single quotes mean nothing to cmd.exe. ` +
        `Use double quotes: "${whole.replaceAll("'", "")}"`,
    );
  });
}

export function decimalMarkOption(): Option {
  return new Option("--decimal-mark <mark>", "settles whether 1,234 is in the thousands").choices(DECIMAL_MARKS);
}
