import * as z from "zod";
import { InputError } from "../../base/errors.js";
import { basisPoints, interestRate, parseRate, percent } from "../../base/quantities.js";
import { expiryLabel, termLabel } from "../../base/terms.js";
import { buildCurve } from "../../curves/build.js";
import type { Curve } from "../../curves/curve.js";
import { curveSchema, frequencySchema } from "../../curves/schema.js";
import { readFileTable } from "../../inputs/file-tables.js";
import { createInputFiles, type InputFiles } from "../../inputs/files/input-files.js";
import { readSwaptions, type SwaptionQuote } from "../../inputs/swaption-file.js";
import { mean } from "../../numerics/sums.js";
import { loadBase, realWorldOf } from "../base-config.js";
import { calibrateToYields, type RatesHistoryCalibration, type RatesHistoryOptions } from "../history/yields.js";
import { comments, plain, type StandardError } from "../snippet.js";
import { type Calibration, checkOptions, decimalMark, flagOf, fromSource, source, unit } from "../sources.js";
import { type RateFactors, rateFactors } from "./factors.js";
import { factorDoubts, factorLines } from "./snippet.js";
import { atTheMoney } from "./swaptions.js";
import { fitFactors } from "./swaptions-fit.js";

const schema = z.strictObject({
  swaptions: source,
  curve: z.union([z.number(), source]).optional(),
  config: source.optional(),
  factors: z.literal([1, 2]).default(2),
  frequency: frequencySchema.default(1),
  rows: z.enum(["expiries", "tenors"]).optional(),
  unit,
  decimalMark,
});
export type RatesOptions = z.input<typeof schema>;
type Settings = z.output<typeof schema>;

export interface RatesCalibration extends Calibration, RateFactors {
  readonly standardErrors: RateFactors<StandardError>;
  /** The market's normal volatility and the model's, and the model's less the market's. */
  readonly residuals: readonly { expiry: number; tenor: number; market: number; model: number; residual: number }[];
  readonly rootMeanSquare: number;
}

const USUAL_CURVE = 0.03;
const POOR_FIT = 0.1;

const ONLY_WITH = {
  swaptions: ["curve", "config", "frequency", "rows"],
  history: ["terms", "from", "to", "dateOrder"],
};

/** Fits the rate factors to a history of yields, or to at-the-money normal swaption volatilities. */
export function calibrateRates(options: RatesHistoryOptions): Promise<RatesHistoryCalibration>;
export function calibrateRates(options: RatesOptions): Promise<RatesCalibration>;
export async function calibrateRates(
  options: RatesOptions | RatesHistoryOptions,
): Promise<RatesCalibration | RatesHistoryCalibration> {
  const given = Object.entries(options ?? {}).flatMap(([key, value]) => (value === undefined ? [] : key));
  const isHistory = given.includes("history");
  if (isHistory === given.includes("swaptions"))
    throw new InputError("give either --swaptions or --history: the factors are fitted to one of them", ["swaptions"]);
  const other = isHistory ? "swaptions" : "history";
  const stray = ONLY_WITH[other].find((key) => given.includes(key));
  if (stray) throw new InputError(`${flagOf(stray)} goes with --${other}. Leave it out`, [stray]);
  return isHistory ? calibrateToYields(options as RatesHistoryOptions) : calibrateToSwaptions(options as RatesOptions);
}

async function calibrateToSwaptions(options: RatesOptions): Promise<RatesCalibration> {
  const settings = checkOptions(schema, options);
  const files = createInputFiles();
  const matrix = await fromSource("swaptions", settings.swaptions, async ({ file, sheet, column, ...at }) =>
    readSwaptions(await files.books(file), { ...settings, ...at, sheet: sheet ?? column }),
  );
  const { quotes } = matrix;
  checkQuotes(quotes, settings.factors);
  const market = await readCurve(files, settings);
  const swaptions = quotes.map(({ expiry, tenor }) => atTheMoney(market.curve, expiry, tenor, settings.frequency));
  const fit = fitFactors(
    swaptions,
    quotes.map(({ volatility }) => volatility),
    settings.factors,
  );
  const residuals = quotes.map(({ expiry, tenor, volatility }, at) => ({
    expiry,
    tenor,
    market: volatility,
    model: fit.fitted[at],
    residual: fit.fitted[at] - volatility,
  }));
  const rootMeanSquare = Math.sqrt(mean(residuals.map(({ residual }) => residual ** 2)));
  const worst = residuals.reduce((one, other) => (Math.abs(other.residual) > Math.abs(one.residual) ? other : one));

  const understood = [matrix.understood, market.understood];
  const warnings = [...matrix.warnings, ...market.warnings, ...factorDoubts(fit)];
  if (rootMeanSquare > POOR_FIT * mean(quotes.map(({ volatility }) => volatility))) {
    warnings.push(
      `the fit is poor: it misses by over ${percent(POOR_FIT)} of the mean volatility. Look at the residuals.`,
    );
  }
  const misses = `${basisPoints(rootMeanSquare, 3)} (root mean square), and most at ${swaptionName(worst)}: ${basisPoints(worst.residual, 3)}`;
  const yaml = [...comments(...understood, `The model misses the market by ${misses}.`), ...factorLines(fit)].join(
    "\n",
  );
  return {
    ...rateFactors(fit.estimates),
    standardErrors: rateFactors(fit.errors),
    residuals,
    rootMeanSquare,
    yaml,
    understood,
    warnings,
  };
}

function checkQuotes(quotes: readonly SwaptionQuote[], factors: number): void {
  const needed = factors === 1 ? 2 : 5;
  if (quotes.length < needed) {
    const fix = factors === 1 ? "Add more" : "Add more, or give --factors 1";
    throw new InputError(`--swaptions: ${quotes.length} quotes cannot fix ${needed} parameters. ${fix}`, ["swaptions"]);
  }
  const broken = quotes.find(({ tenor }) => Math.abs(tenor * 12 - Math.round(tenor * 12)) > 0.05 || tenor < 1 / 24);
  if (broken)
    throw new InputError(`--swaptions: a swap's tenor is in whole months, not ${plain(broken.tenor)} years`, [
      "swaptions",
    ]);
}

async function readCurve(
  files: InputFiles,
  { curve, config }: Settings,
): Promise<{ curve: Curve; understood: string; warnings: string[] }> {
  if (config !== undefined) {
    if (curve !== undefined) throw new InputError("--curve and --config each give the curve. Keep one", ["curve"]);
    return {
      curve: realWorldOf(await loadBase(config)).curve,
      understood: `The nominal curve of ${config}`,
      warnings: [],
    };
  }
  if (typeof curve === "string" && !parseRate(curve)) {
    return fromSource(
      "curve",
      curve,
      async (at) => {
        const { inline, ...told } = await readFileTable("nominal-curve", at, { files, directory: "." });
        return { curve: buildCurve(checkOptions(z.object({ curve: curveSchema }), { curve: inline }).curve), ...told };
      },
      Object.fromEntries(
        ["unit", "quote", "dateOrder", "decimalMark"].map((key) => [key, `${key}, in a config given as --config,`]),
      ),
    );
  }
  const flat = checkOptions(z.object({ curve: interestRate }), { curve: curve ?? USUAL_CURVE }).curve;
  const assumed = `with no --curve or --config, rates were taken to be ${percent(flat)}. Each 1% that they are off moves the volatilities by about a hundredth.`;
  return {
    curve: buildCurve(flat),
    understood: `A flat curve at ${percent(flat)}`,
    warnings: curve === undefined ? [assumed] : [],
  };
}

function swaptionName({ expiry, tenor }: { expiry: number; tenor: number }): string {
  return `${expiryLabel(expiry)} into ${termLabel(tenor)}`;
}
