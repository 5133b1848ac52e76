import type { Cell } from "../files/grid.js";
import { withoutUnit } from "./headings.js";

/** A grade from its heading: `aa- spread (bp)` is `AA-`. Moody's `Baa1` keeps its case. */
export function gradeIn(heading: Cell): string {
  const name = withoutUnit(String(heading).replace(/^[*†‡]+ ?|(?<=.) ?[*†‡]+$/g, ""))
    .replace(/[−–]/g, "-")
    .replace(/^(spread|oas|from|to)[ _]|[ _](spreads?|oas|yields?)$/gi, "");
  return /^(a{1,3}|b{1,3}|c{1,3}|d|nr)[+-]?(\/c)?$/.test(name) ? name.toUpperCase() : name;
}

const SCALE = ["aaa", "aa", "a", "bbb|baa", "bb|ba", "b", "ccc|caa", "cc|ca", "c", "d|default", "nr"];

/** A grade's place on the agencies' scales, best first, if it is on one. */
export function rankOf(grade: string): number | undefined {
  const [, letters = "", notch] = /^([a-z]+)([+\-123]?)(?:[/-]c)?$/.exec(grade.toLowerCase()) ?? [];
  const step = SCALE.findIndex((names) => names.split("|").includes(letters));
  return step < 0 ? undefined : 3 * step + ({ "+": 0, 1: 0, "-": 2, 3: 2 }[notch] ?? 1);
}
