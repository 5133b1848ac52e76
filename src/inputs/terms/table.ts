import type { DecimalMark } from "../../base/notation.js";
import { isDate } from "../cells/dates.js";
import { isNumber } from "../cells/numbers.js";
import { basisIn, quoteIn } from "../cells/quotes.js";
import { dayAxis, perYearOf, termAxis } from "../cells/tenors.js";
import { type Cell, cellAt, filledCells, type Grid } from "../files/grid.js";
import { findTable, type KeyedTable } from "../tables/keyed-table.js";
import type { Axis } from "../tables/layout.js";
import { narrow } from "../tables/long.js";
import { findSections } from "../tables/sections.js";
import { isNamed } from "../tables/select.js";
import { decodeTerms, type Wanted } from "./coded.js";

export interface TermTable {
  readonly table: KeyedTable;
  /** The series that is wanted, unless it has been found already. */
  readonly column?: string | number;
  /** What the names of coded series say of them, and the part that they share. */
  readonly labels: readonly string[];
  readonly family?: string;
  /** Whether its keys are maturity dates. */
  readonly dated?: boolean;
}

const MATURITY = /^((maturity|pillar|node|redemption|end|expiry|payment)[ _]?(dates?)?|maturities|terms?|tenors?)$/i;
const TOP = 60;

const maturityAxis: Axis = {
  noun: "maturity date",
  example: "2035-12-31",
  name: MATURITY,
  accepts: isDate,
  isPlain: isDate,
  isLikely: isDate,
};

/** A table that goes by term, whether that is written plainly, in days, inside each series' name, or as a date. */
export function findTermTable(
  grid: Grid,
  wanted: Wanted & { readonly decimalMark?: DecimalMark; readonly published?: boolean },
  valuationDate?: string,
): TermTable {
  const preferences = [
    (words: string): boolean => (basisIn(words) ?? "nominal") === (wanted.basis ?? "nominal"),
    (words: string): boolean => quoteIn(words) === (wanted.quote ?? "spot"),
  ];
  const find = (within: Grid, axis: Axis, column?: string | number): Omit<TermTable, "labels"> =>
    narrow(findTable({ ...within, column }, axis, wanted.decimalMark, preferences), column);
  const axis = axisOf(grid);
  const isPlain =
    wanted.published ||
    findSections(grid, axis).some(
      ({ layout }) => (layout.named || layout.plain) && !isDate(layout.lines[layout.first].cells[layout.key]),
    );
  const decoded = isPlain ? undefined : decodeTerms(grid, wanted);
  if (decoded) {
    const { labels, family, others, warnings } = decoded;
    const { table, column } = find(decoded.grid, termAxis, decoded.named ? undefined : wanted.column);
    const told = { others: [...table.others, ...others], warnings: [...table.warnings, ...warnings] };
    return { table: { ...table, ...told, keyName: "years" }, column, labels, family };
  }
  const keyColumn = isPlain ? undefined : maturityColumn(grid, valuationDate);
  if (keyColumn !== undefined)
    return { ...find({ ...grid, keyColumn }, maturityAxis, wanted.column), labels: [], dated: true };
  const { table, column } = find(grid, axis, wanted.column);
  // EIOPA's terms are years, and no heading says so.
  const isYears = wanted.published && perYearOf(table.keyName) === undefined;
  return { table: isYears ? { ...table, keyName: "years" } : table, column, labels: [] };
}

/** Days, if a heading says so and no other heading is of terms. */
export function axisOf({ rows, keyColumn }: Grid, axis: Axis = termAxis): Axis {
  const isKey = (cell: Cell): boolean =>
    typeof keyColumn === "string" ? isNamed(cell, keyColumn) : dayAxis.name.test(String(cell));
  const headings = rows
    .slice(0, TOP)
    .flatMap((row, at) =>
      row.cells.flatMap((cell, column) =>
        isKey(cell) && row.cells.length > 1 ? `${cell} ${cellAt(rows[at + 1] ?? row, column)}` : [],
      ),
    );
  const inDays = headings.filter((heading) => (perYearOf(heading) ?? 0) > 250);
  return inDays.length > 0 && (inDays.length === headings.length || axis.name.test(inDays[0])) ? dayAxis : axis;
}

/** The column of dates that is headed as maturities, or else a lone one that runs on for a year past the valuation date. */
function maturityColumn({ rows, keyColumn }: Grid, valuationDate?: string): string | number | undefined {
  const across = rows
    .slice(0, TOP)
    .map(filledCells)
    .find(([name, next = ""]) => MATURITY.test(String(name)) && /date/i.test(String(name)) && isDate(next));
  if (across) return keyColumn ?? String(across[0]);
  const start = rows.findIndex(({ cells }) => cells.some(isNumber) && cells.some(isDate));
  if (start < 0) return undefined;
  if (keyColumn !== undefined) return keyColumn;
  const dates = rows[start].cells.flatMap((cell, at) => (isDate(cell) ? at : []));
  const top = rows.slice(Math.max(0, start - 3), start);
  const headed = dates.find((at) => top.some((row) => MATURITY.test(String(cellAt(row, at)))));
  if (headed !== undefined) return headed + 1;
  const years = rows
    .slice(start)
    .flatMap((row) =>
      isDate(cellAt(row, dates[0])) ? Number(/(19|2[01])\d\d/.exec(String(row.cells[dates[0]]))?.[0]) : [],
    );
  const today = Number(valuationDate?.slice(0, 4));
  return dates.length === 1 && years.every((year) => year >= today) && years.some((year) => year > today + 1)
    ? dates[0] + 1
    : undefined;
}
