import type { Column } from "../../../base/columns.js";
import type { ImpliedVolatility } from "../../../layers/manifest-entry.js";
import { bondOf } from "../../../statistics/recorded-calibration.js";
import { chartRows } from "../../../statistics/rows.js";
import { BAND, estimateChart, legend } from "../../charts/over-time.js";
import type { Evidence, Subject } from "../../evidence.js";
import { type Content, html } from "../../html.js";
import { figure, figuresTable, leftOut, nameOf } from "../../parts.js";
import { choose } from "../../scope.js";
import { inPercent, inPoints } from "../../units.js";

const MOST_CHARTS = 8;
const HEADINGS = ["Asset", "Implied volatility today", "Pricing error", "One-step bias", "Allowance"];

/** The volatilities of bonds that are priced as options, and the bias that they leave (Exley & Smith 2002, 5.37). */
export function impliedVolatilities({ subjects, selection }: Evidence, credit: readonly Column[]): Content {
  const fitted = credit.filter((column) => bondOf(subjects[0].set, column)?.impliedVolatilities);
  if (fitted.length === 0) return false;
  const { years } = selection.scope;
  const choice = choose(fitted, MOST_CHARTS);
  const charts = choice.shown.map((column) => {
    const found = subjects.map(({ set }) => thinned(bondOf(set, column)?.impliedVolatilities ?? [], years));
    const estimates = found.map((each) =>
      each.map(({ time, volatility, standardError }) => ({ time, value: volatility, standardError })),
    );
    const analytic = found[0].map(({ time, analytic }) => ({ time, value: analytic }));
    const label = `${subjects[0].wording.series(column)}: implied volatility`;
    const chart = estimateChart(
      estimates,
      { label, unit: inPercent(1), years: found[0].at(-1)?.time || years },
      analytic,
    );
    return figure(subjects[0].wording.series(column), "Implied volatility, by date", chart);
  });
  const rows = fitted.map((column) => ({
    heading: nameOf(column),
    cells({ set }: Subject) {
      const bond = bondOf(set, column);
      const errors = [bond?.pricingError, bond?.oneStepBias, bond?.allowance].map(inPoints(1).text);
      const today = bond?.impliedVolatilities?.at(0);
      return [inPercent(1).estimate(today?.volatility, today?.standardError), ...errors];
    },
  }));
  const other = subjects.at(1);
  const key = legend([
    ["own", "Implied"],
    BAND,
    ["dotted", "Equity against the gilt, with no crashes and constant volatility"],
    other && ["dashed", other.label],
  ]);
  return html`<h3>Bonds priced as options</h3>
    <p>These bonds are priced by Margrabe's formula, at the volatility that makes each worth what it cost. One
      volatility a date cannot be right in every scenario, so a bias can be left in their returns from step to step.
      The allowance is the size of that bias plus three standard errors, and the free-lunch test does not hold it
      against the set. The pricing error is the standard error of the fit. All three are a year. The bias
      can be larger when spreads are wide. Under constant volatility, <code>formula: mixture</code> has none.</p>
    ${key}<div class="charts">${charts}</div>${leftOut(choice, "bonds", subjects[0].wording.series)}
    ${figuresTable(subjects, "What the fit leaves", HEADINGS, rows)}`;
}

function thinned(volatilities: readonly ImpliedVolatility[], years: number): ImpliedVolatility[] {
  const times = volatilities.map(({ time }) => time);
  return times.length === 0 ? [] : chartRows(times, years).map((row) => volatilities[row]);
}
