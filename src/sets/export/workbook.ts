import type { Column } from "../../base/columns.js";
import { InputError } from "../../base/errors.js";
import { count } from "../../base/format.js";
import type { Pieces } from "../publish/publish-file.js";
import type { ScenarioSet } from "../read.js";
import { aboutRows } from "./about.js";
import { RETURN_UNIT } from "./restate.js";
import { type NumberFormat, type Row, type Sheet, workbookEntries } from "./workbook-xml.js";
import { zipPieces } from "./zip.js";

const EXCEL = { rows: 1_048_576, columns: 16_384, nameLength: 31 };
/** These keep a sheet's XML, and the zip file, under 4 GiB. */
const MAX_SHEET_CELLS = 75e6;
const MAX_CELLS = 200e6;

/** A sheet for each series, with a row for each scenario and a column for each time, and a last sheet that lists them. */
export function workbookPieces(set: ScenarioSet, series: readonly Column[]): Pieces {
  const names = sheetNames(series);
  const size = { height: set.manifest.shape.scenarios + 1, width: set.times.length + 1 };
  const sheets = series.map((column, at): Sheet => {
    const format = formatOf(column);
    const columnWidth = format === "money" ? 22 : 14;
    return { name: names[at], ...size, format, columnWidth, rows: seriesRows(set, column.name) };
  });
  return zipPieces(workbookEntries([...sheets, aboutSheet(set, series, names)]));
}

export function checkWorkbookSize({ manifest, times }: ScenarioSet, series: readonly Column[]): void {
  const { scenarios } = manifest.shape;
  const cells = scenarios * times.length;
  const refuse = (problem: string, remedy: string): never => {
    throw new InputError(`${problem}. Export to parquet or csv, or ${remedy}.`);
  };
  if (series.length === 0)
    refuse("A workbook has a sheet for each series, and none was chosen", "name one in --columns");
  if (scenarios >= EXCEL.rows) {
    const limit = `Excel's limit is ${count(EXCEL.rows)} rows`;
    refuse(`${limit}, and ${count(scenarios)} scenarios and a heading need more`, "run fewer scenarios");
  }
  if (times.length >= EXCEL.columns) {
    const limit = `Excel's limit is ${count(EXCEL.columns)} columns`;
    refuse(`${limit}, and ${count(times.length)} times and a heading need more`, "run with a larger output.every");
  }
  if (cells > MAX_SHEET_CELLS) {
    refuse(`A sheet would have ${count(cells)} cells, and the limit is ${count(MAX_SHEET_CELLS)}`, "run a smaller set");
  }
  if (cells * series.length > MAX_CELLS) {
    const size = `The workbook would have ${count(cells * series.length)} cells`;
    refuse(`${size}, and the limit is ${count(MAX_CELLS)}`, "choose fewer --columns");
  }
}

function formatOf({ kind, unit }: Column): NumberFormat {
  if (unit.startsWith("money")) return "money";
  if (unit === RETURN_UNIT || /^(decimal|fraction|log return)/.test(unit)) return "percent";
  return ["deflator", "index", "price-level", "level"].includes(kind) ? "level" : "general";
}

async function* seriesRows(set: ScenarioSet, name: string): AsyncIterable<Row[]> {
  yield [["scenario", ...set.times]];
  for await (const { firstScenario, scenarios, rowsPerScenario, columns } of set.blocks({ columns: [name] })) {
    yield Array.from({ length: scenarios }, (_, scenario) => {
      const row = new Float64Array(1 + rowsPerScenario);
      row[0] = firstScenario + scenario;
      row.set(columns[name].subarray(scenario * rowsPerScenario, (scenario + 1) * rowsPerScenario), 1);
      return row;
    });
  }
}

function aboutSheet(set: ScenarioSet, series: readonly Column[], names: readonly string[]): Sheet {
  const rows = [
    ["sheet", "column", "unit", "description"],
    ...series.map(({ name, unit, description }, at) => [names[at], name, unit, description]),
    [],
    ...aboutRows(set),
  ];
  return { name: "About", height: rows.length, width: 4, format: "general", columnWidth: 34, rows: [rows] };
}

/** A long name loses its middle, since both its layer and its ending matter. Its place in the list keeps it unique. */
function sheetNames(series: readonly Column[]): string[] {
  return series.map(({ name }, at) => {
    if (name.length <= EXCEL.nameLength) return name;
    const start = `${name.slice(0, 9)}~${at + 1}~`;
    return start + name.slice(start.length - EXCEL.nameLength);
  });
}
