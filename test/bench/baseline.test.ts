/** @module-tag slow */
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { streamBlocks } from "../../src/engine/stream.js";
import { root, scratch } from "../support/files.js";
import { describePython, python } from "../support/python.js";
import { estimate, mean } from "../support/simulate.js";

const CONFIG = join(root, "bench/bench.yaml");
const SCENARIOS = 10_000;
const YEARS = [0, 1, 10, 50];

/** Some 600 comparisons: at this many standard errors, two right programs fail one of them once in 250 seeds. */
const LIMIT = 4.5;

/** Each column's values, by year and then scenario. */
type Sample = Record<string, number[][]>;

// Below the first real quote, at 3 years, almgen holds implied inflation flat and the baseline extends a cubic: 24 bp
// apart at 1 year. So the baseline is given the 1-year real rate that the flat rule implies.
const BASELINE = `
import json, os, subprocess, sys, numpy, yaml
script, path, folder, scenarios, years = json.load(sys.stdin)
config = yaml.safe_load(open(path))
nominal, real = config["rates"]["curve"], config["inflation"]["realCurve"]
rate = lambda curve, term: float(curve["spot"][term].rstrip("%")) / 100
real["spot"][1] = rate(nominal, 1) - (rate(nominal, 3) - rate(real, 3))
os.chdir(folder)
with open("config.yaml", "w") as file:
    yaml.safe_dump(config, file)
subprocess.run([sys.executable, script, "config.yaml", "out.npz", str(scenarios)], check=True)
print(json.dumps({name: values[years].tolist() for name, values in numpy.load("out.npz").items()}))
`;

async function ownSample() {
  const sample: Sample = {};
  for await (const { columns, scenarios, rowsPerScenario } of streamBlocks(CONFIG, { scenarios: SCENARIOS })) {
    const { scenario: _, step: __, time: ___, ...values } = columns;
    for (const [name, column] of Object.entries(values)) {
      sample[name] ??= YEARS.map(() => []);
      for (const [at, year] of YEARS.entries()) {
        for (let each = 0; each < scenarios; each++) sample[name][at].push(column[each * rowsPerScenario + year]);
      }
    }
  }
  return sample;
}

/** Each statistic as the mean of one number a scenario, which gives it a standard error. */
function statistics(sample: Sample, name: string, at: number, tails: number[]) {
  // What compounds is near lognormal, and its logarithm's moments are the ones that a sample can pin down.
  const scaled = (column: string) =>
    sample[column][at].map(/_index$|^deflator$|^price_level$/.test(column) ? Math.log : Number);
  const centred = (column: string) => {
    const centre = mean(scaled(column));
    return scaled(column).map((value) => value - centre);
  };
  const own = centred(name);
  const productWith = (column: string) => centred(column).map((value, each) => value * own[each]);
  return {
    mean: scaled(name),
    variance: productWith(name),
    "covariance with the equity": productWith("uk_index"),
    "covariance with the 10-year yield": productWith("spot_10y"),
    "share in the tails": sample[name][at].map((value) => Number(value < tails[0] || value > tails[1])),
  };
}

describePython(["numpy", "scipy", "yaml"], "bench.yaml and the NumPy baseline", () => {
  let ours: Sample;
  let theirs: Sample;
  beforeAll(async () => {
    theirs = python(BASELINE, [join(root, "bench/baseline.py"), CONFIG, scratch(), SCENARIOS, YEARS]);
    ours = await ownSample();
  });

  test("have the same columns, and start alike", () => {
    expect(Object.keys(ours).sort()).toEqual(Object.keys(theirs).sort());
    // The baseline reads today's spreads from a table, by straight lines.
    for (const name of Object.keys(theirs)) expect(ours[name][0][0], name).toBeCloseTo(theirs[name][0][0], 7);
  });

  test.each(YEARS.slice(1))("give every column the same distribution in year %i", (year) => {
    const at = YEARS.indexOf(year);
    const apart = Object.keys(theirs).flatMap((name) => {
      const pooled = Float64Array.from([...ours[name][at], ...theirs[name][at]]).sort();
      const tails = [0.025, 0.975].map((share) => pooled[Math.floor(share * pooled.length)]);
      const [one, other] = [ours, theirs].map((sample) => Object.entries(statistics(sample, name, at, tails)));
      return one.flatMap(([statistic, values], each) => {
        const [own, baseline] = [estimate(values), estimate(other[each][1])];
        const errors = (own.mean - baseline.mean) / Math.hypot(own.error, baseline.error);
        return Math.abs(errors) <= LIMIT ? [] : [`${name}, ${statistic}: ${own.mean}, ${baseline.mean} (${errors})`];
      });
    });
    expect(apart).toEqual([]);
  });
});
