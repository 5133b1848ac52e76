import type * as z from "zod";
import { InputError } from "../base/errors.js";
import { percent, type Rate, rate } from "../base/quantities.js";
import { checkSchema } from "../base/schema-problems.js";

export function readConfidence(confidence: Rate): number {
  const level = readRate("--confidence", rate({ above: 0, below: 1, slip: 1 }), confidence);
  if (level >= 0.5) return level;
  const advice = `For the worst ${percent(level)} of scenarios, give ${percent(1 - level)}`;
  throw new InputError(`--confidence must be at least 50%, not ${percent(level)}. ${advice}.`);
}

export function readRate(flag: string, schema: z.ZodType<number, Rate>, written: Rate): number {
  const checked = checkSchema(schema, written);
  if (checked.ok) return checked.value;
  throw new InputError(`${flag}: ${checked.problems[0].message}.`);
}
