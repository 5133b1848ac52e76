/**
 * The corrections that changed the numbers of a config, each with the release that first had it. A stored set is
 * simulated again without those that came after it, so the code of each keeps its earlier arithmetic too. One that only
 * changes how a config is read needs none, since a set's config.yaml holds what was read at the time.
 */
export const CORRECTIONS = {
  /** An equity named `sector` or `crashes` has draws of its own. */
  "equity-draws": "1.1.0",
  /** A matrix's grades keep the order in which they were typed, even where some are whole numbers. */
  "numbered-grades": "1.1.0",
  /** A shipped stress revalues what a fund holds. */
  "stressed-funds": "1.1.0",
  /** A shift or `spreadMultiple` after a shipped stress resizes it, and does not add to it. */
  "resized-stresses": "1.2.0",
  /** Views are met in the market before any stress. */
  "stressed-views": "1.2.0",
  /** A currency's premium that is left out follows the premiums at home, and not the views. */
  "foreign-premiums": "1.2.0",
  /** What is calibrated to the real world takes the views in a risk-neutral set too. */
  "risk-neutral-views": "1.2.0",
} as const;

export type Correction = keyof typeof CORRECTIONS;

/** The corrections that a set made by this release lacks. */
export function correctionsAfter(release: string): Correction[] {
  return (Object.keys(CORRECTIONS) as Correction[]).filter((name) => isEarlier(release, CORRECTIONS[name]));
}

/** Whether one version, such as 1.9.0, came before another, such as 1.10.0. */
export function isEarlier(version: string, other: string): boolean {
  const [own, others] = [version, other].map((each) => each.split(".").map((part) => Number.parseInt(part, 10)));
  const at = own.findIndex((part, index) => part !== others[index]);
  return at >= 0 && own[at] < others[at];
}
