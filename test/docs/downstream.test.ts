import { readFileSync } from "node:fs";
import { join } from "node:path";
import { tableFromIPC } from "@uwdata/flechette";
import { beforeAll, describe, expect, test } from "vitest";
import { blocksOf, PAGES, usersFolder } from "../support/manual.js";
import { type Language, runReader, testWithReader } from "../support/readers.js";

/** The manual's examples in users' own tools, on whichever page, each with the block that follows it. */
const examples = PAGES.flatMap((page) =>
  blocksOf(page).flatMap(({ language, text }, at, blocks) =>
    ["python", "r", "sql"].includes(language)
      ? { page, language: language as Language, text, next: blocks[at + 1] }
      : [],
  ),
);
const decimalsIn = (printed: string) => printed.match(/-?\d+\.\d+/g)?.map(Number) ?? [];

test("the manual has the examples that need no optional library", () => {
  const wanted = [/read\.csv/, /FROM 'demo\.parquet'/, /read_csv\("returns\.csv"\)/, /read_csv\("demo\.csv"\)/];
  expect(wanted.filter((sign) => !examples.some(({ text }) => sign.test(text)))).toEqual([]);
});

describe.each([...new Set(examples.map(({ page }) => page))])("the examples of using a set, in %s", (page) => {
  const { cwd, shell } = usersFolder();
  beforeAll(() => {
    for (const { language, options, text } of blocksOf(page))
      if (language === "sh" && !options.includes("norun")) shell(text);
  });

  for (const [at, { language, text, next }] of examples.filter((each) => each.page === page).entries()) {
    const example = (does: string, body: () => void) =>
      testWithReader(language, text, `example ${at + 1}, in ${language}, ${does}`, body);

    if (text.includes("spot_10y")) {
      example("finds the mean yield", () => {
        const set = tableFromIPC(readFileSync(join(cwd, "outputs/demo/scenarios.arrow")));
        const { time, spot_10y } = set.select(["time", "spot_10y"]).toColumns();
        const yields = Array.from<number>(spot_10y).filter((_, row) => time[row] === 5);
        const mean = yields.reduce((total, value) => total + value) / yields.length;
        // Polars prints six decimals.
        expect(decimalsIn(runReader(language, text, cwd))).toEqual([expect.closeTo(mean, 6)]);
      });
    } else if (text.includes("returns.csv")) {
      example("has the moments that export gives", () => {
        const printed = runReader(language, `${text}print(means.uk, covariances.uk.gilts)`, cwd);
        const { means, covariances } = JSON.parse(readFileSync(join(cwd, "moments.json"), "utf8"));
        expect(printed.split(" ").map(Number)).toEqual([
          expect.closeTo(means.uk, 14),
          expect.closeTo(covariances.uk.gilts, 14),
        ]);
      });
    } else {
      example("prints what the page shows", () => expect(runReader(language, text, cwd)).toBe(next?.text));
    }
  }
});
