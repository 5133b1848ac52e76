import { loadConfig } from "../src/config/load.js";
import { historyAmongPaths, pairWithHistory } from "../src/statistics/spread-paths.js";
import { table } from "./markdown.js";

/** History's figures among the paths of configs/credit-cycle.yaml, as a table for docs/evidence.md. */
export async function spreadsAgainstHistory(): Promise<string> {
  const config = await loadConfig("configs/credit-cycle.yaml");
  const found = await historyAmongPaths(config, pairWithHistory(config.columns.all));
  const rows = found.map(({ history, gaps }) => {
    const cells = (["worst", "deviation", "correlation"] as const).map((key) => {
      const text = (gap: number): string =>
        key === "correlation" ? (history[key] + gap).toFixed(2) : (1e4 * (history[key] + gap)).toFixed(0);
      return `**${text(0)}**; ${text(gaps[key].p5)} to ${text(gaps[key].p95)}`;
    });
    return [history.index, ...cells];
  });
  return table(["index", "worst spread (bp)", "s.d. of 12-month changes (bp)", "correlation with equities"], rows);
}
