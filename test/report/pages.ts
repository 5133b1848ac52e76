import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { expect } from "vitest";
import { run } from "../../src/engine/run.js";
import { type ReportOptions, report } from "../../src/report/report.js";
import { lastDigit } from "../../src/report/units.js";
import { scratch } from "../support/files.js";
import { ECONOMY, FIRM } from "../support/simulate.js";

/** Something for every section of the page. */
export const SCHEME = {
  ...ECONOMY,
  name: "base",
  scenarios: 1200,
  years: 12,
  layers: {
    gilts: { type: "gilt", term: 10 },
    bond: { type: "margrabe", spreads: { 5: "74bp" } },
    corporate: { type: "shadow-merton", firm: FIRM, regearing: 0.6, spreads: { AA: { 10: "90bp" } } },
    pensioners: { type: "liabilities", cashflows: { 3: 4e8, 15: 3e8 } },
    deferreds: { type: "liabilities", cashflows: { 20: 5e8 }, indexation: "prices" },
    growth: {
      type: "fund",
      liabilities: ["pensioners", "deferreds"],
      fundingLevel: "95%",
      allocation: { uk: "50%", gilts: "50%" },
    },
  },
};

export async function setOf(config: Record<string, unknown>, options: Parameters<typeof run>[1] = {}) {
  const out = join(scratch(), "set");
  await run(config, { out, threads: 1, ...options });
  return out;
}

export function configFile(config: Record<string, unknown>) {
  const file = join(scratch(), "config.yaml");
  writeFileSync(file, JSON.stringify(config));
  return file;
}

/** Reports on a set, and reads the page as a reader would. */
export async function pageOf(folder: string, against?: string, options: ReportOptions = {}) {
  const result = await report(folder, { against, ...options });
  const source = readFileSync(result.file, "utf8");
  const { document } = parseHTML(source);
  const all = (selector: string, within: ParentNode = document) => [...within.querySelectorAll(selector)];
  const words = (node: Element | null) => (node?.textContent ?? "").replace(/\s+/g, " ").trim();

  /** A table's cells, by the heading of the row and then of the column. `line` 1 is the other set's. */
  function table(caption: string, line = 0) {
    const found = all(".table").find((each) => words(each.querySelector("h3")) === caption);
    if (!found) throw new Error(`the page has no table "${caption}"`);
    const [, ...headings] = all("thead th", found).map(words);
    const rows = all("tbody", found).flatMap((body) =>
      found.querySelector(".matrix") ? all("tr", body) : all("tr", body)[line],
    );
    return Object.fromEntries(
      rows.map((row) => {
        const cell = (line === 0 ? row : row.parentElement).querySelector("th");
        const heading = words(cell).replace(/ about the same.*/, "");
        return [heading, Object.fromEntries(all("td", row).map((cell, at) => [headings[at], words(cell)]))];
      }),
    );
  }
  return { result, source, all, table, text: (selector: string) => all(selector).map(words).join(" ") };
}

const SUFFIXES = { "%": 0.01, bp: 1e-4, k: 1e3, m: 1e6, bn: 1e9, "": 1 };

/** A printed figure, and half of its last digit. */
export function readFigure(text: string) {
  const [, digits, decimals = "", suffix, side] =
    /^(?:roughly )?(−?\d+(?:\.(\d+))?)(%|bp|k|m|bn|)(?: (deficit|surplus))?$/.exec(text.replace("£", "")) ?? [];
  if (digits === undefined) throw new Error(`"${text}" is not a figure`);
  const unit = SUFFIXES[suffix];
  return {
    value: (side === "surplus" ? -1 : 1) * Number(digits.replace("−", "-")) * unit,
    within: (0.5001 * unit) / 10 ** decimals.length,
  };
}

/** Expects a printed figure to be an estimate, rounded at no finer and no coarser a digit than its error allows. */
export function expectShown(text: string, { value, standardError }: { value: number; standardError: number }) {
  if (/^(under|<)/.test(text)) return expect(value).toBeLessThan(readFigure(text.replace(/^(under |<)/, "")).value);
  if (/^(over|>)/.test(text)) return expect(value).toBeGreaterThan(readFigure(text.replace(/^(over |>)/, "")).value);
  const [printed, digit] = [readFigure(text), lastDigit(standardError)];
  const step = Math.abs(value) < 3 * digit || text.endsWith("%") ? digit / 2 : digit;
  const threeFigures = 10 ** Math.floor(Math.log10(Math.abs(value)) - 2);
  const label = `${text} for ${value} ± ${standardError}`;
  expect(Math.abs(printed.value - value), label).toBeLessThanOrEqual(
    Math.max(printed.within, 0.5001 * Math.max(digit, threeFigures)),
  );
  if (digit > 0 && Math.abs(value) >= digit)
    expect(printed.value / step, label).toBeCloseTo(Math.round(printed.value / step), 6);
}
