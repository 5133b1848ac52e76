import * as z from "zod";
import { InputError } from "../../base/errors.js";
import { termLabel } from "../../base/terms.js";
import { createInputFiles, type InputFiles } from "../../inputs/files/input-files.js";
import { cholesky } from "../../numerics/cholesky.js";
import { mean } from "../../numerics/sums.js";
import { isAtLimit } from "../minimise.js";
import { rateFactors } from "../rates/factors.js";
import { comments, type StandardError } from "../snippet.js";
import { type Calibration, checkOptions, type Sample, source } from "../sources.js";
import { type Changes, type Comparison, changesOf, curvesShape, poorFit, sources } from "./changes.js";
import { type CurveHistory, readCurveHistory } from "./curves-file.js";
import { CORRELATION, fitToChanges, USUAL_TERMS } from "./factors-fit.js";
import {
  fitInflation,
  fitLinks,
  INFLATION_PARAMETERS,
  type InflationData,
  modelFigures,
  observedFigures,
} from "./inflation-fit.js";
import { type InflationEstimates, inflationDoubts, inflationSnippet } from "./inflation-snippet.js";
import { jackknife } from "./jackknife.js";
import { readPriceHistory } from "./prices-file.js";
import {
  describeChanges,
  deviationOf,
  difference,
  gapsIn,
  LEAST_DEVIATION,
  MIN_YEARS,
  type Series,
  sampleOf,
  yearlyChanges,
  yearsIn,
} from "./series.js";

const schema = z.strictObject({
  implied: sources.optional(),
  nominal: sources.optional(),
  real: sources.optional(),
  prices: source.optional(),
  index: source.optional(),
  name: z
    .string()
    .regex(/^[a-z][a-z0-9_]*$/, "expected a name in lower case, such as cpi or wages")
    .optional(),
  factors: z.literal([1, 2]).default(2),
  ...curvesShape,
});
export type InflationOptions = z.input<typeof schema>;
type Settings = z.output<typeof schema>;

export interface InflationCalibration extends Calibration, InflationEstimates<number> {
  readonly standardErrors: InflationEstimates<StandardError>;
  /** Of implied inflation. */
  readonly sample: Sample;
  /** Of changes over 12 months. */
  readonly comparisons: readonly Comparison[];
}

/** What was read, and what was doubtful in it. */
interface Notes {
  readonly understood: string[];
  readonly warnings: string[];
}

/** Shorter terms mostly show the index's lag and its seasons. */
const IMPLIED_TERMS = [5, 10, 20];

/** Fits expected inflation, and the price level's own shock, to histories of implied inflation and of a price index. */
export async function calibrateInflation(options: InflationOptions): Promise<InflationCalibration> {
  const settings = checkOptions(schema, options);
  checkSources(settings);
  const notes: Notes = { understood: [], warnings: [] };
  const files = createInputFiles();
  const { implied, nominal } = await readCurves(files, settings, notes);
  const { prices, gap } = await readPrices(files, settings, implied, notes);
  const data = { terms: implied.terms, implied: implied.series, prices };
  const yields = nominal && yieldsBeside(nominal, data, settings, notes);

  const own = fitInflation(data);
  const rates = yields && fitToChanges(yields.terms, yields.series, settings.factors);
  const fit = (cut: (series: Series) => Series): (readonly number[])[] => {
    const left = {
      terms: data.terms,
      implied: data.implied.map(cut),
      prices: prices && { inflation: cut(prices.inflation), rises: cut(prices.rises) },
    };
    const point = fitInflation(left, own);
    const kept = yields && { terms: yields.terms, series: yields.series.map(cut) };
    const factors = kept && rateFactors(fitToChanges(kept.terms, kept.series, settings.factors, rates));
    const links = kept && factors ? fitLinks(left, point, factors, kept) : [];
    return [point, links, gap ? marginAndVolatility(cut(gap)) : [], observedFigures(left)];
  };
  const found = fit((series) => series);
  const [point, links, index, observed] = found;
  // A correlation rests on the months that two histories share.
  const paired = [data.implied[0], prices?.rises, yields?.series[0]].filter((each) => each !== undefined);
  const samples = [prices?.inflation, gap, ...paired.flatMap((one) => paired.map((other) => difference(one, other)))];
  const scatter = jackknife(
    samples.filter((each) => each !== undefined),
    (cut) => fit(cut).flat(),
  );
  const [ofPoint, ofLinks, ofIndex, ofObserved] = found.map(({ length }) => scatter.splice(0, length));

  const linked = rates !== undefined && canHoldTogether(point, links, rates);
  if (rates && !linked)
    notes.warnings.push("the correlations with the rate factors cannot all hold at once, and were left out.");
  const name = settings.name ?? "cpi";
  const estimates = named(point, linked ? links : [], index, name);
  const standardErrors = named(
    ofPoint.map((error, at) => (isAtLimit(point[at], INFLATION_PARAMETERS[at]) ? null : error)),
    linked ? ofLinks.map((error, at) => (isAtLimit(links[at], CORRELATION) ? null : error)) : [],
    ofIndex,
    name,
  );
  const comparisons = modelFigures(data)(point).map((fitted, at) => ({
    ...figuresOf(data)[at],
    fitted,
    observed: observed[at],
    standardError: ofObserved[at],
  }));
  return {
    ...estimates,
    standardErrors,
    sample: implied.sample,
    comparisons,
    yaml: [...comments(...notes.understood), ...inflationSnippet(estimates, standardErrors)].join("\n"),
    understood: notes.understood,
    warnings: [...new Set(notes.warnings), ...inflationDoubts(estimates, standardErrors), ...poorFit(comparisons)],
  };
}

function checkSources({ implied, nominal, real, prices, index, name }: Settings): void {
  if (implied && real) throw new InputError("--implied and --real each give implied inflation. Keep one", ["real"]);
  if (!implied && !(nominal && real))
    throw new InputError("give a history of implied inflation: --implied, or both --nominal and --real", ["implied"]);
  if (index && !prices)
    throw new InputError("--index is measured against the index that linkers follow. Give that as --prices", ["index"]);
  if (name && !index) throw new InputError("--name is that of --index. Give both, or neither", ["name"]);
}

async function readCurves(
  files: InputFiles,
  settings: Settings,
  notes: Notes,
): Promise<{ implied: Changes; nominal?: CurveHistory }> {
  const read = async (option: "implied" | "nominal" | "real"): Promise<CurveHistory | undefined> => {
    const given = settings[option];
    const history =
      given && (await readCurveHistory(files, option, given, option === "implied" ? "inflation" : option, settings));
    return history && noted(history, notes);
  };
  const [given, nominal, real] = [await read("implied"), await read("nominal"), await read("real")];
  const gaps = [...(real?.byTerm ?? [])].flatMap(([term, yields]): [number, Series][] => {
    const above = nominal?.byTerm.get(term);
    return above ? [[term, difference(above, yields)]] : [];
  });
  if (!given && gaps.length === 0)
    throw new InputError("--nominal and --real have no term in common. Give the same terms in both", ["real"]);
  const history = given ?? { byTerm: new Map(gaps), understood: notes.understood, warnings: [] };
  const what = given ? "the history of implied inflation" : "the history of nominal less real yields";
  const implied = noted(changesOf(history, what, IMPLIED_TERMS, settings), notes);
  if (implied.terms.length < 2)
    throw new InputError(`${what} has one term, which cannot fix a mean reversion. Add another`);
  return { implied, nominal };
}

async function readPrices(
  files: InputFiles,
  settings: Settings,
  implied: Changes,
  notes: Notes,
): Promise<{ prices?: InflationData["prices"]; gap?: Series }> {
  if (!settings.prices) return {};
  const used = (series: Series, what: string): Series => {
    const sample = sampleOf(series, what, notes.understood);
    noted({ understood: `Used from ${what}: ${describeChanges(sample)}`, warnings: gapsIn(sample, what) }, notes);
    return series;
  };
  const inflation = used(
    noted(await readPriceHistory(files, "prices", settings.prices, settings), notes).inflation,
    "the price index",
  );
  const rises = yearlyChanges(inflation);
  sampleOf(
    difference(rises, implied.series[0]),
    "the overlap of the price index and implied inflation",
    notes.understood,
  );
  if (deviationOf(rises) < LEAST_DEVIATION)
    throw new InputError("--prices: its inflation never varies. Give a published index", ["prices"]);
  const other = settings.index && noted(await readPriceHistory(files, "index", settings.index, settings), notes);
  return {
    prices: { inflation, rises },
    gap: other ? used(difference(other.inflation, inflation), "the gap between the two indices") : undefined,
  };
}

/** The nominal yields' changes, as `calibrate rates --history` takes them, if they can show correlations with inflation. */
function yieldsBeside(
  nominal: CurveHistory,
  data: InflationData,
  { from, to, factors }: Settings,
  notes: Notes,
): Changes | undefined {
  const yields = changesOf(nominal, "the history of nominal yields", USUAL_TERMS, { from, to });
  const others = [data.implied[0], ...(data.prices ? [data.prices.rises] : [])];
  if (yields.terms.length > factors && others.every((each) => yearsIn(difference(each, yields.series[0])) >= MIN_YEARS))
    return noted(yields, notes);
  notes.warnings.push(
    `no correlations with the rate factors were fitted. They need nominal yields of ${factors + 1} terms, over ${MIN_YEARS} years that the other histories share.`,
  );
  return undefined;
}

function noted<T extends { readonly understood: string | readonly string[]; readonly warnings: readonly string[] }>(
  read: T,
  notes: Notes,
): T {
  notes.understood.push(...[read.understood].flat());
  notes.warnings.push(...read.warnings);
  return read;
}

/** The index's own shock has a mean of 1, so its log has a mean of −σ²/2. */
function marginAndVolatility(gap: Series): number[] {
  const volatility = deviationOf(gap);
  return [mean([...gap.values()]) + volatility ** 2 / 2, volatility];
}

function canHoldTogether(point: readonly number[], links: readonly number[], rates: readonly number[]): boolean {
  const factors = rateFactors(rates).factors.length;
  const drivers = Array.from({ length: factors + links.length / factors }, (_, at) => at);
  const between = (i: number, j: number): number =>
    i === j ? 1 : j < factors ? rates[4] : i < factors ? links[(j - factors) * factors + i] : point[3];
  return cholesky(drivers.map((i) => drivers.map((j) => between(Math.min(i, j), Math.max(i, j))))) !== undefined;
}

function named<T>(point: readonly T[], links: readonly T[], index: readonly T[], name: string): InflationEstimates<T> {
  const hasPrices = point.length > 2;
  const factors = links.length / (hasPrices ? 2 : 1);
  const withRates = links
    .slice(0, factors)
    .map((inflation, at) => [`rates${at + 1}`, { inflation, ...(hasPrices && { prices: links[factors + at] }) }]);
  return {
    meanReversion: point[0],
    volatility: point[1],
    ...(hasPrices && { priceVolatility: point[2] }),
    correlations: { ...Object.fromEntries(withRates), ...(hasPrices && { inflation: { prices: point[3] } }) },
    indices: index.length > 0 ? { [name]: { margin: index[0], volatility: index[1] } } : {},
  };
}

function figuresOf({ terms }: InflationData): Pick<Comparison, "figure" | "unit">[] {
  const deviations = [
    ...terms.map((term) => `changes in implied inflation at ${termLabel(term)}`),
    "a year's inflation",
    "its rise on the year before",
  ];
  return [
    ...deviations.map((of) => ({ figure: `deviation of ${of}`, unit: "rate" as const })),
    { figure: "correlation of that rise with those changes", unit: "number" },
  ];
}
