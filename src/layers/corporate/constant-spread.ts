import * as z from "zod";
import { creditSpread } from "../../base/quantities.js";
import { term } from "../../base/terms.js";
import { indexColumn, lossColumn, onlyBond } from "../bonds/columns.js";
import { revalueBond } from "../bonds/revalue.js";
import { suddenLossOn } from "../claims.js";
import { calibratePools, type PoolsPlan, poolFindings } from "../firm/calibrate-pools.js";
import { calibrateFirm, firmKeys, tradingCostKey, tradingCostOf } from "../firm/firm.js";
import { simulatePools } from "../firm/simulate-pools.js";
import type { LayerType } from "../layer.js";
import { checkTerm, widenSpread } from "../settings.js";

const schema = z.strictObject({
  ...firmKeys,
  term: term.describe("The bonds' term in years, which stays the same."),
  spread: creditSpread.describe("The spread to which the portfolio is rebalanced."),
  tradingCost: tradingCostKey,
});

/** Exley & Smith (2002), 5.11-5.17: the shadow firm with instant re-gearing. */
export const constantSpread: LayerType<z.output<typeof schema>, PoolsPlan> = {
  type: "constant-spread",
  summary: "A large portfolio of Merton bonds, rebalanced each step to the same spread and term.",
  schema,
  columns: ({ term }) => [indexColumn(onlyBond(term), "bonds of constant spread"), lossColumn(onlyBond(term))],
  widen: widenSpread,
  revalue: revalueBond,
  calibrate(settings, { model, name }) {
    const { term, spread } = settings;
    checkTerm(model, term);
    const issuer = { firm: calibrateFirm(model, settings), tradingCost: tradingCostOf(model, settings) };
    const terms = calibratePools(model, issuer, [{ bond: onlyBond(term), today: { spread, key: ["spread"] } }]);
    const plan = { ...issuer, regearing: Number.POSITIVE_INFINITY, terms };
    return {
      plan,
      findings: { bonds: poolFindings(model, name, plan) },
      claims: [
        { kind: "martingale", column: "index", gilt: { term }, suddenLoss: suddenLossOn(issuer.firm) },
        { kind: "explained", column: "index", gilt: { term }, spread, loss: "loss" },
      ],
    };
  },
  simulate: simulatePools,
};
