import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { InputError } from "../../src/base/errors.js";
import { noticeText } from "../../src/base/notices.js";
import { loadConfig } from "../../src/config/load.js";
import type { Overrides } from "../../src/config/overrides.js";
import { check } from "../../src/engine/check.js";
import { scratch } from "../support/files.js";

const BASE = `seed: 1
rates:
  curve: { spot: { 1: 3%, 10: 4% }, compounding: annual }
  factors:
    - { meanReversion: 0.1, volatility: 1% }
equities:
  uk: { volatility: 16%, riskPremium: 4% }
`;

async function resolved(files: Record<string, string | Uint8Array>, overrides: Overrides = {}) {
  return parse((await loadConfig(join(scratch(files), "main.yaml"), overrides)).text);
}

async function refusal(main: string, others: Record<string, string> = {}, overrides: Overrides = {}) {
  const folder = scratch({ "main.yaml": main, ...others });
  const error = await check(join(folder, "main.yaml"), overrides).then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  return error.message.replaceAll(`${folder}/`, "");
}

test("fills in the defaults, and names the set after its file", async () => {
  expect(await resolved({ "main.yaml": BASE })).toMatchObject({
    ...{
      name: "main",
      seed: "1",
      scenarios: 1000,
      years: 30,
      stepsPerYear: 1,
      measure: "real-world",
      antithetic: false,
    },
    output: { every: 1, precision: "float64" },
    rates: { termPremium: 0, tenors: [1, 5, 10, 20, 30] },
  });
});

test.each(["0", "007", "1.0", "1e3", "9223372036854775807", "true", "2025-10-09", "été 2025"])(
  "takes the seed %s as typed",
  async (seed) => {
    expect((await resolved({ "main.yaml": BASE.replace("seed: 1", `seed: ${seed}`) })).seed).toBe(seed);
    expect((await resolved({ "main.yaml": BASE }, { seed })).seed).toBe(seed);
    expect((await resolved({ "main.yaml": BASE }, { set: [`seed=${seed}`] })).seed).toBe(seed);
  },
);

test("a rate is the same number as a decimal, a percentage or basis points", async () => {
  for (const written of ["0.009", "0.9%", "90bp", "90 bp"]) {
    const { settings } = await loadConfig(join(scratch({ "main.yaml": BASE.replace("1%", written) }), "main.yaml"));
    expect(settings.rates.factors[0].volatility).toBe(0.009);
  }
});

test.each([
  ["a byte-order mark and CRLF", Buffer.from(`\ufeff${BASE}name: café\n`.replaceAll("\n", "\r\n"))],
  ["UTF-16", Buffer.from(`\ufeff${BASE}name: café\n`, "utf16le")],
  ["Windows-1252 and CR", Buffer.from(`${BASE}name: café\n`.replaceAll("\n", "\r"), "latin1")],
])("reads a file with %s", async (_, content) => {
  expect(await resolved({ "main.yaml": content })).toEqual(await resolved({ "main.yaml": `${BASE}name: café\n` }));
});

describe("extends", () => {
  test("later files win, mappings merge, lists and curves are replaced, and null removes", async () => {
    const config = await resolved({
      "main.yaml": "extends: [parts/base.yaml, parts/stress.yaml]\nyears: 5\nrates: { curve: { spot: { 5: 2% } } }",
      "parts/base.yaml": `${BASE}years: 9\nscenarios: 10\ncrashes: { intensity: 1, mean: -0.1, volatility: 0 }`,
      "parts/stress.yaml":
        "scenarios: 20\ncrashes: null\nrates: { tenors: [2] }\nequities: { uk: { volatility: 30% } }",
    });
    expect(config).toMatchObject({
      years: 5,
      scenarios: 20,
      equities: { uk: { volatility: "30%", riskPremium: "4%" } },
    });
    expect(config.rates.curve).toEqual({ spot: { 5: "2%" }, compounding: "continuous" });
    expect(config.rates.tenors).toEqual([2]);
    expect(config).not.toHaveProperty("crashes");
  });

  test("a path is relative to the file that it is written in", async () => {
    const config = await resolved({
      "main.yaml": "extends: a/one.yaml",
      "a/one.yaml":
        "extends: ../base.yaml\nrates: { curve: { file: curve.csv, quote: spot, compounding: continuous } }",
      "a/curve.csv": "term,rate\n1,2.5%\n10,3.5%\n",
      "base.yaml": BASE,
    });
    expect(Object.keys(config.rates.curve.spot)).toEqual(["1", "10"]);
    expect(JSON.stringify(config)).not.toContain("curve.csv");
  });

  test("an error names the file and line that it came from", async () => {
    const message = await refusal("extends: base.yaml\nyeers: 3", { "base.yaml": BASE.replace("16%", "16") });
    expect(message).toContain("base.yaml:7: equities.uk.volatility: 16 would mean 1600%. Did you mean 16%?");
    expect(message).toContain("main.yaml:2: yeers: unknown key. Did you mean years?");
  });

  test("a null that removes nothing is warned of", async () => {
    const folder = scratch({ "main.yaml": "extends: base.yaml\nequitie: null", "base.yaml": BASE });
    expect((await loadConfig(join(folder, "main.yaml"))).notices.map(noticeText).join()).toMatch(
      /:2: equitie: null removes nothing here. Did you mean equities/,
    );
  });

  test("refuses a circle, and a file that is not there", async () => {
    expect(await refusal("extends: b.yaml", { "b.yaml": "\nextends: main.yaml" })).toMatch(
      /^b.yaml:2: .*circle: main.yaml extends b.yaml extends main.yaml/,
    );
    expect(await refusal("extends: none.yaml")).toMatch(/^main.yaml:1: extends: there is no file none.yaml/);
  });
});

describe("overrides", () => {
  test("reach into lists, curves and terms, and remove keys", async () => {
    const set = [
      "rates.factors.0.volatility=2%",
      "rates.curve.spot.8.5=3.9%",
      "equities=null",
      "layers.g={type: gilt, term: 5}",
      "rates.tenors=[1, 2]",
    ];
    const config = await resolved({ "main.yaml": BASE }, { set, scenarios: 12 });
    expect(config).toMatchObject({ scenarios: 12, layers: { g: { type: "gilt", term: 5 } } });
    expect(config.rates).toMatchObject({ factors: [{ meanReversion: 0.1, volatility: "2%" }], tenors: [1, 2] });
    expect(config.rates.curve.spot).toEqual({ 1: "3%", 8.5: "3.9%", 10: "4%" });
    expect(config).not.toHaveProperty("equities");
  });

  test.each([
    ["years", /^--set years: expected dotted.key=value/],
    ["years=", /give a value/],
    ["yers=3", /^--set yers=3: yers: unknown key/],
    ["rates.factors.5.volatility=1%", /this list has 1 items/],
    ["seed.x=1", /this is one value/],
    ["__proto__.x=1", /expected dotted.key=value/],
  ])("refuse %s", async (assignment, message) => {
    expect(await refusal(BASE, {}, { set: [assignment] })).toMatch(message);
  });
});

describe("errors", () => {
  test("all come at once, in the order of the file", async () => {
    const message = await refusal(`${BASE}measure: risk neutral
years: 5
years: 6
antithetic: true
scenarios: 7
correlations: { uk: { rate1: 0.1 } }
layers:
  Gilts: { type: gilt, term: 5 }
  a: { type: gilts, term: 5 }
  b: { type: gilt, trem: 5 }
  c: { type: fixed-spread, term: 5, spread: 90 }
`);
    expect(
      message
        .split("\n")
        .slice(1)
        .map((line: string) => line.trim().split(": ").slice(0, 2).join(" ")),
    ).toEqual([
      ...["main.yaml:8 measure", "main.yaml:10 years", "main.yaml:12 scenarios", "main.yaml:13 correlations.uk.rate1"],
      ...["main.yaml:15 layers.Gilts", "main.yaml:16 layers.a.type", "main.yaml:17 layers.b.term"],
      ...["main.yaml:17 layers.b.trem", "main.yaml:18 layers.c.spread"],
    ]);
    for (const fix of ["risk-neutral?", "line 9", "Use 8", "rates1?", "gilt?", "term?", "90bp"])
      expect(message).toContain(fix);
  });

  test.each([
    ["", /main.yaml:1: this file is empty/],
    ["- 1", /not a mapping/],
    ["years: 3", /seed: is missing[\s\S]*rates: is missing/],
    [`${BASE}\tyears: 3`, /main.yaml:8: .*tab/],
    [`${BASE}years:\u00a03\nscenarios: 5`, /main.yaml:8: .*no-break space/],
    [`${BASE}years: [3`, /not valid YAML/],
    [`${BASE}---\nyears: 3`, /one YAML document/],
    [`${BASE}years:`, /^main.yaml:8: years: has no value/],
    [`${BASE}years: 2.5`, /years: 2.5 years is not a whole number of steps/],
    [`${BASE}output: { every: 7 }`, /output.every: .*divides 30/],
    [
      `${BASE}output: { columns: [spot_1y, uk_indx] }`,
      /output.columns.1: no column matches uk_indx. Did you mean uk_index/,
    ],
    [`${BASE}output: { columns: [*_index] }`, /Put a glob in quotes/],
    [`${BASE}name: ../up`, /name: .*folder's name/],
    [`${BASE}valuationDate: 2025-02-30`, /valuationDate: expected a date/],
    [
      `${BASE}layers: { uk: { type: gilt, term: 5 } }`,
      /layers.uk: its column uk_index clashes with one from equities.uk/,
    ],
    [`${BASE}layers: { cash: { type: gilt, term: 5 } }`, /cash_index clashes with one that every set has/],
    [`${BASE}layers: { g: { term: 5 } }`, /layers.g.type: is missing. Add one of: gilt,/],
    [`${BASE}layers: { __proto__: { type: gilt, term: 5 } }`, /cannot be a key/],
    [
      `${BASE}layers: { a: { type: index-linked-gilt, term: 5 }, b: { type: gilt, term: 0.5 } }`,
      /needs inflation[\s\S]*shorter than a step/,
    ],
    [`${BASE}correlations: { uk: { rates1: 0.1 }, rates1: { uk: 0.1 } }`, /Give each pair once/],
    [
      BASE.replace(/curve: .*/, "curve: { file: none.csv }"),
      /^main.yaml:3: rates.curve.file: there is no file [^\n]*$/,
    ],
  ])("say where and what: %#", async (text, message) => {
    expect(await refusal(text)).toMatch(message);
  });
});

test("takes anchors and merge keys", async () => {
  const config = await resolved({
    "main.yaml": `${BASE}layers:\n  a: &a { type: gilt, term: 5 }\n  b: { <<: *a, term: 7 }\n  c: *a`,
  });
  expect(config.layers).toEqual({
    a: { type: "gilt", term: 5 },
    b: { type: "gilt", term: 7 },
    c: { type: "gilt", term: 5 },
  });
});
