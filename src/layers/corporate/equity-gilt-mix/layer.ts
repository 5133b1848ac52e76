import * as z from "zod";
import type { Notice } from "../../../base/notices.js";
import { assetVolatility, creditSpread, fraction, interestRate } from "../../../base/quantities.js";
import { term } from "../../../base/terms.js";
import { exponential } from "../../../economy/columns.js";
import { findEquity } from "../../../economy/equities.js";
import { zeroPremium } from "../../../economy/gaussian/step-law.js";
import { logRolledZero } from "../../../economy/gaussian/zeros.js";
import { type Equity, largeCrash, viewsMet } from "../../../economy/model.js";
import { equityMultiple } from "../../../economy/stress.js";
import { simulateAgainstGilt } from "../../bonds/against-gilt.js";
import { indexColumn, onlyBond } from "../../bonds/columns.js";
import { wideningMultiple } from "../../bonds/revalue.js";
import type { Claim } from "../../claims.js";
import type { LayerPaths, LayerType, Revaluation, SimulationContext } from "../../layer.js";
import { checkTerm, equityKey, widenSpread } from "../../settings.js";
import { calibrateHedge, type Hedge, simulateHedge } from "./hedge.js";
import { type Mix, premiumOf, volatilityOf, weightForPremium, weightsForVolatility } from "./weight.js";

const WAYS = ["equityWeight", "riskPremium", "volatility", "dynamic"] as const;

const schema = z
  .strictObject({
    equity: equityKey,
    term: term.describe("The gilt's term in years."),
    equityWeight: fraction.optional().describe("The share in equity, restored each step."),
    riskPremium: interestRate.optional().describe("Expected return over the gilt, from which the weight is solved."),
    volatility: assetVolatility
      .optional()
      .describe("Volatility of the total return, crashes and noise included, from which the weight is solved."),
    dynamic: z
      .strictObject({ spread: creditSpread.describe("The spread at which that bond is bought.") })
      .optional()
      .describe("Takes the weight from the Merton hedge ratio of a bond on the equity index."),
    noise: assetVolatility.prefault(0).describe("Volatility of an independent, unpriced shock."),
  })
  .superRefine((settings, context) => {
    const given = WAYS.filter((way) => settings[way] !== undefined);
    if (given.length === 1) return;
    const message =
      given.length === 0
        ? `say how much is in equity, with one of ${WAYS.join(", ")}`
        : `${given.join(" and ")} each set the weight. Keep one`;
    context.addIssue({ code: "custom", message, path: given.slice(1, 2) });
  });
type Settings = z.output<typeof schema>;

interface Plan {
  readonly equity: Equity;
  readonly term: number;
  readonly noise: number;
  /** Today's. Without a hedge it never changes. */
  readonly weight: number;
  readonly hedge?: Hedge;
}

const WEIGHT = {
  name: "weight",
  kind: "ratio",
  unit: "fraction",
  description: "Share in equity over the coming step",
} as const;

/** Exley & Smith (2002), 5.5-5.10 and 5.16. */
export const equityGiltMix: LayerType<Settings, Plan> = {
  type: "equity-gilt-mix",
  summary: "A corporate bond as a mix of equity and the gilt, rebalanced each step.",
  schema,
  columns: ({ term, dynamic }) => [
    indexColumn(onlyBond(term), "gilts mixed with equity"),
    ...(dynamic ? [WEIGHT] : []),
  ],
  widen: (settings, multiple) => ({
    ...settings,
    dynamic: settings.dynamic && widenSpread(settings.dynamic, multiple),
  }),
  calibrate(settings, { model, name }) {
    const { term, noise, dynamic } = settings;
    checkTerm(model, term);
    const mix: Mix = { model, equity: findEquity(model, settings.equity), term, noise };
    const hedge = dynamic && calibrateHedge(mix, dynamic.spread);
    const { weight, warnings } = hedge ? { weight: hedge.startWeight } : fixedWeight(mix, settings);
    const riskPremium = premiumOf(mix, weight);
    const split = dynamic && { spread: dynamic.spread, expectedLoss: dynamic.spread - riskPremium, hedgeRatio: weight };
    const volatility = volatilityOf(mix, weight);
    const claims: Claim[] = [
      {
        kind: "martingale",
        column: "index",
        gilt: { term },
        equity: { name: mix.equity.name, weight, noisy: noise > 0 },
      },
      {
        kind: "volatility",
        column: "index",
        value: volatility,
        crash: weight * largeCrash(model.crashes["real-world"], mix.equity.crashExposure),
      },
    ];
    if (!hedge && !mix.equity.stochasticVolatility && !viewsMet(model)) {
      claims.push({ kind: "earns", column: "index", premium: [zeroPremium(model, term) + riskPremium] });
    }
    if (hedge) {
      claims.push(
        { kind: "starts-at", column: "weight", value: weight },
        { kind: "within", column: "weight", min: 0, max: 1 },
      );
    }
    return {
      plan: { equity: mix.equity, term, noise, weight, hedge },
      findings: {
        bonds: [{ asset: name, term, ...split, riskPremium, equityWeight: weight, volatility }],
      },
      claims,
      warnings,
    };
  },
  simulate,
  revalue,
};

/** w·equity + (1 - w)·gilt, at the weight that it had. One that stands for a bond also takes that bond's widening. */
function revalue(column: string, revaluation: Revaluation<Plan>): number {
  const { name, stress, zero, warn } = revaluation;
  const { equity, term, weight, hedge } = revaluation.before().plan;
  const ofEquity = equityMultiple(stress, equity.name);
  if (!hedge && ofEquity === 1 && (stress.spreads ?? 1) !== 1) {
    warn({
      code: "idle-stress",
      key: ["allocation", name],
      message: `${name} is equity and gilts, with no spread for stress.spreads to widen`,
      remedy: "To make it fall, add stress.equities",
    });
  }
  return (weight * ofEquity + (1 - weight) * zero(term)) * wideningMultiple(column, revaluation);
}

function fixedWeight(mix: Mix, settings: Settings): { weight: number; warnings?: Notice[] } {
  if (settings.riskPremium !== undefined) return { weight: weightForPremium(mix, settings.riskPremium) };
  if (settings.volatility !== undefined) return weightsForVolatility(mix, settings.volatility);
  return { weight: settings.equityWeight ?? 0 };
}

function simulate({ equity, term, noise, weight, hedge }: Plan, { name, economy }: SimulationContext): LayerPaths {
  const { workspace } = economy;
  const { dt } = economy.model.grid;
  const [overGilt, relative, logNoise, shock, weights] = Array.from({ length: 5 }, () => workspace.vector());
  const step = simulateAgainstGilt(economy, equity, term);
  const hedging = hedge && simulateHedge(economy, equity, hedge, weights);
  const stream = workspace.stream(`layer:${name}`);
  // Δ ln noise = noise·√Δ·Z − noise²·Δ/2
  const addNoise = workspace.combination([
    [1, logNoise],
    [noise * Math.sqrt(dt), shock],
  ]);
  // index = gilt · noise · Π(return over the gilt's)
  const noisyGilt = exponential(economy, logRolledZero(economy, term), logNoise);
  return {
    readers: {
      index(out): void {
        noisyGilt(out);
        for (let lane = 0; lane < out.length; lane++) out[lane] *= overGilt[lane];
      },
      weight: (out) => out.set(weights),
    },
    reset(): void {
      overGilt.fill(1);
      logNoise.fill(0);
      weights.fill(weight);
      hedging?.reset();
    },
    advance(): void {
      step.advance();
      workspace.exp(relative, step.logReturn);
      // return over the gilt's = 1 − w + w·equity / gilt
      for (let lane = 0; lane < relative.length; lane++) {
        overGilt[lane] *= 1 - weights[lane] + weights[lane] * relative[lane];
      }
      hedging?.advance();
      if (noise === 0) return;
      stream.normals(shock);
      addNoise(logNoise, (-(noise ** 2) * dt) / 2);
    },
  };
}
