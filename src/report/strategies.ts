import { settingsOfLayer } from "../config/load.js";
import { fund } from "../layers/scheme/fund/layer.js";
import { dateFlows, totalOf } from "../layers/scheme/liabilities/cashflows.js";
import { rowAt } from "../statistics/rows.js";
import type { Point } from "../statistics/survey.js";
import { type Evidence, pointAt, type Subject } from "./evidence.js";
import type { Content } from "./html.js";
import { figuresTable } from "./parts.js";
import { CHANCE, deficitText, inPercent, period } from "./units.js";

/** The figures by which funds are set side by side are this far ahead, unless another horizon is asked for. */
export const YEARS_AHEAD = 20;

/** A fund at some time. A figure is undefined where the set lacks a column that it needs. */
export interface Prospects {
  readonly level?: Point;
  /** For a scheme that has ended, at its end. */
  readonly surplus?: Point;
  readonly deficitChance?: number;
  /** Of having met its target at some row so far. */
  readonly targetChance?: number;
  readonly boughtOut?: number;
  readonly failed?: number;
  /** All contributions so far, with no discounting. */
  readonly contributed?: Pick<Point, "mean" | "p5" | "p95">;
}

export function prospectsOf(subject: Subject, fund: string, time: number): Prospects {
  const [points, figures] = [subject.description.fundTables.get(fund), subject.journeys.get(fund)];
  const row = rowAt(subject.set.times, time);
  if (!figures || row === undefined) return {};
  const { journey, states, reached, isManaged } = figures;
  return {
    level: pointAt(points?.fundingLevel, time),
    surplus: pointAt(points?.surplus, time),
    deficitChance: pointAt(points?.margin, time)?.shareNegative,
    targetChance: reached?.[row],
    boughtOut: journey.buysOut ? states?.[journey.stages + 1][row] : undefined,
    failed: journey.defaultRate ? states?.[journey.stages + 2][row] : undefined,
    contributed: isManaged ? pointAt(figures.contributed, time) : scheduled(subject, fund, time),
  };
}

export function strategiesTable({ subjects, selection }: Evidence, time: number): Content {
  const headings = [
    "Fund",
    "Target met",
    "Bought out",
    "Chance of a deficit",
    "Median funding level",
    "1-in-20 deficit",
    "Mean contributions in all",
    "1-in-20 contributions in all",
  ];
  const rows = selection.funds.shown.map((fund) => ({
    heading: subjects[0].wording.name(fund),
    cells(subject: Subject): string[] {
      const { targetChance, boughtOut, deficitChance, level, surplus, contributed } = prospectsOf(subject, fund, time);
      const { money } = subject.wording;
      return [
        ...[targetChance, boughtOut, deficitChance].map(CHANCE.text),
        inPercent(1).text(level?.median),
        deficitText(surplus?.p5, money),
        ...[contributed?.mean, contributed?.p95].map(money.text),
      ];
    },
  }));
  return figuresTable(subjects, `The strategies side by side, in ${period(time)}`, headings, rows);
}

/** A fund with no rules has no column of contributions, since they are the same in every scenario. */
function scheduled({ config, model }: Subject, name: string, time: number): Prospects["contributed"] {
  const { contributions = {} } = settingsOfLayer(config, name, fund) ?? {};
  const { flows } = dateFlows(contributions, 0, { model, valuationDate: config.settings.valuationDate });
  const total = totalOf(flows.filter((flow) => flow.time <= time));
  return { mean: total, p5: total, p95: total };
}
