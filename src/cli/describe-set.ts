import { byteSize, count, money, several } from "../base/format.js";
import type { CheckResult } from "../engine/check.js";
import type { Journey } from "../layers/manifest-entry.js";
import { sum } from "../numerics/sums.js";
import { type BalanceSheet, standings } from "../statistics/balance-sheets.js";
import { fixedPercent, table } from "./print.js";

type Described = Pick<CheckResult, "seed" | "measure" | "shape" | "columns">;

/** A set's size and seed, in two lines. */
export function describeSet({ seed, measure, shape, columns }: Described, bytes: number): string {
  const { scenarios, years, stepsPerYear, rowsPerScenario, antithetic, pickedFrom } = shape;
  const kind = `${antithetic ? "antithetic " : ""}${measure}`;
  return (
    `${several(scenarios, `${kind} scenario`)} of ${several(years, "year")}, ${several(stepsPerYear, "step")} a year, ` +
    `seed ${JSON.stringify(seed)}${pickedFrom ? `, picked from ${count(pickedFrom)}` : ""}\n` +
    `${count(scenarios * rowsPerScenario)} rows by ${count(columns.length)} columns, ${byteSize(bytes)}`
  );
}

/** Today's value of each liabilities layer and fund, a line each. */
export function describeValues(calibration: CheckResult["calibration"]): string {
  return Object.entries(calibration)
    .flatMap(
      ([
        name,
        { value, unstressedValue, duration, liabilities = [], journey, lifeExpectancy, longevityVolatility },
      ]) => {
        if (value === undefined) return [];
        const before = unstressedValue === undefined ? "" : ` (${money(unstressedValue)} before the stress)`;
        const term = duration === undefined ? "" : `, with a duration of ${duration.toFixed(1)} years`;
        const lives =
          lifeExpectancy === undefined
            ? ""
            : ` Its members expect to live ${lifeExpectancy.toFixed(1)} years, and longevity gives it a volatility of ${fixedPercent(longevityVolatility)}.`;
        const owed = sum(liabilities.map((layer) => calibration[layer].value ?? 0));
        return `${name} is worth ${money(value)} today${before}${term}.${lives}${liabilities.length > 0 ? describeFunding(value, owed, journey) : ""}`;
      },
    )
    .join("\n");
}

/** Each fund's assets, liabilities and funding level, before and after a stress. Empty where there is none. */
export function describeStress(calibration: CheckResult["calibration"], title = "The stress"): string {
  const figures = ({ assets, liabilities }: BalanceSheet): string[] => [
    ...[assets, liabilities, assets - liabilities].map(money),
    fixedPercent(assets / liabilities, 1),
  ];
  const rows = standings(calibration).flatMap(({ fund, now, before }) =>
    before
      ? [
          [fund, "before", ...figures(before)],
          ["", "after", ...figures(now)],
        ]
      : [],
  );
  return rows.length === 0 ? "" : table([[title, "", "assets", "liabilities", "surplus", "funding level"], ...rows], 2);
}

function describeFunding(assets: number, owed: number, { bases = {}, recoveryPayment }: Partial<Journey> = {}): string {
  const others = Object.entries(bases).map(([name, value]) => `, ${fixedPercent(assets / value, 1)} on ${name}`);
  const recovery =
    recoveryPayment === undefined ? "" : ` Its first recovery payment is ${money(recoveryPayment)} a year.`;
  return ` It is ${fixedPercent(assets / owed, 1)} funded${others.join("")}.${recovery}`;
}
