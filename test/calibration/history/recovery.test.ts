/** @module-tag slow */
import { join } from "node:path";
import { expect, test } from "vitest";
import { calibrateInflation } from "../../../src/calibration/history/inflation.js";
import { calibrateRates } from "../../../src/calibration/rates.js";
import { check } from "../../../src/engine/check.js";
import { root, scratch } from "../../support/files.js";
import { deviation, LIMIT, mean } from "../../support/simulate.js";
import { flat, histories, INFLATION, inflationOptions, RATES } from "./simulated.js";

const TRUTH = { ...flat(RATES), ...flat(INFLATION) } as Record<string, number>;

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

test("over many histories of 30 years, the standard errors are the scatter", { tags: ["slow"] }, async () => {
  const fits = [];
  for (const path of await histories(60, 30)) fits.push(await fitBoth(path));
  for (const [key, truth] of Object.entries(TRUTH)) {
    const estimates = fits.map((fit) => Number(fit.estimates[key]));
    const errors = fits.flatMap((fit) => fit.errors[key] ?? []);
    const [scatter, error] = [deviation(estimates), Math.sqrt(mean(errors.map((each) => each ** 2)))];
    expect.soft(Math.abs(mean(estimates) - truth), key).toBeLessThan((LIMIT * scatter) / Math.sqrt(fits.length));
    // The log of a deviation from n normal draws has a standard error of 1/√(2n).
    const allowed = LIMIT / Math.sqrt(2 * fits.length);
    expect.soft(Math.log(scatter / error), key).toBeLessThan(allowed);
    // Simulated curves fix the rate factors' speeds almost exactly, and what is left of their errors is far from normal.
    if (/^factors.*meanReversion/.test(key)) expect.soft(error, key).toBeLessThan(0.02 * truth);
    else expect.soft(Math.log(error / scatter), key).toBeLessThan(allowed);
  }
});
