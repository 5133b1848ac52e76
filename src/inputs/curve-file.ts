import { InputError } from "../base/errors.js";
import { percent } from "../base/quantities.js";
import { termLabel } from "../base/terms.js";
import { readTerms, termAxis } from "./cells/tenors.js";
import { inDecimals, statedUnit, typedRate, YIELD_SIZES } from "./cells/units.js";
import { chooseBook, readFromSheet } from "./choose.js";
import type { CurveRequest, FileTable } from "./file-schemas.js";
import type { Book, Grid } from "./files/grid.js";
import { findTable } from "./keyed-table.js";
import { conventionsOf } from "./publishers/conventions.js";
import { type Basis, bankWorkbook, CURVE_SHEET, recognise } from "./publishers/recognise.js";
import {
  checkDate,
  chooseSeries,
  describeQuotes,
  describeSource,
  type Quote,
  readQuotes,
  typedQuotes,
} from "./term-series.js";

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
  return readFromSheet(book, { sheet: request.sheet, usual: CURVE_SHEET }, read, ({ inline }) => inline);
}

function curveOf(grid: Grid, request: CurveRequest, basis: Basis, valuationDate?: string): FileTable {
  const { place } = grid;
  const publication = recognise(grid);
  if (publication?.basis && publication.basis !== basis) {
    const kind = publication.basis === "inflation" ? "implied inflation" : `${publication.basis} rates`;
    throw new InputError(`${place} is ${publication.name}: it holds ${kind}. Give a ${basis} curve here`, ["file"]);
  }
  const table = findTable(publication?.grid ?? grid, termAxis, request.decimalMark);
  const warnings = [...table.warnings];
  const chosen = chooseSeries(table, request, { valuationDate, usualOrder: publication?.dateOrder });
  const series = { ...chosen, date: chosen.date ?? publication?.date };
  warnings.push(...checkDate(place, series.date, request.date, valuationDate));
  // Publishers leave the ends of a curve blank as a matter of course.
  const quotes = readQuotes(table, readTerms(table, warnings), series, warnings, { ragged: publication !== undefined });
  const headings = [series.column.name, table.titles];
  const { quote, keys, inWords, doubts } = conventionsOf(request, { publication, headings, basis, place });
  const { values, unit } = inDecimals(
    quotes.map(({ figure }) => figure),
    {
      place,
      given: request.unit,
      stated: publication?.unit ?? statedUnit(...headings, table.keyName),
      sizes: publication?.unmistakable ? {} : YIELD_SIZES,
    },
  );
  warnings.push(...spikes(quotes, values, place));
  return {
    inline: {
      [quote]: typedQuotes(quotes, values),
      ...keys,
      ...(request.extrapolation && { extrapolation: typedExtrapolation(request.extrapolation) }),
    },
    understood: `${describeSource(table, series)}: ${[publication?.name ?? [], describeQuotes(quotes, `${quote} rate`), unit, inWords].flat().join(", ")}`,
    warnings: [...warnings, ...doubts],
  };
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

function typedExtrapolation(extrapolation: NonNullable<CurveRequest["extrapolation"]>): object {
  return { ...extrapolation, ufr: typedRate(extrapolation.ufr) };
}
