import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { jarrowLandoTurnbull, jarrowTurnbull, transition } from "../../../src/credit/index.js";
import { fitChain } from "../../../src/credit/ratings/jarrow-lando-turnbull.js";
import { matrixOf } from "../../../src/credit/ratings/transition.js";
import { identity, multiply } from "../../../src/numerics/square-matrix.js";
import { GRADES, MARKOV_DEFAULTS, TRANSITIONS } from "../exley-smith-tables.js";
import { between, holds, near } from "../support.js";

const ratings = { matrix: TRANSITIONS, grades: GRADES };
const byGrade = <T>(value: (grade: number) => T) => Object.fromEntries(GRADES.map((grade, i) => [grade, value(i)]));

describe("transition", () => {
  test("gives the table of Exley & Smith 3.7, annualises it, and says what it rescaled", () => {
    const years = MARKOV_DEFAULTS[0].map((_, index) => index + 1);
    const { cumulativeDefault, annualisedDefault, warnings } = transition({ ...ratings, years });
    for (const [i, grade] of GRADES.entries()) {
      for (const [t, chance] of cumulativeDefault[grade].entries()) {
        near(100 * chance, MARKOV_DEFAULTS[i][t], 0.005);
        near(1 - Math.exp(-annualisedDefault[grade][t] * (t + 1)), chance, 1e-14);
      }
    }
    expect(warnings).toEqual([expect.stringContaining("AA (100.01%)")]);
  });

  test("annualises a default that is all but certain", () => {
    near(transition({ matrix: [[0.5, 0.5]], grades: ["C"], years: [200] }).annualisedDefault.C[0], Math.LN2, 1e-14);
  });

  test("refuses grades that contradict the matrix's own", () => {
    expect(() => transition({ matrix: { A: { A: 0.9, D: 0.1 } }, grades: ["B"], years: [1] })).toThrow(
      "its own grades",
    );
  });
});

test("jarrowTurnbull is equation 3 from any of its three quotes", () => {
  const zero = { term: 7, rate: 0.03, recovery: 0.4 };
  const { spread, riskNeutralDefaultProbability, price } = jarrowTurnbull({ ...zero, hazardRate: 0.02 });
  near(price, 100 * Math.exp(-0.21) * (0.4 + 0.6 * Math.exp(-0.14)), 1e-12);
  near(jarrowTurnbull({ ...zero, spread }).hazardRate, 0.02, 1e-15);
  near(jarrowTurnbull({ ...zero, riskNeutralDefaultProbability }).price, price, 1e-12);
  expect(() => jarrowTurnbull({ ...zero, spread: 0.2 })).toThrow("even certain default");
});

describe("jarrowLandoTurnbull", () => {
  const market = { ...ratings, rate: 0.04, recovery: 0.4 };
  /** Exley & Smith 3.14 for the first four grades. */
  const SPREADS = [
    [44, 71],
    [51, 90],
    [95, 134],
    [122, 202],
    [300, 350],
    [550, 550],
    [900, 700],
  ];
  const spreads = byGrade((i) => ({ 2: SPREADS[i][0] / 1e4, 8: SPREADS[i][1] / 1e4 }));

  test("finds the premiums again from the spreads that equations 7 to 10 give", () => {
    const { oneYear } = matrixOf({
      matrix: TRANSITIONS.map((row, i) => (i === 0 ? [93.27, ...row.slice(1, 7), 0.01] : row)),
    });
    const premiums = fc.array(fc.array(between(0.5, 2), { minLength: 7, maxLength: 7 }), {
      minLength: 4,
      maxLength: 4,
    });
    holds(
      premiums,
      (years) => {
        let chain = identity(8);
        const implied = years.map((premium, t) => {
          chain = multiply(
            chain,
            oneYear.map((row, i) =>
              row.map((cell, j) => Number(i === j) + (premium[i] ?? 1) * (cell - Number(i === j))),
            ),
          );
          return chain.map((row) => -Math.log(0.4 + 0.6 * (1 - row[7])) / (t + 1));
        });
        const fit = jarrowLandoTurnbull({
          ...market,
          spreads: byGrade((i) => Object.fromEntries(implied.map((row, t) => [t + 1, row[i]]))),
        });
        for (const [i, grade] of GRADES.entries())
          for (const [t, premium] of years.entries()) near(fit.riskPremium[grade][t], premium[i], 1e-3);
        expect(fit.warnings.join()).not.toContain("No premiums");
      },
      20,
    );
  });

  test("says that AAA has no defaults to scale, and how far the fit misses", () => {
    const { warnings, spread } = jarrowLandoTurnbull({ ...market, spreads });
    expect(warnings.join()).toMatch(/AAA has no defaults.*worst misses are AAA at year \d \([\d.]+bp for/);
    // The most that its premium can do is to move every AAA issuer.
    near(spread.AAA[0], -Math.log(1 - (0.6 * 0.01) / 6.73), 1e-12);
  });

  test("premiums on survival fit those spreads, flat before the first term and straight after it", () => {
    const { spread, price, warnings } = jarrowLandoTurnbull({ ...market, spreads, premiumOn: "survival" });
    expect(warnings).toHaveLength(1);
    for (const [year, expected] of [
      [1, 44],
      [2, 44],
      [5, 57.5],
      [8, 71],
    ])
      near(1e4 * spread.AAA[year - 1], expected, 1e-4);
    near(price.BBB[7], 100 * Math.exp(-8 * 0.0602), 1e-6);
  });

  test("keeps every probability from 0 to 1, whatever the spreads", () => {
    const rows = fc.array(fc.array(between(0, 0.03), { minLength: 7, maxLength: 7 }), {
      minLength: 1,
      maxLength: 30,
      size: "max",
    });
    holds(
      fc.tuple(rows, fc.constantFrom("moves", "survival")),
      ([targets, premiumOn]) => {
        for (const row of fitChain(matrixOf(ratings), targets, 0.3, premiumOn).years.flatMap(
          ({ fromToday }) => fromToday,
        )) {
          expect(Math.min(...row)).toBeGreaterThanOrEqual(0);
          near(
            row.reduce((sum, cell) => sum + cell),
            1,
            1e-12,
          );
        }
      },
      60,
    );
  });

  test("needs every grade's spreads, at whole years", () => {
    expect(() => jarrowLandoTurnbull({ ...market, spreads: { AAA: spreads.AAA } })).toThrow("every grade");
    expect(() => jarrowLandoTurnbull({ ...market, spreads: { ...spreads, A: { 2.5: 0.01 } } })).toThrow("whole number");
    expect(() => jarrowLandoTurnbull({ ...market, spreads: { ...spreads, bbb: { 2: 0.01 } } })).toThrow(
      "Did you mean BBB",
    );
  });
});
