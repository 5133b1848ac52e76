import { InputError } from "../../base/errors.js";
import { someOf } from "../../base/format.js";
import type { QuoteKind } from "../../curves/schema.js";
import { isDate } from "../cells/dates.js";
import { isMetadata } from "../cells/headings.js";
import { isMissing, isNumber } from "../cells/numbers.js";
import { basisIn, quoteIn } from "../cells/quotes.js";
import { parseTenor } from "../cells/tenors.js";
import { type Cell, cellAt, filledCells, type Grid, plainName, type Row, widthOf } from "../files/grid.js";
import { type Coded, codedIn } from "../publishers/codes.js";
import { keeping } from "../tables/unused.js";

/** What is wanted of a file that may hold several curves. */
export interface Wanted {
  readonly column?: string | number;
  readonly quote?: QuoteKind;
  readonly basis?: string;
}

/** One curve of a sheet, with its series' names rewritten as terms. */
export interface Decoded {
  readonly grid: Grid;
  /** What its series' names say of them. */
  readonly labels: readonly string[];
  readonly family: string;
  /** Whether `column` named the curve. */
  readonly named: boolean;
  /** The series of other curves, and of none. */
  readonly others: readonly string[];
  readonly warnings: readonly string[];
}

/** A series, by its place in a line of names. */
interface Member extends Coded {
  readonly name: string;
  readonly at: number;
}

const MAX_HEADINGS = 100;
const RATE_WORDS = /spot|zero|yield|rate|swap|par|forward|fwd|spread|term|tenor|mat|^(y|z|r|df|zc)$/i;

/** Finds terms inside the names of series, which may head columns or run down one. */
export function decodeTerms(grid: Grid, wanted: Wanted): Decoded | undefined {
  return inHeadings(grid, wanted) ?? inColumn(grid, wanted);
}

function inHeadings(grid: Grid, wanted: Wanted): Decoded | undefined {
  const isData = (row: Row): boolean => row.cells.some(isNumber) && !isMetadata(filledCells(row)[0]);
  const dated = grid.rows.findIndex((row) => isData(row) && row.cells.some(isDate));
  const isUnderNames = (row: Row, at: number): boolean =>
    at > 0 && isData(row) && membersOf(grid.rows[at - 1].cells).length > 0;
  const start = dated < 0 ? grid.rows.slice(0, MAX_HEADINGS).findIndex(isUnderNames) : dated;
  if (start < 1) return undefined;
  const [top, body] = [grid.rows.slice(Math.max(0, start - MAX_HEADINGS), start), grid.rows.slice(start)];
  const filled = Array.from({ length: widthOf(grid.rows) }, (_, at) => body.some((row) => isNumber(cellAt(row, at))));
  const lines = top.map((row) => membersOf(row.cells.map((cell, at) => (filled[at] ? cell : ""))));
  const members = best(lines);
  if (!members) return undefined;
  const header = top[lines.indexOf(members)];
  const stack = (at: number): string[] =>
    top.filter((row) => row.cells.length > 3 || row.line >= header.line).map((row) => String(cellAt(row, at)));
  const { chosen, ...told } = chooseFamily(members, wanted, grid.place);
  const terms = new Map(chosen.map(({ at, term }) => [at, term]));
  // A series with no values is kept, so that it is reported as missing.
  for (const [at, cell] of header.cells.entries()) {
    const coded = filled[at] ? undefined : codedIn(String(cell));
    if (coded?.family === told.family) terms.set(at, coded.term);
  }
  const key = body[0].cells.findIndex(
    (cell, at) => !terms.has(at) && (dated < 0 ? cell !== "" && !isNumber(cell) : isDate(cell)),
  );
  const rest = filled.flatMap((has, at) => (has && at !== key && !terms.has(at) ? at : []));
  const nameAt = (at: number): string => String(cellAt(header, at)) || `column ${at + 1}`;
  const coded = new Set(members.map(({ at }) => at));
  const termless = chosen[0].certainty === 3 ? [] : rest.filter((at) => !coded.has(at));
  const cellsOf = (cell: (at: number) => Cell): Cell[] =>
    filled.map((_, at) => (at === key || terms.has(at) ? cell(at) : ""));
  const rows = [
    ...top
      .filter((row) => row.line < header.line && filledCells(row).length === 1)
      .map(({ line, cells }) => ({ line, cells: [cells.join("")] })),
    { line: header.line, cells: cellsOf((at) => terms.get(at) ?? (key > chosen[0].at ? "Date" : "Term")) },
    ...body.map((row) => ({ line: row.line, cells: cellsOf((at) => cellAt(row, at)) })),
  ].filter(({ cells }) => cells.some((cell) => cell !== ""));
  return {
    ...told,
    grid: {
      ...keeping(grid, rows),
      headerRow: header.line,
      keyColumn: key < 0 || key > chosen[0].at ? undefined : "Term",
    },
    labels: [...told.labels, ...stack(chosen[0].at)],
    others: rest.map((at) => `"${nameAt(at)}"`),
    warnings: [...told.warnings, ...withoutTerms(grid.place, termless.map(nameAt))],
  };
}

function inColumn(grid: Grid, wanted: Wanted): Decoded | undefined {
  const body = grid.rows.filter((row) => row.cells.some(isNumber));
  const names = Array.from({ length: Math.min(widthOf(body), MAX_HEADINGS) }, (_, at) =>
    grid.keyColumn === undefined ||
    grid.keyColumn === at + 1 ||
    grid.rows.slice(0, MAX_HEADINGS).some((row) => plainName(cellAt(row, at)) === plainName(grid.keyColumn ?? ""))
      ? [...new Set(body.map((row) => cellAt(row, at)).filter((cell) => !isMissing(cell) && !isNumber(cell)))]
      : [],
  );
  const lines = names.map(membersOf);
  const members = best(lines);
  if (!members) return undefined;
  const key = lines.indexOf(members);
  const { chosen, ...told } = chooseFamily(members, wanted, grid.place);
  const terms = new Map<Cell, string>(chosen.map(({ name, term }) => [name, term]));
  const [coded, data] = [new Set<Cell>(members.map(({ name }) => name)), new Set(body)];
  const first = body.find((row) => coded.has(cellAt(row, key)))?.line ?? 0;
  const termless = chosen[0].certainty === 3 ? [] : names[key].filter((name) => !coded.has(name)).map(String);
  const rows = grid.rows.flatMap((row) => {
    const term = terms.get(cellAt(row, key));
    if (term !== undefined) return { line: row.line, cells: row.cells.with(key, term) };
    return row.line < first && !data.has(row) ? row : [];
  });
  return {
    ...told,
    grid: { ...keeping(grid, rows), keyColumn: key + 1 },
    others: names[key].filter((name) => !terms.has(name)).map((name) => `"${name}"`),
    warnings: [...told.warnings, ...withoutTerms(grid.place, termless)],
  };
}

function withoutTerms(place: string, names: readonly string[]): string[] {
  return names.length > 0 ? [`${place}: these series name no term, and were left out: ${someOf(names)}.`] : [];
}

/** The names of a line that hold terms. None, unless some curve has two. */
function membersOf(names: readonly Cell[]): Member[] {
  const read = (last: boolean): Member[] =>
    names.flatMap((name, at) => {
      const coded = typeof name === "string" && !isNumber(name) && !isDate(name) ? codedIn(name, last) : undefined;
      return coded ? { ...coded, name: String(name), at } : [];
    });
  const [members] = [read(true), read(false)].sort((one, other) => familiesOf(one).length - familiesOf(other).length);
  const curves = familiesOf(members).filter(isCurve);
  if (curves.length === 0) return [];
  const sure = new Set(curves.flat());
  return members.filter((member) => sure.has(member) || (member.certainty > 1 && yearsOf(member) <= 100));
}

function familiesOf(members: readonly Member[]): Member[][] {
  const families = new Map<string, Member[]>();
  for (const member of members) {
    const family = families.get(member.family.toLowerCase()) ?? [];
    families.set(member.family.toLowerCase(), family);
    family.push(member);
  }
  return [...families.values()];
}

function yearsOf({ term }: Member): number {
  return parseTenor(term) ?? Number.NaN;
}

/** V1, V2, V3 only count columns, and 025YR is in some other unit. */
function isCurve(family: readonly Member[]): boolean {
  const years = [...new Set(family.map(yearsOf))].sort((one, other) => one - other);
  if (
    years.length < 2 ||
    family.some((member) => member.certainty < 3 && (yearsOf(member) > 100 || /^0\d\dy/i.test(member.term)))
  )
    return false;
  if (family.some(({ certainty }) => certainty > 1)) return true;
  const counts = years.every((term, at) => term === years[0] + at);
  return RATE_WORDS.test(family[0].family) ? years.length > 2 : !counts && years.length > 2 && years.includes(10);
}

/** The line whose terms are surest, and then the one with most, in the fewest words. */
function best(lines: readonly Member[][]): Member[] | undefined {
  const surest = (members: readonly Member[]): number =>
    members.reduce((most, { certainty }) => Math.max(most, certainty), 0);
  return lines
    .filter((members) => members.length > 0)
    .sort(
      (one, other) =>
        surest(other) - surest(one) || other.length - one.length || one[0].name.length - other[0].name.length,
    )[0];
}

function chooseFamily(
  members: readonly Member[],
  { column, quote, basis }: Wanted,
  place: string,
): Pick<Decoded, "labels" | "family" | "named" | "warnings"> & { chosen: Member[] } {
  const families = familiesOf(members);
  const curves = families.filter(isCurve);
  const wordsOf = ([{ meaning, name }]: readonly Member[]): string => meaning ?? name;
  const name = typeof column === "string" ? plainName(column).replace(/_$/, "") : undefined;
  const familyName = ([{ family }]: readonly Member[]): string => plainName(family).replace(/_$/, "");
  const named = [
    (own: string): boolean => own === name,
    (own: string): boolean => name !== undefined && own.includes(name),
  ]
    .map((test) => curves.filter((curve) => test(familyName(curve))))
    .find((found) => found.length > 0);
  const preferences: ((curve: Member[]) => boolean)[] = [
    (curve) => curve.some(({ certainty }) => certainty > 1),
    (curve) => (basisIn(wordsOf(curve)) ?? "nominal") === (basis ?? "nominal"),
    (curve) => quoteIn(wordsOf(curve)) === (quote ?? "spot"),
    ([{ certainty }]) => certainty === 3,
    (curve) => [undefined, "par"].includes(quoteIn(wordsOf(curve))),
  ];
  const left = preferences.reduce(
    (found, prefers) => (found.some(prefers) ? found.filter(prefers) : found),
    named ?? curves,
  );
  if (left.length > 1) {
    const choices = someOf(left.map(([{ family }]) => `"${family}"`));
    throw new InputError(`${place} has ${left.length} curves. Set column to one of: ${choices}`, ["column"]);
  }
  const [chosen] = left;
  const [{ family, meaning, certainty }] = chosen;
  const bare = chosen.every((member) => member.certainty === 1);
  const kindOf = (curve: readonly Member[]): string => `${quoteIn(wordsOf(curve))} ${basisIn(wordsOf(curve))}`;
  const alike =
    named || certainty === 3 ? [] : families.filter((each) => each !== chosen && kindOf(each) === kindOf(chosen));
  return {
    chosen: bare ? chosen : chosen.map((member) => ({ ...member, term: member.term.replace(/\d$/, "$&Y") })),
    family,
    labels: [meaning ?? "", chosen[0].name],
    named: named !== undefined,
    warnings: [
      ...(bare ? [`${place}: the numbers in names such as "${chosen[0].name}" were taken for terms in years.`] : []),
      ...(alike.length > 0
        ? [
            `${place}: these are not named like "${chosen[0].name}", and were left out: ${someOf(alike.flat().map((each) => each.name))}.`,
          ]
        : []),
    ],
  };
}
