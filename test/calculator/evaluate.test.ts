import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { type CreditOptions, evaluateCredit } from "../../src/calculator/evaluate.js";
import { creditModels } from "../../src/calculator/models.js";
import { merton } from "../../src/credit/index.js";
import { describeShared, scratch, shared } from "../support/files.js";

const FIRM = { assetValue: 200, assetVolatility: 0.2, debt: 100, term: 5, rate: 0.06 };
const HEADINGS = "assetValue,assetVolatility,debt,term,rate";
const settings = (values: object) => Object.entries(values).map(([key, value]) => `${key}=${value}`);
const piped = (text: string, options: CreditOptions = {}) =>
  evaluateCredit("merton", { source: { text, name: "input" }, ...options });

describe("a file of cases", () => {
  test.each([
    ["YAML", "# a firm\nassetValue: 200\nassetVolatility: 20%\ndebt: 100\nterm: 5\nrate: 600bp", merton(FIRM)],
    ["JSON", JSON.stringify(FIRM), merton(FIRM)],
    ["a JSON list", JSON.stringify([FIRM, { ...FIRM, term: 1 }]), [merton(FIRM), merton({ ...FIRM, term: 1 })]],
    [
      "anchors",
      `- &firm ${JSON.stringify(FIRM)}\n- { <<: *firm, term: 1 }`,
      [merton(FIRM), merton({ ...FIRM, term: 1 })],
    ],
    ["CSV, with tenors", `${HEADINGS}\n200,20%,100,5Y,6%\n200,20%,100,60 Mo,6%`, [merton(FIRM), merton(FIRM)]],
    [
      "CSV, with a row of units that its cells bear out",
      `${HEADINGS}\n£m,decimal,£m,months,%\n200,0.2,100,60M,6%`,
      [merton(FIRM)],
    ],
    ["an empty list", "[]", []],
    ["CSV, with a blank for a default", `${HEADINGS},payout\n200,20%,100,5,0.06,`, [merton(FIRM)]],
    ["a spreadsheet's CSV", "Asset value;Asset volatility;Debt;Term;Rate\r\n200;0,2;100;5;6 %\r\n", [merton(FIRM)]],
  ])("may be %s", async (_, text, expected) => {
    expect((await piped(text)).result).toEqual(expected);
  });

  test.each(["debt: 1\ndebt: 2\nterm:", "debt: 1\n---\ndebt: 2", "debt: !money 1"])(
    "is not called a config when it is %j",
    async (text) => {
      await expect(piped(text)).rejects.toThrow(/^(?!.*config).*input:\d/s);
    },
  );

  test.each([
    ["term: soon", /term: expected a number, not "soon"/],
    ["debt: 1", /term: is missing/],
  ])("is refused for its term when it is %j", async (text, words) => {
    await expect(piped(text)).rejects.toThrow(words);
  });

  test("takes --set over every case, and null to remove a key", async () => {
    const { result } = await piped(`${HEADINGS},payout\n200,20%,100,1,6%,3%`, { set: ["term=5", "payout=null"] });
    expect(result).toEqual([merton(FIRM)]);
  });

  test("carries labels through as they were typed", async () => {
    const { result } = await piped(`id,Issuer,isin,${HEADINGS}\n007,Acme,123,200,20%,100,5,6%`, {
      keep: ["isin", "term"],
    });
    expect(result).toEqual([{ id: "007", Issuer: "Acme", isin: "123", term: 5, ...merton(FIRM) }]);
    expect((await piped("id: 007", { set: settings(FIRM) })).result).toMatchObject({ id: "007" });
  });

  test.each([
    [
      `${HEADINGS}\n200,20%,100,5,6%\n200,20,100,5,6%\n200,20%,-1,5,6%`,
      /row 3: assetVolatility: .*Did you mean 20%.*\n.*row 4: debt: must be above 0/,
    ],
    [`${HEADINGS},payot\n200,20%,100,5,6%,3%`, "unknown column payot. Did you mean payout?"],
    [`${HEADINGS},dividend\n200,20%,100,5,6%,3%`, "add --keep dividend"],
    [`${HEADINGS},payout\n200,20%,100,5,6%,#N/A`, 'row 2: payout: "#N/A" is not a value'],
    [`${HEADINGS}\n${"200,20%,100,5,\n".repeat(25)}`, /row 21: rate: is missing.*\n... and 5 more cases$/],
    [`${HEADINGS}\n£m,,£m,years,%\n200,20%,100,5,0\n200,20%,100,5,0.1`, /row 4: rate is headed "%".* as 0.1%/],
    [`${HEADINGS}\n,,,(months),\n200,20%,100,60,6%`, /row 3: term is headed "\(months\)".* as 60M/],
    [`${HEADINGS},payout\n,,,,,bp\n200,20%,100,5,6%,0.2`, /payout is headed "bp".* as 0.2bp/],
    [HEADINGS, "no cases"],
    ["", "is empty"],
    [`- ${JSON.stringify(FIRM)}\n- { term: 5, rat: 6% }`, "case 2 (line 2): rat: unknown key. Did you mean rate?"],
    ["term: 5\nterm: 6", /2.*term.*is repeated/],
    ["[1, 2]", "case 1 (line 1): expected a mapping"],
  ])("names what is wrong with %j", async (text, message) => {
    await expect(piped(text)).rejects.toThrow(message);
  });

  test("keeps a bad case's place when told to go on", async () => {
    const { result, warnings } = await piped(`name,${HEADINGS}\na,.,20%,100,5,6%\nb,200,20%,100,5,6%`, {
      keepGoing: true,
    });
    expect(result).toEqual([
      { name: "a", error: expect.stringContaining("assetValue") },
      { name: "b", ...merton(FIRM) },
    ]);
    expect(warnings).toEqual([expect.stringContaining("row 2")]);
  });

  test("says which rows it took for notes", async () => {
    const { warnings } = await piped(`name,${HEADINGS}\na,200,20%,100,5,6%\nb,,,,,\n\n`);
    expect(warnings).toEqual(["input, row 3 was taken for a note, and left out."]);
  });

  test("keeps a label that is set, as it was typed", async () => {
    const { result } = await evaluateCredit("merton", { set: [...settings(FIRM), "desk=007"], keep: ["desk"] });
    expect(result).toEqual({ desk: "007", ...merton(FIRM) });
  });

  test("will not let a label hide behind a result", async () => {
    await expect(piped(`${HEADINGS},spread\n200,20%,100,5,6%,1%`, { keep: ["spread"] })).rejects.toThrow(
      "name of a result",
    );
  });
});

describe("tables", () => {
  const folder = scratch({
    "in/matrix.csv": "from,A,B,D\nA,92,7.5,0.5\nB,6,90,4\n",
    "in/spreads.csv": "grade,1,3\nA,60bp,90bp\nB,300bp,320bp\n",
    "in/frequencies.csv": "Distance,Frequency\n1,10%\n3,0.1%\n",
    "in/jlt.yaml": "matrix: { file: matrix.csv }\nspreads: { file: spreads.csv }\nrate: 4%\nrecovery: 40%\n",
  });

  test("are found beside the file that names them", async () => {
    const { example } = creditModels.find(({ name }) => name === "jarrow-lando-turnbull") ?? { example: {} };
    const typed = await evaluateCredit("jarrow-lando-turnbull", { set: settings(example) });
    const read = await evaluateCredit("jarrow-lando-turnbull", { source: { file: join(folder, "in/jlt.yaml") } });
    expect(read.result).toMatchObject({ price: { B: typed.result.price.B.map((price) => expect.closeTo(price, 10)) } });
  });

  test("map a firm's distance to a frequency", async () => {
    const set = [...settings(FIRM), `table.file=${join(folder, "in/frequencies.csv")}`];
    const { result } = await evaluateCredit("default-frequency", { set });
    expect(result).toMatchObject({ defaultFrequency: expect.closeTo(10 ** -merton(FIRM).distanceToDefault, 14) });
  });

  test("name the key and the grade at fault", async () => {
    const set = ["matrix=[[0.9, 0.05]]", "grades=[A]", "years=[1]"];
    await expect(evaluateCredit("transition", { set })).rejects.toThrow("matrix.A: the row sums to 95%");
  });
});

test("a dotted setting may end in a fraction of a year", async () => {
  const bond = settings({ sharePrice: 50, volatility: 0.3, rate: 0.05, term: 3, conversionRatio: 0 });
  const [dotted, whole] = ["puts.2.5=100", "puts={2.5: 100}"].map((put) =>
    evaluateCredit("convertible", { set: [...bond, put] }),
  );
  expect(await dotted).toEqual(await whole);
});

test.each(creditModels)("$name explains every key", ({ keys }) => {
  expect(keys.filter(({ meaning }) => meaning === "")).toEqual([]);
});

test.each(creditModels)("$name meets extremes with finite figures or a clear error", async (model) => {
  const slow = ["convertible", "longstaff-schwartz", "rating-linked"].includes(model.name);
  const start = settings({
    ...model.example,
    ...(slow && { term: 1 }),
    ...(model.name === "convertible" && { calls: null, puts: null }),
  });
  for (const { name } of model.keys) {
    for (const value of slow ? ["0", "1e300"] : ["0", "-1", "1e-300", "1e-9", "100%", "200", "1e300", ".nan", "x"]) {
      const outcome = await evaluateCredit(model.name, { set: [...start, `${name}=${value}`] }).catch((error) => error);
      if (outcome instanceof Error) expect(outcome, `${name}=${value}`).toBeInstanceOf(InputError);
      // JSON writes what is not finite as null.
      else expect(JSON.stringify(outcome.result), `${name}=${value}`).not.toContain("null");
    }
  }
});

describeShared("published matrices", () => {
  test("each gives defaults that rise with the years and down the grades", async () => {
    for (const name of readdirSync(shared("data/transition"))) {
      const set = [`matrix.file=${shared(`data/transition/${name}`)}`, "years=[0.5, 1, 10]"];
      if (name.startsWith("fordham")) {
        await expect(evaluateCredit("transition", { set })).rejects.toThrow("no column for default");
        set.push("matrix.remainder=default");
      }
      const rows: number[][] = Object.values((await evaluateCredit("transition", { set })).result.cumulativeDefault);
      expect(rows).toHaveLength(7);
      for (const row of rows) expect(row[2]).toBeGreaterThan(Math.max(row[0], row[1]));
      expect(rows[6][1]).toBeGreaterThan(rows[3][1]);
    }
  });
});
