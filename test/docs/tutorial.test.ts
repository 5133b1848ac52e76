/** @module-tag slow */
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { describeShared, scratch, shared } from "../support/files.js";
import { usersFolder } from "../support/manual.js";
import { DOWNLOADS, followTutorial } from "../support/tutorial.js";

describeShared("the tutorial", () => {
  test("goes from the Bank of England's own download to the trustees' page, with no warning", {
    timeout: 600_000,
  }, () => {
    const folder = scratch();
    for (const name of DOWNLOADS) cpSync(shared(`data/boe/2025/${name}`), join(folder, name));
    followTutorial(folder, join(usersFolder().cwd, "node_modules/.bin"));
    expect(readFileSync(join(folder, "outputs/scheme/trustees.html"), "utf8")).toContain(
      `${DOWNLOADS[0]}, dated 9 October 2025`,
    );
  });
});
