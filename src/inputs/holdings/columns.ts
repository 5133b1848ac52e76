import { InputError } from "../../base/errors.js";
import { listed } from "../../base/format.js";
import { suggest } from "../../base/suggest.js";
import { isUnits, withoutUnit } from "../cells/headings.js";
import { isNumber } from "../cells/numbers.js";
import { HOLDING_FIELDS, type HoldingsRequest } from "../file-schemas.js";
import { cellAt, filledCells, type Grid, plainName, type Row, widthOf } from "../files/grid.js";
import { NoTable } from "../tables/select.js";

export type Field = (typeof HOLDING_FIELDS)[number];

/** Headings, less their units, spaces and case. Where two columns fit, the earlier pattern wins. */
const HEADINGS: Readonly<Record<Field, readonly RegExp[]>> = {
  name: [
    /^(security|bond|holding|instrument|asset|stock|issue)?(name|description)$/,
    /^(security|bond|issuer(name)?)$/,
  ],
  isin: [/^isin(code)?$/, /^(sedol|cusip|id)$/],
  maturity: [
    /^(final)?(maturity|redemption|mat)(date)?$|^matures$/,
    /^((years|term|time)tomaturity|term|(maturity)?years)$/,
  ],
  coupon: [/^(annual)?(coupon|cpn)(rate)?$/],
  nominal: [/^(current)?(nominal|par|face|notional|principal)(value|amount|held|holding)?$/, /^(quantity|holding)$/],
  frequency: [/^((coupon|cpn|payment)?freq(uency)?|(coupons|payments)(a|per)year)$/],
  linked: [/^((index|inflation|rpi)?linked|linker|il)\??$/],
  indexRatio: [/^(index|inflation)(ratio|factor)$/],
  spread: [
    /^(credit|gilt|g)?spread((to|over)gilts?)?$/,
    /^(oas|optionadjustedspread|oasspread|spread\/oas)$/,
    /^zspread$/,
  ],
  grade: [/^(credit|composite|average|index)?(rating|grade)$/, /^(s&p|moody'?s|fitch)(rating)?$/],
  currency: [/^(currency|ccy)$/],
};
const NEEDED: readonly Field[] = ["maturity", "coupon", "nominal"];
/** A column that is headed so changes a bond's worth, and may not be passed over unless the user says so. */
const TELLING: Partial<Record<Field, RegExp>> = {
  spread: /spread(?! ?dur)|sprd|\boas\b/i,
  grade: /\brating/i,
  linked: /link/i,
};
const MONEY = /[ _,]*((in )?([£$€]|GBP|USD|EUR) ?(m|mn|k|bn|'?000s?)?|'?000s?)$|^[£$€] ?/i;

export interface HoldingsTable {
  readonly headings: readonly string[];
  /** The place in a row of each field that the file has. */
  readonly columns: Partial<Record<Field, number>>;
  readonly above: readonly Row[];
  readonly rows: readonly Row[];
}

/** Finds the row of headings, and what each column holds. */
export function findColumns({ place, rows, headerRow }: Grid, given: HoldingsRequest["columns"] = {}): HoldingsTable {
  const named = Object.values(given).flatMap((name) => (typeof name === "string" ? plainName(name) : []));
  const isKnown = (heading: string): boolean =>
    named.includes(plainName(heading)) || HOLDING_FIELDS.some((field) => fitOf(field, heading) >= 0);
  const scores = rows
    .slice(0, 50)
    .map((row) =>
      (headerRow ? row.line !== headerRow : row.cells.some(isNumber))
        ? 0
        : filledCells(row).length + 10 * row.cells.map(String).filter(isKnown).length,
    );
  const best = Math.max(0, ...scores);
  if (best < 3) {
    const problem = rows.length > 0 ? "has no row of headings" : "is empty";
    throw new NoTable(`${place} ${problem}. It needs columns such as Maturity, Coupon (%) and Nominal`, ["file"]);
  }
  const start = scores.indexOf(best);
  const held = rows.slice(start, start + (rows[start + 1] && isUnits(rows[start + 1]) ? 2 : 1));
  const headings = Array.from({ length: widthOf(held) }, (_, at) => {
    const [heading, unit = ""] = held.map((row) => String(cellAt(row, at)));
    return unit === "" ? heading : `${heading} (${unit.replace(/^[([]|[)\]]$/g, "")})`;
  });
  const columns: HoldingsTable["columns"] = {};
  for (const field of HOLDING_FIELDS) {
    const wanted = given[field];
    if (wanted !== undefined && wanted !== false) columns[field] = namedColumn(headings, field, wanted, place);
  }
  const free = (): string[] => headings.map((heading, at) => (Object.values(columns).includes(at) ? "" : heading));
  for (const field of HOLDING_FIELDS)
    if (given[field] === undefined) columns[field] = usualColumn(free(), field, place);
  const missing = NEEDED.filter((field) => columns[field] === undefined);
  if (missing.length > 0) {
    const fix = `Name it, as in columns: { ${missing[0]}: HEADING }, from: ${listed(free().filter(Boolean))}`;
    const Refusal = missing.length > 1 ? NoTable : InputError;
    throw new Refusal(`${place} has no heading that is known for ${missing.join(" or ")}. ${fix}`, ["columns"]);
  }
  for (const field of HOLDING_FIELDS) {
    const likely = free().find((heading) => TELLING[field]?.test(heading));
    const priced = field === "grade" && columns.spread !== undefined;
    if (likely === undefined || priced || columns[field] !== undefined || given[field] === false) continue;
    const fix = `Set columns: { ${field}: "${likely}" } if it is, and { ${field}: false } if not`;
    throw new InputError(`${place}: "${likely}" may be the column for ${field}. ${fix}`, ["columns"]);
  }
  return { headings, columns, above: rows.slice(0, start), rows: rows.slice(start + held.length) };
}

/** Which of a field's patterns a heading fits, from 0, or -1. */
function fitOf(field: Field, heading: string): number {
  const name = plainName(withoutUnit(heading.replace(MONEY, "")).replace(/%$/, ""));
  return HEADINGS[field].findIndex((pattern) => pattern.test(name));
}

function usualColumn(headings: readonly string[], field: Field, place: string): number | undefined {
  const ranks = headings.map((heading) => fitOf(field, heading));
  const best = Math.min(...ranks.filter((rank) => rank >= 0));
  const fits = ranks.flatMap((rank, at) => (rank === best ? at : []));
  if (fits.length <= 1 || field === "name" || field === "isin") return fits[0];
  const choices = fits.map((at) => `${at + 1} ("${headings[at]}")`).join(" or ");
  throw new InputError(`${place} has ${fits.length} columns for ${field}. Set columns.${field} to ${choices}`, [
    "columns",
  ]);
}

function namedColumn(headings: readonly string[], field: Field, wanted: string | number, place: string): number {
  const tests = [
    (heading: string): boolean => plainName(heading) === plainName(wanted),
    (heading: string): boolean => plainName(withoutUnit(heading)) === plainName(wanted),
    (_: string, at: number): boolean => at + 1 === wanted,
  ];
  const fits = tests
    .map((test) => headings.flatMap((each, at) => (test(each, at) ? at : [])))
    .find((all) => all.length);
  if (fits?.length === 1) return fits[0];
  const advice = fits
    ? `Give the position of the one you mean: ${fits.map((at) => at + 1).join(" or ")}`
    : suggest(String(wanted), headings.filter(Boolean));
  throw new InputError(`${place} has ${fits?.length ?? "no"} columns named "${wanted}". ${advice}`, ["columns", field]);
}
