import { join } from "node:path";
import { expect, test } from "vitest";
import { compare, run } from "../../src/index.js";
import { describeShared, root, scratch, shared } from "../support/files.js";
import { LIMIT } from "../support/simulate.js";
import { pageOf } from "./pages.js";

async function trustees(config: string, set: string[] = []) {
  const { folder } = await run(config, { set, out: join(scratch(), "set"), threads: 1 });
  const page = await pageOf(folder, undefined, { for: "trustees" });
  return { summary: page.text(".summary"), words: page.text("main"), figures: page.result.figures };
}
const caseOf = (name: string) => shared(`cases/figures/${name}.yaml`);

describeShared("schemes of which the page once misled", () => {
  test("a full swap on liabilities that have a margin hedges 143.5% of them", async () => {
    const { figures, summary } = await trustees(caseOf("hedge-ratio"));
    expect(figures.funds[0].today.hedgeRatio.rates.value).toBeCloseTo(1.435, 3);
    expect(summary).toMatch(/The hedge ratio for interest rates is 14[34]%/);
  });

  test("output.every changes no figure", async () => {
    const [all, fifth] = [await trustees(caseOf("every")), await trustees(caseOf("every"), ["output.every=5"])];
    expect(fifth.figures).toEqual(all.figures);
    expect(all.figures.funds[0].atHorizon.yearsToEvenChance.value).toBe(6);
  });

  test("fixed contributions are 2,000 in all", async () => {
    const { figures } = await trustees(caseOf("fixed-contributions"));
    expect(figures.funds[0].atHorizon.meanPaidIn).toEqual({ value: 2000, standardError: 0 });
  });

  test("a recovery plan leaves 36% of the deficit, and never clears it", async () => {
    const [{ today, afterRecovery, atHorizon }] = (await trustees(caseOf("recovery"))).figures.funds;
    expect(afterRecovery.medianDeficit.value / today.deficit.value).toBeCloseTo(0.36, 1);
    expect(atHorizon.fundedChance.value).toBe(0);
  });

  test.each([
    ["no-collateral", "come to −£115m"],
    ["bought-out-today", "the buy-out is first tested in 2026"],
    ["run-on", "40% in “Corporate bonds” (company bonds, each held until it is repaid)"],
  ])("%s says %s", async (name, said) => expect((await trustees(caseOf(name))).words).toContain(said));

  test("the value at risk is 58.5m however much is released, and releasing can be efficient", async () => {
    const vary = ["layers.plan.release.above=100%,105%,300%"];
    const { variants } = await compare(caseOf("run-on"), { horizon: 20, vary, threads: 1 });
    expect(variants.map(({ valueAtRisk }) => Math.round(valueAtRisk / 1e5))).toEqual([585, 585, 585]);
    expect(variants.map(({ efficient }) => efficient)).toEqual([true, true, true]);
  });
});

test("the example's worst deficits are along each path, and keep their order from seed to seed", {
  tags: ["slow"],
}, async () => {
  const example = join(root, "configs/uk-pension.yaml");
  const [one, other] = [
    await trustees(example, ["years=20", "scenarios=4000"]),
    await trustees(example, ["years=20", "scenarios=4000", "seed=2"]),
  ];
  for (const { figures, summary } of [one, other]) {
    const { value, standardError } = figures.funds[0].atHorizon.worstDeficit;
    // An independent loop over 10,000 scenarios gave 314m. The largest of the single dates' percentiles is 237m.
    expect(Math.abs(value - 314e6)).toBeLessThan(LIMIT * standardError * Math.sqrt(1 + 4000 / 10_000));
    expect(figures.differences[0].atHorizon.tailDeficit).toMatchObject({ aboutTheSame: false });
    expect(figures.differences[0].atHorizon.tailDeficit.value).toBeGreaterThan(0);
    expect(summary).toContain("69% with “Growth first” and 96% with “Safety first”");
  }
});
