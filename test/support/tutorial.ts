import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect } from "vitest";
import writeXlsxFile from "write-excel-file/node";
import { blocksOf } from "./manual.js";

export const TUTORIAL = "docs/first-valuation.md";
export const DOWNLOADS = ["Nominal", "Real"].map((kind) => `GLC ${kind} daily data current month.xlsx`);

/** Workbooks laid out as the Bank of England's are, with made-up yields. */
export async function standInForDownloads(folder: string) {
  const curves = [
    ["UK nominal spot curve", 3.9, 4.2, 4.8, 5.4, 5.3],
    ["UK implied real spot curve", 0.7, 1.1, 1.7, 2.2, 2.1],
  ] as const;
  for (const [at, [title, ...yields]] of curves.entries()) {
    const day = { value: new Date("2025-10-09"), type: Date, format: "dd mmm yy" };
    const data = [[null, title], [], ["Maturity"], ["years:", 3, 5, 10, 20, 40], [day, ...yields]];
    writeFileSync(join(folder, DOWNLOADS[at]), await writeXlsxFile([{ sheet: "4. spot curve", data }]).toBuffer());
  }
}

/** Follows the page in a folder that has the downloads, with the command that is in `bin`. Nothing may warn. */
export function followTutorial(cwd: string, bin: string) {
  const env = { ...process.env, PATH: bin + delimiter + process.env.PATH };
  for (const { options, text } of blocksOf(TUTORIAL)) {
    const title = /title=(\S+)/.exec(options)?.[1];
    if (title) writeFileSync(join(cwd, title), text);
    else {
      const { status, stderr } = spawnSync("bash", ["-eo", "pipefail", "-c", text], { cwd, env, encoding: "utf8" });
      expect({ status, stderr }, text).toEqual({ status: 0, stderr: "" });
    }
  }
}
