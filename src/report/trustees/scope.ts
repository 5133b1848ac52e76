import type { Column } from "../../base/columns.js";
import { InputError } from "../../base/errors.js";
import { suggest } from "../../base/suggest.js";
import { type Config, settingsOfLayer } from "../../config/load.js";
import { MATCHING } from "../../layers/scheme/fund/allocation.js";
import { levelColumn } from "../../layers/scheme/fund/columns.js";
import { fund as fundLayer } from "../../layers/scheme/fund/layer.js";
import type { ScenarioSet } from "../../sets/read.js";
import { fundNames } from "../../statistics/funds.js";
import { findingsOf } from "../../statistics/recorded-calibration.js";
import { nearestTimes, rowAt } from "../../statistics/rows.js";
import type { ReportOptions } from "../report.js";
import { type Choice, type Selection, select } from "../scope.js";
import { YEARS_AHEAD } from "../strategies.js";
import { period } from "../units.js";
import { isHedged } from "./plain-words.js";

/** With more, the page would pass six sheets. */
const MOST_FUNDS = 4;
const MILESTONES = [0, 1, 3, 5, 10, 15, 20, 30, 40];
/** The yield that is quoted is the one nearest this term. */
const QUOTED_TERM = 20;

/** What the trustees' page shows. It refuses a set from which the page would mislead. */
export function selectForTrustees(
  set: ScenarioSet,
  config: Config,
  options: Pick<ReportOptions, "fund" | "horizon">,
): Selection {
  if (set.manifest.measure === "risk-neutral") {
    throw new InputError(
      `${set.folder} is risk-neutral, so its chances are not forecasts and would mislead trustees. Run its config with measure: real-world.`,
    );
  }
  const funds = chooseFunds(set, options.fund);
  const horizon = chooseHorizon(set, options.horizon);
  const times = set.times.filter((time) => time <= horizon);
  const held = new Set(funds.shown.flatMap((fund) => assetsOf(set, config, fund)).map((asset) => `${asset}_index`));
  const distance = ({ term = 0 }: Column): number => Math.abs(term - QUOTED_TERM);
  const tabled = [
    ...set.columns
      .filter(({ kind }) => kind === "spot")
      .sort((one, other) => distance(one) - distance(other))
      .slice(0, 1),
    ...set.columns.filter(({ name, kind }) => kind === "price-level" || held.has(name)),
  ];
  const scope = {
    ...{ years: horizon, charted: [], tabled, correlated: [], funds: funds.shown },
    horizons: nearestTimes(times, [1]),
    fundHorizons: nearestTimes(times, MILESTONES),
  };
  return { ...select(set), scope, funds, withHistory: false };
}

/** Every asset that a fund holds at any stage. A hedge earns what the matching portfolio does. */
function assetsOf(set: ScenarioSet, config: Config, fund: string): string[] {
  const { allocation = {}, stages = [] } = settingsOfLayer(config, fund, fundLayer) ?? {};
  const held = [allocation, ...stages.map((stage) => stage.allocation ?? {})].flatMap((each) => Object.keys(each));
  return held.includes(MATCHING) || isHedged(config, fund)
    ? [...held, ...(findingsOf(set, fund).liabilities ?? [])]
    : held;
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
  const shown = all.slice(0, MOST_FUNDS);
  const lacking = new Set(
    shown.flatMap((fund) => columnsNeeded(set, fund)).filter((name) => !set.columns.some((each) => each.name === name)),
  );
  if (lacking.size > 0) {
    throw new InputError(
      `The trustees' page needs ${[...lacking].join(", ")}, which ${set.folder} lacks. Add them to output.columns, and run it again.`,
    );
  }
  return { shown, all };
}

function columnsNeeded(set: ScenarioSet, fund: string): string[] {
  const { liabilities = [], journey } = findingsOf(set, fund);
  const managed = journey
    ? [
        "stage",
        "contributed",
        "bought_out",
        "failed",
        levelColumn(journey.target.basis),
        levelColumn(journey.priceBasis),
      ]
    : [];
  return [
    ...["assets", levelColumn(), ...managed].map((name) => `${fund}_${name}`),
    ...liabilities.map((name) => `${name}_value`),
  ];
}

function chooseHorizon({ times, folder }: ScenarioSet, asked: number | undefined): number {
  if (asked === undefined) return nearestTimes(times, [YEARS_AHEAD])[0];
  const row = rowAt(times, asked);
  if (row) return times[row];
  throw new InputError(
    `--horizon: ${folder} has no row at ${period(asked)}. Give a multiple of ${Number(times[1].toFixed(4))}, up to ${times[times.length - 1]}.`,
  );
}
