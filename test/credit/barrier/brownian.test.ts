import { expect, test } from "vitest";
import {
  fallsFirst,
  logWalk,
  paidAtDefault,
  reflectedBelow,
  survivesBelow,
} from "../../../src/credit/barrier/brownian.js";
import { firstPassage } from "../../../src/credit/index.js";
import { integrate } from "../../../src/numerics/quadrature.js";
import { describeShared, readReference } from "../../support/files.js";
import { near } from "../support.js";

const firm = { assetValue: 150, barrier: 100, assetVolatility: 0.25, term: 8, rate: 0.04, payout: 0.03 };

/** The lecture's density of the time of default (II B). */
function density(time: number, growth: number, volatility = 0.25) {
  const [distance, variance] = [Math.log(1.5), volatility ** 2 * time];
  const gap = distance + growth * time - variance / 2;
  return (distance / time / Math.sqrt(2 * Math.PI * variance)) * Math.exp(-(gap ** 2) / variance / 2);
}

test.each([0.04, 0, -0.02, -0.03125])("firstPassage integrates the lecture's density at a rate of %d", (rate) => {
  for (const payout of [0, 0.03]) {
    const result = firstPassage({ ...firm, rate, payout, drift: 0.08 });
    const total = (f: (time: number) => number) => integrate(f, 0, 8, 100);
    near(
      result.defaultProbability,
      total((t) => density(t, 0.08 - payout)),
      1e-12,
    );
    near(
      result.riskNeutralDefaultProbability,
      total((t) => density(t, rate - payout)),
      1e-12,
    );
    near(
      result.defaultClaimValue,
      total((t) => Math.exp(-rate * t) * density(t, rate - payout)),
      1e-11,
    );
  }
});

test("a firm with almost no volatility defaults when its drift says so", () => {
  const sinking = { ...firm, assetVolatility: 1e-4, payout: 0.14 };
  near(firstPassage(sinking).defaultClaimValue, Math.exp((-0.04 * Math.log(1.5)) / 0.1), 1e-6);
  expect(firstPassage({ ...sinking, term: 4 }).defaultProbability).toBeLessThan(1e-100);
});

test("a firm at its barrier has defaulted", () => {
  expect(Object.values(firstPassage({ ...firm, assetValue: 100 }))).toEqual([1, 1, 1]);
});

test("a walk leaves its band by one side or the other, or stays", () => {
  for (const time of [0.1, 2, 30, 500]) {
    const [walk, band] = [
      { drift: 0.03, volatility: 0.2 },
      { lower: -0.3, upper: 0.5 },
    ];
    const rises = fallsFirst({ drift: -0.03, volatility: 0.2 }, { lower: -0.5, upper: 0.3 }, time);
    near(fallsFirst(walk, band, time) + rises + survivesBelow(walk, band, time, Infinity), 1, 1e-14);
  }
});

describeShared("QuantLib's and Haug's options, built from these laws", () => {
  type Option = Record<
    "S" | "K" | "H" | "L" | "U" | "q" | "r" | "T" | "sigma" | "cash" | "rebate" | "extremeSoFar",
    number
  > &
    Record<string, string>;
  const OPEN = { lower: -Infinity, upper: Infinity };
  const bandOf = ({ S, H, L, U }: Option) =>
    L ? { lower: Math.log(L / S), upper: Math.log(U / S) } : { ...OPEN, [H <= S ? "lower" : "upper"]: Math.log(H / S) };

  /** The values of 1 and of the share, paid if the option ends in the money with its barriers as it needs them. */
  function digitals(option: Option) {
    const { S, K, q, r, T, sigma, type, barrierType } = option;
    const chance = (growth: number) => {
      const within = (band: typeof OPEN) => {
        const below = (level: number) => survivesBelow(logWalk(growth, sigma), band, T, level);
        return type === "Put" ? below(Math.log(K / S)) : below(Infinity) - (type ? below(Math.log(K / S)) : 0);
      };
      return barrierType.endsWith("In") ? within(OPEN) - within(bandOf(option)) : within(bandOf(option));
    };
    return { cash: Math.exp(-r * T) * chance(r - q), asset: S * Math.exp(-q * T) * chance(r - q + sigma ** 2) };
  }

  function vanilla(option: Option) {
    const { cash, asset } = digitals(option);
    return (option.type === "Put" ? -1 : 1) * (asset - option.K * cash);
  }

  function touchedBy({ S, q, r, sigma }: Option, level: number, time: number) {
    const { drift } = logWalk(r - q, sigma);
    const walk = { drift: level <= S ? drift : -drift, volatility: sigma };
    return fallsFirst(walk, { ...OPEN, lower: -Math.abs(Math.log(level / S)) }, time);
  }
  const atHit = (option: Option) => paidAtDefault((time) => touchedBy(option, option.H, time), option.r, option.T);
  const untouched = (option: Option) => Math.exp(-option.r * option.T) * (1 - touchedBy(option, option.H, option.T));

  function lookBack(option: Option) {
    const { S, K, q, r, T, sigma, extremeSoFar, type, strikeType } = option;
    const sign = (strikeType === "fixed") === (type === "Call") ? 1 : -1;
    if (strikeType === "floating") {
      // In shares, the payoff depends only on how far the price ends from its extreme, which is a reflected walk.
      const walk = { drift: sign * (r - q + sigma ** 2 / 2), volatility: sigma };
      const ceiling = sign * Math.log(extremeSoFar / S);
      const beyond = (gap: number) => Math.exp(sign * gap) * reflectedBelow(walk, ceiling, T, ceiling - gap);
      return S * Math.exp(-q * T) * integrate(beyond, 0, 5, 50);
    }
    const locked = Math.max(0, sign * (extremeSoFar - K));
    const further = (move: number) => {
      const level = (K + sign * locked) * Math.exp(sign * move);
      return level * touchedBy(option, level, T);
    };
    return Math.exp(-r * T) * (locked + integrate(further, 0, 5, 50));
  }

  const prices: Record<string, (option: Option) => number> = {
    barrier: (option) =>
      vanilla(option) + option.rebate * (option.barrierType.endsWith("In") ? untouched : atHit)(option),
    "binary-barrier": (option) =>
      option.pays === "cash" ? option.cash * digitals(option).cash : digitals(option).asset,
    "double-barrier": vanilla,
    "double-no-touch": (option) => option.cash * digitals(option).cash,
    lookback: lookBack,
    "first-passage": (option) => {
      const { S, H, q, r, T, sigma, cash, kind, paidAt } = option;
      if (kind === "no-touch") return cash * untouched(option);
      if (paidAt === "expiry") return cash * (Math.exp(-r * T) - untouched(option));
      if (H > S) return cash * atHit(option);
      return (
        cash *
        firstPassage({ assetValue: S, barrier: H, assetVolatility: sigma, term: T, rate: r, payout: q })
          .defaultClaimValue
      );
    },
  };

  test.each(Object.keys(prices))("%s", (name) => {
    for (const { inputs, expected, tolerance } of readReference(name))
      near(prices[name](inputs), expected.price, tolerance);
  });
});
