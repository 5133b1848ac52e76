// The public API. Whatever is here is promised for good, so it holds only what the commands do, and the credit models.

export type { Column } from "./base/columns.js";
export { InputError, MachineError } from "./base/errors.js";
export { type CreditAnswer, type CreditOptions, evaluateCredit } from "./calculator/evaluate.js";
export {
  type AssumptionsCalibration,
  type AssumptionsOptions,
  calibrateAssumptions,
} from "./calibration/assumptions/assumptions.js";
export type { CycleCalibration, CycleOptions } from "./calibration/cycle/cycle.js";
export { calibrateEquity, type EquityCalibration, type EquityOptions } from "./calibration/equity.js";
export {
  calibrateInflation,
  type InflationCalibration,
  type InflationOptions,
} from "./calibration/history/inflation.js";
export type { RatesHistoryCalibration, RatesHistoryOptions } from "./calibration/history/yields.js";
export { calibrateMix, type MixCalibration, type MixOptions } from "./calibration/mix.js";
export { calibrateRates, type RatesCalibration, type RatesOptions } from "./calibration/rates/rates.js";
export { calibrateSpreads, type SpreadsCalibration, type SpreadsOptions } from "./calibration/spreads/spreads.js";
export type { ConfigSource } from "./config/load.js";
export type { Overrides } from "./config/overrides.js";
export * from "./credit/index.js";
export { type CompareOptions, type Comparison, compare, type Variant } from "./decisions/compare/compare.js";
export { type Frontier, type FrontierOptions, findFrontier, type Portfolio } from "./decisions/frontier/frontier.js";
export { type Risk, type RiskOptions, risk } from "./decisions/risk/risk.js";
export { type Selection, type SelectOptions, select } from "./decisions/select/select.js";
export type { AutoShard } from "./engine/array-task.js";
export { type CheckResult, check } from "./engine/check.js";
export { init } from "./engine/init.js";
export { type RunOptions, type RunResult, run } from "./engine/run.js";
export type { Shard } from "./engine/shard.js";
export { exportSet } from "./engine/stored/export.js";
export { mergeShards } from "./engine/stored/merge.js";
export { type StreamOptions, streamBlocks } from "./engine/stream.js";
export { type Verification, type VerifyOptions, verify } from "./engine/verify.js";
export { type ReportOptions, type ReportResult, report } from "./report/report.js";
export type { Block } from "./sets/block.js";
export type { ExportOptions, ExportResult } from "./sets/export/export.js";
export type { Manifest } from "./sets/manifest.js";
export type { MergeOptions, MergeResult } from "./sets/merge.js";
export { openSet, type ScenarioSet } from "./sets/read.js";
export {
  type Check,
  type ValidateOptions,
  type Validation,
  type Verdict,
  validate,
} from "./validation/validate.js";
