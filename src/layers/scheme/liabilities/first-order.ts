import type { Notice } from "../../../base/notices.js";
import type { Members } from "../../../economy/longevity/cohorts.js";
import { hazardLoads } from "../../../economy/longevity/paths.js";
import type { Grid } from "../../../economy/model.js";
import { normalCdf, normalDensity, normalQuantile } from "../../../numerics/normal.js";
import { integrate } from "../../../numerics/quadrature.js";
import { dot, normalised, sum } from "../../../numerics/sums.js";
import type { Flow } from "./cashflows.js";
import { forceAt, type Lives } from "./survival.js";

// News of mortality multiplies each flow by a lognormal, whose log is right to first order. That serves while the log
// moves little. For a flow at a great age it can move by several units, and the multiple is then near 0 in most scenarios
// and vast in a few, though no more can survive than are alive today.

/** The most that the value's deviation may be, as a multiple of its first-order one: after a step, and at the horizon. */
const MOST_DEVIATION = { firstStep: 1.03, horizon: 1.1 };
/** A smaller set is judged as one of this size, so that a trial run has the warnings of the full one. */
const LEAST_SCENARIOS = 10_000;
/** Values of the news, in standard deviations, out to about 1 scenario in 300,000 on each side. */
const NEWS = Array.from({ length: 37 }, (_, at) => at / 4 - 4.5);
const CHANCES = normalised(NEWS.map(normalDensity));

/** A flow at its price today, with the standard deviation that the log of its multiple has by some date. */
interface Exposed extends Flow {
  readonly deviation: number;
}

/** Warns where the first order does not hold for these flows, which are each at their price today. */
export function firstOrderWarnings(
  lives: Lives,
  members: Members,
  prices: readonly Flow[],
  { dt, steps }: Grid,
  scenarios: number,
): Notice[] {
  // A flow inside the first step is fixed at its start.
  const later = prices.filter(({ time }) => time >= dt);
  const [first, last] = [dt, steps * dt].map((years) => exposedBy(lives, later, years));
  if (holds(first, MOST_DEVIATION.firstStep, scenarios) && holds(last, MOST_DEVIATION.horizon, scenarios)) return [];
  const curvature = ({ amount, deviation }: Exposed): number => amount * deviation ** 2;
  const { time, deviation } = last.reduce((worst, each) => (curvature(each) > curvature(worst) ? each : worst));
  const keys = (["trendVolatility", "volatility"] as const).filter((key) => lives.longevity[key] > 0);
  return [
    {
      code: "longevity-approximation",
      key: ["longevity"],
      message:
        "the first-order approximation for longevity does not hold, so its longevity risk is unreliable. By the horizon, one " +
        `standard deviation of mortality multiplies the flow at year ${Math.round(time)}, when members are about ` +
        `${Math.round(members.age + time)}, by ${Number(Math.exp(deviation).toPrecision(2))}`,
      remedy: `Check that the flows fall away as members die, or lower ${keys.map((key) => `longevity.${key}`).join(" or ")}`,
    },
  ];
}

function exposedBy({ longevity, logForce }: Lives, prices: readonly Flow[], years: number): Exposed[] {
  return prices.map(({ time, amount }) => {
    const variance = (when: number): number => {
      const [ofTrend, ofLevel] = hazardLoads(time - when);
      return (longevity.trendVolatility * ofTrend) ** 2 + (longevity.volatility * ofLevel) ** 2;
    };
    return {
      time,
      amount,
      deviation: forceAt(logForce, time) * Math.sqrt(integrate(variance, 0, Math.min(time, years))),
    };
  });
}

/**
 * Whether the value is about as volatile as the first order says, and scenarios too rare to be sampled hold less than a
 * standard error of its mean. The flows are taken to share one normal draw of news, as they nearly do.
 */
function holds(flows: readonly Exposed[], mostDeviation: number, scenarios: number): boolean {
  const total = (each: (deviation: number) => number): number =>
    sum(flows.map(({ amount, deviation }) => amount * each(deviation)));
  const firstOrder = total((deviation) => deviation);
  if (firstOrder === 0) return true;
  const squares = NEWS.map((news) => total((deviation) => Math.expm1(deviation * news - deviation ** 2 / 2)) ** 2);
  const size = Math.max(scenarios, LEAST_SCENARIOS);
  const rare = 2 / size;
  const furthest = -normalQuantile(rare);
  const unsampled = total((deviation) => normalCdf(deviation - furthest) - normalCdf(-furthest));
  return Math.sqrt(dot(CHANCES, squares)) <= mostDeviation * firstOrder && unsampled <= firstOrder / Math.sqrt(size);
}
