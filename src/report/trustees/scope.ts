import { InputError } from "../../base/errors.js";
import { suggest } from "../../base/suggest.js";
import { horizonStepIn, stepTimes } from "../../sets/horizon.js";
import type { ScenarioSet } from "../../sets/read.js";
import { fundNames } from "../../statistics/funds.js";
import { nearestTimes } from "../../statistics/rows.js";
import type { ReportOptions } from "../report.js";
import { type Choice, type Selection, select } from "../scope.js";

/** With more, the page would pass six sheets. */
const MOST_FUNDS = 4;
const MILESTONES = [0, 1, 3, 5, 10, 15, 20, 30, 40];

/** What the trustees' page shows. It refuses a set from which the page would mislead. */
export function selectForTrustees(set: ScenarioSet, options: Pick<ReportOptions, "fund" | "horizon">): Selection {
  const { measure, shape } = set.manifest;
  if (measure === "risk-neutral") {
    throw new InputError(
      `${set.folder} is risk-neutral, so its chances are not forecasts and would mislead trustees. Run its config with measure: real-world.`,
    );
  }
  const funds = chooseFunds(set, options.fund);
  const usual = select(set);
  const steps = stepTimes(shape);
  const horizon =
    options.horizon === undefined
      ? usual.dates.horizon
      : steps[horizonStepIn(`The set ${set.folder}`, shape, options.horizon)];
  const times = nearestTimes(
    steps.filter((time) => time <= horizon),
    MILESTONES,
  );
  // Every figure comes from simulating the set again, so none of its columns is described.
  const scope = { years: horizon, charted: [], tabled: [], correlated: [], horizons: [] };
  return { ...usual, scope, funds, dates: { years: horizon, times, horizon }, forReviewer: false };
}

function chooseFunds(set: ScenarioSet, asked: readonly string[] | undefined): Choice<string> {
  const known = fundNames(set);
  if (known.length === 0)
    throw new InputError(
      `${set.folder} has no fund, and the trustees' page is about one. Add a layer of type fund, and run it again.`,
    );
  const all = asked?.length ? [...new Set(asked)] : known;
  const unknown = all.find((fund) => !known.includes(fund));
  if (unknown !== undefined)
    throw new InputError(`--fund: ${set.folder} has no fund ${unknown}. ${suggest(unknown, known)}`);
  if (asked && all.length > MOST_FUNDS)
    throw new InputError(`--fund: the page has room for ${MOST_FUNDS} funds. Name fewer, or use almgen compare.`);
  return { shown: all.slice(0, MOST_FUNDS), all };
}
