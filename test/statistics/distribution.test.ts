import { Readable } from "node:stream";
import fc from "fast-check";
import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { correlationsAt } from "../../src/statistics/correlations.js";
import { type Accuracy, createDistribution, FOR_CHARTS, FOR_TABLES } from "../../src/statistics/distribution.js";
import { createHistogram } from "../../src/statistics/histogram.js";
import { describePython, python } from "../support/python.js";
import { bruteForce } from "./brute-force.js";

const PERCENTILES = ["p5", "p25", "median", "p75", "p95"] as const;

function figuresOf(values: ArrayLike<number>, accuracy: Accuracy, { piece = 1000, rounding = 0 } = {}) {
  const distribution = createDistribution(accuracy, rounding);
  const all = Float64Array.from(values);
  for (let at = 0; at < all.length; at += piece) distribution.add(all.subarray(at, at + piece));
  return distribution.figures();
}

function draw(size: number, shape: (uniform: number, at: number) => number) {
  const random = seedrandom("distribution");
  return Array.from({ length: size }, (_, at) => shape(random(), at));
}

test("figures are exact up to the limit, however the values arrive", () => {
  const values = fc.array(fc.integer({ min: -500, max: 500 }), { minLength: 3, maxLength: 200 });
  const property = fc.property(values, fc.integer({ min: 1, max: 50 }), (given, piece) => {
    fc.pre(new Set(given).size > 1);
    const found = figuresOf(given, { exactUpTo: given.length, bits: 1 }, { piece });
    for (const [key, value] of Object.entries(bruteForce(given))) expect(found[key], key).toBeCloseTo(value, 8);
  });
  fc.assert(property, { seed: 1 });
});

const SHAPES: Record<string, (uniform: number, at: number) => number> = {
  "a logistic yield about 0": (u) => 0.01 * Math.log(u / (1 - u)),
  "a Cauchy ratio": (u) => 1 + Math.tan(Math.PI * (u - 0.5)),
  "billions with little spread": (u) => 3e11 + 1e5 * u,
  "a rare loss": (u) => (u < 0.93 ? 0 : -(u - 0.9)),
  "first values that are not typical": (u, at) => u * (1 + at / 100),
};

test.each(Object.keys(SHAPES))("beyond the limit, percentiles of %s keep to the stated error", (name) => {
  const values = draw(50_000, SHAPES[name]);
  const exact = bruteForce(values);
  for (const accuracy of [FOR_CHARTS, FOR_TABLES]) {
    const first = values.slice(0, accuracy.exactUpTo);
    const { median, p25, p75 } = bruteForce(first);
    const scale = p75 - p25 || Math.max(...first) - Math.min(...first);
    const bound = (value: number) => (Math.abs(value - median) + scale) / 2 ** accuracy.bits;
    const found = figuresOf(values, accuracy, { piece: 777 });
    for (const key of PERCENTILES) expect(Math.abs(found[key] - exact[key]), key).toBeLessThan(bound(exact[key]));
    expect(Math.abs(found.lowTail - exact.lowTail)).toBeLessThan(bound(exact.p5));
    expect(Math.abs(found.mean - exact.mean)).toBeLessThan(1e-6 * exact.deviation);
    expect(found.deviation / exact.deviation).toBeCloseTo(1, 8);
    expect(found.skew).toBeCloseTo(exact.skew, 5);
    expect(found.shareNegative).toBe(exact.shareNegative);
  }
});

test("values that differ only after the first ones are still told apart", () => {
  const values = draw(5000, (u, at) => (at < 1000 ? 0 : 1e11 * u));
  const [found, exact] = [figuresOf(values, FOR_CHARTS), bruteForce(values)];
  expect(found.p5).toBe(0);
  expect(Math.abs(found.p95 / exact.p95 - 1)).toBeLessThan(2 ** -FOR_CHARTS.bits);
});

test("the bins do not grow in number with the values", () => {
  const histogram = createHistogram(0, 1, 7);
  histogram.add(Float64Array.from(draw(300_000, (u) => 6 * u - 3)));
  // 1 + |x| runs over two doublings on each side.
  expect(histogram.tally().counts).toHaveLength(4 * 2 ** 7);
});

test("one value has percentiles, and no deviation or skew", () => {
  const figures = figuresOf([0.07], FOR_TABLES);
  expect(figures).toMatchObject({ mean: 0.07, p5: 0.07, p95: 0.07, deviation: Number.NaN, skew: Number.NaN });
  expect(figures.lowTail).toBeCloseTo(0.07, 15);
});

test("rounding is neither risk nor loss", () => {
  const values = draw(1000, (u) => -1e-16 * u ** 4);
  expect(figuresOf(values, FOR_CHARTS, { rounding: 1e-11 })).toMatchObject({
    deviation: 0,
    skew: Number.NaN,
    shareNegative: 0,
  });
});

test.each([Number.NaN, Number.POSITIVE_INFINITY])("a value of %d leaves no figure, and is never dropped", (bad) => {
  for (const place of [0, 100, 900]) {
    const { errors, ...figures } = figuresOf(
      draw(1000, (u, at) => (at === place ? bad : u)),
      FOR_CHARTS,
    );
    expect([figures, errors].flatMap(Object.values).filter((figure) => !Number.isNaN(figure))).toEqual([]);
  }
});

const SAMPLES = 400;
/** Four standard errors of a deviation that is taken from so many samples, as a share of it. */
const WITHIN = 4 / Math.sqrt(2 * SAMPLES);

test.each([
  ["exactly", FOR_TABLES],
  ["in bins", FOR_CHARTS],
])("each standard error, worked out %s, is the figure's spread over many samples", (_, accuracy) => {
  const random = seedrandom("errors");
  const skewed = () => (random() + random() + random()) ** 2 - 1;
  const samples = Array.from({ length: SAMPLES }, () => figuresOf(Array.from({ length: 2000 }, skewed), accuracy));
  for (const key of Object.keys(samples[0].errors)) {
    const { deviation } = bruteForce(samples.map((figures) => figures[key]));
    const { mean } = bruteForce(samples.map(({ errors }) => errors[key]));
    expect(Math.abs(mean / deviation - 1), key).toBeLessThan(WITHIN);
  }
});

test("a pair counts as one draw, and a loss that no draw shows is not taken to be impossible", () => {
  const values = draw(500, (u) => u);
  const paired = createDistribution(FOR_TABLES, 0, 2);
  paired.add(Float64Array.from(values.flatMap((value) => [value, value])));
  const { errors } = paired.figures();
  expect(errors.mean / (bruteForce(values).deviation / Math.sqrt(500))).toBeCloseTo(1, 2);
  expect(errors.shareNegative).toBeCloseTo(1 / 500, 12);
});

test("a correlation's standard error is its spread over many samples, though the tails are heavy", async () => {
  const random = seedrandom("correlations");
  const columns = ["x", "y"].map((name) => ({ name, kind: "index" as const, unit: "", description: "" }));
  const found = [];
  for (let sample = 0; sample < SAMPLES; sample++) {
    const scales = Array.from({ length: 2000 }, () => (random() < 0.1 ? 6 : 1));
    const x = Float64Array.from(scales, (scale) => scale * (random() - 0.5));
    const y = x.map((value, at) => value + scales[at] * (random() - 0.5));
    const blocks = Readable.from([{ firstScenario: 1, scenarios: 2000, rowsPerScenario: 1, columns: { x, y } }]);
    found.push((await correlationsAt(blocks, columns, 0, { rounding: 0, draws: 2000 }))("x", "y"));
  }
  const { deviation } = bruteForce(found.map(({ value }) => value));
  expect(Math.abs(bruteForce(found.map(({ standardError }) => standardError)).mean / deviation - 1)).toBeLessThan(
    WITHIN,
  );
});

describePython(["numpy", "scipy"], "against NumPy and SciPy", () => {
  test("percentiles, deviation and skew follow their conventions", () => {
    const values = draw(1234, (u) => -Math.log(u));
    const expected = python(
      `import json, sys, numpy, scipy.stats
x = json.load(sys.stdin)
print(json.dumps([*numpy.percentile(x, [5, 25, 50, 75, 95]), numpy.std(x, ddof=1), scipy.stats.skew(x)]))`,
      values,
    );
    const found = figuresOf(values, FOR_TABLES);
    for (const [at, key] of ([...PERCENTILES, "deviation", "skew"] as const).entries()) {
      expect(found[key], key).toBeCloseTo(expected[at], 11);
    }
  });
});
