import type { StoredSet } from "../../sets/read.js";
import { describePoints, type Points, type Scope } from "../../statistics/describe.js";
import { describeJourney, type JourneyFigures, type JourneyRequest } from "../../statistics/journey.js";
import { describeMarketValues, type MarketValues } from "../../statistics/market-values.js";
import { type ValidationTasks, validationTasks } from "../../validation/tasks.js";
import { type Projected, type ProjectionRequest, projectFunds } from "./project-funds.js";

/** The parts of a report that a worker can do. */
interface ReportTasks extends ValidationTasks {
  project(request: ProjectionRequest): Promise<Projected>;
  points(scope: Scope): Promise<Points>;
  journey(request: JourneyRequest): Promise<JourneyFigures | undefined>;
  marketValues(fund: string): Promise<MarketValues | undefined>;
}

export function reportTasks(set: StoredSet, signal?: AbortSignal): ReportTasks {
  return {
    ...validationTasks(set, signal),
    project: (request) => projectFunds(set, request, signal),
    points: (scope) => describePoints(set, scope, signal),
    journey: (request) => describeJourney(set, request, signal),
    marketValues: (fund) => describeMarketValues(set, fund, signal),
  };
}
