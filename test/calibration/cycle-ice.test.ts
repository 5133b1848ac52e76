/** @module-tag slow */
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { calibrateSpreads } from "../../src/calibration/spreads/spreads.js";
import { monthOf } from "../../src/inputs/month-ends.js";
import { BASE } from "../support/credit-history.js";
import { describeShared, scratch, shared } from "../support/files.js";
import { correlation, deviation, LIMIT, simulate } from "../support/simulate.js";

/** Exley & Smith (2002), 3.3. */
const DEFAULTS = "Rating,5,7,10\nAAA,0.11%,0.31%,0.63%\nA,0.64%,1.08%,1.90%\nBBB,2.26%,3.67%,5.35%";
const SERIES = ["BAMLC0A1CAAA", "BAMLC0A3CA", "BAMLC0A4CBBB", "BAMLH0A0HYM2"];
const EQUITY_ENDS = "2018-12-31";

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
    expect(rates.map(({ observed }) => observed)).toEqual(
      [0.0031, 0.0108, 0.0367].map((rate) => expect.closeTo(rate, 10)),
    );
    for (const { observed, fitted } of rates) expect(Math.abs(Math.log(fitted / observed))).toBeLessThan(Math.log(1.5));

    const { columns, rows, scenarios } = await simulate({ ...BASE, ...parse(fit.yaml), scenarios: 2000, years: 40 });
    const changes = (values: number[], lag: number) => values.slice(lag).map((value, at) => value - values[at]);
    for (const { grade, term, from, to } of fit.grades) {
      // Over as many months as history's figure, once today's position is forgotten.
      const path = (name: string, scenario: number, end: string) =>
        Array.from(columns[name].subarray(scenario * rows + 120).subarray(0, monthOf(end) - monthOf(from) + 1));
      const spreads = (scenario: number, end = to) =>
        path(`corporate_${grade.toLowerCase()}_${term}y_spread`, scenario, end);
      const figures: Record<string, (scenario: number) => number> = {
        "worst spread": (scenario) => Math.max(...spreads(scenario)),
        "deviation of 12-month changes": (scenario) => deviation(changes(spreads(scenario), 12)),
        "correlation with equities": (scenario) =>
          correlation(
            changes(spreads(scenario, EQUITY_ENDS), 1),
            changes(path("uk_index", scenario, EQUITY_ENDS).map(Math.log), 1),
          ),
      };
      for (const [figure, of] of Object.entries(figures)) {
        const { observed, paths } = fit.comparisons.filter((each) => each.grade === grade && each.figure === figure)[0];
        const rank =
          Array.from({ length: scenarios }, (_, at) => of(at)).filter((value) => value < observed).length / scenarios;
        const variance = rank * (1 - rank);
        expect(Math.abs(rank - 0.5), `${grade} ${figure}`).toBeLessThan(0.45 + LIMIT * Math.sqrt(variance / scenarios));
        // The fit's own table rests on about 1,000 paths.
        expect(Math.abs(rank - Number(paths?.rank))).toBeLessThan(
          LIMIT * Math.sqrt(variance / scenarios + variance / 1000),
        );
      }
    }
  });
});
