import * as z from "zod";
import { InputError } from "../base/errors.js";
import { grade } from "../base/names.js";
import { fraction, rate } from "../base/quantities.js";
import { jarrowLandoTurnbull } from "../credit/ratings/jarrow-lando-turnbull.js";
import { jarrowTurnbull } from "../credit/ratings/jarrow-turnbull.js";
import { ratingLinked } from "../credit/ratings/rating-linked/value.js";
import { transition } from "../credit/ratings/transition.js";
import { defineModel } from "./model.js";
import { paperCase } from "./paper-cases.js";
import * as key from "./shared-inputs.js";

const recovery = fraction.describe("The share of a payment still made when due, after default.");
const premiumOn = z
  .enum(["moves", "survival"])
  .optional()
  .describe("What a risk premium scales: moves (default), or survival, which fits more spreads.");
const smallMatrix = { matrix: "[[92, 7.5, 0.5], [6, 90, 4]]", grades: "[A, B]" };

/** The models that start from ratings or from spreads. */
export const ratingModels = [
  defineModel({
    name: "transition",
    summary: "cumulative and annualised default rates, from a year's rating transitions",
    source: "Exley & Smith 2002, 3.4-3.7",
    keys: {
      matrix: key.matrix,
      grades: key.grades,
      years: z.array(key.term).min(1).max(2400).describe("A list of horizons, whole or not."),
    },
    tables: { matrix: "matrix" },
    example: { ...smallMatrix, years: "[0.5, 1, 5, 10]" },
    evaluate: transition,
  }),
  defineModel({
    name: "jarrow-turnbull",
    summary: "a risky zero, from a rate of default or from its spread",
    source: "Jarrow & Turnbull 1995; Yahagi & Miyazaki, 2.2.1",
    keys: {
      term: key.term,
      rate: key.risklessRate,
      recovery,
      face: key.face,
      hazardRate: rate({ min: 0, slip: 1 }).optional().describe("Risk-neutral. Give this, or one of the next two."),
      riskNeutralDefaultProbability: fraction.optional().describe("By term."),
      spread: key.spread.optional().describe("The zero's spread."),
    },
    example: { term: 10, rate: "4%", recovery: "40%", spread: "90bp" },
    evaluate: jarrowTurnbull,
  }),
  defineModel({
    name: "jarrow-lando-turnbull",
    summary: "risky zeros by grade, with risk premiums fitted to spreads",
    source: "Jarrow, Lando & Turnbull 1997; Yahagi & Miyazaki, 2.2.2",
    keys: {
      matrix: key.matrix,
      grades: key.grades,
      spreads: z.record(grade, key.byNumber(key.spread)).describe("{grade: {whole years: spread}}, or {file: ...}."),
      rate: key.risklessRate,
      recovery,
      premiumOn,
    },
    tables: { matrix: "matrix", spreads: "grade-spreads" },
    example: {
      ...smallMatrix,
      spreads: "{A: {1: 60bp, 3: 90bp}, B: {1: 300bp, 3: 320bp}}",
      rate: "4%",
      recovery: "40%",
    },
    evaluate: jarrowLandoTurnbull,
  }),
  defineModel({
    name: "rating-linked",
    summary: "a bond whose coupon follows its rating, by simulation and by Jarrow, Lando & Turnbull",
    source: "Yahagi & Miyazaki, 3-4",
    keys: {
      case: z.int().min(1).max(8).optional().describe("One of the paper's 8 cases. Or give the next four keys."),
      spreads: z.record(grade, key.spread).optional().describe("{grade: par spread}, best first."),
      volatilities: z.record(grade, key.volatility).optional().describe("{grade: the firm's volatility in it}."),
      rate: key.risklessRate.optional(),
      term: z.int().optional().describe("Whole years. Coupons are yearly."),
      face: key.face,
      seed: z.string().optional().describe("Any text or number. Default: 1."),
      scenarios: z.int().optional().describe("Default: 20000."),
      stepsPerYear: z.int().optional().describe("How often the grade is looked at afresh. Default: 12."),
      matrix: key.matrix.optional().describe("With recovery, adds the value by Jarrow, Lando & Turnbull."),
      grades: key.grades,
      recovery: recovery.optional(),
      premiumOn,
    },
    tables: { matrix: "matrix" },
    example: { case: 5, scenarios: 5000 },
    evaluate({ case: number, seed = "1", ...given }) {
      const preset = number === undefined ? undefined : paperCase(number);
      const inputs = { ...preset, ...(given.matrix && { grades: undefined }), ...given, seed };
      const { spreads, volatilities, rate, term } = inputs;
      if (spreads && volatilities && rate !== undefined && term !== undefined) {
        return ratingLinked({ ...inputs, spreads, volatilities, rate, term });
      }
      throw new InputError("give case, or else all of spreads, volatilities, rate and term");
    },
  }),
];
