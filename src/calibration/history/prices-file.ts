import { InputError } from "../../base/errors.js";
import { count, listed } from "../../base/format.js";
import { readDates } from "../../inputs/cells/dates.js";
import { notationOf, readFigure } from "../../inputs/cells/numbers.js";
import { cellAt, type Grid, plainName, quoted } from "../../inputs/files/grid.js";
import type { InputFiles } from "../../inputs/files/input-files.js";
import type { History } from "../../inputs/history.js";
import { monthEndReturns } from "../../inputs/month-ends.js";
import { fromSource, type HistorySettings, historyAt, type Source } from "../sources.js";
import { deviationOf, type Series, YEAR, yearsWithin } from "./series.js";

export interface PriceHistory {
  /** The log rise in the index over the 12 months to each month, within the range of dates. */
  readonly inflation: Series;
  readonly understood: string;
  readonly warnings: readonly string[];
}

/** No price index that this model could follow has a wilder yearly change, and a series of inflation rates does. */
const WILDEST = 0.15;

/** A price index, as the ONS publishes it or in any table that goes by date. */
export function readPriceHistory(
  files: InputFiles,
  option: string,
  written: string,
  settings: HistorySettings,
): Promise<PriceHistory> {
  return fromSource(option, written, async (at) => {
    const books = await files.books(at.file);
    const [sheet] = books.length === 1 && at.sheet === undefined ? await books[0].sheets() : [];
    const ons = sheet && fromOns(await sheet.grid(), at, settings);
    const history = ons?.history ?? (await historyAt(files, at, settings));
    const notAnIndex = new InputError(
      `${history.place} seems to hold rates of inflation. Give the index itself, such as the ONS's CHAW (RPI) or D7BT (CPI)`,
    );
    if (history.figures.some(({ value, unit }) => value <= 0 || unit)) throw notAnIndex;
    // A price index has no income to leave out.
    const { months, over, understood, warnings } = monthEndReturns(
      { ...history, priceOnly: false },
      { values: "prices" },
    );
    const all = new Map(
      months.flatMap((month): [number, number][] => {
        const rise = over(month, YEAR);
        return rise === undefined ? [] : [[month, rise]];
      }),
    );
    const inflation = yearsWithin(all, settings);
    if (inflation.size > 1 && deviationOf(inflation) > WILDEST) throw notAnIndex;
    return { inflation, understood: `${understood}${ons?.leftOut ?? ""}`, warnings };
  });
}

/** Under rows of metadata, the ONS lists years, then quarters, then months. The first two are averages, so months are taken. */
function fromOns(
  grid: Grid,
  { column }: Source,
  settings: HistorySettings,
): { history: History; leftOut: string } | undefined {
  const [titles, codes] = ["title", "cdid"].map((label) =>
    grid.rows.slice(0, 10).find((row) => plainName(cellAt(row, 0)) === label),
  );
  if (!codes) return undefined;
  const names = codes.cells.map(String);
  const at = names.findIndex(
    (name, at) => at > 0 && (column ? plainName(name) === plainName(column) : names.length === 2),
  );
  if (at < 0)
    throw new InputError(`${grid.place} needs a series' code. Set column to one of: ${listed(names.slice(1))}`);
  const heading = `${titles ? cellAt(titles, at) : ""} (${names[at]})`.trim();
  const place = `${grid.place}, the ONS's ${heading}`;
  const periods = grid.rows.filter((row) => /^\d{4}/.test(String(cellAt(row, 0))));
  const monthly = periods.filter((row) => !/^\d{4}( ?Q[1-4])?$/i.test(String(cellAt(row, 0))));
  const dates = readDates(
    monthly.map((row) => cellAt(row, 0)),
    { place, order: settings.dateOrder },
  );
  const notation = notationOf(grid, settings.decimalMark);
  const found = monthly.flatMap((row, index) => {
    const [date, where] = [dates[index], `${grid.place}, row ${row.line}`];
    if (!date) throw new InputError(`${where}: ${quoted(cellAt(row, 0))} is not a month, such as 2025 OCT`);
    if (dates.indexOf(date) < index) throw new InputError(`${where}: ${quoted(cellAt(row, 0))} comes twice. Keep one`);
    const figure = readFigure(cellAt(row, at), notation, "any", () => where);
    return figure ? { date, figure } : [];
  });
  if (found.length < 2)
    throw new InputError(`${place} has no months, and its years and quarters are averages. Download it by month`);
  found.sort((one, other) => (one.date < other.date ? -1 : 1));
  const averages = periods.length - monthly.length;
  return {
    history: {
      place,
      heading,
      titles: "",
      dates: found.map(({ date }) => date),
      figures: found.map(({ figure }) => figure),
      warnings: [],
    },
    leftOut: averages > 0 ? `. Its ${count(averages)} yearly and quarterly averages were left out` : "",
  };
}
