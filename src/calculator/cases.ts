import { dirname } from "node:path";
import { InputError } from "../base/errors.js";
import { sentence } from "../base/format.js";
import { parseRate } from "../base/quantities.js";
import { likelyMeant, suggest } from "../base/suggest.js";
import { isMissing } from "../inputs/cells/numbers.js";
import { formatOf } from "../inputs/files/books.js";
import { readLimited } from "../inputs/files/input-files.js";
import { decodeText } from "../inputs/files/text.js";
import { type RecordOptions, type RecordSource, type Records, readRecords } from "../inputs/records.js";
import type { PlacedCase } from "./model.js";

export interface Cases {
  readonly cases: readonly PlacedCase[];
  /** A lone mapping, which is answered with one. */
  readonly single: boolean;
  /** The keys that are carried through to the results. */
  readonly labels: readonly string[];
  /** The folder that a `{file: ...}` starts from. */
  readonly directory: string;
  /** What was left out of a table. */
  readonly notes?: readonly string[];
}

export interface CaseOptions extends RecordOptions {
  readonly known: readonly string[];
  readonly labels: readonly string[];
}

const YAML_START = /^\s*([[{]|-(\s|$)|---|%YAML|["']?[\w.-]+["']? *:(\s|$))/;

/** The cases in a YAML or JSON mapping, a list of them, or a table with one on each row. */
export async function readCases(source: RecordSource, options: CaseOptions): Promise<Cases> {
  const directory = "file" in source ? dirname(source.file) : ".";
  const opened = "file" in source ? open(source.file) : source;
  if (!("text" in opened && isYaml(opened))) {
    const records = await readRecords(opened, { ...options, known: [...options.known, ...options.labels] });
    const notes = records.leftOut.map((line) => `${records.place}, row ${line} was taken for a note, and left out.`);
    return { ...tableCases(records, options), single: false, directory, notes };
  }
  const notKeys = options.labels.filter((label) => !options.known.includes(label));
  const { yamlCases } = await import("./yaml-cases.js");
  return { ...yamlCases(opened.text, opened.name, notKeys), labels: options.labels, directory };
}

function open(file: string): RecordSource {
  const content = readLimited(file);
  return formatOf(content) === "text" ? { text: decodeText(content, file), name: file } : { file };
}

function isYaml({ text, name }: { text: string; name: string }): boolean {
  if (/\.(ya?ml|json|[ct]sv)$/i.test(name)) return !/sv$/i.test(name);
  return YAML_START.test(/^[ \t]*[^#\s].*/m.exec(text)?.[0] ?? "");
}

/** A column of text is a label. A column of numbers that is no key could be a misspelt one, and is refused. */
function tableCases(
  { place, columns, rows }: Records,
  { known, labels }: CaseOptions,
): Pick<Cases, "cases" | "labels"> {
  if (rows.length === 0) throw new InputError(`${place} has headings but no cases. Add a row for each`);
  const isFigure = (value?: number | string): boolean => value !== undefined && parseRate(value) !== undefined;
  const others = columns.filter((column) => !known.includes(column) && !labels.includes(column));
  for (const column of others) {
    if (likelyMeant(column, known) !== undefined || rows.some(({ values }) => isFigure(values[column]))) {
      const advice = sentence(suggest(column, known));
      throw new InputError(`${place}: unknown column ${column}. ${advice} To carry it through, add --keep ${column}`);
    }
  }
  const cases = rows.map(({ line, values, written }) => {
    const typed: Record<string, unknown> = { ...values };
    let problem: string | undefined;
    for (const [at, column] of columns.entries()) {
      if (!known.includes(column)) typed[column] = written[at];
      else if (column === "seed" && column in values) typed.seed = String(written[at]);
      // A blank asks for the default, but #N/A is a figure that went missing.
      else if (written[at] !== "" && isMissing(written[at]))
        problem = `${column}: "${written[at]}" is not a value. Fill it in`;
    }
    return { place: `${place}, row ${line}`, values: typed, problem };
  });
  return { cases, labels: columns.filter((column) => labels.includes(column) || others.includes(column)) };
}
