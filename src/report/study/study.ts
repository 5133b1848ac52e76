import { outlookOf } from "../../economy/outlook.js";
import { recipeOf } from "../../engine/recipe.js";
import { replayStart } from "../../engine/replay.js";
import { type TeamOptions, withTeam } from "../../engine/threads/team.js";
import { fundPlanOf } from "../../engine/today/holdings.js";
import { checkIntegrity, type ScenarioSet } from "../../sets/read.js";
import { describeCorrelations, joinPoints, type Points, partsOf } from "../../statistics/describe.js";
import { fundNames } from "../../statistics/funds.js";
import type { JourneyFigures, JourneyRequest } from "../../statistics/journey.js";
import type { MarketValues } from "../../statistics/market-values.js";
import type { WrittenCriterion } from "../../validation/criteria/read.js";
import { validateSet } from "../../validation/validate.js";
import type { Subject } from "../evidence.js";
import type { Selection } from "../scope.js";
import { wordingOf } from "../wording.js";
import { spreadsAmongPaths } from "./credit-evidence.js";
import { risksOf, sensitivitiesIn } from "./risk-evidence.js";
import { reportTasks } from "./tasks.js";
import { withUnrecorded } from "./unrecorded.js";

interface StudyOptions extends TeamOptions {
  readonly criteria: readonly WrittenCriterion[];
  /** The caller's own work, to be done while the workers are busy. */
  meanwhile(): Promise<unknown>;
}

/** Finds out all that a page says of a set. What needs the config is done here, and the rest by whichever thread is free. */
export function study(
  stored: ScenarioSet,
  { scope, funds, dates, forReviewer }: Selection,
  options: StudyOptions,
): Promise<Omit<Subject, "label">> {
  const { criteria, signal } = options;
  return withTeam(stored, { file: "#report-worker", createTasks: reportTasks }, options, async (team) => {
    const damage = team.offer("damage", undefined);
    // A set that is only compared with may lack some of the funds that are shown.
    const own = funds.shown.filter((fund) => fundNames(stored).includes(fund));
    const reviewed = forReviewer ? own : [];
    const offered = {
      marketValues: reviewed.map((fund) => team.offer("marketValues", fund)),
      parts: partsOf(scope).map((part) => team.offer("points", part)),
    };
    const recipe = await recipeOf(stored);
    const { config, plan } = recipe;
    const set = withUnrecorded(stored, recipe);
    const journeyOf = (fund: string): JourneyRequest => ({
      fund,
      horizons: dates.times,
      lastBenefit: fundPlanOf(plan, fund).lastBenefit,
    });
    const asked = reviewed.map((fund) => team.offer("journey", journeyOf(fund)));
    const projection = {
      ...{ plan, columns: config.columns.all, funds: own },
      // The headlines put funds beside stored columns, and so at the time of a row.
      dates: { ...dates, times: [...new Set([...dates.times, ...scope.horizons])] },
    };
    const projected = team.offer("project", projection, { long: true });
    const replay = await replayStart(stored, recipe, signal);
    const sensitivities = sensitivitiesIn(recipe, own, signal);
    const risks = await risksOf(set, recipe, own, signal);
    const history = forReviewer ? await spreadsAmongPaths(set, config, signal) : [];
    await options.meanwhile();
    const validation = await validateSet(stored, recipe, { team, damage, criteria, signal });
    // Validation takes a changed file for one failed check, but a page would go on to describe its numbers.
    if ((await damage()).length > 0) await checkIntegrity(stored, signal);
    const correlation = await describeCorrelations(set, scope, signal);
    const journeys = new Map<string, JourneyFigures>();
    for (const [at, fetch] of asked.entries()) {
      const figures = await fetch();
      if (figures) journeys.set(own[at], figures);
    }
    const marketValues = new Map<string, MarketValues>();
    for (const [at, fetch] of offered.marketValues.entries()) {
      const values = await fetch();
      if (values) marketValues.set(own[at], values);
    }
    const parts: Points[] = [];
    for (const fetch of offered.parts) parts.push(await fetch());
    const description = { ...joinPoints(parts), correlation };
    const [wording, outlook] = [wordingOf(config), outlookOf(plan.model)];
    return {
      set,
      config,
      plan,
      ...(await projected()),
      model: plan.model,
      wording,
      validation,
      replay,
      description,
      outlook,
      journeys,
      marketValues,
      sensitivities,
      risks,
      history,
    };
  });
}
