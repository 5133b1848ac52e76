/** @module-tag slow */
import { join } from "node:path";
import { expect, test } from "vitest";
import { calibrateInflation } from "../../../src/calibration/history/inflation.js";
import { calibrateRates } from "../../../src/calibration/rates/rates.js";
import { check } from "../../../src/engine/check.js";
import { root, scratch } from "../../support/files.js";
import { deviation, expectMean, LIMIT, mean } from "../../support/simulate.js";
import { flat, histories, INFLATION, inflationOptions, RATES } from "./simulated.js";

const TRUTH = { ...flat(RATES), ...flat(INFLATION) } as Record<string, number>;
/** 29 years of changes make 5.8 stretches. Student's t with 4.8 degrees of freedom is 2.68 where the normal is 2. */
const WIDENING = 2.68 / 2;

async function fitBoth(path: string) {
  const [rates, inflation] = [
    await calibrateRates({ history: path }),
    await calibrateInflation(inflationOptions(path)),
  ];
  return {
    estimates: { ...flat(rates), ...flat(inflation) },
    errors: { ...flat(rates.standardErrors), ...flat(inflation.standardErrors) },
    yaml: { "rates.yaml": rates.yaml, "inflation.yaml": inflation.yaml },
  };
}

test("a simulated history gives back its parameters, as YAML that a config takes", async () => {
  const [path] = await histories(1, 200);
  const { estimates, errors, yaml } = await fitBoth(path);
  expect(Object.keys(errors)).toEqual(Object.keys(TRUTH));
  for (const [key, truth] of Object.entries(TRUTH)) {
    expect(Math.abs(Number(estimates[key]) - truth), key).toBeLessThan(LIMIT * Number(errors[key]));
    if (/olatility/.test(key)) expect(errors[key], key).toBeLessThan(truth / 4);
  }
  const folder = scratch(yaml);
  const laid = [join(root, "scenarios/uk-2025-fitted.yaml"), ...Object.keys(yaml).map((name) => join(folder, name))];
  const { config } = await check({ extends: laid, seed: "a", scenarios: 2, years: 1 });
  expect(config).toContain(`meanReversion: ${Number(estimates.meanReversion?.toPrecision(4))}`);
});

test("in histories of 30 years, two standard errors hold the truth 95% of the time", async () => {
  const fits = [];
  for (const path of await histories(60, 30)) fits.push(await fitBoth(path));
  // Simulated curves fix the rate factors' speeds almost exactly, which would flatter the count.
  const keys = Object.keys(TRUTH).filter((key) => !/^factors.*meanReversion/.test(key));
  const shares = fits.map(({ estimates, errors }) =>
    mean(
      keys.flatMap((key) => {
        const error = errors[key];
        return typeof error === "number" ? Number(Math.abs(Number(estimates[key]) - TRUTH[key]) < 2 * error) : [];
      }),
    ),
  );
  expectMean(shares, 0.9545, "the share of estimates within two standard errors");
  for (const [key, truth] of Object.entries(TRUTH)) {
    const estimates = fits.map((fit) => Number(fit.estimates[key]));
    const errors = fits.flatMap((fit) => fit.errors[key] ?? []);
    const [scatter, error] = [deviation(estimates), Math.sqrt(mean(errors.map((each) => each ** 2)))];
    expect.soft(Math.abs(mean(estimates) - truth), key).toBeLessThan((LIMIT * scatter) / Math.sqrt(fits.length));
    // The log of a deviation from n normal draws has a standard error of 1/√(2n).
    if (keys.includes(key))
      expect.soft(Math.abs(Math.log(error / WIDENING / scatter)), key).toBeLessThan(LIMIT / Math.sqrt(2 * fits.length));
    else expect.soft(error / WIDENING, key).toBeLessThan(0.02 * truth);
  }
});
