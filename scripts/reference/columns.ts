import type { Column } from "../../src/base/columns.js";
import { type Config, loadConfig } from "../../src/config/load.js";
import { LAYER_TYPES } from "../../src/layers/types.js";
import { code, plain, table } from "../markdown.js";

/** What the shipped configs lack. */
const ABROAD = [
  "currencies.usd={ curve: 4%, factors: [{ meanReversion: 0.1, volatility: 1% }], volatility: 9% }",
  "equities.us={ currency: usd, volatility: 15%, riskPremium: 4% }",
];

/** The columns of the economy, and of a layer of each type, as the shipped configs name them. */
export async function columnsReference(): Promise<string> {
  const configs = [
    await loadConfig("configs/uk-pension.yaml", { set: ABROAD }),
    await loadConfig("configs/exley-smith.yaml"),
  ];
  return [
    "## The economy",
    tableOf(configs[0].columns.all.filter(({ layer }) => layer === undefined)),
    ...LAYER_TYPES.flatMap(({ type }) => [`## ${type}`, tableOf(columnsOfType(configs, type))]),
  ].join("\n\n");
}

/** Those of the layer of this type that has most. */
function columnsOfType(configs: readonly Config[], type: string): Column[] {
  const [most] = configs
    .flatMap(({ layers, columns }) =>
      [...layers]
        .filter(([, settings]) => settings.type === type)
        .map(([name]) => columns.all.filter(({ layer }) => layer === name)),
    )
    .sort((one, other) => other.length - one.length);
  if (!most) throw new Error(`no shipped config has a layer of type ${type}`);
  return most;
}

/** Of columns that differ only in their term or grade, the first stands for all. */
function tableOf(columns: readonly Column[]): string {
  const family = ({ name, kind, term, grade }: Column): string =>
    term === undefined && grade === undefined ? name : `${kind} ${name.split("_").at(-1)?.replace(/^\d.*/, "")}`;
  const rows = columns
    .filter((column) => columns.find((each) => family(each) === family(column)) === column)
    .map(({ name, kind, unit, description }) => [code(name), code(kind), unit, plain(description)]);
  return table(["column", "kind", "unit", "description"], rows);
}
