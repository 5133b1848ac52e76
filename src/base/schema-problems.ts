import * as z from "zod";
import { InputError, type KeyPath } from "./errors.js";
import { suggest } from "./suggest.js";
import { withGradeOrder } from "./tables.js";

/** Something wrong with one key, in words for its writer. */
export interface Problem {
  readonly key: KeyPath;
  readonly message: string;
}

export type Checked<T> = { ok: true; value: T } | { ok: false; problems: Problem[] };

/** Parses `data`, or lists everything wrong with it. */
export function checkSchema<T>(schema: z.ZodType<T>, data: unknown): Checked<T> {
  const result = schema.safeParse(data, { error: word, reportInput: true, jitless: true });
  if (result.success) return { ok: true, value: withGradeOrder(result.data, data) };
  return { ok: false, problems: result.error.issues.flatMap((issue) => problemsOf(issue, [])) };
}

/** Parses `data`, or throws its first problem. */
export function parseOrRefuse<T>(schema: z.ZodType<T>, data: unknown): T {
  const checked = checkSchema(schema, data);
  if (checked.ok) return checked.value;
  throw new InputError(checked.problems[0].message, checked.problems[0].key);
}

/** A key as a user would point to it: `rates.factors.0.volatility`. */
export function dotted(key: KeyPath): string {
  return key.join(".");
}

const NOUNS: Readonly<Record<string, string>> = {
  object: "a mapping of keys to values",
  record: "a mapping of keys to values",
  array: "a list",
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
};

/** Messages for the issues to which a schema gives none of its own. */
function word(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case "invalid_type":
      return `expected ${NOUNS[issue.expected] ?? issue.expected}, not ${describe(issue.input)}`;
    case "invalid_value":
      return `${describe(issue.input)} is not allowed here. ${suggest(String(issue.input), issue.values.map(String))}`;
    case "too_small":
      if (issue.origin === "array") return `give at least ${issue.minimum}`;
      if (issue.origin === "string") return "must not be empty";
      return `must be ${issue.inclusive ? "at least" : "above"} ${issue.minimum}, not ${issue.input}`;
    case "too_big":
      if (issue.origin === "array") return `give at most ${issue.maximum}`;
      if (issue.origin === "string") return `must be at most ${issue.maximum} characters long`;
      return `must be ${issue.inclusive ? "at most" : "below"} ${issue.maximum}, not ${issue.input}`;
    case "unrecognized_keys": {
      const known = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [];
      // One line for each key, which problemsOf takes apart.
      return issue.keys.map((key) => `unknown key. ${suggest(key, known)}`).join("\n");
    }
    case "invalid_union":
      return "this is none of the forms that the key takes";
    default:
      return undefined;
  }
}

function problemsOf(issue: z.core.$ZodIssue, parent: KeyPath): Problem[] {
  const key = [...parent, ...issue.path.map((part) => (typeof part === "number" ? part : String(part)))];
  if (issue.code === "unrecognized_keys") {
    const lines = issue.message.split("\n");
    return issue.keys.map((name, index) => ({ key: [...key, name], message: lines[index] ?? lines[0] }));
  }
  if (issue.code === "invalid_key") return [{ key, message: issue.issues[0].message }];
  if (issue.code !== "custom" && issue.input === undefined) {
    return [{ key, message: `is missing. Add it${hint(issue.message)}` }];
  }
  if (issue.code === "invalid_union") {
    const meant = likeliestForm(issue.errors);
    if (meant) return meant.flatMap((inner) => problemsOf(inner, key));
  }
  return [{ key, message: issue.message }];
}

function hint(message: string): string {
  const expected = /^expected (.*?)(, not nothing)?$/.exec(message);
  return expected ? `: ${expected[1]}` : "";
}

/** Of a union's forms, the one that the writer meant: of the right type, and with the fewest keys astray. */
function likeliestForm(forms: z.core.$ZodIssue[][]): z.core.$ZodIssue[] | undefined {
  const wrongType = (issue: z.core.$ZodIssue): boolean =>
    issue.path.length === 0 &&
    (issue.code === "invalid_type" ||
      (issue.code === "invalid_value" && typeof issue.input !== typeof issue.values[0]) ||
      (issue.code === "invalid_union" && !likeliestForm(issue.errors)));
  const astray = (issues: z.core.$ZodIssue[]): number =>
    issues.reduce((sum, issue) => sum + (issue.code === "unrecognized_keys" ? 100 * issue.keys.length : 1), 0);
  return forms.filter((issues) => !issues.some(wrongType)).sort((one, other) => astray(one) - astray(other))[0];
}

function describe(value: unknown): string {
  if (value === undefined || value === null) return "nothing";
  if (Array.isArray(value)) return "a list";
  if (typeof value === "object") return "a mapping";
  return typeof value === "string" ? JSON.stringify(value.slice(0, 60)) : String(value);
}
