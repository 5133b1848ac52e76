import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type axe from "axe-core";
import { HtmlValidate } from "html-validate";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { chromiumPath, launchChromium } from "../../scripts/chromium.js";
import { report } from "../../src/report/report.js";
import { almgen } from "../support/cli.js";
import { scratch } from "../support/files.js";
import { MANAGED, PLAN } from "../support/managed-fund.js";
import { configFile, SCHEME, setOf } from "./pages.js";

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");
const validator = new HtmlValidate({ extends: ["html-validate:recommended"] });

const skipped = !chromiumPath && !process.env.ALMGEN_ALL_TESTS;
if (skipped) console.warn("Skipped, as there is no chromium on the PATH: the pages under axe-core");

const SMALL = { scenarios: 60, years: 4 };
/** Users' own words, at their most awkward: long, repeated, with markup and with spaces at the end of a line. */
const WORDS = {
  title: `The <b>"R&D"</b> Staff Retirement Benefits Scheme (1978), defined benefit section`,
  caveat: "Draft.  \nNot for decisions.",
  money: "£",
  valuationDate: "2025-10-09",
};
const FREE = { type: "fixed-spread", term: 10, spread: "90bp" };

function withFunds(funds: number) {
  const plans = Array.from({ length: funds }, (_, at) => [
    `plan${at}`,
    { ...PLAN, assets: 700 + 20 * at, label: at < 2 ? "Same name" : undefined },
  ]);
  const layers = { ...MANAGED.layers, plan: null, ...Object.fromEntries(plans) };
  return { ...MANAGED, ...SMALL, ...WORDS, layers };
}

const PAGES: Record<string, () => Promise<string>> = {
  "the reviewer's page of a set that fails, against another": async () => {
    const against = await setOf({ ...SCHEME, ...SMALL, name: "other" });
    const folder = await setOf({ ...SCHEME, ...SMALL, layers: { ...SCHEME.layers, free: FREE } });
    return (await report(folder, { against, criteria: "almgen:uk-history-criteria" })).file;
  },
  "the reviewer's page of many stressed funds": async () =>
    (await report(await setOf({ ...withFunds(9), stress: { rates: "-1%" } }))).file,
  "the trustees' page of one fund": async () => (await report(await setOf(withFunds(1)), { for: "trustees" })).file,
  "the trustees' page of many stressed funds, in a set that fails": async () => {
    const config = withFunds(5);
    const folder = await setOf({ ...config, layers: { ...config.layers, free: FREE }, stress: { equities: "-10%" } });
    return (await report(folder, { for: "trustees" })).file;
  },
  "the page of a comparison": async () => {
    const file = join(scratch(), "compare.html");
    const vary = ["--vary", "layers.plan0.assets=700,800,900"];
    const { status, stderr } = almgen(["compare", configFile(withFunds(1)), ...vary, "--horizon", "4", "--html", file]);
    expect(status, stderr).toBe(0);
    return file;
  },
};

let browser: Browser;
beforeAll(async () => {
  if (!skipped) browser = await launchChromium();
});
afterAll(() => browser?.close());

describe.each(Object.keys(PAGES))("%s", (name) => {
  let file: string;
  beforeAll(async () => {
    file = await PAGES[name]();
  });

  test("passes html-validate", async () => {
    const { results } = await validator.validateString(readFileSync(file, "utf8"));
    const faults = results.flatMap(({ messages }) => messages.map(({ ruleId, message }) => `${ruleId}: ${message}`));
    expect([...new Set(faults)]).toEqual([]);
  });

  // Tables scroll on a phone, which brings further rules into play.
  test.skipIf(skipped).each([1200, 360])("passes axe-core at %d pixels", async (width) => {
    const page = await browser.newPage({ viewport: { width, height: 800 }, offline: true });
    await page.goto(pathToFileURL(file).href);
    await page.evaluate(AXE);
    const { violations, passed } = await page.evaluate(async () => {
      const found = await (globalThis as unknown as { axe: typeof axe }).axe.run({ resultTypes: ["violations"] });
      return { violations: found.violations, passed: found.passes.map(({ id }) => id) };
    });
    await page.close();
    expect(
      violations.map(({ id, nodes }) => `${id} (${nodes.length}): ${nodes[0].html} ${nodes[0].failureSummary}`),
    ).toEqual([]);
    expect(passed).toEqual(expect.arrayContaining(["color-contrast", "heading-order"]));
  });
});
