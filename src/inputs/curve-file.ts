import { InputError } from "../base/errors.js";
import type { Unit } from "../base/notation.js";
import { percent } from "../base/quantities.js";
import { termLabel } from "../base/terms.js";
import { MAX_DISCOUNT_FACTOR, type QuoteKind } from "../curves/schema.js";
import { isNumber, toDecimal } from "./cells/numbers.js";
import { quoteIn } from "./cells/quotes.js";
import { inDecimals, statedUnit, typedRate, YIELD_SIZES } from "./cells/units.js";
import { chooseBook, readFromSheet } from "./choose.js";
import type { CurveRequest, FileTable } from "./file-schemas.js";
import type { Book, Grid } from "./files/grid.js";
import { conventionsOf } from "./publishers/conventions.js";
import { type Basis, bankWorkbook, CURVE_SHEET, recognise } from "./publishers/recognise.js";
import { labelsOf, type TableColumn } from "./tables/keyed-table.js";
import { keeping } from "./tables/unused.js";
import {
  chooseSeries,
  describeQuotes,
  describeSource,
  describeUnused,
  type Quote,
  readQuotes,
  termsOfSeries,
  typedQuotes,
} from "./terms/series.js";
import { findTermTable } from "./terms/table.js";

const SPIKE = 0.02;

/** A yield curve from a publisher's file or the user's own. */
export function readCurve(
  books: readonly Book[],
  request: CurveRequest,
  basis: Basis,
  valuationDate?: string,
): Promise<FileTable> {
  const book = chooseBook(books, request.member, bankWorkbook(books, basis, request.date ?? valuationDate));
  const read = (grid: Grid): FileTable => curveOf(grid, request, basis, valuationDate);
  return readFromSheet(book, { ...request, usual: CURVE_SHEET }, read, ({ inline }) => inline);
}

function curveOf(grid: Grid, request: CurveRequest, basis: Basis, valuationDate?: string): FileTable {
  const { place } = grid;
  const publication = recognise(grid);
  if (publication?.basis && publication.basis !== basis) {
    const kind = publication.basis === "inflation" ? "implied inflation" : `${publication.basis} rates`;
    throw new InputError(`${place} is ${publication.name}: it holds ${kind}. Give a ${basis} curve here`, ["file"]);
  }
  const within = publication ? keeping(grid, publication.grid.rows) : grid;
  const found = findTermTable(
    within,
    { ...request, basis, published: publication !== undefined },
    request.date ?? valuationDate,
  );
  const { table } = found;
  const warnings = [...table.warnings];
  const among = (columns: TableColumn[]): TableColumn[] => ofOneCurve(columns, request.quote);
  const chosen = chooseSeries(
    table,
    { ...request, column: found.column },
    { valuationDate, usualOrder: publication?.dateOrder, among },
  );
  const series = { ...chosen, date: chosen.date ?? publication?.date };
  const { terms, exact } = termsOfSeries(found, series, request, warnings, valuationDate);
  // Publishers leave the ends of a curve blank as a matter of course.
  const quotes = readQuotes(table, terms, series, warnings, { ragged: publication !== undefined });
  const headings = [...found.labels, ...labelsOf(table, series.column, series.rows)];
  const other = /(?<![a-z])(spreads?|changes?|chg|vol(atility)?)(?![a-z])/i.exec(series.column.name)?.[0];
  const ofBonds = found.dated && table.columns.some(({ name }) => /^(coupon|cpn)/i.test(name));
  if (!request.quote && !headings.some(quoteIn) && (other || ofBonds)) {
    const problem = other
      ? `is headed "${other}"`
      : "lists bonds with coupons, whose yields are nearer to par rates than spot";
    throw new InputError(`${place} ${problem}. To read it as a curve, set quote`, ["quote"]);
  }
  const fromZero = series.rows.some((row) => exact[row] === 0 && isNumber(series.column.cells[row]));
  const clues = { publication, headings, titles: table.titles, basis, place, quotes, fromZero };
  const { quote, keys, inWords, doubts } = conventionsOf(request, clues);
  const stated = publication?.unit ?? statedUnit(...headings, table.titles, table.keyName);
  const { values, unit } =
    quote === "discount"
      ? factorsOf(quotes, exact, request.unit, place)
      : inDecimals(
          quotes.map(({ figure }) => figure),
          { place, given: request.unit, stated, sizes: publication?.unmistakable ? {} : YIELD_SIZES },
        );
  const yields = quote === "discount" ? values.map((value, at) => -Math.log(value) / quotes[at].term) : values;
  warnings.push(...spikes(quotes, yields, place));
  const noun = quote === "discount" ? "discount factor" : `${quote} rate`;
  const read = [publication?.name, describeQuotes(quotes, noun), unit, inWords].filter(Boolean).join(", ");
  return {
    inline: {
      [quote]:
        quote === "discount"
          ? Object.fromEntries(quotes.map(({ term }, at) => [term, values[at]]))
          : typedQuotes(quotes, values),
      ...keys,
      ...(request.extrapolation && { extrapolation: typedExtrapolation(request.extrapolation) }),
    },
    understood: `${describeSource(table, series, found.family)}: ${read}${describeUnused(table, series)}`,
    warnings: [...warnings, ...doubts],
  };
}

/** Where the series are one curve quoted in several ways, the one that is asked for, or else its spot rates. */
function ofOneCurve(columns: TableColumn[], quote?: QuoteKind): TableColumn[] {
  const said = columns.map(({ name, above }) => [name, ...above].map(quoteIn).find(Boolean));
  const fits = columns.filter((_, at) => said[at] === (quote ?? "spot"));
  return fits.length > 0 && said.every((each) => each !== undefined && (quote || each !== "par")) ? fits : columns;
}

/** Discount factors as decimals. One whose term was moved to a whole month keeps its yield. */
function factorsOf(
  quotes: readonly Quote[],
  exact: readonly number[],
  given: Unit | undefined,
  place: string,
): { values: number[]; unit: string } {
  const unit = given ?? quotes[0].figure.unit ?? (quotes[0].figure.value > 50 ? "percent" : "decimal");
  const values = quotes.map(({ figure, term, row }) => {
    const factor = toDecimal(figure.value, figure.unit ?? unit);
    if (factor > 0 && factor <= MAX_DISCOUNT_FACTOR && Math.abs(Math.log(factor)) <= term)
      return factor ** (term / exact[row]);
    throw new InputError(
      `${place}: ${figure.value} at ${termLabel(term)} is no discount factor. Set quote to say what it is`,
      ["quote"],
    );
  });
  return { values, unit: unit === "percent" ? "per 100" : "" };
}

/** A rate far above both its neighbours, or far below, is most likely mistyped or in another unit. */
function spikes(quotes: readonly Quote[], rates: readonly number[], place: string): string[] {
  return quotes.slice(1, -1).flatMap(({ term }, at) => {
    const rate = rates[at + 1];
    const beside = [rates[at], rates[at + 2]];
    if (rate < Math.max(...beside) + SPIKE && rate > Math.min(...beside) - SPIKE) return [];
    const between = `${percent(rate)} at ${termLabel(term)} lies between ${percent(beside[0])} and ${percent(beside[1])}`;
    return `${place}: ${between}. Check that all are in one unit.`;
  });
}

function typedExtrapolation(extrapolation: NonNullable<CurveRequest["extrapolation"]>): object | string {
  if (typeof extrapolation === "string") return extrapolation;
  if ("forward" in extrapolation) return { forward: typedRate(extrapolation.forward) };
  return { ...extrapolation, ufr: typedRate(extrapolation.ufr) };
}
