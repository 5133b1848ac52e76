import { lstatSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { explainSystemError, InputError } from "../base/errors.js";
import { jsonSchema } from "../config/json-schema.js";
import { SCHEMA_FILE, STARTER } from "../config/starter.js";
import { makeFolders } from "../sets/publish/disk.js";

/** Writes almgen.yaml, a starter that runs, and its JSON Schema, and gives their paths. It replaces no config. */
export function init(folder = "."): { config: string; schema: string } {
  const [config, schema] = [join(folder, "almgen.yaml"), join(folder, SCHEMA_FILE)];
  try {
    makeFolders(folder);
    if (lstatSync(config, { throwIfNoEntry: false })) {
      throw new InputError(`${config} is already there, and was left as it is. Move it, or name another folder.`);
    }
    writeFileSync(schema, `${JSON.stringify(jsonSchema(), null, 2)}\n`);
    writeFileSync(config, STARTER, { flag: "wx" });
  } catch (error) {
    throw explainSystemError(error, `write ${config}`);
  }
  return { config, schema };
}
