import { InputError } from "../../base/errors.js";
import { chooseBook, readFromSheet } from "../../inputs/choose.js";
import { type Grid, plainName } from "../../inputs/files/grid.js";
import { createInputFiles, type InputFiles } from "../../inputs/files/input-files.js";
import type { Matrix } from "../../numerics/cholesky.js";
import { fromSource } from "../sources.js";
import { type Base, isTaken } from "./base.js";
import { readCorrelationTable } from "./correlation-table.js";
import { marketBetas } from "./exposures.js";
import type { Problem, Target } from "./fit.js";
import type { ReturnKind } from "./headings.js";
import { chooseClasses, type Named, withNames } from "./labels.js";
import { type ClassRow, figuresOf, type ReturnsRequest, readReturnsTable } from "./returns-table.js";

export interface TablesRequest extends ReturnsRequest {
  readonly returns: string;
  readonly correlations: string;
  readonly assets?: readonly string[];
}

/** The chosen classes, as the two files have them. */
export interface Tables {
  readonly classes: readonly (ClassRow & Named & Target)[];
  readonly returnType: ReturnKind;
  readonly correlations: Matrix;
  readonly market: Problem["market"];
  readonly understood: readonly string[];
  readonly warnings: readonly string[];
}

/** Each needs a view, and the base's own must fit under the limit on those too. */
const MAX_CLASSES = 150;

export async function readTables(request: TablesRequest, base: Base): Promise<Tables> {
  const taken = (name: string): boolean => isTaken(base, name);
  const files = createInputFiles();
  const returns = await readSheet(
    files,
    ["returns", request.returns],
    (grid, column) => readReturnsTable(grid, { ...request, column }),
    ({ classes }) => classes.map(({ label, mean, volatility }) => [label, mean, volatility]),
  );
  const chosen = chooseClasses(withNames(returns.classes, taken), request.assets, taken);
  if (chosen.length > MAX_CLASSES) {
    const problem = `there are ${chosen.length} classes, and the limit is ${MAX_CLASSES}`;
    throw new InputError(`--returns: ${problem}. Choose some with --assets`, ["returns"]);
  }
  const figures = chosen.map(figuresOf);
  const labels = returns.classes.map(({ label }) => label);
  const needed = new Set(chosen.map(({ label }) => label));
  const { matrix, understood } = await readSheet(
    files,
    ["correlations", request.correlations],
    (grid) => readCorrelationTable(grid, labels, needed, request.decimalMark),
    (table) => table.matrix,
  );
  const places = chosen.map(({ label }) => labels.indexOf(label));
  const replaced = base.model.equities.find(
    ({ name, crashExposure }) => crashExposure > 0 && chosen.some((each) => each.name === name),
  );
  const anchor = replaced && places[chosen.findIndex(({ name }) => name === replaced.name)];
  const { betas, variance } = marketBetas(returns.classes, matrix, places, anchor);
  return {
    classes: chosen.map((each, at) => ({ ...each, ...figures[at], beta: betas[places[at]] })),
    returnType: returns.returnType,
    correlations: places.map((i) => places.map((j) => matrix[i][j] ?? Number.NaN)),
    market: { variance, crashExposure: replaced?.crashExposure ?? 1 },
    understood: [returns.understood, understood],
    warnings: returns.warnings,
  };
}

/** In `file#name`, the name is a sheet if the file has one so named, and otherwise the column of returns. */
function readSheet<T>(
  files: InputFiles,
  [option, written]: readonly ["returns" | "correlations", string],
  read: (grid: Grid, column?: string) => T,
  same: (table: T) => unknown,
): Promise<T> {
  return fromSource(option, written, async (at) => {
    const book = chooseBook(await files.books(at.file), at.member);
    const named = (await book.sheets()).some(({ name }) => plainName(name) === plainName(at.column ?? ""));
    const isSheet = at.sheet === undefined && (named || option === "correlations");
    const [sheet, column] = isSheet ? [at.column, undefined] : [at.sheet, at.column];
    try {
      return await readFromSheet(book, { ...at, sheet }, (grid) => read(grid, column), same);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.message.replace("Set sheet to", `Write ${at.file}#NAME, where NAME is`), error.key);
    }
  });
}
