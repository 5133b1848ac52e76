import { deviation, mean, pairs, type Simulated } from "./simulate.js";

// A fund's figures, from a plain loop over the columns of a set that has a row for every step.

export interface Fund {
  name: string;
  tranches: string[];
  /** The column of levels, and the level, of its target. */
  target?: [column: string, level: number];
  /** The column of levels on the basis of its buy-out price. */
  price?: string;
  /** Where it comes before the end of the set. */
  lastBenefit?: number;
  /** Its fixed contributions by time. */
  contributions?: Record<number, number>;
  recovery?: { every: number; years: number; cap?: number };
  /** For a hedged fund with no stages: its weights, and which of them are collateral. */
  collateral?: { weights: Record<string, number>; posted: string[] };
}

export function percentile(values: number[], share: number) {
  const [sorted, rank] = [values.toSorted((one, other) => one - other), share * (values.length - 1)];
  return sorted[Math.floor(rank)] + (rank % 1) * (sorted[Math.ceil(rank)] - sorted[Math.floor(rank)]);
}

/** The mean of the highest 5%. The number of values must be a multiple of 20. */
export const worstTwentieth = (values: number[]) =>
  mean(values.toSorted((one, other) => other - one).slice(0, values.length / 20));

/** What has become of the fund in each scenario, by a step. */
export function pathsOf({ columns, rows, scenarios }: Simulated, fund: Fund, last: number) {
  const [aim, level] = fund.target ?? ["funding_level", 1];
  const stepsPerYear = Math.round(1 / columns.time[1]);
  return Array.from({ length: scenarios }, (_, scenario) => {
    const read = (name: string, step: number) => columns[name]?.[scenario * rows + step] ?? 0;
    const own = (name: string, step: number) => read(`${fund.name}_${name}`, step);
    const years = Array.from({ length: Math.ceil(last / stepsPerYear) + 1 }, () => 0);
    const path = {
      deficit: 0,
      worst: -Infinity,
      reachedAt: Infinity,
      contributions: 0,
      released: 0,
      paidOut: 0,
      onFailure: 0,
      ranOut: 0,
    };
    let [beforeRelease, byRule, recovery, collateralOut] = [0, 0, 0, 0];
    for (let step = 0; step <= last; step++) {
      const owed = fund.tranches.reduce((sum, name) => sum + read(`${name}_value`, step), 0);
      const ended = own("bought_out", step) + own("failed", step) > 0;
      const cash = read("cash_index", step);
      path.deficit = ended ? (1 - own("funding_level", step)) * owed : owed - own("assets", step);
      path.worst = Math.max(path.worst, path.deficit);
      if (own(aim, step) >= level - 1e-10) path.reachedAt = Math.min(path.reachedAt, step);
      path.contributions += own("contributed", step) / cash;
      path.released += own("released", step) / cash;
      path.paidOut += own("released", step);
      if (own("failed", step)) path.onFailure = own("released", step);
      if (own("funding_level", step) < 0) path.ranOut = 1;
      if (!ended) byRule += own("released", step) / cash;
      beforeRelease = byRule * cash - path.deficit;
      if (step > 0) {
        const due = Object.entries(fund.contributions ?? {}).filter(
          ([time]) => Math.ceil(+time * stepsPerYear) === step,
        );
        years[Math.ceil(step / stepsPerYear)] += recovery / stepsPerYear + due.reduce((sum, [, paid]) => sum + paid, 0);
      }
      if (step > 0 && fund.collateral) {
        const { weights, posted } = fund.collateral;
        const grown = (assets: string[]) =>
          assets.reduce(
            (sum, asset) => sum + (weights[asset] * read(`${asset}_index`, step)) / read(`${asset}_index`, step - 1),
            0,
          ) * own("assets", step - 1);
        const beforeFlows = own("assets", step) + own("spent", step) + own("released", step) - own("contributed", step);
        if (grown(posted) + (beforeFlows - grown(Object.keys(weights))) < 0) collateralOut = 1;
      }
      if (ended) break;
      if (fund.recovery && step % (fund.recovery.every * stepsPerYear) === 0)
        recovery = Math.min(fund.recovery.cap ?? Infinity, Math.max(0, path.deficit) / fund.recovery.years);
    }
    const failed = own("failed", Math.min(last, Math.ceil((fund.lastBenefit ?? Infinity) * stepsPerYear)));
    const cover = own(fund.price ?? "funding_level", last);
    return {
      ...{ ...path, beforeRelease, collateralOut, failed },
      level: own("funding_level", last),
      boughtOut: own("bought_out", last),
      funded: Number((own(aim, last) >= level - 1e-10 && (!failed || cover >= 1)) || own("bought_out", last) === 1),
      covered: failed * Math.min(1, Math.max(0, cover)),
      paidIn: years.reduce((sum, paid) => sum + paid),
      lastYear: years[Math.floor(last / stepsPerYear)],
      mostInYear: Math.max(...years),
    };
  });
}

/** Each figure by a step, and the standard errors of those that are means. */
export function figuresOf(set: Simulated, fund: Fund, step: number, antithetic = false) {
  const stepsPerYear = Math.round(1 / set.columns.time[1]);
  const [paths, afterYear] = [pathsOf(set, fund, step), pathsOf(set, fund, stepsPerYear)];
  const of = (name: keyof (typeof paths)[number]) => paths.map((path) => path[name]);
  const means = {
    fundedChance: of("funded"),
    targetChance: paths.map(({ reachedAt }) => Number(reachedAt <= step)),
    boughtOutChance: of("boughtOut"),
    failureChance: of("failed"),
    deficitChance: paths.map(({ deficit }) => Number(deficit > 0)),
    collateralChance: of("collateralOut"),
    contributions: of("contributions"),
    released: of("released"),
    netCost: paths.map(({ contributions, released }) => contributions - released),
    meanPaidIn: of("paidIn"),
    meanPaidOut: of("paidOut"),
    meanPaidOutOnFailure: of("onFailure"),
    ranOutChance: of("ranOut"),
    meanYearlyPayment: of("lastYear"),
  };
  const each = (find: (values: number[]) => number) =>
    Object.fromEntries(Object.entries(means).map(([name, values]) => [name, find(values)]));
  const surpluses = afterYear.map(({ beforeRelease }) => beforeRelease);
  const even = of("reachedAt").toSorted((one, other) => one - other)[Math.floor(paths.length / 2)];
  const values: Record<string, number | undefined> = {
    ...each(mean),
    medianFundingLevel: percentile(of("level"), 0.5),
    lowFundingLevel: percentile(of("level"), 0.05),
    medianDeficit: percentile(of("deficit"), 0.5),
    deficit: percentile(of("deficit"), 0.95),
    tailDeficit: worstTwentieth(of("deficit")),
    worstDeficit: percentile(of("worst"), 0.95),
    valueAtRisk: mean(surpluses) - percentile(surpluses, 0.05),
    highPaidIn: percentile(of("paidIn"), 0.95),
    highYearlyPayment: percentile(of("lastYear"), 0.95),
    largestYearlyPayment: percentile(of("mostInYear"), 0.95),
    coveredOnFailure: mean(of("failed")) > 0 ? mean(of("covered")) / mean(of("failed")) : undefined,
    yearsToEvenChance: even <= step ? even / stepsPerYear : undefined,
  };
  const errorOf = (all: number[]) => {
    const draws = antithetic ? pairs(all) : all;
    return deviation(draws) / Math.sqrt(draws.length);
  };
  return { values, errors: each(errorOf), means, errorOf };
}
