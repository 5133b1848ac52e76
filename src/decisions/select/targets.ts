import type { Column, ColumnKind } from "../../base/columns.js";
import { InputError } from "../../base/errors.js";
import { count } from "../../base/format.js";
import { chooseColumns, isKey } from "../../sets/choose-columns.js";
import { horizonRowIn } from "../../sets/horizon.js";
import type { ScenarioSet } from "../../sets/read.js";
import type { SelectOptions } from "./select.js";

/** What is to be matched: each of these columns at each of these rows. */
export interface Targets {
  readonly columns: string[];
  readonly rows: number[];
  readonly unmatched: string[];
  readonly warnings: string[];
}

const DEFAULT_YEARS = [1, 5, 10, 20];
/** What a downstream model takes as its market. */
const MARKET: readonly ColumnKind[] = [
  "deflator",
  "index",
  "spot",
  "real-spot",
  "foreign-spot",
  "price-level",
  "level",
  "spread",
];
/** Columns times horizons: at most, and unless columns are named. */
const MAX_SERIES = 500;
const DEFAULT_SERIES = 300;
/** Scenarios times horizons. One column's take 160 MB. */
const MAX_VALUES = 20e6;

export function chooseTargets(set: ScenarioSet, options: Pick<SelectOptions, "columns" | "horizons">): Targets {
  const rows = chooseRows(set, options.horizons);
  const series = set.columns.filter((column) => !isKey(column));
  const wanted = options.columns ? chooseColumns(set, options.columns).filter((each) => !isKey(each)) : usual(series);
  if (wanted.length === 0) {
    throw new InputError("There is nothing to match: scenario, step and time are not series. Name some in --columns.");
  }
  const room = options.columns ? wanted.length : Math.max(1, Math.floor(DEFAULT_SERIES / rows.length));
  const columns = wanted.slice(0, room).map(({ name }) => name);
  if (columns.length * rows.length > MAX_SERIES) {
    throw new InputError(
      `Columns times horizons come to ${count(columns.length * rows.length)}, over the limit of ${MAX_SERIES}. ` +
        "Give fewer --columns or --horizons.",
    );
  }
  const values = set.manifest.shape.scenarios * rows.length;
  if (values > MAX_VALUES) {
    throw new InputError(
      `Scenarios times horizons come to ${count(values)}, over the limit of ${count(MAX_VALUES)}. ` +
        "Give fewer --horizons, or select from a smaller set.",
    );
  }
  const tooMany = `Only the first ${columns.length} of the ${count(wanted.length)} usual columns are matched. Name those that matter in --columns.`;
  return {
    columns,
    rows,
    unmatched: series.map(({ name }) => name).filter((name) => !columns.includes(name)),
    warnings: columns.length < wanted.length ? [tooMany] : [],
  };
}

/** The market, and the scheme's figures by which a model of it would be checked. Failing those, whatever there is. */
function usual(series: readonly Column[]): readonly Column[] {
  const found = series.filter(({ kind, name }) => MARKET.includes(kind) || /_(value|funding_level)$/.test(name));
  return found.length > 0 ? found : series;
}

function chooseRows({ times, folder }: ScenarioSet, horizons: readonly number[] | undefined): number[] {
  if (horizons?.length === 0) throw new InputError("--horizons names nothing. Give years, as in 1,5,10,20.");
  const rows = horizons?.map((horizon) => horizonRowIn(`The set ${folder}`, times, horizon, "--horizons")) ?? [
    ...DEFAULT_YEARS.map((years) => times.findIndex((time) => time >= years)).filter((row) => row > 0),
    times.length - 1,
  ];
  return [...new Set(rows)].sort((one, other) => one - other);
}
