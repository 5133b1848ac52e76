import * as z from "zod";
import { InputError } from "../../base/errors.js";
import { rate } from "../../base/quantities.js";
import { normalDensity } from "../../numerics/normal.js";
import { integrate } from "../../numerics/quadrature.js";
import { findRoot } from "../../numerics/roots.js";
import { dot, normalised, sum } from "../../numerics/sums.js";

/** Gompertz's b: the force of mortality grows by a factor of e in this many years of age. */
export const SCALE = 10;
const QUOTED_AT = 65;
/** Gompertz's law overstates mortality at the very oldest ages, where about half die each year. */
const MOST_FORCE = 0.7;
/** Ages are normal, out to this many deviations and no younger than 0. */
const REACH = 4;
const AGES = 65;

export const longevitySchema = z.strictObject({
  volatility: rate({ min: 0, max: 0.2, slip: 0.1 }).describe("Of the level of log mortality, at all ages."),
  trendVolatility: rate({ min: 0, max: 0.02, slip: 0.02 }).prefault(0).describe("Of its yearly trend."),
  lifeExpectancy: z.number().min(5).max(45).prefault(22).describe("In years, at 65."),
});

export const membersSchema = z.strictObject({
  age: z.number().min(0).max(110).describe("The members' mean age today, weighted by their benefits."),
  ageSpread: z.number().min(0).max(30).prefault(0).describe("The standard deviation of their ages."),
});

export type Members = z.output<typeof membersSchema>;

/** Gompertz mortality, which shocks move by the same factor at every age. */
export interface Longevity {
  readonly volatility: number;
  readonly trendVolatility: number;
  /** The force of mortality at 65, before any stress. */
  readonly force: number;
  /** What a stress multiplies it by. */
  readonly stressed: number;
}

export function calibrateLongevity(settings: z.output<typeof longevitySchema>, stress = 0): Longevity {
  const { volatility, trendVolatility, lifeExpectancy } = settings;
  const logForce = findRoot((log) => expectation(Math.exp(log)) - lifeExpectancy, -12, 0, 1e-13);
  if (logForce === undefined)
    throw new InputError("no mortality gives this. Give years at 65, such as 22", ["lifeExpectancy"]);
  return { volatility, trendVolatility, force: Math.exp(logForce), stressed: 1 + stress };
}

/**
 * The members who are alive after some years: the log of their share, and their mean force of mortality.
 * @param multiple of the unstressed force.
 */
export function survivors(
  { force }: Longevity,
  members: Members,
  years: number,
  multiple: number,
): { logShare: number; force: number } {
  const cohorts = cohortsOf(members).map(({ age, share }) => {
    const now = multiple * force * Math.exp((age - QUOTED_AT) / SCALE);
    return { log: Math.log(share) - now * SCALE * Math.expm1(years / SCALE), force: now * Math.exp(years / SCALE) };
  });
  const largest = Math.max(...cohorts.map(({ log }) => log));
  const alive = cohorts.map(({ log }) => Math.exp(log - largest));
  const mean =
    dot(
      alive,
      cohorts.map((cohort) => cohort.force),
    ) / sum(alive);
  return { logShare: largest + Math.log(sum(alive)), force: Math.min(MOST_FORCE, mean) };
}

/** The members' mean expectation of life today, after any stress. */
export function lifeExpectancyOf({ force, stressed }: Longevity, members: Members): number {
  return sum(
    cohortsOf(members).map(
      ({ age, share }) => share * expectation(stressed * force * Math.exp((age - QUOTED_AT) / SCALE)),
    ),
  );
}

/** Of someone whose force of mortality is now this. */
function expectation(force: number): number {
  const last = SCALE * Math.log1p(40 / force / SCALE);
  return integrate((years) => Math.exp(-force * SCALE * Math.expm1(years / SCALE)), 0, last, 4);
}

function cohortsOf({ age, ageSpread }: Members): { age: number; share: number }[] {
  if (ageSpread === 0) return [{ age, share: 1 }];
  const places = Array.from({ length: AGES }, (_, at) => REACH * ((2 * at) / (AGES - 1) - 1)).filter(
    (place) => age + ageSpread * place >= 0,
  );
  const shares = normalised(places.map(normalDensity));
  return places.map((place, at) => ({ age: age + ageSpread * place, share: shares[at] }));
}
