import { loadConfig } from "../../src/config/load.js";
import { makePlan } from "../../src/engine/plan.js";
import { examineBlocks } from "../../src/validation/examine.js";
import { describeSubject } from "../../src/validation/expected-set.js";
import type { Simulated } from "./simulate.js";

/** Validates a set in memory against a config, with some of its columns replaced. */
export async function examine(
  keys: Record<string, unknown>,
  { columns, rows, scenarios }: Simulated,
  replaced: Simulated["columns"] = {},
) {
  const config = await loadConfig(keys);
  const extent = { firstScenario: 1, scenarios };
  const subject = describeSubject(config, makePlan(config), { ...extent, columns: config.columns.written });
  const { checks } = await examineBlocks(subject, [
    { ...extent, rowsPerScenario: rows, columns: { ...columns, ...replaced } },
  ]);
  const named = (verdict: string) => [
    ...new Set(checks.filter((check) => check.verdict === verdict).map(({ name, series }) => `${name} ${series}`)),
  ];
  return { checks, failed: named("failed"), unsettled: [...named("failed"), ...named("inconclusive")] };
}
