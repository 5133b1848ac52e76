import { several } from "../base/format.js";
import { percent } from "../base/quantities.js";
import type { Risk } from "../decisions/risk/risk.js";
import { ALL_SOURCES } from "../decisions/risk/sources.js";
import { LARGEST_RISE } from "../engine/today/sensitivities.js";
import { sum } from "../numerics/sums.js";
import { AMOUNT, inPercent, inPoints, period } from "../report/units.js";
import { table } from "./print.js";

/** `other` is explained once it is this share of the whole. */
const NOTABLE = 0.05;

export function describeRisk(risk: Risk): string {
  const { fund, horizon, confidence, scenarios, valueAtRisk, meanSurplus, standardErrors, today } = risk;
  return [
    `${fund} has assets of ${AMOUNT.text(today.assets)} and liabilities of ${AMOUNT.text(today.liabilities)}.\n` +
      `Its ${percent(confidence)} value at risk over ${period(horizon)} is ${withError(valueAtRisk, standardErrors.valueAtRisk)}, ` +
      `in ${several(scenarios, "scenario")}:\nfrom a mean ${position(meanSurplus)} to a ${position(meanSurplus - valueAtRisk)}.`,
    ...bySource(risk),
    sensitivities(risk),
    ...otherHedgeRatios(risk),
    collateralText(risk),
  ].join("\n\n");
}

function bySource({ valueAtRisk, sources, standardErrors: errors }: Risk): string[] {
  const share = (part: number): string => inPercent(0).text(part / valueAtRisk);
  const rows = ALL_SOURCES.map((source) => {
    const [{ alone, contribution }, error] = [sources[source], errors.sources[source]];
    return [source, withError(alone, error.alone), withError(contribution, error.contribution), share(contribution)];
  });
  const offset = valueAtRisk - sum(ALL_SOURCES.map((source) => sources[source].alone));
  const total = withError(valueAtRisk, errors.valueAtRisk);
  const notes = [
    "Alone is a source's value at risk by itself. Its contribution is its mean part in a loss of the total's size.",
    "± is one standard error, of sampling alone. A risk that the config does not model shows as 0.",
    ...(Math.abs(sources.other.contribution) > NOTABLE * Math.abs(valueAtRisk)
      ? ["Other is what the fund's rules add or take: recovery payments, expenses and endings."]
      : []),
  ];
  return [
    table([
      ["Source", "Alone", "Contribution", "Share"],
      ...rows,
      ["diversification", AMOUNT.text(Math.abs(offset) <= 1e-9 * Math.abs(valueAtRisk) ? 0 : offset)],
      ["total", total, total, share(valueAtRisk)],
    ]),
    notes.join("\n"),
  ];
}

function sensitivities({ pv01, ie01, hedgeRatio }: Risk): string {
  const row = (name: string, { assets, liabilities }: Risk["pv01"], ratio: number | null): string[] => [
    name,
    ...[assets, liabilities].map(AMOUNT.text),
    inPercent(1).text(ratio ?? undefined),
  ];
  return table([
    ["Gain in value today", "Assets and hedge", "Liabilities", "Hedge ratio"],
    row("PV01: home yields fall 1bp", pv01, hedgeRatio.rates),
    row("IE01: inflation rises 1bp", ie01, hedgeRatio.inflation),
  ]);
}

/** The ratios that the fund will hold once it has rebalanced after a stress, and in each later stage. */
function otherHedgeRatios({ today, rebalancedHedgeRatio: rebalanced, stages }: Risk): string[] {
  const row = (name: string, level: number, { rates, inflation }: Risk["hedgeRatio"]): string[] => [
    name,
    ...[level, rates, inflation].map((share) => inPercent(1).text(share ?? undefined)),
  ];
  const rows = [
    ...(rebalanced ? [row("rebalanced after the stress", today.assets / today.liabilities, rebalanced)] : []),
    ...stages.map((stage, at) => row(`stage ${at + 1}`, stage.fundingLevel, stage)),
  ];
  return rows.length > 0
    ? [table([["Hedge ratios in today's market", "Funding level", "Rates", "Inflation"], ...rows])]
    : [];
}

function collateralText({ collateral }: Risk): string {
  if (!collateral) return "Collateral: none needed, as the fund has no hedge, and does not borrow to hold gilts.";
  const { available, headroom } = collateral;
  if (available <= 0) return `Collateral: no headroom. Cash and gilts net of borrowing are ${AMOUNT.text(available)}.`;
  const pool = `Collateral: ${AMOUNT.text(available)} of cash and gilts net of borrowing`;
  return headroom === null
    ? `${pool}, which would outlast a rise in yields of ${inPoints(0).text(LARGEST_RISE)}.`
    : `${pool}, which a rise in yields of ${inPoints(0).text(headroom)} would use up.`;
}

function position(surplus: number): string {
  return `${surplus < 0 ? "deficit" : "surplus"} of ${AMOUNT.text(Math.abs(surplus))}`;
}

function withError(value: number, error: number): string {
  return value === 0 && error === 0 ? "0" : `${AMOUNT.text(value)} ± ${AMOUNT.text(Number(error.toPrecision(2)))}`;
}
