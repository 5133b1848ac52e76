import { unmarked } from "../cells/headings.js";
import { parseTenor } from "../cells/tenors.js";

/** What a series' name or code says. */
export interface Coded {
  /** As a cell would have it: `10Y`, or a bare `10` where the name has no unit. */
  readonly term: string;
  /** The name without its term, which the series of one curve share. */
  readonly family: string;
  /** 3 for a publisher's code, 2 for a term with its unit, and 1 for a bare number. */
  readonly certainty: number;
  /** A publisher's code in words. */
  readonly meaning?: string;
}

const SPOT = "zero-coupon yields, continuously compounded, percent";
const PAR = "par yields, semiannual, percent";
const INSTANT = "instantaneous forward rates";

/** Each code's family and term, and its meaning. */
const CODES: readonly (readonly [RegExp, string])[] = [
  // The European Central Bank.
  [/(?<![a-z\d])(SR_)(\d+Y\d*M?|\d+M)\)?$/i, SPOT],
  [/(?<![a-z\d])(PY_)(\d+Y\d*M?|\d+M)\)?$/i, "par yields, percent"],
  [/(?<![a-z\d])(IF_)(\d+Y\d*M?|\d+M)\)?$/i, INSTANT],
  // Gürkaynak, Sack & Wright, for the Federal Reserve.
  [/^(SVENY)(\d\d)$/i, SPOT],
  [/^(SVENPY)(\d\d)$/i, PAR],
  [/^(SVENF|TIPSF)(\d\d)$/i, INSTANT],
  [/^(SVEN1F|TIPS[15]F)(\d\d?)$/i, "forward par yields"],
  [/^(TIPSY)(\d\d)$/i, `real ${SPOT}`],
  [/^(TIPSPY)(\d\d)$/i, `real ${PAR}`],
  [/^(BKEVEN(?:PY|[15]?F)?)(\d\d?)$/i, "breakeven inflation"],
  // The Federal Reserve's H.15, and FRED's monthly averages of it.
  [/(?:^|\/)(RIFLGFC)([MY]\d\d)_N\.\w+$/i, PAR],
  [/(?:^|\/)(RIFLGFC)([MY]\d\d)_XII_N\.\w+$/i, `real ${PAR}`],
  [/^(GS)(\d+M?)$/i, PAR],
  // The Bank of Canada, in hundredths of a year.
  [/^(ZC)(\d{2}[05])YR$|^(ZC)(\d{3}[05])YR$/i, "zero-coupon yields"],
];

const YEARS = "years?|yrs?|y|jahre?|j|ans?";
const MONTHS = "months?|mths?|mos?|m";
const WITH_UNIT = new RegExp(
  `(?<!\\d[.,]?)\\d{1,3}(?:[.,]\\d+)?[ _-]?(?:(?:${YEARS})(?:[ _]?\\d\\d?[ _-]?(?:${MONTHS}))?|${MONTHS}|weeks?|wks?|w|days?)`,
  "gi",
);

/** @param last whether, of two terms in one name, the later is meant: `EUR 6M swap 10Y`. */
export function codedIn(written: string, last = true): Coded | undefined {
  if (written.length > 400 || !/\d/.test(written)) return undefined;
  const name = unmarked(written);
  return published(name) ?? withUnit(name, last) ?? bare(name);
}

function published(name: string): Coded | undefined {
  for (const [pattern, meaning] of CODES) {
    const [prefix, written] = pattern.exec(name)?.slice(1).filter(Boolean) ?? [];
    if (prefix === undefined) continue;
    const code = prefix.toUpperCase();
    const term =
      code === "ZC" ? `${Number(written) / 100}Y` : written.replace(/^([MY])(\d+)$/i, "$2$1").replace(/\d$/, "$&Y");
    return { term, family: /_XII_/i.test(name) ? `${code}_XII` : code, certainty: 3, meaning };
  }
  return undefined;
}

function withUnit(name: string, last: boolean): Coded | undefined {
  const found = [...name.matchAll(WITH_UNIT)].filter(
    (match) => !/^[a-z]/.test(name.slice(match.index + match[0].length)),
  );
  const match = found.at(last ? -1 : 0) ?? /(?<![a-z])(years?|yr|y|months?|m)[ _]?(\d{1,3})(?![\d.])/i.exec(name);
  if (!match) return undefined;
  const [before, after] = [name.slice(0, match.index), name.slice(match.index + match[0].length)];
  const term = match[2]
    ? match[2] + match[1]
    : match[0].replace(/[ _-]/g, "").replace(new RegExp(`(?:${YEARS})(?=\\d)`, "i"), "y");
  if (parseTenor(term) === undefined) return undefined;
  // 5Y5Y and 1Yx10Y start in the future.
  const meaning = /\d[ym][ x]?$/i.test(before) || /^[ x]?\d+[ym]/i.test(after) ? "forward par yields" : undefined;
  return { term, family: familyOf(before, after), certainty: 2, meaning };
}

function bare(name: string): Coded | undefined {
  const [, before, term, after] = /^(\D*?)(\d{1,3}(?:\.\d+)?)(\D*)$/.exec(name) ?? [];
  return term === undefined ? undefined : { term: String(Number(term)), family: familyOf(before, after), certainty: 1 };
}

/** A government's bills, notes and bonds make one curve. */
function familyOf(before: string, after: string): string {
  return `${before} ${after}`
    .replace(/\b(t-?)?(bill|note|bond)s?\b/gi, "")
    .replace(/[\s_,–-]+/g, " ")
    .trim();
}
