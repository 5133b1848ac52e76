import { createProjection } from "../../decisions/figures/projection.js";
import { fundsIn } from "../../decisions/risk/risk.js";
import type { Recipe } from "../../engine/recipe.js";
import { createWorkers } from "../../engine/threads/workers.js";
import { stepTimes } from "../../sets/horizon.js";
import type { ScenarioSet } from "../../sets/read.js";
import { rowAt } from "../../statistics/rows.js";
import type { Subject } from "../evidence.js";
import type { Selection } from "../scope.js";
import { askProspects } from "./prospects.js";
import { askReturns } from "./returns-assumed.js";

/** Simulates a set again, for what becomes of those of the page's funds that it has, and what their assets earn. */
export async function projectFunds(
  set: ScenarioSet,
  recipe: Recipe,
  { funds: { shown }, dates, scope }: Selection,
  signal?: AbortSignal,
): Promise<Pick<Subject, "prospects" | "returns">> {
  const funds = shown.filter((fund) => fundsIn(set).includes(fund));
  const times = stepTimes(recipe.config.settings);
  const projection = createProjection(set, recipe.plan);
  // The headlines put funds beside stored columns, and so at the time of a row.
  const all = { ...dates, times: [...new Set([...dates.times, ...scope.horizons])] };
  const prospects = funds.map((fund) => askProspects(projection, recipe.plan, fund, { times, dates: all }));
  const step = funds.length > 0 ? rowAt(times, dates.horizon) : undefined;
  const returns = step ? askReturns(projection, recipe, funds, step) : undefined;
  // The page's other threads are busy with the stored columns.
  await projection.run(createWorkers(1), signal);
  return {
    prospects: new Map(funds.map((fund, at) => [fund, prospects[at]()])),
    returns: returns?.() ?? { investments: [], rates: [] },
  };
}
