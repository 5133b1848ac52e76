import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { loadConfig } from "../src/config/load.js";
import { makePlan } from "../src/engine/plan.js";
import { run } from "../src/engine/run.js";
import { openSet, type ScenarioSet } from "../src/sets/read.js";
import { runningMoments } from "../src/statistics/running-moments.js";
import { type Check, validate } from "../src/validation/validate.js";
import { table } from "./markdown.js";

const CONFIG = fileURLToPath(new URL("../configs/exley-smith.yaml", import.meta.url));
const HEADINGS = [
  ...["layer", "type", "spread (bp)", "expected return over gilts (bp)", "volatility", "skew"],
  ...["equity correlation", "free lunch (bp)", "verdict"],
];
const [GILT, EQUITY] = ["gilt_index", "uk_index"];
/** A return that varies by less than this is certain, and has no skew or correlation. */
const ROUNDING = 1e-12;

/** The credit layers of configs/exley-smith.yaml side by side, from a fresh run. */
export async function creditTable(): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), "almgen-"));
  try {
    await run(CONFIG, { out: join(folder, "set"), threads: 1 });
    return table(HEADINGS, await tableRows(await openSet(join(folder, "set"))));
  } finally {
    await rm(folder, { recursive: true });
  }
}

async function tableRows(set: ScenarioSet): Promise<string[][]> {
  const { layers } = makePlan(await loadConfig(CONFIG));
  const { checks } = await validate(set.folder);
  const returns = await firstYearOverGilt(set);
  return layers.flatMap(({ name, type, findings }) =>
    (findings.bonds ?? []).map(({ asset, spread }) => [
      `\`${name}\``,
      `\`${type}\``,
      spread === undefined ? "–" : fixed(1e4 * spread, 0),
      ...statistics(returns[`${asset}_index`], returns[EQUITY]),
      ...freeLunch(checks, `${asset}_index`),
    ]),
  );
}

/** By index, each scenario's growth over the gilt's, less 1. */
async function firstYearOverGilt(set: ScenarioSet): Promise<Record<string, number[]>> {
  const columns = set.columns.filter(({ kind }) => kind === "index").map(({ name }) => name);
  const returns = Object.fromEntries(columns.map((name): [string, number[]] => [name, []]));
  for await (const block of set.blocks({ columns })) {
    for (let at = set.times.indexOf(1); at < block.columns[GILT].length; at += set.times.length) {
      for (const name of columns) returns[name].push(block.columns[name][at] / block.columns[GILT][at] - 1);
    }
  }
  return returns;
}

function statistics(returns: readonly number[], equity: readonly number[]): string[] {
  const moments = runningMoments(2);
  for (const [at, each] of returns.entries()) moments.add([each, equity[at]]);
  const expected = withError(Math.log1p(moments.mean(0)), moments.standardError(0), 0);
  const volatility = Math.sqrt(moments.variance(0));
  if (volatility < ROUNDING) return [expected, "0%", "–", "–"];
  const score = (value: number, of: number): number => (value - moments.mean(of)) / Math.sqrt(moments.variance(of));
  const shape = runningMoments(2);
  for (const [at, each] of returns.entries()) shape.add([score(each, 0) ** 3, score(each, 0) * score(equity[at], 1)]);
  return [expected, `${fixed(100 * volatility, 1)}%`, fixed(shape.mean(0), 1), fixed(shape.mean(1), 2)];
}

function freeLunch(checks: readonly Check[], column: string): string[] {
  const check = checks.find(({ name, series }) => name === "free-lunch" && series === column);
  if (check?.estimate == null || check.standardError === null) throw new Error(`validate did not measure ${column}`);
  return [withError(check.estimate, check.standardError, 1), check.verdict];
}

function withError(rate: number, standardError: number, places: number): string {
  return `${fixed(1e4 * rate, places)} ± ${fixed(1e4 * standardError, 1)}`;
}

/** With no minus sign on a figure that rounds to 0. */
function fixed(value: number, places: number): string {
  return (Number(value.toFixed(places)) + 0).toFixed(places);
}
