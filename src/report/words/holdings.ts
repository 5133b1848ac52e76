import { percent } from "../../base/quantities.js";
import type { Position } from "../../engine/today/holdings.js";
import { findingsOf } from "../../statistics/recorded-calibration.js";
import type { Subject } from "../evidence.js";
import { inPercent } from "../units.js";
import { inList } from "../wording.js";

// How the pages name what a fund holds.

/** What the config calls an asset; or for a matching portfolio, what it matches. @param fund one that holds it. */
export function assetInWords(subject: Subject, fund: string, held: Pick<Position, "asset" | "kind" | "layer">): string {
  const { config, set, wording, prospects } = subject;
  const tranchesOf = (each: string): readonly string[] => findingsOf(set, each).liabilities ?? [];
  if (held.kind === "cash") return "cash";
  if (held.kind === "matching") {
    const matched = held.layer === undefined ? tranchesOf(fund) : [held.layer];
    const isAll = [...prospects.keys()].every((each) => tranchesOf(each).join() === matched.join());
    return `gilts that match ${isAll ? "the benefits" : inList(matched.map((name) => `“${wording.name(name)}”`))}`;
  }
  const column = config.columns.all.find(({ name }) => name === `${held.asset}_index`);
  return column ? wording.series(column) : wording.name(held.asset);
}

/** A holding in a sentence: its name, and what it is where the name does not say. */
export function holdingInWords(subject: Subject, fund: string, held: Position): string {
  const name = assetInWords(subject, fund, held);
  if (held.kind === "cash" || held.kind === "matching") return name;
  const what = kindInWords(held);
  const isPlain = what === undefined || name.toLowerCase().replace("corporate", "company").includes(what);
  return `“${name}”${isPlain ? "" : ` (${what})`}`;
}

/** Undefined for an equity, since a config's equities may be property or any other asset that moves like one. */
function kindInWords({ kind, giltShare = 0, equityShare }: Position): string | undefined {
  if (kind === "ladder") {
    const bonds =
      giltShare === 0
        ? "company bonds"
        : giltShare === 1
          ? "gilts"
          : `${percent(giltShare, 3)} gilts and ${percent(1 - giltShare, 3)} company bonds`;
    return `${bonds}, each held until it is repaid`;
  }
  if (kind === "mix") return `gilts mixed with ${inPercent(0).text(equityShare)} in equities`;
  if (kind === "linkers") return "index-linked gilts";
  if (kind === "corporate bonds") return "company bonds";
  return kind === "gilts" || kind === "foreign government bonds" ? kind : undefined;
}
