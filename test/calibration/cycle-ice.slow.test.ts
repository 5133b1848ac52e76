import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { calibrateSpreads } from "../../src/calibration/spreads.js";
import { BASE } from "../support/credit-history.js";
import { describeShared, scratch, shared } from "../support/files.js";
import { correlation, deviation, LIMIT, simulate } from "../support/simulate.js";

/** Exley & Smith (2002), 3.3. */
const DEFAULTS = "Rating,5,7,10\nAAA,0.11%,0.31%,0.63%\nA,0.64%,1.08%,1.90%\nBBB,2.26%,3.67%,5.35%";
const SERIES = ["BAMLC0A1CAAA", "BAMLC0A3CA", "BAMLC0A4CBBB", "BAMLH0A0HYM2"];

describeShared("a cycle that is fitted to ICE BofA's spreads", () => {
  test("has history among its scenarios, and defaults near the table's", async () => {
    const folder = scratch({ "base.yaml": JSON.stringify(BASE), "defaults.csv": DEFAULTS });
    const fit = await calibrateSpreads({
      cycle: true,
      spreads: SERIES.map((name) => shared(`data/fred/${name}.csv`)),
      term: [7, 7, 7, 4],
      equity: `${shared("data/returns/PredictorData2018.xlsx")}#CRSP_SPvw`,
      defaults: join(folder, "defaults.csv"),
      config: join(folder, "base.yaml"),
    });
    expect(fit.held).toContain("rebound");
    expect(fit.grades.map(({ grade }) => grade)).toEqual(["AAA", "A", "BBB", "HY"]);
    const rates = fit.comparisons.filter(({ paths }) => !paths);
    expect(rates.map(({ observed }) => observed)).toEqual([0.0031, 0.0108, 0.0367].map((rate) => expect.closeTo(rate, 10)));
    for (const { observed, fitted } of rates) expect(Math.abs(Math.log(fitted / observed))).toBeLessThan(Math.log(1.5));

    const { columns, rows, scenarios } = await simulate({ ...BASE, ...parse(fit.yaml), scenarios: 2000, years: 30 });
    const path = (name: string, scenario: number) =>
      Array.from(columns[name].subarray(scenario * rows, (scenario + 1) * rows));
    const changes = (values: number[], lag: number) => values.slice(lag).map((value, at) => value - values[at]);
    const figures: Record<string, (spreads: number[], scenario: number) => number> = {
      "worst spread": (spreads) => Math.max(...spreads),
      "deviation of 12-month changes": (spreads) => deviation(changes(spreads, 12)),
      "correlation with equities": (spreads, scenario) =>
        correlation(changes(spreads, 1), changes(path("uk_index", scenario).map(Math.log), 1)),
    };
    for (const { grade, term, figure, observed, paths } of fit.comparisons.filter((each) => each.figure in figures)) {
      const name = `corporate_${grade.toLowerCase()}_${term}y_spread`;
      const values = Array.from({ length: scenarios }, (_, at) => figures[figure](path(name, at), at));
      const rank = values.filter((value) => value < observed).length / scenarios;
      console.log(grade, figure, rank, paths?.rank);
      const error = Math.sqrt((0.05 * 0.95) / scenarios);
      expect(Math.abs(rank - 0.5), `${grade} ${figure}`).toBeLessThan(0.45 + LIMIT * error);
    }
  });
});
