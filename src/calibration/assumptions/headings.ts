import { InputError } from "../../base/errors.js";
import { suggest } from "../../base/suggest.js";
import { labelKey } from "./labels.js";

export const RETURN_KINDS = ["compound", "arithmetic"] as const;
export type ReturnKind = (typeof RETURN_KINDS)[number];

/** A column of numbers. */
export interface Headed {
  readonly at: number;
  readonly heading: string;
}

export interface HeadingClues {
  readonly place: string;
  /** The text above and below the table. */
  readonly notes: readonly string[];
  readonly returnType?: ReturnKind;
  /** The heading of the returns, if the user gives it. */
  readonly column?: string;
}

const NEITHER =
  /sharpe|ratio\b|skew|kurt|correl|\bbeta\b|drawdown|weight|alloc|duration|\bfees?\b|tracking|change|percentile/i;
const NOT_TOTAL =
  /\breal\b(?![ _](estate|assets))|excess|premium|(over|above|after|net of) (cash|inflation|[cr]pi)|risk.free/i;

/** The columns of returns and of volatilities, and which kind of return it is. */
export function chooseColumns(
  columns: readonly Headed[],
  clues: HeadingClues,
): { returns: Headed; volatility: Headed; returnType: ReturnKind } {
  const { place, notes, returnType: given, column } = clues;
  const all = `Its columns of numbers are ${listOf(columns)}`;
  const volatilities = latest(columns.filter(({ heading }) => isVolatility(heading)));
  if (volatilities.length === 0) refuse(`${place} has no column of volatilities. Head one Volatility. ${all}`);
  if (volatilities.length > 1) refuse(`${place} has volatilities in ${listOf(volatilities)}. Keep one`);
  const others = columns.filter(({ heading }) => !isVolatility(heading));
  const returns = column === undefined ? likeliest(others, clues) : named(others, column, place);
  if (!returns) refuse(`${place} has no column of returns. Head one Compound return or Arithmetic return. ${all}`);
  if (NOT_TOTAL.test(returns.heading)) {
    refuse(`${place}: "${returns.heading}" is not a nominal total return. Add inflation or cash to it, and head it so`);
  }
  const headed = kindIn(returns.heading);
  const stated = headed ?? kindIn(notes.join(" "));
  if (stated && given && stated !== given) {
    const where = headed ? `the heading "${returns.heading}"` : "its title or a note";
    refuse(`${place}: ${where} says ${stated}, but --return-type says ${given}. Remove the flag, or mend the file`);
  }
  const returnType = stated ?? given;
  if (!returnType) {
    refuse(
      `${place}: "${returns.heading}" does not say which mean it is, and for equities the two differ by over a point. ` +
        "Give --return-type compound or --return-type arithmetic",
    );
  }
  return { returns, volatility: volatilities[0], returnType };
}

export function isVolatility(heading: string): boolean {
  if (NEITHER.test(heading) || /premium|free|adjusted/i.test(heading)) return false;
  return (
    wordsIn(heading).some((word) => /^(vols?|risk|sd|std|stdev|stddev|dev|sigma|σ)$/.test(word)) ||
    spells(heading, "volatility", "deviation")
  );
}

/** Of the latest year, and the kind that is asked for. Failing that, arithmetic: it is the mean of yearly returns. */
function likeliest(columns: readonly Headed[], { place, returnType }: HeadingClues): Headed | undefined {
  const possible = columns.filter(({ heading }) => !NEITHER.test(heading));
  const returns = possible.filter(
    ({ heading }) => kindIn(heading) || spells(heading, "return", "expected") || /\b(mean|mu)\b|μ/i.test(heading),
  );
  const total = returns.filter(({ heading }) => !NOT_TOTAL.test(heading));
  const candidates = latest(
    [total, returns].find((each) => each.length > 0) ?? (possible.length === 1 ? possible : []),
  );
  const preferred = (returnType ? [returnType, undefined] : ["arithmetic", "compound"])
    .map((kind) => candidates.filter(({ heading }) => kindIn(heading) === kind))
    .find((each) => each.length > 0);
  const found = preferred ?? candidates;
  if (found.length > 1) refuse(`${place} has several columns of returns. Set column to one of: ${listOf(found)}`);
  return found[0];
}

function named(columns: readonly Headed[], wanted: string, place: string): Headed {
  const found = columns.filter(({ heading }) => labelKey(heading) === labelKey(wanted));
  const headings = columns.map(({ heading }) => heading);
  if (found.length === 1) return found[0];
  return refuse(
    `${place} has ${found.length || "no"} columns of returns named "${wanted}". ${suggest(wanted, headings)}`,
  );
}

/** Tables often keep last year's figures beside this year's. */
function latest(columns: readonly Headed[]): Headed[] {
  const years = columns.map(({ heading }) => Number(/(?<!\d)20\d\d(?!\d)/.exec(heading)?.[0]));
  return columns.filter((_, at) => years.some(Number.isNaN) || years[at] === Math.max(...years));
}

/** Undefined where the text says neither, or both. */
function kindIn(text: string): ReturnKind | undefined {
  const words = wordsIn(text);
  const compound = spells(text, "compound", "geometric") || words.some((word) => /^(geom?|cagr)$/.test(word));
  const arithmetic = spells(text, "arithmetic") || words.includes("arith");
  if (compound === arithmetic) return undefined;
  return compound ? "compound" : "arithmetic";
}

/** Whether the text has one of these words, with at most one letter wrong, missing, added or swapped. */
function spells(text: string, ...meant: readonly string[]): boolean {
  const isSlip = (word: string, right: string): boolean => {
    const at = [...right].findIndex((letter, place) => letter !== word[place]);
    if (at < 0) return true;
    const [typed, rest] = [word.slice(at), right.slice(at)];
    const swapped = rest.slice(1, 2) + rest[0] + rest.slice(2);
    return [rest.slice(1), swapped].includes(typed) || [rest, rest.slice(1)].includes(typed.slice(1));
  };
  return wordsIn(text).some((word) => meant.some((right) => isSlip(word, right)));
}

function wordsIn(text: string): string[] {
  return (
    text
      .replace(/(?<=[a-z])(?=[A-Z])/g, " ")
      .toLowerCase()
      .match(/\p{L}+/gu) ?? []
  );
}

function listOf(columns: readonly Headed[]): string {
  const headings = columns.slice(0, 20).map(({ heading }) => `"${heading}"`);
  return headings.join(", ") || "none";
}

function refuse(problem: string): never {
  throw new InputError(problem, ["returns"]);
}
