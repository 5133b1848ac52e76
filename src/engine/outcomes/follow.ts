import { byName } from "../../base/tables.js";
import type { PlannedLayer, SimulationContext } from "../../layers/layer.js";
import { type Journey, UNMANAGED } from "../../layers/manifest-entry.js";
import { totalOn } from "../../layers/scheme/fund/bases.js";
import { levelColumn } from "../../layers/scheme/fund/columns.js";
import { allPaidBy, reaches, roundedTo } from "../../layers/scheme/fund/ledger.js";
import type { FundPlan } from "../../layers/scheme/fund/simulate.js";
import { dueBy, totalOf } from "../../layers/scheme/liabilities/cashflows.js";
import type { Vector } from "../../numerics/workspace.js";

/**
 * What has become of a fund in one scenario, by some step. A scheme that has ended keeps the outcomes that it had
 * just before it was paid off, and a yes or no is 1 or 0.
 */
const OUTCOMES = [
  /** The funding level, on the liabilities' own basis. */
  "level",
  /** Assets less liabilities, on that basis. */
  "surplus",
  /** The surplus with all that the `release` rule has paid out added back, with interest at cash. */
  "surplusBeforeRelease",
  /** The least that the surplus has been, today included. */
  "lowestSurplus",
  "inDeficit",
  /** Whether it is at its target now, or has been bought out. One that was wound up counts only if it was `covered` in full too. */
  "funded",
  /** Whether it has been at its target at any step, today included. */
  "reached",
  /** The steps that passed before it first was: one more than have been taken, if it has not been. */
  "stepsToTarget",
  "boughtOut",
  /** Whether the sponsor has failed while benefits were still to be paid. */
  "failed",
  /** If so, the share of the buy-out price that the assets covered, from 0 to 1. Otherwise 0. */
  "covered",
  /** Whether its assets have been below 0 at any step. */
  "ranOut",
  /** Whether its collateral has run out at the end of any step, or in a stress. */
  "collateralOut",
  /** Contributions and recovery payments, discounted at cash. */
  "contributions",
  /** Surplus released to the sponsor, at an ending too, discounted at cash. */
  "released",
  /** Contributions and recovery payments, added up as they were paid, with no interest. */
  "paidIn",
  /** Surplus released, added up in the same way. */
  "paidOut",
  /** The part of that which was left over when the sponsor failed. */
  "paidOutOnFailure",
  /** What was paid in during the last whole year from the valuation date. */
  "paidInYear",
  /** The most that has been paid in during any one such year. */
  "mostInYear",
] as const;

export type Outcome = (typeof OUTCOMES)[number];

/** Something that is kept up to date in a workspace's scenarios. */
export interface Follower<Name extends string> {
  readonly values: Readonly<Record<Name, Vector>>;
  /** It must be called today and after every step. Flows must have been set to 0 after the step before. */
  update(): void;
}

/** The fund's readers that a follower uses. */
const READERS = [
  "assets",
  "closing",
  "contributed",
  "released",
  "recovery",
  "bought_out",
  "failed",
  "collateral",
] as const;

/** Room for one fund's readings, which any follower may overwrite. */
export type Scratch = Readonly<Record<(typeof READERS)[number] | "aim" | "price" | "cash", Vector>>;

export function createScratch({ economy }: Pick<SimulationContext, "economy">): Scratch {
  return byName([...READERS, "aim", "price", "cash"], economy.workspace.vector);
}

/** Gathers a fund's outcomes at every step, so that none depends on which rows a set keeps. */
export function followFund(
  fund: PlannedLayer,
  context: Pick<SimulationContext, "economy" | "read">,
  now: Scratch,
): Follower<Outcome> {
  const { economy, read } = context;
  const { workspace, model } = economy;
  const { stepsPerYear, dt } = model.grid;
  const plan = fund.plan as FundPlan;
  const target = targetOf(fund);
  const values = byName(OUTCOMES, workspace.vector);
  const readings = [
    ...READERS.map((name) => [read(name, fund.name), now[name]] as const),
    [read(levelColumn(), fund.name), values.level] as const,
    [read(levelColumn(target.basis), fund.name), now.aim] as const,
    [read("cash_index"), now.cash] as const,
  ];
  const readPrice = read(levelColumn(plan.bases[plan.endings.price].name), fund.name);
  const readOwed = totalOn(context, plan.bases[0], "value");
  /** The recovery payment a year that was set a step ago, this year's payments so far, and discounted releases by the rule. */
  const [recovery, thisYear, givenAway] = Array.from({ length: 3 }, workspace.vector);
  /** The lanes in which the scheme had not ended before this step. */
  const everyLane = Int32Array.from(recovery.keys());
  const left = new Int32Array(workspace.width);
  let going = everyLane;

  function reset(): void {
    for (const vector of [...Object.values(values), recovery, thisYear, givenAway]) vector.fill(0);
    values.lowestSurplus.fill(Number.POSITIVE_INFINITY);
    going = everyLane;
  }

  function countFlows(): void {
    const [from, to] = [economy.step - 1, economy.step].map((step) => dueBy(plan.contributions, step / stepsPerYear));
    const scheduled = totalOf(plan.contributions.slice(from, to));
    const { contributions, released, paidIn, paidOut, mostInYear } = values;
    const { contributed, released: releasedNow, cash, recovery: agreed } = now;
    for (const lane of going) {
      const payment = scheduled + recovery[lane] * dt;
      contributions[lane] += contributed[lane] / cash[lane];
      released[lane] += releasedNow[lane] / cash[lane];
      paidIn[lane] += payment;
      paidOut[lane] += releasedNow[lane];
      thisYear[lane] += payment;
      if (thisYear[lane] > mostInYear[lane]) mostInYear[lane] = thisYear[lane];
      recovery[lane] = agreed[lane];
    }
    if (economy.step % stepsPerYear !== 0) return;
    values.paidInYear.set(thisYear);
    thisYear.fill(0);
  }

  function takeStock(): void {
    const { surplus, surplusBeforeRelease, lowestSurplus, inDeficit, funded, reached, ranOut, collateralOut } = values;
    const { assets, closing, released, cash, aim, collateral, bought_out: boughtOut, failed } = now;
    const owed = readOwed();
    for (const lane of going) {
      const ended = boughtOut[lane] + failed[lane] > 0;
      const onTarget = reaches(aim[lane], target.level);
      if (!ended) givenAway[lane] += released[lane] / cash[lane];
      surplus[lane] = (ended ? roundedTo(closing[lane], owed[lane]) : assets[lane]) - owed[lane];
      surplusBeforeRelease[lane] = surplus[lane] + givenAway[lane] * cash[lane];
      if (surplus[lane] < lowestSurplus[lane]) lowestSurplus[lane] = surplus[lane];
      inDeficit[lane] = surplus[lane] < 0 ? 1 : 0;
      funded[lane] = onTarget ? 1 : boughtOut[lane];
      if (onTarget) reached[lane] = 1;
      if ((ended ? closing[lane] : assets[lane]) < 0) ranOut[lane] = 1;
      if (collateral[lane] < 0) collateralOut[lane] = 1;
    }
    const { stepsToTarget } = values;
    for (let lane = 0; lane < reached.length; lane++) stepsToTarget[lane] += 1 - reached[lane];
  }

  function dropEnded(): void {
    const { bought_out: boughtOut, failed, price, released } = now;
    if (plan.endings.sponsor) readPrice(price);
    const wasOwing = !allPaidBy(plan, model.grid, economy.step - 1);
    let kept = 0;
    for (const lane of going) {
      if (failed[lane]) values.paidOutOnFailure[lane] = released[lane];
      else if (!boughtOut[lane]) left[kept++] = lane;
      if (!(failed[lane] && wasOwing)) continue;
      values.failed[lane] = 1;
      values.covered[lane] = Math.min(1, Math.max(0, price[lane]));
      if (!reaches(price[lane], 1)) values.funded[lane] = 0;
    }
    going = left.subarray(0, kept);
    values.boughtOut.set(boughtOut);
  }

  return {
    values,
    update(): void {
      if (economy.step === 0) reset();
      for (const [reader, out] of readings) reader(out);
      countFlows();
      takeStock();
      if (plan.endings.buysOut || plan.endings.sponsor) dropEnded();
    },
  };
}

export function targetOf({ findings }: PlannedLayer): Journey["target"] {
  return (findings.journey ?? UNMANAGED).target;
}
