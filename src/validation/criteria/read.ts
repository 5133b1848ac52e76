import { basename, dirname } from "node:path";
import * as z from "zod";
import { explainSystemError, InputError, systemCode } from "../../base/errors.js";
import { byteSize } from "../../base/format.js";
import { parseRate, rate } from "../../base/quantities.js";
import { checkSchema, type Problem } from "../../base/schema-problems.js";
import { locate, type PlacedProblem, refuse, refuseAt } from "../../config/config-error.js";
import { MAX_CONFIG_BYTES } from "../../config/overlays/extends.js";
import { parseYaml } from "../../config/parse-yaml.js";
import { findNamed, type NamedFile, shippedHint } from "../../config/shipped.js";
import { find, type Place, placeOf, toPlain } from "../../config/tree.js";
import { isNoSuchFile, readWithin } from "../../inputs/files/input-files.js";
import { decodeText } from "../../inputs/files/text.js";
import type { Criterion } from "./criterion.js";

/** Each quantile keeps a sample and a histogram. */
const MAX_CRITERIA = 200;
const EXAMPLE = "{ column: uk_index, years: 5, quantile: 2.5%, max: 0.72 }";
const LEVELS = ["below", "min", "max"] as const;

/** A criterion, and what it takes to refuse it once its column is known. */
export interface WrittenCriterion {
  readonly criterion: Criterion;
  readonly place: Place;
  /** The keys in the column's own units that were written with no % or bp. */
  readonly bare: readonly (typeof LEVELS)[number][];
}

const column = z.string().regex(/^[^\p{Cc}]{1,200}$/u, "expected a column's name, such as uk_index");
const level = z
  .union([z.number(), z.string()], { error: "expected a number, such as 0.72, 0.9% or 90bp" })
  .transform((written, context) => {
    const parsed = parseRate(written);
    if (!parsed) context.addIssue(`expected a number, such as 0.72, 0.9% or 90bp, not ${JSON.stringify(written)}`);
    return parsed ?? z.NEVER;
  });
const lineSchema = z.strictObject({
  column,
  less: column.optional(),
  years: z.number().min(0),
  of: z.enum(["level", "change", "growth"]).default("level"),
  statistic: z.enum(["mean", "median", "deviation"]).optional(),
  quantile: rate({ above: 0, below: 1, slip: 1 }).optional(),
  below: level.optional(),
  min: level.optional(),
  max: level.optional(),
});
const fileSchema = z.strictObject({
  source: z.string().max(1000).optional(),
  tests: z.array(z.unknown()).min(1),
});
type Line = z.output<typeof lineSchema>;

/** Reads criteria files, each a path or `almgen:NAME`. One that is named twice is read once. */
export function readCriteria(names: string | readonly string[] = []): WrittenCriterion[] {
  const files = [names].flat().map((name: unknown) => {
    if (typeof name !== "string" || name === "") fail("--criteria takes the path of a YAML file, or almgen:NAME");
    return findNamed(name, fail);
  });
  const all = [...new Map(files.map((file) => [file.path, file])).values()].flatMap(readFile);
  const beyond = all.at(MAX_CRITERIA);
  if (beyond)
    refuseAt(beyond.place, [], `this is past the limit of ${MAX_CRITERIA} criteria in all. Test them in parts`);
  return all;
}

function readFile(file: NamedFile): WrittenCriterion[] {
  const origin = { source: file.shown, line: 1, directory: dirname(file.path) };
  const unread: PlacedProblem[] = [];
  const tree = parseYaml(textOf(file), origin, unread);
  if (!tree || !find(tree, ["tests"])) {
    refuseAt(origin, [], `this is not a file of criteria. One has "tests:", and under it lines such as - ${EXAMPLE}`);
  }
  refuse(unread);
  const whole = checkSchema(fileSchema, toPlain(tree));
  const problems = whole.ok ? [] : whole.problems;
  const source = whole.ok && whole.value.source?.replace(/[\s\p{Cc}]+/gu, " ").trim();
  const written = (whole.ok ? whole.value.tests : []).flatMap((given, at) => {
    const line = checkSchema(lineSchema, given);
    const found = line.ok ? problemsOf(line.value) : line.problems;
    for (const { key, message } of found) problems.push({ key: ["tests", at, ...key], message });
    return line.ok ? criterionOf(line.value, placeOf(tree, ["tests", at]), source || undefined) : [];
  });
  refuse(locate(tree, problems));
  return written;
}

function textOf({ shown, path }: NamedFile): string {
  try {
    const content = readWithin(path, MAX_CONFIG_BYTES);
    if (!content) fail(`${shown} is over the limit of ${byteSize(MAX_CONFIG_BYTES)} for a file of criteria`);
    return decodeText(content, shown);
  } catch (error) {
    if (systemCode(error) === "EISDIR") fail(`${shown} is a folder. Name a YAML file of criteria`);
    if (path.includes("\0") || isNoSuchFile(error))
      fail(`there is no file ${shown}. Check the path${shippedHint(path)}`);
    throw explainSystemError(error, `read ${shown}`);
  }
}

function problemsOf(line: Line): Problem[] {
  const { statistic, quantile, below, min, max, of, years } = line;
  const problems: Problem[] = [];
  const add = (message: string, ...key: string[]): void => void problems.push({ key, message });
  if ([statistic, quantile, below].filter((given) => given !== undefined).length !== 1) {
    add("give just one of statistic (mean, median or deviation), quantile and below");
  }
  if (!min && !max) add("there is nothing to test. Give min, max or both");
  if (min && max && min.value > max.value)
    add("is above max, so no set could meet it. Check their order and units", "min");
  if (of !== "level" && years < 1) add(`the last year's ${of} needs a whole year. Give 1 or more`, "years");
  if (line.less === line.column) add("a column less itself is 0. Name another", "less");
  for (const key of ["min", "max"] as const) {
    const value = line[key]?.value ?? 0;
    if (below && (value < 0 || value > 1)) add("a share of scenarios is from 0% to 100%. Write it with its %", key);
    if (statistic === "deviation" && value < 0) add("a deviation is never negative. Give 0 or more", key);
  }
  return problems;
}

function criterionOf(line: Line, place: Place, source: string | undefined): WrittenCriterion {
  const { column, less, years, of, statistic, quantile, below, min, max } = line;
  const criterion: Criterion = {
    ...{ file: basename(place.source), line: place.line ?? 1, source, column, less, years, of },
    statistic: statistic ?? (below ? "share" : "quantile"),
    ...{ quantile, below: below?.value, min: min?.value, max: max?.value },
    unit: below || min?.bare === false || max?.bare === false ? "fraction" : "number",
  };
  return { criterion, place, bare: LEVELS.filter((key) => line[key]?.bare && (key === "below" || !below)) };
}

function fail(message: string): never {
  throw new InputError(`${message}.`);
}
