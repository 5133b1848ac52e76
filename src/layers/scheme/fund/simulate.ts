import type { Reader } from "../../../economy/economy.js";
import type { Vector } from "../../../numerics/workspace.js";
import type { LayerPaths, SimulationContext } from "../../layer.js";
import type { Flow } from "../liabilities/cashflows.js";
import { plainIndexing } from "../liabilities/indexing.js";
import { simulatePayments } from "../liabilities/payments.js";
import type { Holding } from "./allocation.js";
import { totalOn, type ValuationBasis } from "./bases.js";
import { simulateCollateral } from "./collateral.js";
import { levelColumn } from "./columns.js";
import { type Endings, simulateEndings } from "./endings.js";
import { type Exposure, SOURCES } from "./exposures.js";
import { gainColumn, simulateGains } from "./gains/simulate.js";
import { isHedged, simulateHedge } from "./hedge.js";
import { createLedger, type Ledger, roundedTo } from "./ledger.js";
import { forgetShared, shared, sharedCash } from "./once-a-step.js";
import type { Opening } from "./opening.js";
import { type Earner, simulatePortfolio } from "./portfolio.js";
import { type Recovery, simulateRecovery } from "./recovery.js";
import { type Stage, simulateStrategy } from "./stages.js";

export interface FundPlan {
  /** The liabilities' own is the first. */
  readonly bases: readonly ValuationBasis[];
  /** The same benefits on gilts, which are what a matching portfolio holds and a hedge covers. */
  readonly gilts: ValuationBasis;
  /** It holds or hedges its own liabilities. */
  readonly mayMatch: boolean;
  /** The time of the last benefit of any tranche. */
  readonly lastBenefit: number;
  readonly opening: Opening;
  readonly holdings: readonly Holding[];
  /** Of each holding. */
  readonly exposures: readonly Exposure[];
  readonly stages: readonly Stage[];
  readonly contributions: readonly Flow[];
  readonly recovery?: Recovery;
  /** A year: a share of the assets at each step's start, and an amount. */
  readonly expenses: { readonly assets: number; readonly amount: number };
  readonly endings: Endings;
}

/** Beside its columns it offers its `collateral`, and its gains by source. Neither is worked out unless it is asked for. */
export function simulateFund(plan: FundPlan, context: SimulationContext): LayerPaths {
  const { economy } = context;
  const { dt } = economy.model.grid;
  const ledger = createLedger(plan, context);
  const { assets, open, flows } = ledger;
  const strategy = simulateStrategy(plan, economy, ledger);
  const [recoveryPayment, expenses] = [economy.workspace.vector(), economy.workspace.vector()];
  const agreeRecovery = plan.recovery && simulateRecovery(plan.recovery, economy, ledger, recoveryPayment);
  const earners = [simulatePortfolio, ...(isHedged(plan.stages) ? [simulateHedge] : [])].map((simulate) =>
    simulate(plan, context, ledger, strategy),
  );
  const readContributions = contributionsDue(plan.contributions, context);
  const endings = simulateEndings(plan.endings, economy, ledger);
  const [readCash, readBenefits] = [sharedCash(economy), totalOn(context, plan.bases[0], "due")];
  const { contributed, spent, released } = flows;
  let anyFlows = false;

  /** For the step that starts now. */
  function choose(): void {
    strategy.choose();
    agreeRecovery?.();
    const { assets: share, amount } = plan.expenses;
    if (share + amount === 0) return;
    for (const lane of open()) expenses[lane] = (share * Math.max(0, assets[lane]) + amount) * dt;
  }

  function rollFlows(cash: Vector): void {
    for (let lane = 0; lane < cash.length; lane++) {
      contributed[lane] *= cash[lane];
      spent[lane] *= cash[lane];
      released[lane] *= cash[lane];
    }
  }

  // assets′ = assets + contributions + recovery·Δ − expenses − benefits
  function pay(contributions: Vector, benefits: Vector): void {
    for (const lane of open()) {
      const paidIn = contributions[lane] + recoveryPayment[lane] * dt;
      assets[lane] = assets[lane] + paidIn - expenses[lane];
      contributed[lane] += paidIn;
      spent[lane] += expenses[lane];
    }
    ledger.payBenefits(benefits);
  }

  const readers = readersOf(plan, ledger, {
    ...flows,
    stage: strategy.stage,
    recovery: recoveryPayment,
    bought_out: endings.boughtOut,
    failed: endings.failed,
    closing: endings.closing,
  });
  /** Starts an earner that only watches, when it is first wanted. It goes first, to see the assets at each step's start. */
  function watcher<Watcher extends Earner>(
    simulate: (...given: Parameters<typeof simulatePortfolio>) => Watcher,
  ): () => Watcher {
    let started: Watcher | undefined;
    return () => {
      if (started) return started;
      started = simulate(plan, context, ledger, strategy);
      earners.unshift(started);
      return started;
    };
  }
  const [collateral, gains] = [watcher(simulateCollateral), watcher(simulateGains)];
  offer(readers, "collateral", () => collateral().left);
  for (const source of SOURCES) offer(readers, gainColumn(source), () => gains().of(source));

  return {
    readers,
    reset(): void {
      forgetShared(economy);
      for (const part of [ledger, strategy, endings, ...earners]) part.reset();
      readContributions();
      anyFlows = false;
      choose();
    },
    advance(): void {
      for (const earner of earners) earner.earn();
      if (anyFlows) rollFlows(readCash());
      anyFlows = true;
      pay(readContributions(), readBenefits());
      endings.apply();
      choose();
    },
    afterRow(): void {
      for (const flow of [contributed, spent, released]) flow.fill(0);
      anyFlows = false;
    },
  };
}

/** Adds a reader whose vector is not made until the reader is asked for. */
function offer(readers: LayerPaths["readers"], name: string, start: () => Vector): void {
  Object.defineProperty(readers, name, {
    get(): Reader {
      const vector = start();
      return (out) => out.set(vector);
    },
  });
}

/** It must be asked for today and at every step. */
function contributionsDue(flows: readonly Flow[], context: SimulationContext): () => Vector {
  const { economy } = context;
  return shared(economy, ["contributions", flows], () => {
    const payments = simulatePayments(economy, flows, plainIndexing(context, flows, false));
    return () => {
      if (economy.step === 0) payments.reset();
      else payments.advance();
      return payments.due;
    };
  });
}

function readersOf({ bases }: FundPlan, ledger: Ledger, kept: Readonly<Record<string, Vector>>): LayerPaths["readers"] {
  const { assets } = ledger;
  const readers: Record<string, Reader> = {
    assets(out): void {
      const owed = ledger.owed(0);
      for (let lane = 0; lane < out.length; lane++) out[lane] = roundedTo(assets[lane], owed[lane]);
    },
  };
  for (const [at, { name }] of bases.entries()) readers[levelColumn(name)] = (out) => out.set(ledger.level(at));
  for (const [name, vector] of Object.entries(kept)) readers[name] = (out) => out.set(vector);
  return readers;
}
