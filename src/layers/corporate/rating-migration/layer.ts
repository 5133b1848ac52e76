import * as z from "zod";
import type { Column } from "../../../base/columns.js";
import { InputError } from "../../../base/errors.js";
import { grade } from "../../../base/names.js";
import type { Notice } from "../../../base/notices.js";
import { correlation, fraction, rate } from "../../../base/quantities.js";
import { term } from "../../../base/terms.js";
import { type TransitionMatrix, transitionMatrix } from "../../../credit/ratings/transition-matrix.js";
import { transitionOver } from "../../../credit/ratings/transition-steps.js";
import type { EconomyModel } from "../../../economy/model.js";
import { indexColumn } from "../../bonds/columns.js";
import { ratingRank } from "../../bonds/rating-scale.js";
import { revalueBond } from "../../bonds/revalue.js";
import type { Claim } from "../../claims.js";
import type { LayerType } from "../../layer.js";
import { chosenGrade, equityKey } from "../../settings.js";
import { calibrateMigration, meanShares, migrationFindings } from "./calibrate.js";
import { type Migration, shareColumn, simulateMigration } from "./simulate.js";

/** Long enough for a grade's downgrades to show in its defaults. */
const RANKING_YEARS = 10;

/** It comes out as it was written, which is how a set's config.yaml must give it. */
const matrix = z.record(grade, z.record(z.string(), rate({ min: 0 }))).transform((table, context) => {
  try {
    transitionMatrix(table);
    return table;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    context.addIssue({ code: "custom", message: error.message, path: [...error.key] });
    return z.NEVER;
  }
});

const schema = z.strictObject({
  equity: equityKey,
  matrix: matrix.describe(
    "A year's real-world transitions, as {from: {to: probability}}. Default is D, and a cell left out is 0. " +
      "List grades best first, unless they are an agency's.",
  ),
  grade: chosenGrade.describe("The grade in which each new pool starts."),
  term: term.describe("The bonds' term when bought, in years. The pool is held to maturity, and then replaced."),
  correlation: correlation.describe(
    "Each firm's with the equity's Brownian shock, in each step. Above 0, downgrades come when equities fall.",
  ),
  recovery: fraction.describe("What a defaulted bond is worth, as a fraction of the gilt of the same maturity."),
});

/** Exley & Smith (2002), 3.5-3.15. */
export const ratingMigration: LayerType<z.output<typeof schema>, Migration> = {
  type: "rating-migration",
  summary: "A large pool of bonds that moves through a transition matrix, tilted by the equity's shock.",
  schema,
  tables: { matrix: "matrix" },
  columns: ({ matrix, grade, term }) => [
    indexColumn({ term, grade, stem: "" }, "bonds held to maturity, through their changes of rating"),
    share("defaulted", "has defaulted"),
    ...transitionMatrix(matrix).grades.map((each) => ({
      ...share(shareColumn(each), `is rated ${each}`),
      grade: each,
    })),
  ],
  calibrate(settings, { model, name }) {
    const matrix = transitionMatrix(settings.matrix);
    const plan = calibrateMigration(model, { ...settings, matrix });
    const claims: Claim[] = [
      {
        kind: "martingale",
        column: "index",
        gilt: { term: settings.term, heldToMaturity: true },
        suddenLoss: (1 - settings.recovery) * Math.abs(settings.correlation),
      },
      ...[...plan.grades.map(shareColumn), "defaulted"].flatMap((column, state): Claim[] => [
        { kind: "starts-at", column, value: state === plan.start ? 1 : 0 },
        { kind: "within", column, min: 0, max: 1 },
      ]),
      ...meanClaims(model, plan),
    ];
    return {
      plan,
      findings: { bonds: [migrationFindings(model, name, plan)] },
      claims,
      warnings: [
        ...matrix.notes.map((message): Notice => ({ code: "matrix-adjusted", key: ["matrix"], message })),
        ...outOfOrder(matrix),
      ],
    };
  },
  simulate: simulateMigration,
  revalue(column, stress) {
    if ((stress.stress.spreads ?? 1) === 1) return revalueBond(column, stress);
    throw new InputError(
      `stress.spreads cannot revalue ${stress.name}: a rating-migration layer finds its spread from its matrix, and is ` +
        "given none to widen. Hold a layer that takes a spread, such as a shadow-merton, or remove stress.spreads",
    );
  },
};

function share(name: string, state: string): Column {
  const description = `The share of the pool now held that ${state}. The row at maturity shows the new pool`;
  return { name, kind: "ratio", unit: "fraction", description };
}

/** On average the first pool follows the matrix, up to the last whole year in which it is held. */
function meanClaims(model: EconomyModel, plan: Migration): Claim[] {
  const { steps, stepsPerYear } = model.grid;
  const { grades, start, prices } = plan;
  const time = Math.floor(Math.min(steps, prices.length - 2) / stepsPerYear);
  if (time === 0) return [];
  const shares = meanShares(model, plan, time * stepsPerYear, model.measure);
  return [
    { kind: "averages", column: shareColumn(grades[start]), time, value: shares[start] },
    { kind: "averages", column: "defaulted", time, value: shares[grades.length] },
  ];
}

/** The copula takes a later grade for a worse one, which only the user can vouch for where the names are their own. */
function outOfOrder({ grades, oneYear }: TransitionMatrix): Notice[] {
  if (grades.every((name) => ratingRank(name) !== undefined)) return [];
  const defaults = transitionOver(oneYear, RANKING_YEARS).map((row) => row[grades.length]);
  const safer = grades.findIndex((_, at) => at > 0 && defaults[at] < defaults[at - 1]);
  if (safer < 0) return [];
  return [
    {
      code: "grade-order",
      key: ["matrix"],
      message: `${grades[safer]} defaults less than ${grades[safer - 1]}, but is listed after it, so a move to it counts as a downgrade`,
      remedy: "List the matrix's rows best first",
    },
  ];
}
