import { expect, test } from "vitest";
import { almgen } from "../../support/cli.js";
import { scratch } from "../../support/files.js";

function expectOneScreen(stdout: string) {
  const lines = stdout.trimEnd().split("\n");
  expect(lines.length).toBeLessThanOrEqual(40);
  expect(lines.filter(({ length }) => length > 110)).toEqual([]);
  expect(lines.at(-1)).toContain("--full");
}

test("the example fits one screen, with its market, files and values, and --full has the rest", () => {
  const { stdout, stderr } = almgen(["check", "configs/uk-pension.yaml"]);
  expectOneScreen(stdout);
  expect(stderr).toBe("");
  expect(stdout).toMatch(/for ever\n +nominal yields .* 3.44% from year 40[\s\S]*100 cash flows[\s\S]*90.0% funded/);
  expect(stdout).toMatch(/It accepts \d warnings: .*crash-sponsor/);
  expect(stdout).not.toContain("hedged_failed");
  const full = almgen(["check", "configs/uk-pension.yaml", "--full"]).stdout;
  for (const text of ["seed: valuation 2025", "hedged_failed", "corporate_aa_20y ", "Accepted: ", "100 cash flows"])
    expect(full).toContain(text);
});

test("so does a large stressed config, whose every section says how much it leaves out", () => {
  const many = (stem: string, count: number, value: (at: number) => object) =>
    Object.fromEntries(Array.from({ length: count }, (_, at) => [`${stem}_${at}`, value(at)]));
  const factors = [{ meanReversion: 0.1, volatility: "0.5%" }];
  const tranches = many("tranche_with_a_long_name", 30, () => ({
    type: "liabilities",
    cashflows: { file: "flows.csv" },
  }));
  const fund = { type: "fund", liabilities: Object.keys(tranches), allocation: { cash: "100%" } };
  const config = {
    ...{ extends: "almgen:uk-2025", seed: 1, years: 2, stress: { rates: { 1: "-1%", 30: "-0.5%" } } },
    currencies: many("money", 12, () => ({ curve: "3%", factors, volatility: "9%" })),
    layers: { ...tranches, ...many("fund", 20, () => fund) },
  };
  const cwd = scratch({ "big.yaml": JSON.stringify(config), "flows.csv": "years,amount\n5,100\n10,100\n" });
  const { stdout } = almgen(["check", "big.yaml"], { cwd });
  expectOneScreen(stdout);
  expect(stdout).toContain("The stress: rates -1% at 1 year to -0.5% at 30 years");
  const sections = stdout.split("\n\n");
  const accounted = (title: string, entry: RegExp) => {
    const section = String(sections.find((text) => text.startsWith(title)));
    return section.match(entry).length + Number(/and (\d+) more$/.exec(section)?.[1]);
  };
  expect(accounted("The stress", / before /g)).toBe(20);
  expect(accounted("The market", /risk premium/g)).toBe(12);
  expect(accounted("Files", /flows.csv/g)).toBe(30);
  expect(accounted("Values", /fund_\d+ is worth/g)).toBe(50);
});

test("many warnings of one kind are named in a line, and --full spells them out", () => {
  const fund = { type: "fund", liabilities: "scheme", allocation: { cash: 1 }, hedge: { rates: 1.5 } };
  const layers = { scheme: { type: "liabilities", cashflows: { 9: 1 } }, a: fund, b: fund, c: fund, d: fund };
  const cwd = scratch({ "many.yaml": JSON.stringify({ extends: "almgen:uk-2025", seed: 1, layers }) });
  const [short, full] = [[], ["--full"]].map((flags) => almgen(["check", "many.yaml", ...flags], { cwd }).stderr);
  expect([short, full].map((text) => text.match(/its hedge ratio is 150%/g).length)).toEqual([2, 4]);
  expect(short).toContain("2 more of this kind (over-hedged), at layers.c.hedge, layers.d.hedge.");
});
