import type { Column } from "../base/columns.js";
import type { NoticeRecord } from "../base/notices.js";
import { type ConfigSource, loadConfig } from "../config/load.js";
import type { Overrides } from "../config/overrides.js";
import { type Outlook, outlookOf } from "../economy/outlook.js";
import type { Stress } from "../economy/stress.js";
import { fileBytes } from "../sets/arrow/writer.js";
import type { Manifest } from "../sets/manifest.js";
import { checkSetName } from "../sets/publish/windows-names.js";
import { calibrationOf, makePlan, samplingOf, shapeOfConfig } from "./plan.js";
import { warningsOf } from "./warnings/all.js";

/** What a config means, and the set that it would write. */
export interface CheckResult
  extends Pick<Manifest, "name" | "seed" | "measure" | "inputs" | "calibration" | "warnings"> {
  /** Every warning with its code and key, and those that the config accepts, with their reasons. */
  readonly notices: readonly NoticeRecord[];
  readonly valuationDate?: string;
  /** The config's, with its rates as decimals. */
  readonly stress?: Stress;
  readonly shape: Omit<Manifest["shape"], "firstScenario" | "totalScenarios">;
  /** The size of scenarios.arrow. */
  readonly bytes: number;
  readonly columns: readonly Column[];
  /** What was read from each data file, by the key that named it. */
  readonly understood: Readonly<Record<string, string>>;
  /** Today's yields, the inflation priced in, and the premiums that views and currencies imply. */
  readonly market: Outlook;
  /** The set's config.yaml. */
  readonly config: string;
}

/** Reads, resolves and calibrates a config. It writes nothing. */
export async function check(source: ConfigSource, overrides: Overrides = {}): Promise<CheckResult> {
  const config = await loadConfig(source, overrides);
  const { name, seed, measure, years, stepsPerYear, output } = config.settings;
  const { totalScenarios: scenarios, ...sampling } = samplingOf(config);
  const shape = shapeOfConfig(config);
  const { rowsPerScenario, precision, columns } = shape;
  const unportable = checkSetName(name);
  const plan = makePlan(config);
  return {
    name,
    seed,
    measure,
    valuationDate: config.settings.valuationDate,
    stress: config.settings.stress,
    shape: { scenarios, years, stepsPerYear, every: output.every, rowsPerScenario, precision, ...sampling },
    bytes: fileBytes(shape),
    columns,
    inputs: config.inputs,
    understood: config.understood,
    market: outlookOf(plan.model),
    calibration: calibrationOf(plan),
    ...warningsOf(config, plan, unportable),
    config: config.text,
  };
}
