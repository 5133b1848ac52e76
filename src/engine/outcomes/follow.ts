import type { PlannedLayer, SimulationContext } from "../../layers/layer.js";
import type { Journey } from "../../layers/manifest-entry.js";
import { totalOn } from "../../layers/scheme/fund/bases.js";
import { levelColumn } from "../../layers/scheme/fund/columns.js";
import { reaches } from "../../layers/scheme/fund/ledger.js";
import type { Vector } from "../../numerics/workspace.js";

export const OUTCOMES = ["level", "surplus", "firstSurplus", "reached", "contributions"] as const;

/**
 * What becomes of a fund in each scenario, as a set's rows would show it. At the horizon: its funding level, its surplus,
 * 1 if it has met its target at some row, and its contributions so far, discounted at cash. `firstSurplus` is after a
 * year. A scheme that has ended keeps the surplus that it had then.
 */
export type Outcomes = Readonly<Record<(typeof OUTCOMES)[number], Float64Array>>;

interface Follower {
  readonly outcomes: Outcomes;
  reset(): void;
  /** A row after the horizon counts only towards the first year's surplus. */
  atRow(cash: Vector, byHorizon: boolean): void;
  readSurplus(out: Vector): void;
  readLevel(out: Vector): void;
}

/** Keeps a fund's outcomes in a workspace's scenarios. `scratch` is four vectors that any follower may overwrite. */
export function follow(
  fund: PlannedLayer,
  context: Pick<SimulationContext, "economy" | "read">,
  scratch: readonly Vector[],
): Follower {
  const { workspace } = context.economy;
  const [levels, amounts, boughtOut, failed] = scratch;
  const target = targetOf(fund);
  const columns = [levelColumn(), levelColumn(target.basis), "assets", "contributed", "bought_out", "failed"];
  const [readLevel, readAim, readAssets, readContributed, readBoughtOut, readFailed] = columns.map((name) =>
    context.read(name, fund.name),
  );
  const readOwed = totalOn(context, { layers: fund.findings.liabilities ?? [], multiple: 1 }, "value");
  const outcomes = outcomesOf(() => workspace.vector());
  const { reached, contributions } = outcomes;
  /** The lanes in which no row has yet shown the scheme ended, and the liabilities at the last row of each. */
  const [going, lastOwed] = [new Int32Array(workspace.width), workspace.vector()];
  let count = 0;

  return {
    outcomes,
    readLevel,
    reset(): void {
      reached.fill(0);
      contributions.fill(0);
      for (count = 0; count < going.length; count++) going[count] = count;
    },
    atRow(cash, byHorizon): void {
      readAim(levels);
      readContributed(amounts);
      readBoughtOut(boughtOut);
      readFailed(failed);
      const [owed, lanes, aim] = [readOwed(), count, target.level];
      let kept = 0;
      for (let at = 0; at < lanes; at++) {
        const lane = going[at];
        lastOwed[lane] = owed[lane];
        if (boughtOut[lane] + failed[lane] === 0) going[kept++] = lane;
        if (!byHorizon) continue;
        if (reaches(levels[lane], aim)) reached[lane] = 1;
        contributions[lane] += amounts[lane] / cash[lane];
      }
      count = kept;
    },
    readSurplus(out): void {
      readLevel(levels);
      readAssets(amounts);
      readBoughtOut(boughtOut);
      readFailed(failed);
      const owed = readOwed();
      for (let at = 0; at < count; at++) lastOwed[going[at]] = owed[going[at]];
      for (let lane = 0; lane < out.length; lane++) {
        const ended = boughtOut[lane] + failed[lane] > 0;
        out[lane] = ended ? (levels[lane] - 1) * lastOwed[lane] : amounts[lane] - lastOwed[lane];
      }
    },
  };
}

/** A fund with no rules aims to be fully funded. */
export function targetOf({ findings }: PlannedLayer): Journey["target"] {
  return findings.journey?.target ?? { level: 1 };
}

export function emptyOutcomes(scenarios: number): Outcomes {
  return outcomesOf(() => new Float64Array(scenarios));
}

export function outcomesOf(make: (name: keyof Outcomes) => Float64Array): Outcomes {
  return {
    level: make("level"),
    surplus: make("surplus"),
    firstSurplus: make("firstSurplus"),
    reached: make("reached"),
    contributions: make("contributions"),
  };
}
