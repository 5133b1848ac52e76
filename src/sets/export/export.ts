import { basename, dirname } from "node:path";
import { InputError } from "../../base/errors.js";
import { suggest } from "../../base/suggest.js";
import { assetNames, chooseAssets, chooseColumns, isKey } from "../choose-columns.js";
import { SET_FILES } from "../format.js";
import { horizonRow } from "../horizon.js";
import { realPlace } from "../publish/publish.js";
import { checkFileDestination, type Pieces, publishFile } from "../publish/publish-file.js";
import { checkIntegrity, type ScenarioSet } from "../read.js";
import { streamReturns } from "../returns.js";
import { optimiserWarnings, setWarnings } from "../warnings.js";
import { csvPieces, returnsPieces, widePieces } from "./csv.js";
import { COMPOUNDINGS, checkEnding, EXPORT_FORMATS, type ExportFormat } from "./formats.js";
import { momentsPieces } from "./moments-file.js";
import { parquetPieces } from "./parquet.js";
import { type Restatement, restate } from "./restate.js";
import { checkWorkbookSize, workbookPieces } from "./workbook.js";

export interface ExportOptions extends Restatement {
  readonly to: ExportFormat;
  /** The file to write. */
  readonly out: string;
  /** Names or globs. The default is every column, or for `returns` and `moments` every asset. */
  readonly columns?: readonly string[];
  /** Years. Required for `returns` and `moments`, and refused for the rest. */
  readonly horizon?: number;
  /** Replace a file that is there. */
  readonly force?: boolean;
  readonly signal?: AbortSignal;
}

export interface ExportResult {
  readonly file: string;
  readonly format: ExportFormat;
  readonly bytes: number;
  readonly scenarios: number;
  /** The columns, sheets or assets that were written. */
  readonly columns: string[];
  /** Those of them that `returns` or `compounding` changed. */
  readonly restated: string[];
  readonly warnings: string[];
}

/** Checks the options, and then opens the set and writes it in another format. */
export async function writeExport(open: () => Promise<ScenarioSet>, options: ExportOptions): Promise<ExportResult> {
  const { to, out, compounding, force = false, signal } = options;
  if (!EXPORT_FORMATS.includes(to)) throw new InputError(`There is no format ${to}. ${suggest(to, EXPORT_FORMATS)}`);
  if (compounding !== undefined && !COMPOUNDINGS.includes(compounding)) {
    throw new InputError(`--compounding is ${COMPOUNDINGS.join(" or ")}, not ${compounding}.`);
  }
  const set = await open();
  const { pieces, columns, restated, warnings } =
    to === "returns" || to === "moments" ? toHorizon(set, options) : wholePaths(set, to, options);
  checkSparesSet(set.folder, out);
  checkEnding(out, to);
  checkFileDestination(out, force);
  await checkIntegrity(set, signal);
  const bytes = await publishFile(out, { force, signal }, pieces);
  const { scenarios } = set.manifest.shape;
  return { file: out, format: to, bytes, scenarios, columns, restated, warnings: [...setWarnings(set), ...warnings] };
}

/** No row is read until `pieces` is, and only then are the warnings all there. */
interface Content extends Pick<ExportResult, "columns" | "restated"> {
  readonly pieces: Pieces;
  readonly warnings: Iterable<string>;
}

const WRITERS = { csv: csvPieces, wide: widePieces, parquet: parquetPieces, xlsx: workbookPieces };

function wholePaths(set: ScenarioSet, to: keyof typeof WRITERS, options: ExportOptions): Content {
  const { columns, horizon } = options;
  if (horizon !== undefined) {
    throw new InputError(`--horizon is for returns and moments: ${to} holds every row. Leave it out.`);
  }
  const series = chooseColumns(set, columns).filter((column) => !isKey(column));
  if (to === "xlsx") checkWorkbookSize(set, series);
  if (to === "wide" && series.length === 0) {
    throw new InputError("--to wide has a row for each series, and none was chosen. Name one in --columns.");
  }
  const keys = to === "xlsx" || to === "wide" ? [] : set.columns.filter(isKey);
  const { set: view, restated, warnings } = restate(set, [...keys, ...series], options);
  return { pieces: WRITERS[to](view, view.columns), columns: view.columns.map(({ name }) => name), restated, warnings };
}

function toHorizon(set: ScenarioSet, options: ExportOptions): Content {
  const { to, out, columns, horizon } = options;
  if (horizon === undefined) throw new InputError(`--to ${to} needs a horizon in years. Add one, as in --horizon 1.`);
  const row = horizonRow(set, horizon);
  const assets = chooseAssets(set, columns);
  const names = assetNames(assets);
  const returns = streamReturns(set, assets, row);
  const about = { horizon: set.times[row], scenarios: set.manifest.shape.scenarios, assets: names };
  const pieces = to === "returns" ? returnsPieces(names, returns) : momentsPieces(about, returns, /\.csv$/i.test(out));
  const idle = (["returns", "compounding"] as const)
    .filter((flag) => options[flag])
    .map((flag) => `--${flag} changes nothing, as --to ${to} is of simple returns from time 0 to the horizon.`);
  return { pieces, columns: names, restated: [], warnings: [...optimiserWarnings(set, assets), ...idle] };
}

function checkSparesSet(folder: string, out: string): void {
  const target = realPlace(out);
  const name = basename(target).toLowerCase();
  if (dirname(target) === realPlace(folder) && SET_FILES.some((own) => own === name)) {
    throw new InputError(`${out} is one of the set's own files. Choose another file with --out.`);
  }
}
