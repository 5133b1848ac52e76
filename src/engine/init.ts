import { lstatSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { explainSystemError, InputError } from "../base/errors.js";
import { jsonSchema } from "../config/json-schema.js";
import { SCHEMA_FILE, STARTER } from "../config/starter.js";
import { makeFolders } from "../sets/publish/disk.js";
import { briefly } from "../sets/publish/patience.js";
import { checkWindowsPath } from "../sets/publish/windows-names.js";

/** Writes almgen.yaml, a starter that runs, and its JSON Schema, and gives their paths. It replaces no config. */
export function init(folder = "."): { config: string; schema: string } {
  const [config, schema] = [join(folder, "almgen.yaml"), join(folder, SCHEMA_FILE)];
  checkWindowsPath(folder, "Choose another");
  try {
    makeFolders(folder);
    if (lstatSync(config, { throwIfNoEntry: false })) {
      throw new InputError(`${config} is already there, and was left as it is. Move it, or name another folder.`);
    }
    write(schema, `${JSON.stringify(jsonSchema(), null, 2)}\n`, "w");
    write(config, STARTER, "wx");
  } catch (error) {
    throw explainSystemError(error, `write ${config}`);
  }
  return { config, schema };
}

function write(path: string, text: string, flag: string): void {
  try {
    briefly(() => writeFileSync(path, text, { flag }));
  } catch (error) {
    throw explainSystemError(error, `write ${path}`);
  }
}
