import * as z from "zod";
import { count } from "../../../base/format.js";
import { creditSpread } from "../../../base/quantities.js";
import { term } from "../../../base/terms.js";
import type { EconomyModel } from "../../../economy/model.js";
import { indexColumn, onlyBond } from "../../bonds/columns.js";
import { coverFor } from "../../bonds/cover.js";
import { defaultFindings, slopeOf } from "../../bonds/findings.js";
import { poolLife } from "../../bonds/held-pool.js";
import { revalueBond } from "../../bonds/revalue.js";
import { type Claim, suddenLossOn } from "../../claims.js";
import { outcomeAtMaturity } from "../../firm/at-maturity.js";
import { calibrateFirm, firmKeys, forwardDrift, keptSpread, tradingCostKey, tradingCostOf } from "../../firm/firm.js";
import { logPriceOf, poolPrice } from "../../firm/pool-prices.js";
import type { LayerType } from "../../layer.js";
import type { BondFindings } from "../../manifest-entry.js";
import { widenSpread } from "../../settings.js";
import { type Portfolio, simulatePortfolio } from "./simulate.js";

const MAX_ISSUERS = 10_000;

const schema = z.strictObject({
  ...firmKeys,
  tradingCost: tradingCostKey,
  term: term.describe("The bonds' term when bought, in years. They are held to maturity, and then replaced."),
  spread: creditSpread.describe("The spread at which every bond is bought."),
  issuers: z
    .int({ error: "expected a whole number of issuers, such as 100" })
    .min(1, "a portfolio needs at least 1 issuer")
    .max(MAX_ISSUERS, `the limit is ${count(MAX_ISSUERS)} issuers. For a larger pool, use constant-spread`)
    .describe(`How many firms it lends to, in equal amounts: 1 to ${count(MAX_ISSUERS)}.`),
});

/** Exley & Smith (2002), 3.9-3.10 and 5.39. */
export const bondPortfolio: LayerType<z.output<typeof schema>, Portfolio> = {
  type: "bond-portfolio",
  summary: "Bonds of a finite number of Merton firms, held to maturity, with real defaults.",
  schema,
  columns: ({ term }) => [
    indexColumn(onlyBond(term), "bonds held to maturity"),
    {
      name: "defaults",
      kind: "flow",
      unit: "issuers",
      description: "The number of issuers that have defaulted since the row before, which they do only at maturity",
      term,
    },
  ],
  widen: widenSpread,
  revalue: revalueBond,
  calibrate(settings, { model, name }) {
    const { term, spread, issuers } = settings;
    const life = poolLife(model, term);
    const firm = calibrateFirm(model, settings);
    const tradingCost = tradingCostOf(model, settings);
    const kept = keptSpread(spread, tradingCost, ["spread"]);
    const cover = coverFor(logPriceOf(poolPrice(firm, term, 0)), kept, term, ["spread"]);
    const drifts = Array.from({ length: life }, (_, age) => forwardDrift(model, firm, (life - age) * model.grid.dt));
    const plan = { firm, term, spread, tradingCost, issuers, cover, drifts };
    const claims: Claim[] = [
      {
        kind: "martingale",
        column: "index",
        gilt: { term, heldToMaturity: true },
        suddenLoss: suddenLossOn(firm),
      },
      { kind: "within", column: "defaults", min: 0 },
    ];
    if (life <= model.grid.steps) {
      const value = issuers * outcomeAtMaturity(model, plan, model.measure).defaultProbability;
      claims.push({ kind: "averages", column: "defaults", time: term, value, most: issuers });
    }
    return { plan, findings: { bonds: [findings(model, name, plan)] }, claims };
  },
  simulate: simulatePortfolio,
};

/** How the spread splits over the bonds' whole life. */
function findings(model: EconomyModel, asset: string, portfolio: Portfolio): BondFindings {
  const { firm, term, spread, tradingCost, cover } = portfolio;
  const logPrice = logPriceOf(poolPrice(firm, term, 0));
  const hedgeRatio = slopeOf(logPrice, cover);
  const outcome = outcomeAtMaturity(model, portfolio, "real-world");
  const expectedLoss = tradingCost - outcome.logMeanPayoff / term;
  return {
    asset,
    term,
    spread,
    expectedLoss,
    tradingCost: tradingCost || undefined,
    riskPremium: spread - expectedLoss,
    hedgeRatio,
    equityWeight: hedgeRatio * firm.equityBeta,
    ...defaultFindings(outcome.defaultProbability, term),
  };
}
