import type { Column, ColumnKind } from "../../base/columns.js";
import { InputError } from "../../base/errors.js";
import { count } from "../../base/format.js";
import { termKey } from "../../base/terms.js";
import type { Block } from "../block.js";
import type { ScenarioSet } from "../read.js";
import type { COMPOUNDINGS } from "./formats.js";

export interface Restatement {
  /** Write each index, price level and exchange rate as its simple return since the row before. */
  readonly returns?: boolean;
  /** Of nominal, real and foreign yields, which are otherwise continuous. Spreads stay continuous. */
  readonly compounding?: (typeof COMPOUNDINGS)[number];
}

export interface Restated {
  /** A view of the set that has only the chosen columns, as they are to be written. */
  readonly set: ScenarioSet;
  /** Those that differ from the stored ones, by their new names. */
  readonly restated: string[];
  /** It grows as blocks are read. */
  readonly warnings: Set<string>;
}

export const RETURN_UNIT = "decimal, not annualised";

const GROWING: readonly ColumnKind[] = ["index", "price-level", "level"];
const YIELDS: readonly ColumnKind[] = ["spot", "real-spot", "foreign-spot"];
const PERIODS = { annual: 1, semiannual: 2 };
/** An index below this has lost everything, though rounding may take it to 0 and back. */
const NOTHING = 1e-30;

interface Rule {
  readonly stored: Column;
  readonly column: Column;
  /** Changes the block's values in place. */
  readonly apply?: (values: Float64Array, block: Block) => void;
}

export function restate(set: ScenarioSet, chosen: readonly Column[], { returns, compounding }: Restatement): Restated {
  const has = (kinds: readonly ColumnKind[]): boolean => chosen.some(({ kind }) => kinds.includes(kind));
  const warnings = new Set<string>();
  if (returns && !has(GROWING)) warnings.add("--returns changes nothing, as no index or level is among the columns.");
  if (compounding && !has(YIELDS)) warnings.add("--compounding changes nothing, as no yield is among the columns.");
  if (compounding && has(["spread"])) {
    warnings.add("Spreads stay continuously compounded, so they cannot be added to the restated yields as they are.");
  }
  const rules = chosen.map((stored): Rule => {
    if (returns && GROWING.includes(stored.kind)) return asReturns(stored, set.times, warnings);
    return compounding && YIELDS.includes(stored.kind) ? compounded(stored, compounding) : { stored, column: stored };
  });

  async function* blocks({ columns }: { readonly columns?: readonly string[] } = {}): AsyncIterable<Block> {
    const wanted = rules.filter(({ column }) => columns?.includes(column.name) ?? true);
    for await (const block of set.blocks({ columns: wanted.map(({ stored }) => stored.name) })) {
      for (const { stored, apply } of wanted) apply?.(block.columns[stored.name], block);
      const renamed = wanted.map(({ stored, column }) => [column.name, block.columns[stored.name]]);
      yield { ...block, columns: Object.fromEntries(renamed) };
    }
  }

  return {
    set: { ...set, columns: rules.map(({ column }) => column), blocks },
    restated: rules.filter(({ apply }) => apply).map(({ column }) => column.name),
    warnings,
  };
}

/** m·(exp(y / m) − 1) gives the same price, at m periods a year, as a continuous yield y. */
function compounded(stored: Column, compounding: keyof typeof PERIODS): Rule {
  const periods = PERIODS[compounding];
  return {
    stored,
    column: { ...stored, unit: `decimal a year, compounded ${compounding}ly` },
    apply(values): void {
      for (let at = 0; at < values.length; at++) values[at] = periods * Math.expm1(values[at] / periods);
    },
  };
}

/** I(t) / I(row before) − 1, and 0 at time 0, so that the returns compound back to the index. */
function asReturns(stored: Column, times: readonly number[], warnings: Set<string>): Rule {
  const { name, layer, term, grade } = stored;
  const description = `The simple return since the row before, and 0 at time 0, of: ${stored.description}`;
  const negative = `${name} goes below 0 in some scenarios. Its returns still compound to it, but from there on a gain has a negative sign.`;
  return {
    stored,
    column: { name, kind: "ratio", unit: RETURN_UNIT, description, layer, term, grade },
    apply(values, { firstScenario, scenarios, rowsPerScenario }): void {
      for (let scenario = 0; scenario < scenarios; scenario++) {
        const start = scenario * rowsPerScenario;
        let before = values[start];
        values[start] = 0;
        for (let row = 1; row < rowsPerScenario; row++) {
          const now = values[start + row];
          const gain = before === 0 && Math.abs(now) < NOTHING ? 0 : now / before - 1;
          if (!Number.isFinite(gain)) {
            throw new InputError(
              `${name} has no finite return in scenario ${count(firstScenario + scenario)} at year ` +
                `${termKey(times[row])}, where it goes from ${before} to ${now}. Leave it out with --columns.`,
            );
          }
          if (before < 0) warnings.add(negative);
          values[start + row] = gain;
          before = now;
        }
      }
    },
  };
}
