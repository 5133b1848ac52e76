import type { Column } from "../../base/columns.js";
import { createProjection } from "../../decisions/figures/projection.js";
import type { Plan } from "../../engine/plan.js";
import { stepTimes } from "../../sets/horizon.js";
import type { StoredSet } from "../../sets/read.js";
import { rowAt } from "../../statistics/rows.js";
import type { Subject } from "../evidence.js";
import { askProspects, type Dates } from "./prospects.js";
import { askReturns } from "./returns-assumed.js";

/** Plain data, which a worker can be sent. */
export interface ProjectionRequest {
  readonly plan: Plan;
  /** Every column of the config, whether or not the set kept it. */
  readonly columns: readonly Column[];
  readonly funds: readonly string[];
  readonly dates: Dates;
}

export type Projected = Pick<Subject, "prospects" | "returns">;

/** Simulates a set again on this thread, for what becomes of some of its funds, and what their assets earn. */
export async function projectFunds(
  set: StoredSet,
  request: ProjectionRequest,
  signal?: AbortSignal,
): Promise<Projected> {
  const { plan, columns, funds, dates } = request;
  const times = stepTimes(set.manifest.shape);
  const projection = createProjection(set, plan);
  const prospects = funds.map((fund) => askProspects(projection, plan, fund, { times, dates }));
  const step = funds.length > 0 ? rowAt(times, dates.horizon) : undefined;
  const returns = step ? askReturns(projection, plan, { columns, funds, step }) : undefined;
  await projection.run(signal);
  return {
    prospects: new Map(funds.map((fund, at) => [fund, prospects[at]()])),
    returns: returns?.() ?? { investments: [], rates: [] },
  };
}
