import { creditModels } from "../../src/calculator/models.js";
import { code, plain, sentence, table } from "../markdown.js";

/** Each model's source and keys, as `almgen credit MODEL --help` gives them. */
export function creditModelsReference(): string {
  return creditModels
    .flatMap(({ name, summary, source, keys }) => [
      `## ${name}`,
      sentence(`${summary} (${source})`),
      table(
        ["key", "required", "meaning"],
        keys.map((key) => [code(key.name), key.required ? "yes" : "", plain(key.meaning)]),
      ),
    ])
    .join("\n\n");
}
