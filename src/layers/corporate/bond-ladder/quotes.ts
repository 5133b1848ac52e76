import { InputError, under } from "../../../base/errors.js";
import { count, listed, several } from "../../../base/format.js";
import type { Notice } from "../../../base/notices.js";
import { type AtTerm, valueAtTerm } from "../../../base/terms.js";
import { ratingRank } from "../../bonds/rating-scale.js";
import type { CalibrationContext } from "../../layer.js";
import type { Flow } from "../../scheme/liabilities/cashflows.js";
import { resolveDiscount } from "../../scheme/liabilities/discount.js";
import { type Holding, promisedFlows } from "./holdings.js";

/** Each is priced at calibration, and kept in each thread. */
const MAX_FLOWS = 500_000;

/** A promised flow, and the spread at which it is priced today: 0 for a gilt's. */
export interface QuotedFlow extends Flow {
  readonly spread: number;
  readonly linked: boolean;
  /** Its holding's place in the list. */
  readonly holding: number;
}

interface Ladder {
  readonly holdings: readonly Holding[];
  readonly frequency: number;
  readonly credit?: string;
}

/** Every flow that is still to come, holding by holding. */
export function quoteFlows(ladder: Ladder, context: CalibrationContext): { flows: QuotedFlow[]; warnings: Notice[] } {
  const curves = gradeCurves(ladder.credit, context);
  const flows: QuotedFlow[] = [];
  const matured: string[] = [];
  for (const [at, holding] of ladder.holdings.entries()) {
    const { nominal, linked = false, spread, grade, frequency = ladder.frequency } = holding;
    if (nominal === 0) continue;
    inHolding(ladder.holdings, at, () => {
      const promised = promisedFlows(holding, frequency, context);
      if (promised.length === 0) return void matured.push(String(holding.name ?? holding.maturity));
      if (linked && !context.model.realCurve) {
        throw new InputError("a linked bond needs inflation. Add an inflation section", ["linked"]);
      }
      const curve = spread === undefined && grade !== undefined ? curves.of(grade) : [{ term: 0, value: spread ?? 0 }];
      for (const { time, amount } of promised) {
        flows.push({ time, amount, spread: valueAtTerm(curve, time), linked, holding: at });
      }
    });
    if (flows.length <= MAX_FLOWS) continue;
    const limit = `these pay more than the limit of ${count(MAX_FLOWS)} flows`;
    throw new InputError(`${limit}. Add like bonds together, or use two ladders`, ["holdings"]);
  }
  if (flows.length === 0) {
    throw new InputError("nothing is due after the valuation date. Give a bond that has still to pay", ["holdings"]);
  }
  const leftOut: Notice = {
    code: "matured-holdings",
    key: ["holdings"],
    message:
      `${several(matured.length, "holding")} matured on or before the valuation date, and so left out: ` +
      listed(matured, 5),
  };
  return { flows, warnings: [...(matured.length > 0 ? [leftOut] : []), ...curves.warnings()] };
}

/** Places an error at a holding, with its name, since one that came from a file has no line of its own. */
export function inHolding<T>(holdings: readonly Holding[], at: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { name } = holdings[at];
    const message = name === undefined ? error.message : `for ${name}, ${error.message}`;
    throw new InputError(message, error.key[0] === "credit" ? error.key : ["holdings", at, ...error.key]);
  }
}

/** Today's spreads by term. A rating that the layer lacks takes its match on another scale, or else its letters'. */
function gradeCurves(
  credit: string | undefined,
  context: CalibrationContext,
): { of(grade: string): AtTerm<number>[]; warnings(): Notice[] } {
  if (credit !== undefined) under(["credit"], () => context.layer(credit));
  const known = context.columns.flatMap(
    ({ layer, kind, grade }) => (layer === credit && kind === "spread" && grade) || [],
  );
  const notched = new Set<string>();
  const nearest = (grade: string): string => {
    const rank = ratingRank(grade);
    if (known.includes(grade) || rank === undefined) return grade;
    const [same, letters] = [rank, 3 * Math.round(rank / 3)].map((to) => known.find((each) => ratingRank(each) === to));
    if (!same && letters) notched.add(`${grade} as ${letters}`);
    return same ?? letters ?? grade;
  };
  const curves = new Map<string, AtTerm<number>[]>();
  return {
    of(grade) {
      if (credit === undefined) {
        const fix = "Give the ladder credit: LAYER, or give this holding a spread, which is 0 for a gilt";
        throw new InputError(`there is nowhere to find the spread of ${grade}. ${fix}`, ["grade"]);
      }
      const curve =
        curves.get(grade) ??
        resolveDiscount({ credit, grade: nearest(grade) }, context).spreads.map(({ term, today }) => ({
          term,
          value: today,
        }));
      curves.set(grade, curve);
      return curve;
    },
    warnings: () =>
      notched.size > 0
        ? [
            {
              code: "nearest-grade",
              key: ["credit"],
              message: `${credit} has no such notches, so it prices ${[...notched].join(", ")}`,
            },
          ]
        : [],
  };
}
