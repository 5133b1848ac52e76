import { describe, expect, test } from "vitest";
import { addPowers, binAll, raiseAll } from "../../src/numerics/bulk.js";
import { createPanel } from "../../src/numerics/panel.js";

const wave = (at: number, phase = 0) => Math.sin(at * 1.7 + phase);

function filled(rows: number, scenarios: number, count: number) {
  const panel = createPanel(rows, scenarios);
  const vectors = Array.from({ length: count }, (_, phase) => {
    const vector = panel.vector();
    for (let at = 0; at < vector.length; at++) vector[at] = wave(at, phase + 1);
    return vector;
  });
  return { panel, out: panel.vector(), vectors };
}

describe("a panel against plain JavaScript", () => {
  test("log is within 3 ulps, and right at the ends of its range", () => {
    const { panel, out, vectors } = filled(100, 1000, 1);
    const [x] = vectors;
    for (const reach of [1e-9, 0.4, 3, 700]) {
      for (let at = 0; at < x.length; at++) x[at] = Math.exp(reach * wave(at + 0.5));
      panel.log(out, x);
      const worst = x.reduce((most, value, at) => Math.max(most, Math.abs(out[at] / Math.log(value) - 1) || 0), 0);
      expect(worst).toBeLessThanOrEqual(3 * Number.EPSILON);
    }
    const ends = [1, 0, -1, 5e-324, Infinity, Number.NaN, -0, 1];
    x.set(ends);
    panel.log(out, x);
    expect([...out.subarray(0, 8)]).toEqual(ends.map(Math.log));
  });

  describe.each([2, 3, 5, 8, 51])("with %i rows", (rows) => {
    test("a combination has each row's own weights, and may look a row back", () => {
      const { panel, out, vectors } = filled(rows, 7, 2);
      const [x, y] = vectors;
      const [weights, levels] = [5, 6].map((phase) => Array.from({ length: rows }, (_, row) => wave(row, phase)));
      const terms = [[weights, x] as const, [-0.3, panel.lagged(y)] as const];
      panel.combination(terms, levels)(out);
      const plain = [...x].map((value, at) => levels[at % rows] + weights[at % rows] * value - 0.3 * y[at - 1]);
      expect([...out.subarray(1)]).toEqual(plain.slice(1));
    });

    test("sums of products leave out each scenario's first row", () => {
      const { panel, vectors } = filled(rows, 7, 2);
      const [x, y] = vectors;
      for (let count = 1; count < rows; count++) {
        const sums = panel.sumProducts(x, y, count);
        for (let scenario = 0; scenario < 7; scenario++) {
          let plain = 0;
          for (let at = scenario * rows + 1; at <= scenario * rows + count; at++) plain += x[at] * y[at];
          expect(sums[scenario]).toBeCloseTo(plain, 12);
        }
      }
    });

    test("one value out of range is found wherever it is, but not beyond the scenarios in hand", () => {
      const { panel, vectors } = filled(rows, 4, 1);
      const [x] = vectors;
      panel.scenarios = 3;
      for (const bad of [2, -2, Number.NaN]) {
        for (let at = 0; at < x.length; at++) {
          const kept = x[at];
          x[at] = bad;
          expect(panel.isBetween(x, -2, 2)).toBe(at >= 3 * rows);
          x[at] = kept;
        }
      }
    });
  });

  test("a division and a gain give way where they are told to", () => {
    const { panel, out, vectors } = filled(5, 3, 3);
    const [x, y, z] = vectors;
    panel.divide(out, x, y, { least: 0.5, otherwise: z });
    expect([...out]).toEqual([...x].map((top, at) => (Math.abs(y[at]) < 0.5 ? z[at] : top / y[at])));
    [x[2], y[7]] = [9, 9];
    panel.gain(out, x, y, 9);
    expect([...out]).toEqual([...x].map((one, at) => (at === 2 || at === 7 ? 0 : one * y[at] - 1)));
  });
});

describe.each([1, 2, 7, 1024, 2051])("%i ordinary values", (length) => {
  const values = Float64Array.from({ length }, (_, at) => 20 * wave(at, 4) ** 3);

  test("are raised to a power, and 0 stays 0", () => {
    const sizes = values.map((value, at) => (at === 1 ? 0 : Math.abs(value)));
    const raised = sizes.slice();
    raiseAll(raised, 0.3);
    for (const [at, size] of sizes.entries()) expect(raised[at]).toBeCloseTo(size ** 0.3, 13);
  });

  test("give their powers, and the count under a floor", () => {
    const powers = { first: 0, second: 0, third: 0, under: 0 };
    addPowers(powers, values, -3, -1);
    const plain = (power: number) => values.reduce((total, value) => total + (value + 3) ** power, 0);
    for (const [at, found] of [powers.first, powers.second, powers.third].entries()) {
      expect(found / plain(at + 1)).toBeCloseTo(1, 12);
    }
    expect(powers.under).toBe(values.filter((value) => value < -1).length);
  });

  test("fall in the bins that their logarithms give", () => {
    const found: number[] = [];
    binAll(values, { centre: 1, scale: 0.5, bits: 2 }, ({ count, bins, highest }) => {
      found.push(...bins.subarray(0, count));
      expect(highest).toBe(Math.max(...bins.subarray(0, count)));
    });
    const binOf = (value: number) => {
      const size = Math.fround(1 + Math.abs(value - 1) / 0.5);
      const doublings = Math.floor(Math.log2(size));
      return 2 * (4 * doublings + Math.floor(4 * (size / 2 ** doublings - 1))) + (value < 1 ? 1 : 0);
    };
    expect(found).toEqual([...values].map(binOf));
  });
});
