/** @module-tag slow */
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadConfig } from "../../src/config/load.js";
import { streamBlocks } from "../../src/engine/stream.js";
import { historyAmongPaths, pairWithHistory } from "../../src/statistics/spread-paths.js";
import { root } from "../support/files.js";
import { covariance, estimate, LIMIT, mean, simulate } from "../support/simulate.js";

const CONFIG = join(root, "configs/credit-cycle.yaml");
const ASSETS = ["aaa_7y", "a_7y", "bbb_7y", "b_4y"].map((bond) => `corporate_${bond}`);
const giltOf = (asset: string) => (asset.endsWith("4y") ? "short_index" : "gilts_index");
const SHORT = "layers.short={type: gilt, term: 4}";

describe.each(["cycle", "another", "3"])("configs/credit-cycle.yaml with the seed %s", (seed) => {
  const logExcess = async (...set: string[]) => {
    const found = await simulate(CONFIG, { seed, set: [SHORT, "output={every: 12, columns: ['*_index']}", ...set] });
    return (asset: string, year: number) => {
      const gilt = found.at(giltOf(asset), year);
      return found.at(`${asset}_index`, year).map((value, at) => Math.log(value / gilt[at]));
    };
  };

  test("has history among the middle 90% of its paths", async () => {
    const config = await loadConfig(CONFIG, { seed });
    const found = await historyAmongPaths(config, pairWithHistory(config.columns.all));
    const ranks = found.flatMap(({ gaps }) => Object.values(gaps).map(({ shareNegative }) => shareNegative));
    expect(ranks).toHaveLength(12);
    expect(ranks.filter((rank) => !(rank > 0.05 && rank < 0.95))).toEqual([]);
  });

  test("defaults in 8.5 years within 1.5 times Exley & Smith's table 3.3", async () => {
    const held = (spread: string) => `{type: bond-portfolio, term: 8.5, spread: ${spread}, issuers: 10}`;
    const layers = `layers={aa: ${held("80bp")}, bbb: ${held("167bp")}}`;
    const set = ["years=8.5", "layers=null", layers, "output={every: 102}"];
    const found = await simulate(CONFIG, { seed, scenarios: 20_000, set });
    for (const [grade, published] of Object.entries({ aa: 0.00765, bbb: 0.04515 })) {
      const rate = mean(found.at(`${grade}_defaults`, 1)) / 10;
      expect(Math.abs(Math.log(rate / published)), grade).toBeLessThan(Math.log(1.5));
    }
  });

  test("has ten years' variance at 0.3 to 0.55 of ten single years'", async () => {
    const excess = await logExcess();
    for (const asset of ASSETS) {
      const variance = (years: number) => {
        const returns = Array.from({ length: 30 / years }, (_, period) => {
          const before = excess(asset, period * years);
          return excess(asset, (period + 1) * years).map((value, at) => value - before[at]);
        }).flat();
        return covariance(returns, returns);
      };
      const ratio = variance(10) / variance(1) / 10;
      expect(ratio, asset).toBeGreaterThan(0.3);
      expect(ratio, asset).toBeLessThan(0.55);
    }
  });

  test("earns back 50% to 85% of the fall from tripled spreads in ten years", async () => {
    const [base, stressed] = [await logExcess("years=10"), await logExcess("years=10", "stress.spreads=3")];
    const falls = [0.0064 * 7, 0.0113 * 7, 0.0167 * 7, 0.0456 * 4].map((cost) => 2 * cost);
    for (const [at, asset] of ASSETS.entries()) {
      const share = (mean(stressed(asset, 10)) - mean(base(asset, 10))) / falls[at];
      expect(share, asset).toBeGreaterThan(0.5);
      expect(share, asset).toBeLessThan(0.85);
    }
  });
});

describe.each(["real-world", "risk-neutral"])("in the %s measure", (measure) => {
  test.each([
    [1, 100_000],
    [12, 20_000],
  ])(
    "no index has a free lunch at %i steps a year, on average or when spreads are widest",
    async (steps, scenarios) => {
      const others =
        "constant: {type: constant-spread, term: 7, spread: 167bp}, held: {type: bond-portfolio, term: 7, spread: 167bp, issuers: 3}";
      const set = [`measure=${measure}`, `stepsPerYear=${steps}`, "years=8", `layers={${others}}`];
      set.push("output.columns=[deflator, market_deflator, '*_index', corporate_bbb_7y_spread]");
      const assets = [...ASSETS, "constant", "held"];
      const draws = assets.map(() => ({ all: [] as number[], wide: [] as number[], unpriced: [] as number[] }));
      let threshold = Number.NaN;
      for await (const { columns, rowsPerScenario: rows } of streamBlocks(CONFIG, { scenarios, set, threads: 1 })) {
        const { deflator, market_deflator: market, gilts_index: gilt, corporate_bbb_7y_spread: spread } = columns;
        // The first block only says what is wide.
        if (Number.isNaN(threshold)) {
          threshold = spread.toSorted()[Math.floor(0.9 * spread.length)];
          continue;
        }
        for (const [which, asset] of assets.entries()) {
          const index = columns[`${asset}_index`];
          for (let start = 0; start < index.length; start += rows) {
            let [all, wide, unpriced] = [0, 0, 0];
            for (let at = start + 1; at < start + rows; at++) {
              const excess = index[at] / index[at - 1] - gilt[at] / gilt[at - 1];
              all += (excess * deflator[at]) / deflator[at - 1];
              if (spread[at - 1] <= threshold) continue;
              wide += (excess * deflator[at]) / deflator[at - 1];
              unpriced += (excess * market[at]) / market[at - 1];
            }
            draws[which].all.push(all);
            draws[which].wide.push(wide);
            draws[which].unpriced.push(unpriced);
          }
        }
      }
      for (const [which, { all, wide, unpriced }] of draws.entries()) {
        const scores = [all, wide, unpriced].map(estimate).map(({ mean, error }) => mean / error);
        expect(Math.abs(scores[0]), `${assets[which]}, on average`).toBeLessThan(LIMIT);
        expect(Math.abs(scores[1]), `${assets[which]}, when wide`).toBeLessThan(LIMIT);
        // The test has power: without the cycle's factor in the deflator, it sees the rebound as a free lunch.
        if (measure === "real-world") expect(scores[2], assets[which]).toBeGreaterThan(2 * LIMIT);
      }
    },
  );
});
