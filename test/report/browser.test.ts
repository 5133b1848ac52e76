import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { chromiumPath, launchChromium } from "../../scripts/chromium.js";
import { run } from "../../src/engine/run.js";
import { report } from "../../src/report/report.js";
import { scratch } from "../support/files.js";
import { MANAGED, PLAN } from "../support/managed-fund.js";
import { SCHEME, setOf } from "./pages.js";

const NAME = `<b id="typed">R&D's "base" &amp; $& <!--`;
const SEED = `</title></style><i id="typed">seed</i>`;
const LONG = "a".repeat(64);
/** A4 less the page's margins, in CSS pixels. */
const PRINTED_WIDTH = 688;

const skipped = !chromiumPath && !process.env.ALMGEN_ALL_TESTS;
if (skipped) console.warn("Skipped, as there is no chromium on the PATH: the report in a browser");

let browser: Browser;
beforeAll(async () => {
  if (!skipped) browser = await launchChromium();
});
afterAll(() => browser?.close());

async function open(url: string, width: number) {
  const page = await browser.newPage({ viewport: { width, height: 800 }, offline: true });
  const events: string[] = [];
  page.on("request", (request) => request.url() !== url && events.push(request.url()));
  page.on("console", (message) => events.push(message.text()));
  await page.goto(url);
  return { page, events };
}

/** For each chart, the labels that are cut off, too small or on top of another. */
function faultsIn(page: Page) {
  return page.locator("svg").evaluateAll((all) =>
    all.map((svg) => {
      const frame = svg.getBoundingClientRect();
      const labels = [...svg.querySelectorAll("text")].map((text) => ({ text, box: text.getBoundingClientRect() }));
      const faults = labels.filter(
        ({ box }, at) =>
          box.height < 8 ||
          box.left < frame.left - 1 ||
          box.right > frame.right + 1 ||
          labels.slice(0, at).some(({ box: other }) => {
            const across = Math.min(box.right, other.right) - Math.max(box.left, other.left);
            return across > 0 && Math.min(box.bottom, other.bottom) - Math.max(box.top, other.top) > 3;
          }),
      );
      return faults.map(({ text }) => `${svg.querySelector("title")?.textContent}: ${text.textContent}`);
    }),
  );
}

describe.skipIf(skipped)("the report in a browser", () => {
  let url: string;

  beforeAll(async () => {
    const folder = scratch();
    const config = join(folder, "<u id=typed> & co.yaml");
    const free = { type: "fixed-spread", term: 10, spread: "90bp" };
    const layers = { ...SCHEME.layers, [LONG]: SCHEME.layers.corporate, free };
    writeFileSync(config, JSON.stringify({ ...SCHEME, scenarios: 300, name: NAME, seed: SEED, layers }));
    await run(config, { out: join(folder, "set"), threads: 1 });
    const against = await setOf({ ...SCHEME, scenarios: 300 });
    url = pathToFileURL((await report(join(folder, "set"), { against })).file).href;
  });

  test("it asks for nothing, runs nothing, and shows users' text as text", async () => {
    const { page, events } = await open(url, 1200);
    expect(events).toEqual([]);
    expect(await page.locator("script, link, img, #typed").count()).toBe(0);
    expect(await page.title()).toMatch(/^<b id="typed">R&D.*: scenario report$/);
    expect(await page.locator("h1").innerText()).toBe(NAME);
    expect(await page.locator("header").innerText()).toContain(SEED);
    expect(await page.locator("#record").innerText()).toContain("<u id=typed> & co.yaml");
  });

  test("on a phone, no figure in a table is broken over two lines", async () => {
    const { page } = await open(url, 360);
    const lines = await page.locator("td").evaluateAll((cells) =>
      cells
        .filter((cell) => /^[−\d][\d.,]*(bp|%)?$/.test(cell.textContent))
        .map((cell) => {
          const range = document.createRange();
          range.selectNodeContents(cell);
          return [cell.textContent, new Set([...range.getClientRects()].map(({ bottom }) => Math.round(bottom))).size];
        }),
    );
    expect(await page.locator("#verdict").innerText()).toContain("What failed");
    expect(lines.length).toBeGreaterThan(100);
    expect(lines.filter(([, count]) => count > 1)).toEqual([]);
  });

  test.each([
    [1200, "screen"],
    [700, "screen"],
    [360, "screen"],
    [PRINTED_WIDTH, "print"],
  ] as const)("at %d pixels on %s, nothing is cut off or too small to read", async (width, media) => {
    const { page } = await open(url, width);
    await page.emulateMedia({ media });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    expect((await page.locator(".verdict h2").first().boundingBox())?.y).toBeLessThan(700);
    const charts = await faultsIn(page);
    expect(charts.length).toBeGreaterThan(30);
    expect(charts.flat()).toEqual([]);
  });
});

describe.skipIf(skipped)("the trustees' page at its fullest, in a browser", () => {
  const caveat = "Draft: not for decisions. ".repeat(11).trim();
  let url: string;

  beforeAll(async () => {
    const funds = [1, 2, 3, 4, 5].map((each) => [
      `plan${each}`,
      { ...PLAN, assets: 700 + 20 * each, label: `${each} <i id="typed">A strategy with as long a name as fits` },
    ]);
    const layers = { ...MANAGED.layers, plan: null, ...Object.fromEntries(funds) };
    const words = { title: NAME, money: "CHF", caveat, valuationDate: "2025-10-09" };
    const folder = await setOf({
      ...MANAGED,
      ...words,
      scenarios: 300,
      years: 20,
      layers,
      stress: { equities: "-10%" },
    });
    url = pathToFileURL((await report(folder, { for: "trustees" })).file).href;
  });

  test.each([
    [1200, "screen"],
    [360, "screen"],
    [PRINTED_WIDTH, "print"],
  ] as const)("at %d pixels on %s, nothing is cut off, too small or made of users' text", async (width, media) => {
    const { page, events } = await open(url, width);
    await page.emulateMedia({ media });
    expect(events).toEqual([]);
    expect(await page.locator("script, link, img, #typed").count()).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    const charts = await faultsIn(page);
    // The chance, the deficit, and each of the four strategies' funding levels.
    expect(charts).toHaveLength(6);
    expect(charts.flat()).toEqual([]);
  });

  test("it prints on at most six sheets, each headed by the caveat", async ({ skip }) => {
    const pdf = await (await open(url, 1200)).page.pdf({ preferCSSPageSize: true });
    const sheets = pdf.toString("latin1").match(/\/Type \/Page\b/g) ?? [];
    expect(sheets.length).toBeGreaterThan(2);
    expect(sheets.length).toBeLessThanOrEqual(6);
    const { stdout, error } = spawnSync("pdftotext", ["-layout", "-", "-"], { input: pdf, encoding: "utf8" });
    skip(error !== undefined && !process.env.ALMGEN_ALL_TESTS, "there is no pdftotext on the PATH");
    const tops = stdout
      .split("\f")
      .slice(0, -1)
      .map((text) => text.trim().slice(0, 25));
    expect(tops).toEqual(sheets.map(() => caveat.slice(0, 25)));
  });
});
