import * as z from "zod";

/** The name of an equity or a layer, which begins the names of its columns. */
export const columnPrefix = z
  .string()
  .regex(/^[a-z0-9_]{1,64}$/, "a name is up to 64 lower-case letters, digits and _, such as uk_equity");

/** Words for a page, which must leave room for the rest of it. */
export function pageText(most: number): z.ZodType<string, string> {
  return z
    .string({ error: "expected text. Put it in double quotes" })
    .trim()
    .min(1, "this is empty. Give some text, or remove it")
    .max(most, `this is over the limit of ${most} characters. Shorten it`);
}

export const label = pageText(60).optional().describe("What the reports call it. Default: its name.");

/** A credit grade, such as `AA-`. */
export const grade = z
  .string()
  .regex(/^[A-Za-z0-9][A-Za-z0-9 _/+-]{0,31}$/, "a grade is letters and digits, and may end in + or -, such as AA-");

/** A grade as it reads in a column's name: `AA-` reads `aa_minus`. */
export function gradeLabel(name: string): string {
  return name
    .toLowerCase()
    .replace(/-$/, " minus")
    .replaceAll("+", " plus ")
    .trim()
    .replace(/[^a-z0-9]+/g, "_");
}

/** The asset that an `_index` column stands for. */
export function assetOf(column: string): string {
  return column.replace(/_index$/, "");
}
