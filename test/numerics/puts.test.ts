import seedrandom from "seedrandom";
import { describe, expect, it } from "vitest";
import { debtSlope, defaultPut } from "../../src/credit/merton/debt-ratio.js";
import { createWorkspace } from "../../src/numerics/workspace.js";

const LANES = 50_000;
const EDGES = [0, -0, 1, -1, 1e-300, 3e-9, -4e-9, 0.3465736, -0.3465737, 709.7, 709.8, -708.5, -744, -745.2, 1e300];
const workspace = createWorkspace({ lanes: LANES, seed: "puts", antithetic: false });
const puts = workspace.puts();
const [logs, variances, out] = [workspace.vector(), workspace.vector(), workspace.vector()];

function draw(reach: number): void {
  const random = seedrandom(`${reach}`);
  for (let lane = 0; lane < LANES; lane++) {
    logs[lane] = reach * (2 * random() - 1);
    variances[lane] = lane % 101 === 0 ? 0 : random() ** 4;
  }
  logs.set([...EDGES, Infinity, -Infinity, NaN]);
}

const differing = (found: Float64Array, exact: (lane: number) => number): number[] =>
  [...found.keys()].filter((lane) => !Object.is(found[lane], exact(lane))).slice(0, 5);

describe("the vector forms have the bits of the formulas for one number", () => {
  it.each([1e-7, 0.5, 5, 760])("exp, within %d", (reach) => {
    draw(reach);
    puts.exp(out, logs);
    expect(differing(out, (lane) => Math.exp(logs[lane]))).toEqual([]);
  });

  it.each([0.1, 1, 10])("puts and slopes at each lane's own variance, within %d", (reach) => {
    draw(reach);
    puts.on(logs);
    puts.add(out.fill(0), 1, variances);
    expect(differing(out, (lane) => defaultPut(logs[lane], variances[lane]))).toEqual([]);
    puts.addSlopes(out.fill(0), 1, variances);
    expect(differing(out, (lane) => debtSlope(logs[lane], variances[lane]))).toEqual([]);
  });

  it("a weighted put on some of the lanes, through both tails to their ends", () => {
    draw(4.2);
    const some = out.fill(0).subarray(0, LANES - 7);
    puts.on(logs, -0.1);
    puts.add(some, 0.3, 0.004, 0.006);
    expect(differing(some, (lane) => 0.3 * defaultPut(logs[lane] - 0.1, 0.004 + 0.006))).toEqual([]);
    expect([...out.subarray(LANES - 6)]).toEqual([0, 0, 0, 0, 0, 0]);
  });
});
