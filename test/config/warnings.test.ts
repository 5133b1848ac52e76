import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { noticeText } from "../../src/base/notices.js";
import { loadConfig, loadConfigText, variantLoader } from "../../src/config/load.js";
import { parseVariation } from "../../src/config/overrides.js";
import { STARTER } from "../../src/config/starter.js";
import { check } from "../../src/engine/check.js";
import { describeShared, root, scratch, shared } from "../support/files.js";
import { blocksOf } from "../support/manual.js";
import { standInForDownloads } from "../support/tutorial.js";

const FACTORS = "factors: [{ meanReversion: 0.1, volatility: 1% }]";
const FILES = {
  "base.yaml": `seed: 1
valuationDate: 2025-10-09
rates: { curve: { spot: { 1: 5%, 10: 5%, 30: 5% } }, ${FACTORS} }
inflation: { realCurve: 2%, meanReversion: 0.15, volatility: 0.8% }
equities: { uk: { volatility: 14%, riskPremium: 4% } }
layers:
  gilts: { type: gilt, term: 10 }
  bond: { type: margrabe, spreads: { 5: 70bp, 10: 90bp } }
  scheme: { type: liabilities, cashflows: { 5: 100, 10: 100 }, discount: { margin: 1% }, indexation: { floor: 3% } }
  fund:
    { type: fund, liabilities: scheme, fundingLevel: 90%, allocation: { uk: 70%, gilts: 30% }, contributions: { 1: 5, 2: 6, 3: 7 } }`,
  "world.yaml": `extends: base.yaml\ncurrencies: { usd: { curve: 4%, ${FACTORS}, volatility: 9% } }`,
  "nominal.yaml": "rates: { curve: 1.5% }",
  "real.yaml": "inflation: { realCurve: -1.5% }",
  "mine.yaml":
    "extends: base.yaml\nvaluationDate: 2018-03-29\nrates: { curve: 1.5% }\ninflation: { realCurve: -1.5% }\nlayers: { bond: null }",
  "house.yaml": "extends: base.yaml\nequities: { uk: { riskPremium: 3% } }",
  "office.yaml": "extends: house.yaml\nyears: 10",
  "more.yaml": "extends: base.yaml\nscenarios: 10",
  "stress.yaml": "stress: { rates: -1% }",
  "gilts.csv": "Date,1Y,10Y,30Y\n2018-03-29,1.5%,1.5%,1.5%\n2025-10-09,5%,5%,5%\n",
  "linkers.csv": "Date,1Y,10Y,30Y\n2018-03-29,-1.5%,-1.5%,-1.5%\n2025-10-08,2%,2%,2%\n2025-10-09,2%,2%,2%\n",
  "old.csv": "Date,1Y,10Y,30Y\n2018-03-28,1.5%,1.5%,1.5%\n2018-03-29,1.5%,1.5%,1.5%\n",
  "flows.csv": "Year,Amount\n1,10\n2,10\n",
  "dated.yaml":
    "extends: base.yaml\nrates: { curve: { file: gilts.csv } }\ninflation: { realCurve: { file: linkers.csv } }",
  "filed.yaml": "extends: base.yaml\nlayers: { fund: { contributions: { file: flows.csv } } }",
};

/** What loading this says, as warnings or as an error. It extends the base, unless it says otherwise. */
async function said(main: string, ...set: string[]) {
  const text = main.startsWith("extends") ? main : `extends: base.yaml\n${main}`;
  const folder = scratch({ ...FILES, "main.yaml": text });
  const lines = await loadConfig(join(folder, "main.yaml"), { set }).then(
    ({ notices }) => notices.map(noticeText),
    (error) => [`error: ${error.message}`],
  );
  // The files do not say how they are compounded.
  return lines.filter((line) => !line.includes("compound")).map((line) => line.replaceAll(`${folder}/`, ""));
}

const fund = (keys: string) => `layers: { fund: { ${keys} } }`;

test.each<[string, string[], RegExp]>([
  ["rates: { curve: 1.5% }", [], /^main.yaml:2: rates.curve: .*realCurve is still that of base.yaml.* is -0.5% a year/],
  ["inflation: { realCurve: -1.5% }", [], /realCurve: .*rates.curve is still that of base.yaml.* is 6.5% a year/],
  ["", ["rates.curve=1.5%"], /^--set rates.curve=1.5%: .*realCurve is still/],
  ["", ["rates.curve.spot={1: 1%, 10: 1%, 30: 1%}"], /realCurve is still/],
  ["extends: [base.yaml, nominal.yaml]", [], /^nominal.yaml:1: .*realCurve is still/],
  ["extends: [base.yaml, nominal.yaml, real.yaml]\nrates: { curve: 3% }", [], /realCurve is still that of real.yaml/],
  [
    "valuationDate: 2018-03-29",
    [],
    /valuationDate: this was 2025-10-09, but rates.curve is still .*realCurve is still/,
  ],
  ["", ["valuationDate=2018-03-29"], /rates.curve is still/],
  ["valuationDate: 2018-03-29\nrates: { curve: { file: gilts.csv } }", [], /new rates.curve, but inflation.realCurve/],
  ["extends: world.yaml\nrates: { curve: 2% }\ninflation: { realCurve: 0% }", [], /but currencies.usd.curve is still/],
  ["extends: world.yaml", ["currencies.usd.curve=1%"], /usd.curve: .*rates.curve is still/],
  [
    "extends: dated.yaml\nvaluationDate: null\nrates: { curve: { file: old.csv } }",
    [],
    /different dates: rates.curve of 2018-03-29, inflation.realCurve of 2025-10-09.* is -0.5% a year/,
  ],
  ["extends: dated.yaml", ["inflation.realCurve.date=2025-10-08"], /different dates/],
  [
    "extends: [mine.yaml, house.yaml]",
    [],
    /^mine.yaml:2: base.yaml comes in again through the extends of house.yaml.* valuationDate, rates.curve, inflation.realCurve, layers.bond\. .* in main.yaml/,
  ],
  ["extends: [mine.yaml, office.yaml]", [], /extends of house.yaml, which undoes this file's valuationDate/],
  ["extends: [office.yaml, more.yaml]", [], /^house.yaml:2: .* this file's equities.uk.riskPremium\./],
  ["extends: [house.yaml, base.yaml]", [], /extends of main.yaml, which undoes/],
  [fund("contributions: { 1: 9 }"), [], /keeps 2: 6, 3: 7 from base.yaml.* add 2: null, 3: null/],
  ["", ["layers.fund.contributions={4: 1}"], /keeps 1: 5, 2: 6, 3: 7 from base.yaml/],
  ["layers: { scheme: { cashflows: { 6: 50, 12: 50 } } }", [], /cashflows: .* keeps 5: 100, 10: 100/],
  [fund("allocation: { uk: 20%, cash: rest }"), [], /allocation: .* keeps gilts: 30%/],
  ["layers: { bond: { spreads: { 4: 1%, 8: 1% } } }", [], /keeps 5: 70bp, 10: 90bp/],
  ["", ["rates.curve.spot={1: 1%, 10: 1%}", "inflation.realCurve=0%"], /keeps 30: 5%/],
  ["", ["rates.shift=0.1"], /rates.shift: 0.1 has no unit, so it means 10%. If you mean 0.1%, .* 10bp.* batch file/],
  ["stress: { rates: { 5: -0.1, 8.5: -0.2 } }", [], /^main.yaml:2: stress.rates.5: .* means -10%, and 1 more/],
  ...[
    "rates.factors.0.volatility",
    "rates.termPremium",
    "rates.curve.spot.10",
    "inflation.volatility",
    "inflation.indices.cpi.margin",
    "views.spot_10y.5",
    "layers.bond.spreads.10",
    "layers.scheme.discount.margin",
    "layers.fund.expenses.assets",
  ].map((key): [string, string[], RegExp] => ["", [`${key}=0.1`], new RegExp(`${key}: 0.1 has no unit`)]),
  [fund("allocation: { cash: 70% }"), [], /^error: .*170%.* inherited uk: 70%, gilts: 30% from base.yaml.* uk: null/],
  ["", ["layers.fund.allocation.uk=80%"], /^error: .*110%.* inherited gilts: 30% from base.yaml/],
  [
    "layers: { scheme: { discount: { rate: 5% } } }",
    [],
    /^error: .*inherited margin: 1% from base.yaml.* margin: null/,
  ],
  ["layers: { scheme: { indexation: { cap: 2% } } }", [], /^error: .*inherited floor: 3% from base.yaml/],
  ["layers: { bond: { type: gilt, term: 5 } }", [], /^error: .*inherited spreads from base.yaml.* spreads: null/],
])("%j with %j is remarked on", async (main, set, expected) => {
  expect(await said(main, ...set)).toEqual([expect.stringMatching(expected)]);
});

test.each<[string, string[]]>([
  ["rates: { curve: 1.5% }\ninflation: { realCurve: -1.5% }", []],
  ["rates: { curve: 1.5% }\ninflation: { realCurve: 0.02 }", []],
  ["rates: { curve: 1.5% }\ninflation: null", []],
  ["rates: { curve: 1.5% }", ["inflation.realCurve=2%"]],
  ["rates: { curve: { file: gilts.csv } }", []],
  ["valuationDate: 2025-10-09\ninflation: { realCurve: 200bp }", []],
  ["extends: [base.yaml, nominal.yaml, real.yaml]\nvaluationDate: 2018-03-29", []],
  ["", ["rates.curve=1.5%", "inflation.realCurve=-1.5%", "valuationDate=2018-03-29"]],
  ["", ["valuationDate=2018-03-29", "rates.curve=1.5%", "inflation.realCurve=-1.5%"]],
  ["", ["rates.curve.spot.10=5.1%", "rates.curve.compounding=annual"]],
  ["extends: dated.yaml\nvaluationDate: 2018-03-29", []],
  ["extends: dated.yaml", ["rates.curve.date=2025-10-09", "inflation.realCurve.date=2025-10-08"]],
  ["extends: world.yaml", []],
  ["extends: [mine.yaml, stress.yaml]", []],
  ["extends: [more.yaml, mine.yaml]", []],
  ["extends: [house.yaml, office.yaml]", []],
  ["extends: [house.yaml, more.yaml]\nequities: { uk: { riskPremium: 4% } }", []],
  ["extends: [house.yaml, more.yaml]", ["equities.uk.riskPremium=3%"]],
  [fund("contributions: { 1: 9, 2: 6, 3: 7, 4: 1 }"), []],
  [fund("contributions: { 1: 9, 3: null }"), []],
  [fund("contributions: { file: flows.csv }"), []],
  ["extends: filed.yaml", ["layers.fund.contributions={column: Amount}"]],
  ["", ["layers.fund.contributions.2=9"]],
  [fund("allocation: { uk: 60%, cash: 10% }"), []],
  ["layers: { bond: { spreads: { 20: 1%, 30: 1% } } }", []],
  ["", ["rates.shift=10%", "rates.termPremium=0.005", "equities.uk.volatility=0.1", "stress.equities=-0.3"]],
])("%j with %j is not", async (main, set) => {
  expect(await said(main, ...set)).toEqual([]);
});

test.each([
  "equities: { uk: { volatility: 16 } }",
  "equities: { uk: { volatilty: 16% } }",
  "layers: { gilts: { term: -1 } }",
])("the error in %j owes nothing to the base", async (main) => {
  expect(await said(main)).toEqual([expect.stringMatching(/^error: (?!.*inherited)/)]);
});

test("a variant is warned of once, and a set's own config has no history", async () => {
  const folder = scratch(FILES);
  const load = variantLoader(join(folder, "base.yaml"), {});
  const varied = async (text: string) => (await load(parseVariation(text))).notices.map(noticeText);
  expect(await varied("rates.shift=0.1")).toEqual([expect.stringContaining("has no unit")]);
  expect(await varied("layers.fund.contributions={1: 9}")).toEqual([expect.stringContaining("keeps 2, 3")]);
  const { text, notices } = await loadConfig(join(folder, "base.yaml"), { set: ["rates.curve=1%"] });
  expect(notices).toHaveLength(1);
  expect((await loadConfigText(text, "config.yaml")).notices).toEqual([]);
});

const DOUBTS = /is still that of|different dates|comes? in again|merges with|has no unit|no correlation|absurd/;
const doubts = async (...given: Parameters<typeof check>) =>
  (await check(...given)).warnings.filter((warning) => DOUBTS.test(warning));
const yamlIn = (folder: string) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(".yaml"))
    .map((name) => join(folder, name));

describe("what is shipped gives none of these warnings", () => {
  const starter = join(scratch({ "almgen.yaml": STARTER }), "almgen.yaml");
  test.each([starter, ...yamlIn(join(root, "configs"))])("config %#", async (config) => {
    expect(await doubts(config)).toEqual([]);
  });

  test.each(yamlIn(join(root, "scenarios")).filter((file) => !file.endsWith("-criteria.yaml")))(
    "base or stress %#, over 200 years",
    async (file) => {
      const bases = /\d{4}(-fitted)?\.yaml$/.test(file) ? [] : [join(root, "scenarios/uk-2025.yaml")];
      expect(await doubts({ extends: [...bases, file], seed: 1, years: 200 })).toEqual([]);
    },
  );

  test("nor does the tutorial give any", async () => {
    const titled = blocksOf("docs/first-valuation.md").flatMap(({ options, text }) =>
      options.includes("title=") ? [[options.split("=")[1], text]] : [],
    );
    const folder = scratch(Object.fromEntries(titled));
    await standInForDownloads(folder);
    for (const name of ["scheme.yaml", "rates-down.yaml"])
      expect((await check(join(folder, name))).warnings).toEqual([]);
  });
});

describeShared("configs on publishers' files", () => {
  test("give none of these warnings", async () => {
    for (const config of ["bench", "credit-cycle", "journey", "uk-pension"])
      expect(await doubts(shared(`configs/${config}.yaml`)), config).toEqual([]);
  });
});
