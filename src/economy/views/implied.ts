import type { Notice } from "../../base/notices.js";
import { percent } from "../../base/quantities.js";
import { jumpVariance } from "../../credit/merton/jump-mixture.js";
import { cholesky, solveWithRoot } from "../../numerics/cholesky.js";
import { dot, mean } from "../../numerics/sums.js";
import { zeroPremium } from "../gaussian/step-law.js";
import { crashesFelt, type EconomyModel, type RiskPrices, rateFactors, viewsMet } from "../model.js";
import { equityPremium, PREMIUM_TERM } from "../premiums.js";
import { followMeans } from "./means.js";
import type { Target } from "./views.js";

/** What a view asks one to believe over a period. Figures are a year, and are means over its steps. */
export interface ImpliedPremium {
  /** `rates`, `inflation`, or an equity's name. */
  readonly part: string;
  readonly from: number;
  readonly to: number;
  /** The 10-year zero's or the equity's expected return over cash; or the inflation priced in, less that expected. */
  readonly premium: number;
  /** The equity's, or the best that bonds at home could earn from that part. */
  readonly sharpeRatio: number;
}

/** Equities have earned about 0.4 over the long run, and nothing has earned 1. */
const BELIEVABLE = 1;
/** An equity that is expected to trail cash by more than this would not be held. */
const LEAST_FOR_EQUITY = -0.1;

/** For each part of the economy that has a view, by the periods between its views' dates, up to the horizon. */
export function impliedPremiums(model: EconomyModel): ImpliedPremium[] {
  const { targets = [], steps = [] } = viewsMet(model) ?? {};
  const { grid } = model;
  const partOf = ({ of, name }: Target): string => (of === "yield" ? "rates" : name);
  return [...new Set(targets.map(partOf))].flatMap((part) => {
    const own = targets.filter((target) => partOf(target) === part);
    const figures = figuresOf(model, own[0], steps.slice(0, grid.steps));
    const dates = own.flatMap(({ points }) => points.map(({ term }) => Math.round(term * grid.stepsPerYear)));
    const ends = [...new Set([0, ...dates.filter((step) => step < grid.steps), grid.steps])].sort(
      (one, other) => one - other,
    );
    return ends.slice(1).map((end, at) => {
      const over = (key: "premium" | "sharpeRatio"): number =>
        mean(figures.slice(ends[at], end).map((each) => each[key]));
      return {
        part,
        from: ends[at] / grid.stepsPerYear,
        to: end / grid.stepsPerYear,
        premium: over("premium"),
        sharpeRatio: over("sharpeRatio"),
      };
    });
  });
}

/** Views that are hard to believe, each at its worst period. */
export function viewWarnings(model: EconomyModel): Notice[] {
  const implied = impliedPremiums(model);
  return [...new Set(implied.map(({ part }) => part))].flatMap((part) => {
    const targets = (model.views?.targets ?? []).filter(({ of, name }) =>
      part === "rates" ? of === "yield" : name === part,
    );
    const own = implied.filter((each) => each.part === part);
    const [worst] = own.toSorted((one, other) => Math.abs(other.sharpeRatio) - Math.abs(one.sharpeRatio));
    const losing = own.find(({ sharpeRatio }) => sharpeRatio < LEAST_FOR_EQUITY);
    const found = Math.abs(worst.sharpeRatio) > BELIEVABLE ? worst : losing;
    if (!found) return [];
    const { from, to, premium, sharpeRatio } = found;
    const what =
      targets[0].of === "equity" ? `${part} earns ${percent(premium, 2)} a year over cash, which is` : "bonds can earn";
    return {
      code: "extreme-view",
      key: ["views", targets[0].name],
      where: targets.map(({ name }) => `views.${name}`).join(" and "),
      message:
        `from year ${Number(from.toFixed(2))} to ${Number(to.toFixed(2))} ` +
        `${what} a Sharpe ratio of ${sharpeRatio.toFixed(2)}. That is hard to believe, and an optimiser will lean on it`,
      remedy: "Bring the view nearer to what today's curves imply, or give it longer to come about",
    };
  });
}

function figuresOf(
  model: EconomyModel,
  target: Target,
  steps: readonly RiskPrices[],
): Pick<ImpliedPremium, "premium" | "sharpeRatio">[] {
  if (target.of === "equity") {
    const { equity, currency } = target;
    const volatility = Math.sqrt(
      equity.volatility ** 2 + jumpVariance(crashesFelt(model.crashes["real-world"], equity.crashExposure)),
    );
    return steps.map(({ drifts }) => {
      const premium = equityPremium(model, equity, drifts[equity.driver], currency);
      return { premium, sharpeRatio: premium / volatility };
    });
  }
  const rates = rateFactors(model).length;
  const own = <T>(all: readonly T[]): T[] =>
    target.of === "yield" ? all.slice(0, rates) : all.slice(rates, rates + 2);
  const root = cholesky(own(model.correlation).map(own)) ?? [];
  const [means, unmoved] = [followMeans(model), followMeans(model)];
  const none = model.drifts.map(() => 0);
  return steps.map(({ drifts }, step) => {
    const premium =
      target.of === "yield"
        ? zeroPremium(model, PREMIUM_TERM, "nominal", step)
        : (unmoved.logPricesOverStep(none) - means.logPricesOverStep(drifts)) / model.grid.dt;
    means.advance(drifts);
    unmoved.advance(none);
    return {
      premium,
      sharpeRatio: Math.sqrt(Math.max(0, dot(own(drifts), solveWithRoot(root, own(drifts)) ?? own(none)))),
    };
  });
}
