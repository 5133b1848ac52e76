import * as z from "zod";
import { interestRate, percent, rate } from "../../../../base/quantities.js";
import type { PriceIndex } from "../../../../economy/inflation/price-indices.js";
import { normalCdf } from "../../../../numerics/normal.js";

const limit = rate({ min: -1, max: 10, slip: 1 }).optional();

export const lpiSchema = z
  .strictObject({
    index: z.string().optional().describe("One of inflation.indices, such as cpi. Default: price_level."),
    assumed: z
      .union([z.literal("market"), interestRate], { error: "expected a rate such as 3%, or market" })
      .optional()
      .describe(
        "The yearly increases that the cash flows already hold, which are taken out: a rate, or market for those priced in today.",
      ),
    margin: rate({ min: -0.2, max: 0.2, slip: 0.1 })
      .prefault(0)
      .describe("Added to each year's inflation, before the floor and cap."),
    floor: limit.describe("The least increase in a year. Default: none, so benefits can fall."),
    cap: limit.describe("The greatest increase in a year. Default: none."),
  })
  .superRefine(({ floor, cap }, context) => {
    if (floor === undefined || cap === undefined || floor <= cap) return;
    context.addIssue({ code: "custom", message: `must be at least the floor of ${percent(floor)}`, path: ["cap"] });
  });

/** Limited price indexation: each year's increase is inflation plus a margin, kept between a floor and a cap. */
export interface Lpi extends Omit<z.output<typeof lpiSchema>, "index" | "assumed"> {
  /** Left out for the price level itself. */
  readonly index?: PriceIndex;
}

/** The increase over a year or a part of one, as a multiple: the price level's growth plus `margin`, within bounds. */
export interface Increase {
  readonly margin: number;
  readonly least: number;
  readonly most: number;
  /** The log growth of prices at which each bound starts to bind. */
  readonly logFloor: number;
  readonly logCap: number;
}

/** Even with no floor a negative margin may not take a benefit to 0, which has no logarithm. */
const LEAST_MULTIPLE = 1e-9;

/** A part of a year gets that part of the margin, the floor and the cap. */
export function increaseOver({ margin, floor = -1, cap = Infinity }: Lpi, years: number): Increase {
  const [least, most] = [floor, cap].map((bound) => Math.max(LEAST_MULTIPLE, (1 + bound) ** years));
  const [logFloor, logCap] = [least, most].map((bound) => Math.log(Math.max(0, bound - margin * years)));
  return { margin: margin * years, least, most, logFloor, logCap };
}

export function increaseGiven({ margin, least, most }: Increase, growth: number): number {
  return Math.min(most, Math.max(least, growth + margin));
}

/** Its mean when the growth of prices is lognormal: the floor, plus a spread of two calls (Black 1976). */
export function expectedIncrease(increase: Increase, logForward: number, deviation: number): number {
  if (deviation === 0) return increaseGiven(increase, Math.exp(logForward));
  const { margin, least, most, logFloor, logCap } = increase;
  const floored = normalCdf((logFloor - logForward) / deviation + deviation / 2);
  const capped = normalCdf((logForward - logCap) / deviation - deviation / 2);
  const bounded = least * floored + (capped === 0 ? 0 : most * capped);
  return bounded + margin * (1 - floored - capped) + increaseSlope(increase, logForward, deviation);
}

/** The slope of that mean in `logForward`, which is also the mean of the growth of prices where no bound binds. */
export function increaseSlope({ logFloor, logCap }: Increase, logForward: number, deviation: number): number {
  if (deviation === 0) return logForward > logFloor && logForward < logCap ? Math.exp(logForward) : 0;
  const belowCap = normalCdf((logCap - logForward) / deviation - deviation / 2);
  const belowFloor = normalCdf((logFloor - logForward) / deviation - deviation / 2);
  return Math.exp(logForward) * (belowCap - belowFloor);
}
