import type { Equity } from "../../economy/model.js";
import type { Parameter } from "../minimise.js";
import type { Grade } from "./histories.js";
import type { CycleSettings } from "./paths.js";

/** What is given, and not fitted. */
export interface Held {
  readonly volatility: number;
  readonly bankruptcyCost: number;
  readonly crashExposure?: number;
  readonly rebound?: number;
  readonly tradingCost?: number;
}

export const FITTED = [
  "equityBeta",
  "sectorVolatility",
  "crashExposure",
  "regearing",
  "rebound",
  "tradingCost",
] as const;
export type Fitted = (typeof FITTED)[number];

/** A point in the search: the cycle's free keys, and then the log of what each grade's holder keeps in the long run. */
export interface Unknowns {
  readonly names: readonly Fitted[];
  readonly parameters: readonly Parameter[];
  readonly start: readonly number[];
  settingsAt(point: readonly number[]): CycleSettings;
  longRunAt(point: readonly number[]): number[];
}

/**
 * The market shock is searched for as a share of the firm's volatility, and the sector's as a share of what that
 * leaves, so that every point in range is a firm.
 *
 * @param room the equity volatility for which the firm must have room.
 */
export function unknownsOf(held: Held, equity: Equity, room: number, grades: readonly Grade[]): Unknowns {
  const { volatility, bankruptcyCost } = held;
  const given: Partial<Record<Fitted, number>> = held;
  const mostCost = Math.min(0.01, 0.99 * Math.min(...grades.map(({ narrowest }) => narrowest)));
  const ranges: Record<Fitted, Parameter & { start: number }> = {
    equityBeta: { min: -0.95, max: 0.95, scale: 1, start: 0.4 },
    sectorVolatility: { min: 0.05, max: 0.995, scale: 1, start: 0.7 },
    crashExposure: { min: 0, max: 10, scale: 3, start: Math.min(5, 7 * volatility) },
    regearing: { min: 0.02, max: 6, scale: 1, start: 0.35 },
    rebound: { min: 0, max: 1, scale: 1, start: 0.5 },
    tradingCost: { min: 0, max: mostCost, scale: 0.005, start: mostCost / 2 },
  };
  const names = FITTED.filter((name) => given[name] === undefined);
  const valueAt = (point: readonly number[], name: Fitted): number => given[name] ?? point[names.indexOf(name)];
  const cost = held.tradingCost ?? ranges.tradingCost.start;
  return {
    names,
    parameters: [
      ...names.map((name) => ranges[name]),
      ...grades.map(() => ({ min: Math.log(1e-6), max: Math.log(0.5), scale: 1 })),
    ],
    start: [
      ...names.map((name) => ranges[name].start),
      ...grades.map(({ figures }) => Math.log(Math.exp(figures[0]) - cost)),
    ],
    settingsAt(point: readonly number[]): CycleSettings {
      const share = valueAt(point, "equityBeta");
      return {
        equity: equity.name,
        firm: {
          volatility,
          equityBeta: (share * volatility) / room,
          sectorVolatility: valueAt(point, "sectorVolatility") * volatility * Math.sqrt(1 - share ** 2),
          crashExposure: valueAt(point, "crashExposure"),
          bankruptcyCost,
        },
        regearing: valueAt(point, "regearing"),
        rebound: valueAt(point, "rebound"),
        tradingCost: valueAt(point, "tradingCost"),
        position: 1,
      };
    },
    longRunAt: (point) => point.slice(names.length).map((log) => valueAt(point, "tradingCost") + Math.exp(log)),
  };
}

export function estimateOf(settings: CycleSettings, name: Fitted): number {
  return { crashExposure: 0, ...settings.firm, ...settings }[name];
}
