import { InputError } from "../../base/errors.js";
import { gradeLabel } from "../../base/names.js";
import type { DecimalMark, Unit } from "../../base/notation.js";
import { valueAtTerm } from "../../base/terms.js";
import { rankOf } from "../../inputs/cells/grades.js";
import { readDefaultRates } from "../../inputs/defaults-file.js";
import type { InputFiles } from "../../inputs/files/input-files.js";
import { fromSource } from "../sources.js";
import type { DefaultTarget } from "./fit.js";
import type { Grade } from "./histories.js";

interface Request {
  readonly defaults?: string;
  readonly defaultsUnit?: Unit;
  readonly decimalMark?: DecimalMark;
}

/**
 * Each grade's default rate to its own term, or to the table's nearest horizon. A Merton bond defaults only when it is
 * due, so another horizon would need the spread of another term.
 */
export async function readDefaultTargets(
  files: InputFiles,
  { defaults, defaultsUnit: unit, decimalMark }: Request,
  grades: readonly Grade[],
): Promise<{ targets: DefaultTarget[]; understood: string[]; warnings: string[] }> {
  if (defaults === undefined) {
    if (unit) throw new InputError("--defaults-unit is the unit of --defaults. Give that too", ["defaults"]);
    return { targets: [], understood: [], warnings: [] };
  }
  const table = await fromSource(
    "defaults",
    defaults,
    // The table is read whole, so `file#name` names a sheet.
    async ({ file, sheet, column, ...at }) =>
      readDefaultRates(await files.books(file), { ...at, sheet: sheet ?? column, unit, decimalMark }),
    { unit: "--defaults-unit" },
  );
  const keyOf = (name: string): number | string => rankOf(name) ?? gradeLabel(name);
  const found = grades.map(({ grade }) => table.grades.find((each) => keyOf(each.grade) === keyOf(grade))?.rates);
  const targets = found.flatMap((rates, grade) => {
    if (!rates) return [];
    const term = Math.min(rates[rates.length - 1].term, Math.max(rates[0].term, grades[grade].term));
    return { grade, term, value: valueAtTerm(rates, term) };
  });
  const lacking = grades.flatMap(({ grade }, at) => (found[at] ? [] : grade)).join(", ");
  if (targets.length === 0) {
    const has = table.grades.map(({ grade }) => grade).join(", ");
    throw new InputError(`--defaults: the table has ${has}, and none of ${lacking}. Name them alike, with --grade`, [
      "defaults",
    ]);
  }
  const left = lacking ? [`the table of default rates has no ${lacking}, whose spreads alone are fitted.`] : [];
  return { targets, understood: [table.understood], warnings: [...table.warnings, ...left] };
}
