import * as z from "zod";
import type { Notice } from "../../base/notices.js";
import { basisPoints, rate } from "../../base/quantities.js";
import { term } from "../../base/terms.js";
import { exponential } from "../../economy/columns.js";
import { logRolledZero } from "../../economy/gaussian/zeros.js";
import { indexColumn, onlyBond } from "../bonds/columns.js";
import { revalueBond } from "../bonds/revalue.js";
import type { LayerType } from "../layer.js";
import { checkTerm, widenSpread } from "../settings.js";

const schema = z.strictObject({
  term: term.describe("The gilt's term in years."),
  spread: rate({ min: 0, max: 1, slip: 0.25 }).describe("Added to the gilt's return, with no risk."),
});
type Settings = z.output<typeof schema>;

/** The approach that Exley & Smith (2002, 5.4) warn against. It is here to be compared with. */
export const fixedSpread: LayerType<Settings, Settings> = {
  type: "fixed-spread",
  summary: "The gilt plus a spread with no risk: a free lunch, for comparison only.",
  schema,
  columns: ({ term }) => [indexColumn(onlyBond(term), "gilts plus a fixed spread: a free lunch")],
  widen: widenSpread,
  revalue: revalueBond,
  calibrate({ term, spread }, { model, name }) {
    checkTerm(model, term);
    const warning: Notice = {
      code: "free-lunch",
      key: ["spread"],
      message:
        `it earns ${basisPoints(spread)} a year over the gilt with no risk. That is a free lunch: validate will ` +
        "fail it, and an optimiser will take it",
      remedy: "Use it only for comparison",
    };
    return {
      plan: { term, spread },
      findings: {
        bonds: [{ asset: name, term, spread, expectedLoss: 0, riskPremium: spread, equityWeight: 0 }],
        freeLunch: spread > 0 ? spread : undefined,
      },
      claims: [{ kind: "martingale", column: "index", gilt: { term }, riskless: true }],
      warnings: spread > 0 ? [warning] : [],
    };
  },
  simulate: ({ term, spread }, { economy }) => ({
    readers: {
      // index = gilt·exp(spread·t)
      index: exponential(economy, logRolledZero(economy, term), (out) => {
        out.fill((spread * economy.step) / economy.model.grid.stepsPerYear);
      }),
    },
  }),
};
