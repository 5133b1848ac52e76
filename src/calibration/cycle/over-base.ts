import { parse } from "yaml";
import { check } from "../../engine/check.js";
import { ANY_SEED, changeNeeded, loadBase } from "../base-config.js";
import { nested } from "../snippet.js";

const NAME = "corporate";
/** What a layer takes from the cycle only if it has none of its own, and what a cost of bankruptcy rules out. */
const FROM_CYCLE = ["equity", "firm", "regearing", "tradingCost", "recovery"];

/** The cycle and its layer as YAML to lay over the config. Mappings merge, so a layer that is there is stripped. */
export async function layOver(
  config: string | undefined,
  cycle: readonly string[],
  layer: readonly string[],
): Promise<{ lines: string[]; warnings: string[] }> {
  const layers = config === undefined ? undefined : (await loadBase(config)).layers;
  let name = NAME;
  for (let next = 2; (layers?.get(name)?.type ?? "shadow-merton") !== "shadow-merton"; next++) name = NAME + next;
  const own: Record<string, unknown> = { ...Object(layers?.get(name)?.settings) };
  const stripped = FROM_CYCLE.filter((key) => own[key] !== undefined).map(
    (key) => `${key}: null # the config's layer would not stand on the cycle`,
  );
  const lines = [...cycle, ...nested("layers", nested(name, [...layer, ...stripped]))];
  if (config === undefined) return { lines, warnings: [] };
  try {
    await check({ extends: config, ...parse(lines.join("\n")) }, ANY_SEED);
    return { lines, warnings: [] };
  } catch (error) {
    return { lines, warnings: [changeNeeded(config, error)] };
  }
}
