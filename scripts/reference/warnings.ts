import { NOTICE_CODES } from "../../src/base/notices.js";
import { code, table } from "../markdown.js";

/** The codes of a config's warnings. */
export function warningsReference(): string {
  const rows = Object.entries(NOTICE_CODES)
    .sort(([one], [other]) => (one < other ? -1 : 1))
    .map(([name, meaning]) => [code(name), meaning]);
  return [
    "A config can [accept a warning](../config.md#accepting-a-warning) by its code.",
    table(["code", "means"], rows),
  ].join("\n\n");
}
