import { expect, test } from "vitest";
import { compare } from "../../../src/decisions/compare/compare.js";
import { COMPARED } from "../../../src/decisions/compare/figures.js";
import { config } from "./scheme.js";

const SEEDS = 150;

test.each([false, true])(
  "standard errors are the spread from seed to seed, with antithetic: %s",
  { tags: ["slow"] },
  async (antithetic) => {
    const options = { horizon: 3, scenarios: 2000, threads: 1, vary: ["layers.managed.allocation.uk=50%,40%"] };
    // A hedge so large that the collateral often runs out.
    const set = ["layers.managed.hedge.rates=500%"];
    const runs = [];
    for (let seed = 1; seed <= SEEDS; seed++)
      runs.push((await compare({ ...config, antithetic }, { ...options, set, seed })).variants);
    for (const name of COMPARED) {
      for (const at of [0, 1]) {
        const values = runs.map((variants) => variants[at][name] - at * variants[0][name]);
        const mean = values.reduce((sum, each) => sum + each) / SEEDS;
        const spread = values.reduce((sum, each) => sum + (each - mean) ** 2, 0) / (SEEDS - 1);
        const stated = runs.reduce((sum, variants) => sum + variants[at].standardErrors[name] ** 2, 0) / SEEDS;
        // The log of a sample's standard deviation has a standard error of 1 / √(2n). This allows four.
        expect.soft(Math.abs(Math.log(stated / spread) / 2), `${name} of ${at}`).toBeLessThan(4 / Math.sqrt(2 * SEEDS));
      }
    }
  },
);
