import type { Column } from "../../base/columns.js";
import { gradeLabel } from "../../base/names.js";
import { termLabel } from "../../base/terms.js";

/** Which of a layer's bonds a column is about. */
export interface BondName {
  readonly term: number;
  readonly grade?: string;
  /** What its columns begin with: empty for a layer's only bond, or else as `aa_10y_`. */
  readonly stem: string;
}

/** The name of a layer's only bond. */
export function onlyBond(term: number): BondName {
  return { term, stem: "" };
}

/** The name of one bond among several. */
export function bondName(term: number, grade?: string): BondName {
  return { term, grade, stem: `${grade === undefined ? "" : `${gradeLabel(grade)}_`}${termLabel(term)}_` };
}

/** The asset that a bond of this layer is known as. */
export function assetName(layer: string, { stem }: BondName): string {
  return `${layer}_${stem}`.slice(0, -1);
}

/** @param what follows the grade and term, as in "AA 10y bonds of constant spread". */
export function indexColumn(bond: BondName, what: string): Column {
  return column(bond, "index", "index", "from 1", `Total return on ${inWords(bond)} ${what}`);
}

export function spreadColumn(bond: BondName, detail = ""): Column {
  const description = `Spread of ${inWords(bond)} bonds over the gilt of the same term${detail}`;
  return column(bond, "spread", "spread", "decimal a year, continuously compounded", description);
}

export function lossColumn(bond: BondName): Column {
  const description =
    `Net loss on ${inWords(bond)} bonds since the row before: what their spread and its change should have earned ` +
    "over the gilt, less what they did earn. Negative for a gain";
  const storedDescription = `What downgrades and defaults cost ${inWords(bond)} bonds since the row before`;
  return { ...column(bond, "loss", "flow", "log return", description), storedDescription };
}

function column(bond: BondName, ending: string, kind: Column["kind"], unit: string, description: string): Column {
  return { name: bond.stem + ending, kind, unit, description, term: bond.term, grade: bond.grade };
}

function inWords({ term, grade }: BondName): string {
  return grade === undefined ? termLabel(term) : `${grade} ${termLabel(term)}`;
}
