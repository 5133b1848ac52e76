import { InputError } from "../base/errors.js";
import { count } from "../base/format.js";
import type { DecimalMark } from "../base/notation.js";
import { dotted } from "../base/schema-problems.js";
import { isRecord } from "../base/tables.js";
import type { RecordSource } from "../inputs/records.js";
import { type Cases, readCases } from "./cases.js";
import type { Case, CreditModel } from "./model.js";
import { creditModel } from "./models.js";
import { tableReader } from "./tables.js";
import type { Setting } from "./yaml-cases.js";

export interface CreditOptions {
  /** A YAML or JSON mapping, a list of them, or a table with a case on each row. */
  readonly source?: RecordSource;
  /** `key=value`, laid over every case. */
  readonly set?: readonly string[];
  /** Keys to carry through to the results, beside `id`, `name`, `date` and a table's columns of text. */
  readonly keep?: readonly string[];
  /** Answers a bad case with `{error}` and a warning, where it would otherwise fail the whole. */
  readonly keepGoing?: boolean;
  readonly sheet?: string;
  readonly decimalMark?: DecimalMark;
}

export interface CreditAnswer {
  /** A mapping for a mapping, or else a list in the order of the cases. */
  readonly result: Case | Case[];
  readonly warnings: string[];
}

const LABELS = ["id", "name", "date"];
const MAX_LISTED = 20;

/** Evaluates the credit model of this name, as `almgen credit` does. */
export async function evaluateCredit(name: string, options: CreditOptions = {}): Promise<CreditAnswer> {
  const model = creditModel(name);
  const known = model.keys.map((key) => key.name);
  const settings = await settingsOf(options, known);
  const { cases, single, labels, directory, notes } = await casesOf(name, known, options);
  const warnings = new Set(notes);
  const failures: string[] = [];
  const results: Case[] = [];
  const withTables = tableReader(model, directory, warnings);
  const isGiven = (key: string): boolean =>
    settings.some(({ path }) => path[0] === key) || cases.some(({ values }) => key in values);
  const unread = options.keep?.find((key) => cases.length > 0 && !isGiven(key));
  if (unread !== undefined) throw new InputError(`--keep ${unread}: no case has that key. Check its spelling`);

  for (const { place, values, problem } of cases) {
    const { kept, inputs } = parted(settings.reduce(laidOver, values), known, labels);
    try {
      if (problem !== undefined) throw new InputError(problem);
      results.push(answer(model, model.tables ? await withTables(inputs) : inputs, kept, warnings));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const named = error.key.length === 0 || error.message.startsWith(`${dotted(error.key)} `);
      const message = named ? error.message : `${dotted(error.key)}: ${error.message}`;
      failures.push(place === "" ? message : message.replace(/^/gm, () => `${place}: `));
      results.push({ ...kept, error: message });
    }
  }
  if (failures.length > 0) {
    const more = failures.length > MAX_LISTED ? [`... and ${count(failures.length - MAX_LISTED)} more cases`] : [];
    const listed = [...failures.slice(0, MAX_LISTED), ...more];
    if (!options.keepGoing || failures.length === cases.length) throw new InputError(listed.join("\n"));
    for (const failure of listed) warnings.add(failure);
  }
  return { result: single ? results[0] : results, warnings: [...warnings] };
}

function casesOf(name: string, known: string[], options: CreditOptions): Promise<Cases> | Cases {
  const { source, set = [], keep = [], sheet, decimalMark } = options;
  const labels = [...LABELS, ...keep];
  if (source) return readCases(source, { known, labels, sheet, decimalMark });
  if (set.length > 0) return { cases: [{ place: "", values: {} }], single: true, labels, directory: "." };
  throw new InputError(`give a FILE, - for standard input, or --set key=value. See almgen credit ${name} --help`);
}

async function settingsOf({ set = [], keep = [] }: CreditOptions, known: readonly string[]): Promise<Setting[]> {
  if (set.length === 0) return [];
  const { parseSetting } = await import("./yaml-cases.js");
  const labels = [...LABELS, ...keep.filter((key) => !known.includes(key))];
  return set.map((setting) => parseSetting(setting, labels));
}

/** A case's labels and its inputs. A kept key of the model is both, and null removes a key. */
function parted(written: Case, known: readonly string[], labels: readonly string[]): Record<"kept" | "inputs", Case> {
  const kept: Record<string, unknown> = {};
  const inputs: Record<string, unknown> = {};
  for (const key of labels) if (Object.hasOwn(written, key)) kept[key] = written[key];
  for (const key in written) {
    if (written[key] !== null && (known.includes(key) || !labels.includes(key))) inputs[key] = written[key];
  }
  return { kept, inputs };
}

function laidOver(values: Case, { path: [key, ...rest], value }: Setting): Case {
  const inner = values[key];
  return {
    ...values,
    [key]: rest.length === 0 ? value : laidOver(isRecord(inner) ? inner : {}, { path: rest, value }),
  };
}

function answer(model: CreditModel, inputs: Case, kept: Case, warnings: Set<string>): Case {
  const figures: { warnings?: readonly string[] } = model.evaluate(inputs);
  const clash = Object.keys(kept).find((key) => key in figures && !(key in inputs));
  if (clash !== undefined) throw new InputError(`${clash} is also the name of a result. Rename it`);
  if (!figures.warnings) return Object.assign({}, kept, figures);
  const { warnings: notes, ...rest } = figures;
  for (const note of notes) warnings.add(note);
  return { ...kept, ...rest };
}
