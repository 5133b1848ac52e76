import { writeFileSync } from "node:fs";
import { GENERATED } from "./generated-docs.js";

for (const [page, text] of Object.entries(GENERATED)) writeFileSync(page, await text());
