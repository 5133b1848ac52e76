import type { Column } from "../base/columns.js";
import { assetOf, gradeLabel } from "../base/names.js";
import { termLabel } from "../base/terms.js";
import type { Config } from "../config/load.js";
import { inMoney, period, type Unit } from "./units.js";

/** How a page speaks of a set, in the config's own words where it gives them. */
export interface Wording {
  readonly title: string;
  readonly caveat?: string;
  readonly money: Unit;
  /** The valuation date, as in 9 October 2025. */
  readonly date?: string;
  /** Its calendar year. */
  readonly firstYear?: number;
  /** A layer or an equity: its label, or else its name as words. */
  name(name: string): string;
  series(column: Column): string;
  /** `2035`, `April 2026` or, with no valuation date, `year 10`. */
  when(time: number): string;
}

const MONTHS = "January February March April May June July August September October November December".split(" ");
/** Names that are read as letters. */
const INITIALS = /\b(uk|us|usa|eu|em|cpi|cpih|rpi|lpi|ldi|aaa|aa|bbb|hy|ig|usd|eur|gbp|jpy|chf|fx)\b/g;

export function wordingOf({ settings, layers }: Config): Wording {
  const { title = settings.name, caveat, money, valuationDate, equities = {} } = settings;
  const [year, month] = valuationDate?.split("-").map(Number) ?? [];
  const shares = new Map(Object.entries(equities));
  const name = (key: string): string => {
    if (layers.has(key)) return layers.get(key)?.label ?? capitalised(inWords(key));
    return shares.get(key)?.label ?? capitalised(shares.has(key) ? equityInWords(key) : inWords(key));
  };
  return {
    title,
    caveat,
    money: inMoney(money),
    date: valuationDate && dateInWords(valuationDate),
    firstYear: year,
    name,
    series: (column) => seriesInWords(column, [...shares.keys()], name),
    when(time): string {
      const months = Math.round(12 * time);
      if (year === undefined)
        return months % 12 === 0 || time > 1 ? `year ${Number(time.toFixed(2))}` : `month ${months}`;
      const later = month - 1 + months;
      return `${months % 12 === 0 ? "" : `${MONTHS[later % 12]} `}${year + Math.floor(later / 12)}`;
    },
  };
}

export function dateInWords(date: string): string {
  const [year, month, day] = date.split("-").map(Number);
  return `${day} ${MONTHS[month - 1]} ${year}`;
}

/** A name as words: `uk_small_cap` reads `UK small cap`. */
export function inWords(name: string): string {
  return name
    .replace(/_+/g, " ")
    .trim()
    .replace(INITIALS, (letters) => letters.toUpperCase());
}

/** An equity's name as words. A short one is a market's, so `uk` reads `UK equities`. */
export function equityInWords(name: string): string {
  return inWords(name) + (name.length <= 3 ? " equities" : "");
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** `a, b and c`. */
export function inList(items: readonly string[]): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} and ${items.at(-1)}`;
}

/** `credit_aa_5y_loss` reads `Credit, AA 5-year: loss`. */
function seriesInWords(column: Column, equities: readonly string[], name: Wording["name"]): string {
  const { kind, layer, grade, term } = column;
  const length = term === undefined ? undefined : period(term).replace(/ (\w+?)s?$/, "-$1");
  if (kind === "spot") return `${length} gilt yield`;
  if (kind === "real-spot") return `${length} real yield`;
  if (kind === "foreign-spot") return `${length} ${inWords(column.name.replace(/_spot_[^_]+$/, ""))} yield`;
  if (column.name === "price_level") return "Inflation";
  if (kind === "price-level") return `${capitalised(inWords(column.name.replace(/_level$/, "")))} inflation`;
  const stem = kind === "index" ? assetOf(column.name) : column.name;
  const owner =
    layer ??
    equities
      .filter((each) => `${stem}_`.startsWith(`${each}_`))
      .sort()
      .at(-1);
  if (owner === undefined) return capitalised(inWords(stem.replace(/_fx$/, "_exchange_rate")));
  const told = [grade && gradeLabel(grade), term !== undefined && termLabel(term)].filter(Boolean);
  const rest = told.reduce<string>((text, part) => text.replace(`_${part}_`, "_"), `${stem.slice(owner.length)}_`);
  const bond = [grade, length].filter(Boolean).join(" ");
  return `${name(owner)}${bond && `, ${bond}`}${rest === "_" ? "" : `: ${inWords(rest)}`}`;
}
