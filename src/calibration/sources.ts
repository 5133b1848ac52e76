import { existsSync } from "node:fs";
import * as z from "zod";
import { InputError } from "../base/errors.js";
import { DATE_ORDERS, DECIMAL_MARKS, UNITS, type Unit } from "../base/notation.js";
import { checkSchema, dotted } from "../base/schema-problems.js";
import { saysYield } from "../inputs/cells/quotes.js";
import { SPREAD_SIZES } from "../inputs/cells/units.js";
import { WAY_OUT } from "../inputs/choose.js";
import { type Selection, selectionSchema } from "../inputs/file-schemas.js";
import type { InputFiles } from "../inputs/files/input-files.js";
import { type History, readHistory } from "../inputs/history.js";
import {
  endOf,
  type MonthEnds,
  monthEndRates,
  monthEndReturns,
  monthOf,
  type Rates,
  type Returns,
} from "../inputs/month-ends.js";

/** What every calibration gives beside its estimates. */
export interface Calibration {
  /** To paste into a config. */
  readonly yaml: string;
  /** How each file was read. */
  readonly understood: readonly string[];
  readonly warnings: readonly string[];
}

/** The periods that a calibration to history rests on. */
export interface Sample {
  readonly observations: number;
  readonly observationsPerYear: number;
  /** The start of the first period, and the end of the last. */
  readonly from: string;
  readonly to: string;
}

/** A file, `file#column` or `file#sheet!column`, and any keys after it. */
export const source = z.string().min(1);
export const unit = z.enum(UNITS).optional();
export const decimalMark = z.enum(DECIMAL_MARKS).optional();
const bound = z
  .string()
  .regex(/^\d{4}(-(0[1-9]|1[0-2])(-[0-3]\d)?)?$/, "expected a year, a month or a date, such as 2015 or 2015-06")
  .optional();

export const historyShape = {
  from: bound,
  to: bound,
  values: z.enum(["prices", "returns"]).optional(),
  unit,
  dateOrder: z.enum(DATE_ORDERS).optional(),
  decimalMark,
};
export type HistorySettings = z.output<z.ZodObject<typeof historyShape>>;

const MIN_OBSERVATIONS = 8;

/** Checks a calibration's options, and names any fault by its flag. */
export function checkOptions<T>(schema: z.ZodType<T>, options: unknown): T {
  const checked = checkSchema(schema, options);
  if (checked.ok) return checked.value;
  const lines = checked.problems.map(({ key, message }) => `${flagOf(String(key[0] ?? "options"))}: ${message}`);
  throw new InputError(lines.join("\n"), checked.problems[0].key);
}

export interface Source extends Selection {
  readonly file: string;
  readonly member?: string;
  readonly sheet?: string;
  readonly column?: string;
  /** What a history is over, whatever its heading says: `cash`, or `none`. */
  readonly over?: "cash" | "none";
}

const sourceKeys = selectionSchema.extend({ over: z.enum(["cash", "none"]).optional() });

/** `file#member!sheet!column`, and then any keys: `#range=B5:F40#where.Ticker=SPY`. */
function parseSource(written: string): Source {
  const keys: Record<string, unknown> = {};
  const where: Record<string, string[]> = {};
  let rest = written;
  for (
    let key = /#([a-z]+)(?:\.([^#=]+))?=([^#]*)$/i;
    !existsSync(rest) && key.test(rest);
    rest = rest.replace(key, "")
  ) {
    const [, name, heading, value] = key.exec(rest) ?? [];
    if (name === "where" && heading) where[heading] = [value, ...(Object.hasOwn(where, heading) ? where[heading] : [])];
    else keys[name] = /^\d+$/.test(value) ? Number(value) : value;
  }
  const checked = checkSchema(sourceKeys, Object.keys(where).length > 0 ? { ...keys, where } : keys);
  if (!checked.ok) throw new InputError(`${dotted(checked.problems[0].key)}: ${checked.problems[0].message}`);
  const split = existsSync(rest) ? -1 : rest.lastIndexOf("#");
  const [column, sheet, member] = (split < 0 ? "" : rest.slice(split + 1)).split("!").reverse();
  const file = split < 0 ? rest : rest.slice(0, split);
  return {
    file,
    column: column || undefined,
    sheet: sheet || undefined,
    member: member || undefined,
    ...checked.value,
  };
}

/** Reads the source that an option names. The readers' advice speaks of a config's keys, and is put in terms of flags. */
export async function fromSource<T>(
  option: string,
  written: string,
  read: (source: Source) => Promise<T>,
  flags: Readonly<Record<string, string>> = {},
): Promise<T> {
  let file = written;
  try {
    const at = parseSource(written);
    file = at.file;
    return await read(at);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const places: Record<string, string> = { column: "NAME", sheet: "NAME!column", member: "NAME!sheet!column" };
    const advice = error.message
      .replace(/Set (column|sheet|member) to/, (_, key: string) => `Write ${file}#${places[key]}, where NAME is`)
      .replace(
        /\b[Ss]et where(: \{ (.*?): (.*?) \}| to)/,
        (_, to: string, heading = "HEADING", value = "VALUE") =>
          `add #where.${heading}=${value}${to === " to" ? to : ""}`,
      )
      .replace(/Set (range|headerRow|keyColumn) to/, "Add #$1=X, where X is")
      .replace(
        WAY_OUT,
        `To point to the table, add keys, as in ${file}#range=B5:F40#headerRow=5#keyColumn=2#where.HEADING=VALUE`,
      )
      .replace(/([.?] )add #/, "$1Add #")
      .replace(
        /\b([Ss]et) (unit|values|dateOrder|decimalMark|quote|date)\b(, or valuationDate)?/,
        (_, set: string, key: string) => `${set} ${flags[key] ?? flagOf(key)}`,
      );
    throw new InputError(`${flagOf(option)}: ${advice}`, [option]);
  }
}

export async function historyAt(files: InputFiles, at: Source, settings: HistorySettings): Promise<History> {
  return readHistory(await files.books(at.file), {
    ...at,
    dateOrder: settings.dateOrder,
    decimalMark: settings.decimalMark,
  });
}

export function readReturns(
  files: InputFiles,
  option: string,
  written: string,
  settings: HistorySettings,
): Promise<Returns> {
  return fromSource(option, written, async (at) => {
    const history = await historyAt(files, at, settings);
    if (history.publisher === "FRED" || history.billDays)
      throw new InputError(`${history.place} is a yield or a spread. Give total returns`);
    if (saysYield([history.heading]) && !at.over && !/return|index/i.test(history.heading)) {
      throw new InputError(
        `${history.place} is headed as a yield. Give total returns, or add #over=none if it holds them`,
      );
    }
    return monthEndReturns({ ...history, excess: at.over ? at.over === "cash" : history.excess }, settings);
  });
}

export interface SpreadHistory extends Rates, Pick<History, "place" | "heading"> {
  /** The one that its heading is, or ends in. */
  readonly grade?: string;
}

export function readSpreads(
  files: InputFiles,
  written: string,
  settings: HistorySettings & { readonly spreadUnit?: Unit },
): Promise<SpreadHistory> {
  const read = async (at: Source): Promise<SpreadHistory> => {
    const history = await historyAt(files, at, settings);
    const { place, heading } = history;
    if (/^(DGS|DTB|TB3|VIX)|^BAML.*(EY|TRIV|YTW)$/.test(heading))
      throw new InputError(`${place} is not a credit spread`);
    if (history.isYield && at.over !== "none")
      throw new InputError(
        `${place} is headed as a yield. Give spreads over gilts, or add #over=none if it holds them`,
      );
    // ICE BofA's codes end in the grade: BAMLC0A4CBBB.
    const grade = /^(?:BAMLC0A\dC|BAMLH0A\dHY(?=B))?((?:A{1,3}|B{1,3}|CCC)[+-]?)$/.exec(heading)?.[1];
    return { ...monthEndRates(history, SPREAD_SIZES, settings.spreadUnit), place, heading, grade };
  };
  return fromSource("spreads", written, read, { unit: "--spread-unit" });
}

export type DateRange = Pick<HistorySettings, "from" | "to">;

/** Gives a test of whether `--from` and `--to` take in the `span` months that end with `month`. */
export function periodsWithin({ from = "0000", to = "9999" }: DateRange): (month: number, span: number) => boolean {
  const [first, last] = [monthOf(`${from}-01`), monthOf(`${to}-12`)];
  return (month, span) => month - span + 1 >= first && month <= last;
}

/** The periods, none overlapping, for which `observe` finds everything, at the pace of the slowest series. */
export function commonSample(
  series: readonly MonthEnds[],
  range: DateRange,
  observe: (month: number, span: number) => readonly (number | undefined)[],
): { rows: number[][]; sample: Sample; understood: string[]; warnings: string[] } {
  const slowest = series.reduce((one, other) => (other.step > one.step ? other : one));
  const span = slowest.step;
  const within = periodsWithin(range);
  const months: number[] = [];
  const rows: number[][] = [];
  for (const month of slowest.months) {
    const row = observe(month, span);
    const free = month - span >= (months.at(-1) ?? -Infinity);
    if (!within(month, span) || !free || !row.every((value) => value !== undefined)) continue;
    months.push(month);
    rows.push([...row]);
  }
  const understood = series.map((each) => each.understood);
  if (rows.length < MIN_OBSERVATIONS) {
    const problem = `only ${rows.length} periods between month ends can be used, and a fit needs ${MIN_OBSERVATIONS} or more`;
    throw new InputError(
      `${problem}. Check --from and --to, and that the histories overlap:\n${understood.join("\n")}`,
    );
  }
  const [start, end] = [months[0] - span, months[months.length - 1]];
  const missing = Math.round((end - start) / span) - rows.length;
  const gaps =
    missing > 0
      ? [`${missing} of the periods from ${endOf(start)} to ${endOf(end)} lack a value, and were left out.`]
      : [];
  return {
    rows,
    sample: { observations: rows.length, observationsPerYear: 12 / span, from: endOf(start), to: endOf(end) },
    understood,
    warnings: [...new Set(series.flatMap((each) => each.warnings)), ...gaps],
  };
}

export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}
