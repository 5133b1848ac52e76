import { InputError, type KeyPath } from "../base/errors.js";
import { sentence } from "../base/format.js";
import type { Notice } from "../base/notices.js";
import { dotted, type Problem } from "../base/schema-problems.js";
import { type Place, placeOf, type Tree } from "./tree.js";

const MOST_SHOWN = 100;

export interface PlacedProblem extends Problem {
  readonly place: Place;
}

/** A notice, at its file and line. */
export type PlacedNotice = PlacedProblem & Pick<Notice, "code">;

/** Refuses a YAML file, with all of its problems, each at its file and line. It does nothing if there are none. */
export function refuse(problems: readonly PlacedProblem[]): void {
  if (problems.length === 0) return;
  const sources = [...new Set(problems.map(({ place }) => place.source))];
  const sorted = problems.toSorted(
    ({ place: one }, { place: other }) =>
      sources.indexOf(one.source) - sources.indexOf(other.source) || (one.line ?? 0) - (other.line ?? 0),
  );
  const lines = [...new Set(sorted.map(inWords))];
  if (lines.length === 1) throw new InputError(lines[0], problems[0].key);
  const shown = lines.length > MOST_SHOWN ? [...lines.slice(0, MOST_SHOWN), "and more"] : lines;
  throw new InputError(`there are ${lines.length} problems.\n  ${shown.join("\n  ")}`, sorted[0].key);
}

export function refuseAt(place: Place, key: KeyPath, message: string): never {
  throw new InputError(inWords({ place, key, message }), key);
}

export function locate(tree: Tree, problems: readonly Problem[]): PlacedProblem[] {
  return problems.map((problem) => ({ ...problem, place: placeOf(tree, problem.key) }));
}

/** `file:line: key: message.` */
function inWords(problem: PlacedProblem): string {
  return `${whereIs(problem)}: ${sentence(problem.message)}`;
}

export function asNotice(placed: PlacedNotice): Notice {
  return { code: placed.code, key: placed.key, message: placed.message, where: whereIs(placed) };
}

function whereIs({ place, key }: PlacedProblem): string {
  const file = place.line === undefined ? place.source : `${place.source}:${place.line}`;
  return key.length > 0 ? `${file}: ${dotted(key)}` : file;
}
