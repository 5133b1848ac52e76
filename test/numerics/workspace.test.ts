import { describe, expect, test } from "vitest";
import { createArena } from "../../src/numerics/kernels.js";
import { interpolate, tabulate } from "../../src/numerics/look-up-table.js";
import { normalCdf, normalQuantile } from "../../src/numerics/normal.js";
import { integrate, normalExpectation } from "../../src/numerics/quadrature.js";
import { createWorkspace } from "../../src/numerics/workspace.js";

const workspaceOf = (lanes: number, seed = "test", antithetic = false) => createWorkspace({ lanes, seed, antithetic });

function draws(seed: string, name: string, first = 1, lanes = 8, antithetic = false) {
  const workspace = workspaceOf(lanes, seed, antithetic);
  const [stream, out] = [workspace.stream(name), workspace.vector()];
  workspace.startAt(first);
  return Array.from({ length: 500 }, () => {
    stream.normals(out);
    return [...out];
  });
}

describe("kernels against plain JavaScript", () => {
  test("exp is within 2 ulp, and right at the ends of its range", () => {
    const workspace = workspaceOf(100_000);
    const [x, out] = [workspace.vector(), workspace.vector()];
    for (const reach of [1e-6, 1, 30, 700]) {
      for (let lane = 0; lane < x.length; lane++) x[lane] = reach * Math.sin(lane);
      workspace.exp(out, x);
      const worst = x.reduce((most, value, lane) => Math.max(most, Math.abs(out[lane] / Math.exp(value) - 1)), 0);
      expect(worst).toBeLessThanOrEqual(2 * Number.EPSILON);
    }
    const ends = [0, -745, -746, 709.7, 710, -Infinity, Infinity, Number.NaN];
    x.set(ends);
    workspace.exp(out, x);
    expect([...out.subarray(0, 8)]).toEqual(ends.map(Math.exp));
  });

  test("a combination is the plain sum to the bit, in place too", () => {
    const workspace = workspaceOf(24);
    const [x, y] = [workspace.vector(), workspace.vector()];
    for (const vector of [x, y]) workspace.stream(String(vector.byteOffset)).normals(vector);
    const plain = [...x].map((value, lane) => 0.3 + 0.7 * value - 1.1 * y[lane]);
    workspace.combination([
      [0.7, x],
      [-1.1, y],
    ])(x, 0.3);
    expect([...x]).toEqual(plain);
  });

  test("a table keeps its error bound inside, and is exact outside", () => {
    const workspace = workspaceOf(4000);
    const table = tabulate(Math.sin, -1, 0.02, 100);
    const [x, sum] = [workspace.vector(), workspace.vector().fill(1)];
    for (let lane = 0; lane < x.length; lane++) x[lane] = lane / 1000 - 2.5;
    workspace.lookUp(table, Math.sin)(sum, x, 0.5);
    for (const [lane, value] of x.entries()) {
      expect(Math.abs(sum[lane] - 1 - interpolate(table, Math.sin, value + 0.5))).toBeLessThan(1e-14);
      const bound = Math.abs(value + 0.5) > 1.001 ? 1e-15 : (3 / 128) * 0.02 ** 4;
      expect(Math.abs(sum[lane] - 1 - Math.sin(value + 0.5))).toBeLessThan(bound);
    }
  });

  test("a value fits unless it is not finite, or would not be in single precision", () => {
    const workspace = workspaceOf(8);
    const edge = 2 ** 128 - 2 ** 103;
    for (const value of [1, -1e300, edge, edge * (1 - Number.EPSILON), Number.NaN, Number.NEGATIVE_INFINITY]) {
      for (let lane = 0; lane < 8; lane++) {
        const values = workspace.vector().fill(value, lane, lane + 1);
        for (let lanes = 1; lanes <= 8; lanes++) {
          expect(workspace.fits(values, lanes, 8)).toBe(lane >= lanes || Number.isFinite(value));
          expect(workspace.fits(values, lanes, 4)).toBe(lane >= lanes || Number.isFinite(Math.fround(value)));
        }
      }
    }
  });

  test.each([Float64Array, Float32Array])("a stage stores each lane's rows end to end, and nothing else", (Values) => {
    const workspace = workspaceOf(8);
    const [stage, { buffer, byteOffset }] = [workspace.stage(3), workspace.buffer(80)];
    for (const [row, values] of stage.rows.entries()) values.set(values.map((_, lane) => 10 * (lane + 1) + row));
    stage.store(2, 3, byteOffset, 3, Values.BYTES_PER_ELEMENT);
    expect([...new Values(buffer, byteOffset, 10)]).toEqual([10, 11, 0, 20, 21, 0, 30, 31, 0, 0]);
  });

  test("the first lane at or below a limit is the one that a plain search finds", () => {
    const workspace = workspaceOf(16);
    const values = workspace.vector();
    values.set([9, 9, 9, 5, 9, 9, 9, 9, 2, Number.NaN, 9, 9, 9, 9, 7, 9]);
    for (const limit of [1, 2, 5, 7, 9]) {
      for (let from = 0; from <= 16; from++) {
        const found = values.findIndex((value, lane) => lane >= from && value <= limit);
        expect(workspace.firstAtMost(values, from, limit)).toBe(found < 0 ? 16 : found);
      }
    }
  });
});

describe("random streams", () => {
  test("the generator is xoshiro256**, by the rand_xoshiro crate's known answers", () => {
    const { kernels, allocate } = createArena();
    const state = allocate(8);
    new BigUint64Array(state.buffer, state.byteOffset, 8).set([1n, 0n, 2n, 0n, 3n, 0n, 4n, 0n]);
    const bits = Array.from({ length: 7 }, () => BigInt.asUintN(64, kernels.nextBits(state.byteOffset, 0)));
    expect(bits.slice(0, 4)).toEqual([11520n, 0n, 1509978240n, 1215971899390074240n]);
    expect(bits[6]).toBe(16172922978634559625n);
  });

  test("a lane draws the same alone as with the others, wherever it lies", () => {
    const stream = workspaceOf(8, "a").stream("x");
    const alone = Array.from({ length: 500 }, () => stream.normal(5));
    expect(draws("a", "x").map((lanes) => lanes[5])).toEqual(alone);
    expect(draws("a", "x", 4, 64).map((lanes) => lanes[2])).toEqual(alone);
  });

  test("antithetic pairs mirror each other, across the edge of a block too", () => {
    const [first, next] = [draws("a", "x", 2, 8, true), draws("a", "x", 10, 8, true)];
    expect(first.map((lanes) => lanes[1])).toEqual(first.map((lanes) => -lanes[2]));
    expect(first.map((lanes) => lanes[7])).toEqual(next.map((lanes) => -lanes[0]));
  });

  test("seeds that seedrandom alone would confuse give different draws", () => {
    const seeds = ["ab", "abab", "A", "Ł", "1", "1.0", `${"x".repeat(600)}1`, `${"x".repeat(600)}2`];
    expect(new Set(seeds.map((seed) => draws(seed, "x")[0][0])).size).toBe(seeds.length);
  });

  test("ten million normals fit the distribution, tails included, and neighbours are independent", () => {
    const workspace = workspaceOf(1000);
    const [stream, other, x, y] = [
      workspace.stream("x"),
      workspace.stream("y"),
      workspace.vector(),
      workspace.vector(),
    ];
    const edges = [1e-5, 1e-4, 1e-3, 0.01, 0.1, 0.3].map(normalQuantile).flatMap((edge) => [edge, -edge]);
    const below = new Float64Array(edges.length);
    const n = 1e7;
    let [squares, byLane, byStream] = [0, 0, 0];
    for (let step = 0; step < n / 1000; step++) {
      stream.normals(x);
      other.normals(y);
      for (let lane = 0; lane < 1000; lane++) {
        for (let edge = 0; edge < edges.length; edge++) below[edge] += +(x[lane] < edges[edge]);
        squares += x[lane] ** 2;
        byLane += x[lane] * x[(lane + 1) % 1000];
        byStream += x[lane] * y[lane];
      }
    }
    const scores = edges.map(normalCdf).map((p, edge) => (below[edge] - n * p) / Math.sqrt(n * p * (1 - p)));
    scores.push((squares - n) / Math.sqrt(2 * n), byLane / Math.sqrt(n), byStream / Math.sqrt(n));
    expect(Math.max(...scores.map(Math.abs))).toBeLessThan(4);
  });
});

test("quadrature gives closed forms", () => {
  expect(integrate(Math.exp, 0, 3)).toBeCloseTo(Math.expm1(3), 12);
  expect(normalExpectation((z) => Math.exp(0.5 * z))).toBeCloseTo(Math.exp(0.125), 12);
});
