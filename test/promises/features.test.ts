import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { sum } from "../../src/numerics/sums.js";
import { readCriteria } from "../../src/validation/criteria/read.js";
import { root } from "../support/files.js";
import { simulate } from "../support/simulate.js";
import { fixture, pinned } from "./pins.js";

/** Overrides of managed-scheme.yaml. Its stored set pins it as it is written. */
const VARIANTS: Record<string, string[]> = {
  "many-scenarios": ["scenarios=300"],
  unstressed: ["scenarios=40", "stress=null", "creditCycle.position=1"],
  "risk-neutral": ["scenarios=40", "measure=risk-neutral", "antithetic=true", "stepsPerYear=12", "output.every=6"],
  "implied-premiums": ["views=null", "currencies.usd.riskPremium=null", "currencies.usd.termPremium=null"],
  "no-crashes": ["crashes=null", "creditCycle.rebound=0", "stepsPerYear=1", "output.every=1", "years=12"],
  "stochastic-volatility": [
    "equities.uk.stochasticVolatility={meanReversion: 1, volatility: 30%, correlation: -0.5}",
    "equities.us.stochasticVolatility={meanReversion: 2, volatility: 40%}",
    ...["layers.held=null", "layers.capped=null"],
  ],
  "other-forms": [
    ...["rates.curve=null", "rates.curve={forward: {1: 3.5%, 10: 4.8%, 30: 5%}, compounding: annual}"],
    ...["inflation.realCurve=null", "inflation.realCurve={discount: {2: 0.99, 20: 0.67}}"],
    ...["stress.inflation={2: 1%, 20: 0.2%}", "stress.currencies={usd: -5%}", "stress.equities=-15%"],
    "layers.few={type: bond-portfolio, term: 2, spread: 150bp, issuers: 5, tradingCost: 5bp}",
    ...["layers.ladder.frequency=4", "layers.ladder.tradingCost=10bp", "layers.constant.tradingCost=5bp"],
    "layers.plan.bases.fixed={discount: {rate: 4%, compounding: annual}}",
    "layers.plan.sponsor={equity: uk, firm: {volatility: 35%, equityBeta: 1, crashExposure: 1.5}}",
  ],
  picked: ["scenarios=1000", "pick=[700, 3, 258]"],
};

/** Spreads and a fund, so that each shipped stress has something to move. */
const OVER_SHIPPED = {
  ...{ seed: "pinned", scenarios: 4, years: 40 },
  layers: {
    bonds: { type: "fixed-spread", term: 10, spread: "1%" },
    owed: { type: "liabilities", cashflows: { 5: 50, 45: 50 }, indexation: "prices" },
  },
};

/** Each column is pinned by its sum and its sum of squares, over every row of every scenario. */
async function expectSums(file: string, config: object, set: string[] = []) {
  const sumsOf = async (given) => {
    const bases = [given.config.extends].flat().map((name) => (name.startsWith("almgen:") ? name : fixture(name)));
    const { columns } = await simulate({ ...given.config, extends: bases }, { set: given.set });
    const sums = Object.entries(columns).map(([name, [...all]]) => [name, [sum(all), sum(all.map((x) => x * x))]]);
    return Object.fromEntries(sums);
  };
  const pin = await pinned(file, async () => ({ config, set, sums: await sumsOf({ config, set }) }));
  const found = await sumsOf(pin);
  for (const [name, sums] of Object.entries<number[]>(pin.sums)) {
    for (const [at, value] of sums.entries()) {
      const miss = Math.abs(found[name]?.[at] - value);
      expect(miss, `${name} sums to ${found[name]}, not ${sums}`).toBeLessThan(1e-12 * (1 + Math.abs(value)));
    }
  }
}

test.each(Object.entries(VARIANTS))("a seed keeps the numbers of a managed scheme: %s", (name, set) =>
  expectSums(`managed-scheme/${name}.json`, { extends: "managed-scheme.yaml" }, set),
);

describe("a shipped file keeps its numbers", () => {
  const namesIn = (folder: string) => readdirSync(folder).map((file) => file.replace(/\.\w+$/, ""));
  const names = new Set([...namesIn(join(root, "scenarios")), ...namesIn(fixture("scenarios"))]);

  test.each([...names])("%s", async (name) => {
    const [shipped, file] = [`almgen:${name}`, `scenarios/${name}.json`];
    if (name.endsWith("-criteria")) {
      const criteria = readCriteria(shipped).map(({ criterion: { line, source, ...rest } }) => rest);
      return expect(criteria).toEqual(await pinned(file, async () => criteria));
    }
    if (!/^stress:/m.test(readFileSync(join(root, `scenarios/${name}.yaml`), "utf8")))
      return expectSums(file, { ...OVER_SHIPPED, extends: shipped });
    const fund = { type: "fund", liabilities: "owed", allocation: { uk: "50%", bonds: "50%" } };
    const layers = { ...OVER_SHIPPED.layers, fund };
    await expectSums(file, { ...OVER_SHIPPED, layers, extends: ["almgen:uk-2025", shipped] });
  });
});
