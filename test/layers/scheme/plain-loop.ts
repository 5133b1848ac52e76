import type { Simulated } from "../../support/simulate.js";

// A managed fund, one scenario at a time, from the manual's four lines. It reads nothing but a set's columns: returns
// from the indices, and values from liabilities layers of the same benefits on each basis.

export interface Rules {
  assets: number;
  /** By name: the layer that has that basis, and its loading. The liabilities' own is `funding`. */
  bases: Record<string, { layer: string; loading: number }>;
  /** The benefits on gilts. */
  gilts: string;
  /** Each in full, with `rates` and `inflation` for the hedge. The first is the fund's own. */
  stages: { year?: number; level?: number; basis?: string; over?: number; shares: Record<string, number> }[];
  contributions: Record<number, number>;
  recovery: { every: number; years: number; cap: number };
  expenses: { assets: number; amount: number };
  release: { above: number; basis: string };
  buyout: string;
  /** What the benefits come to at the next row, with inflation fixed at this one. */
  projected(at: number): number;
  fails(at: number): boolean;
}

export function plainLoop({ columns, rows, scenarios }: Simulated, stepsPerYear: number, rules: Rules) {
  const out: Record<string, number[]> = {};
  const dt = 1 / stepsPerYear;
  const owed = (basis: string, at: number) =>
    columns[`${rules.bases[basis].layer}_value`][at] * (1 + rules.bases[basis].loading);
  const names = [...new Set(rules.stages.flatMap(({ shares }) => Object.keys(shares)))];
  for (let scenario = 0; scenario < scenarios; scenario++) {
    let [assets, stage, since, payment] = [rules.assets, 0, 0, 0];
    let [start, ending] = [rules.stages[0].shares, ""];
    let levels: Record<string, number> = {};
    let flows = { contributed: 0, spent: 0, released: 0 };
    const sharesAt = (time: number) => {
      const { over = 0, shares } = rules.stages[stage];
      const part = over === 0 ? 1 : Math.min(1, (time - since) / over);
      return Object.fromEntries(
        names.map((name) => [name, (1 - part) * (start[name] ?? 0) + part * (shares[name] ?? 0)]),
      );
    };
    const levelsAt = (at: number) =>
      Object.fromEntries(Object.keys(rules.bases).map((basis) => [basis, assets / owed(basis, at)]));

    for (let row = 0, at = scenario * rows; row < rows; row++, at++) {
      const time = row / stepsPerYear;
      if (!ending) {
        levels = levelsAt(at);
        const holds = ({ year = Infinity, level = Infinity, basis = "funding" }) =>
          time >= year || levels[basis] >= level;
        const last = rules.stages.findLastIndex(holds);
        if (last > stage) [start, stage, since] = [sharesAt(time), last, time];
        if (row % (rules.recovery.every * stepsPerYear) === 0) {
          payment = Math.min(rules.recovery.cap, Math.max(0, owed("funding", at) - assets) / rules.recovery.years);
        }
      }
      const ofLevels = Object.entries(levels).map(([basis, level]) => [`${basis}_level`, level]);
      const flags = { bought_out: +(ending === "bought out"), failed: +(ending === "failed") };
      for (const [name, value] of [...ofLevels, ...Object.entries({ assets, stage, ...flows, ...flags })]) {
        out[name] ??= [];
        out[name].push(Number(value));
      }
      flows = { contributed: 0, spent: 0, released: 0 };
      if (ending || row === rows - 1) continue;

      const { rates = 0, inflation = 0, ...weights } = sharesAt(time);
      const [value, paid] = [columns[`${rules.gilts}_value`], columns[`${rules.gilts}_paid`][at + 1]];
      const growth = (asset: string) => {
        const index = columns[`${asset === "matching" ? rules.gilts : asset}_index`];
        return index[at + 1] / index[at];
      };
      const expenses = dt * (rules.expenses.assets * Math.max(0, assets) + rules.expenses.amount);
      assets *=
        assets > 0
          ? Object.entries(weights).reduce((sum, [asset, weight]) => sum + weight * growth(asset), 0)
          : growth("cash");
      assets += rates * (rules.projected(at) - value[at] * growth("cash"));
      assets += inflation * (value[at + 1] + paid - rules.projected(at));

      flows.contributed = payment * dt + (rules.contributions[(row + 1) / stepsPerYear] ?? 0);
      flows.spent = paid + expenses;
      assets += flows.contributed - flows.spent;

      const price = owed(rules.buyout, at + 1);
      ending = rules.fails(at + 1) ? "failed" : assets >= price ? "bought out" : "";
      if (ending) {
        levels = levelsAt(at + 1);
        flows.spent += Math.min(assets, price);
        flows.released = Math.max(0, assets - price);
        assets = 0;
      } else if ((row + 1) % stepsPerYear === 0) {
        flows.released = Math.max(0, assets - rules.release.above * owed(rules.release.basis, at + 1));
        assets -= flows.released;
      }
    }
  }
  return out;
}
