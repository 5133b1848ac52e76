import { InputError, type KeyPath } from "../base/errors.js";
import { dotted } from "../base/schema-problems.js";
import type { TableKind } from "../base/tables.js";
import type { InputFiles } from "../inputs/files/input-files.js";
import { LAYER_TYPES } from "../layers/types.js";
import { locate, type PlacedNotice, type PlacedProblem } from "./config-error.js";
import { CURVES, valuationDate } from "./schema.js";
import { find, fromPlain, keysLike, namesIn, replaced, type Tree, toPlain } from "./tree.js";

export interface Inlined {
  readonly tree: Tree;
  /** What was read from each file, by the key that named it. */
  readonly understood: Record<string, string>;
  readonly problems: PlacedProblem[];
  readonly warnings: PlacedNotice[];
  /** The keys whose files could not be read. */
  readonly unread: KeyPath[];
}

/** Puts each file's numbers where it was named, as if they had been typed there. */
export async function inlineTables(given: Tree, files: InputFiles): Promise<Inlined> {
  const found: Omit<Inlined, "tree"> = { understood: {}, problems: [], warnings: [], unread: [] };
  const dated = find(given, ["valuationDate"]);
  const date = valuationDate.safeParse(dated && toPlain(dated)).data;
  let tree = given;
  const curves = CURVES.flatMap(({ key, kind }) => keysLike(given, key).map((key) => ({ key, kind })));
  for (const { key, kind } of [...curves, ...layerTables(given)]) {
    const [request, file] = [find(given, key), find(given, [...key, "file"])];
    if (!request || !file) continue;
    const { readFileTable } = await import("../inputs/file-tables.js");
    try {
      const { directory } = file.place;
      const table = await readFileTable(kind, toPlain(request), { files, directory, valuationDate: date });
      tree = replaced(tree, key, fromPlain(table.inline, file.place));
      found.understood[dotted(key)] = table.understood;
      for (const message of table.warnings) found.warnings.push({ code: "data-file", place: file.place, key, message });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      found.problems.push(...locate(given, [{ key: [...key, ...error.key], message: error.message }]));
      found.unread.push(key);
    }
  }
  return { ...found, tree };
}

function layerTables(tree: Tree): { key: KeyPath; kind: TableKind }[] {
  return namesIn(tree, ["layers"]).flatMap((name) => {
    const type = find(tree, ["layers", name, "type"]);
    const { tables = {} } = LAYER_TYPES.find((each) => type?.kind === "scalar" && each.type === type.value) ?? {};
    return Object.entries(tables).flatMap(([pattern, kind]) =>
      keysLike(tree, pattern.split("."), ["layers", name]).map((key) => ({ key, kind })),
    );
  });
}
