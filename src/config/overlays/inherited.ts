import { sentence } from "../../base/format.js";
import { dotted } from "../../base/schema-problems.js";
import { checkSettings } from "../check-settings.js";
import type { PlacedProblem } from "../config-error.js";
import { find, type Mapping, replaced, type Tree } from "../tree.js";
import { type Edit, entriesInWords } from "./history.js";

/** Each may need the config to be checked again. */
const MOST_EXPLAINED = 20;

/**
 * Adds what was inherited, and from where, to each problem that may have come of two files' mappings merging.
 * @param checked the tree that the schema was given, if the problems are the schema's.
 */
export function withInheritance(
  problems: readonly PlacedProblem[],
  tree: Tree,
  history: readonly Edit[],
  checked?: Tree,
): PlacedProblem[] {
  // The flags count as one writer.
  const turnOf = ({ place }: Tree): number => {
    const turn = history.findLastIndex((edit) => !edit.flag && edit.tree.place.source === place.source);
    return turn < 0 ? history.length : turn;
  };
  return problems.map((problem, at) => {
    const faulty = find(tree, problem.key);
    const key = faulty?.kind === "mapping" && !isUnknown(problem) ? problem.key : problem.key.slice(0, -1);
    const mapping = find(tree, key);
    if (at >= MOST_EXPLAINED || !faulty || key.length === 0 || mapping?.kind !== "mapping") return problem;
    const last = [...mapping.entries.values()].reduce((latest, each) => Math.max(latest, turnOf(each)), 0);
    const inherited = [...mapping.entries].filter(([, value]) => turnOf(value) < last);
    if (inherited.length === 0) return problem;

    const isStray = isUnknown(problem) && turnOf(faulty) < last;
    const isBesideFile = isUnknown(problem) && inherited.some(([name]) => name === "file");
    const alone = [...mapping.entries].filter(([name, value]) => name === "type" || turnOf(value) === turnOf(faulty));
    const ofMerging =
      faulty === mapping ||
      isStray ||
      isBesideFile ||
      (checked && vanishesWith(problem, checked, { ...mapping, entries: new Map(alone) }));
    if (!ofMerging) return problem;
    const example = isStray ? problem.key.at(-1) : inherited[0][0];
    const message =
      `${sentence(problem.message)} Mappings merge, so ${dotted(key)} has inherited ` +
      `${entriesInWords(inherited)}. To drop a key, set it to null, as in ${example}: null`;
    return { ...problem, message };
  });
}

function isUnknown({ message }: PlacedProblem): boolean {
  return message.startsWith("unknown key");
}

/** Whether a key has no such problem once the mapping that holds it is this one. */
function vanishesWith({ key, message }: PlacedProblem, tree: Tree, mapping: Mapping): boolean {
  const { problems } = checkSettings(replaced(tree, key.slice(0, -1), mapping));
  return !problems.some((each) => dotted(each.key) === dotted(key) && each.message.startsWith(message.split(". ")[0]));
}
