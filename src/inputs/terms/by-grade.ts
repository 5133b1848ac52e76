import { InputError } from "../../base/errors.js";
import { isDate } from "../cells/dates.js";
import { gradeIn } from "../cells/grades.js";
import { isSummary } from "../cells/headings.js";
import { isMissing, isNumber } from "../cells/numbers.js";
import { chooseColumn } from "../choose.js";
import type { KeyedTable, TableColumn } from "../tables/keyed-table.js";
import type { TermSeries } from "./series.js";

/**
 * A series for each grade, whether grades head the columns or have a column of their own. Totals and averages are
 * left out, with a warning.
 *
 * @param heading picks the values, from a long table with several columns of numbers.
 */
export function seriesByGrade(
  table: KeyedTable,
  columns: readonly TableColumn[],
  heading: RegExp,
  warnings: string[],
): [string, TermSeries][] {
  const all = everySeries(table, columns, heading);
  const grades = all.filter(([name]) => !isSummary(name));
  if (grades.length === 0 || grades.length === all.length) return all;
  const names = all.flatMap(([name]) => (isSummary(name) ? `"${name}"` : [])).join(", ");
  warnings.push(`${table.place}: a total or an average is no grade, so these were left out: ${names}.`);
  return grades;
}

function everySeries(table: KeyedTable, columns: readonly TableColumn[], heading: RegExp): [string, TermSeries][] {
  const isText = ({ cells }: TableColumn): boolean =>
    cells.every((cell) => !isNumber(cell) && !isMissing(cell) && !isDate(cell));
  const isGrades = (column: TableColumn): boolean =>
    /^(credit[ _])?(grade|rating)s?$/i.test(column.name) || (isText(column) && /grade|rating/i.test(column.name));
  const labels = table.columns.find(isGrades) ?? (columns.length === 1 ? table.columns.find(isText) : undefined);
  if (labels) {
    const values = columns.filter((column) => column !== labels);
    const headed = values.filter(({ name }) => heading.test(name));
    const column = chooseColumn(table, headed.length > 0 ? headed : values);
    const byGrade = new Map<string, number[]>();
    let grade = "";
    for (const [row, cell] of labels.cells.entries()) {
      // A grade may be written once, beside the first of its rows.
      grade = gradeIn(cell) || grade;
      if (grade === "")
        throw new InputError(`${table.where(row, labels)}: this row needs a grade, such as AA`, ["file"]);
      const rows = byGrade.get(grade) ?? [];
      byGrade.set(grade, rows);
      rows.push(row);
    }
    return [...byGrade].map(([name, rows]) => [name, { column, rows }]);
  }
  const rows = table.keys.map((_, row) => row);
  const grades = columns.map(({ name }) => gradeIn(name));
  const faulty = grades.findIndex(
    (grade, at) => /^(|spreads?|rate|value)$/i.test(grade) || isDate(grade) || grades.indexOf(grade) < at,
  );
  if (faulty < 0 && grades.length > 0) return columns.map((column, at) => [grades[at], { column, rows }]);
  throw new InputError(
    `${table.where(0, columns[faulty])}: these figures need a grade of their own for a heading, such as AA`,
    ["file"],
  );
}
