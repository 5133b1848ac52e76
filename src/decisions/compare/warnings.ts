import { count, someOf } from "../../base/format.js";
import { type NoticeRecord, noticeText, openWarnings } from "../../base/notices.js";
import { dotted } from "../../base/schema-problems.js";
import { idleAcceptances, recordNotices } from "../../config/accept.js";
import { samplingOf } from "../../engine/plan.js";
import { pickWarning } from "../../sets/warnings.js";
import { THIN_TAIL } from "../estimates.js";
import { TAIL } from "../figures/definitions.js";
import type { PlannedVariant } from "./passes.js";
import { targetText } from "./text.js";
import { fundsOf, type ListedVariant } from "./variants.js";

const MOST_NAMED = 8;
const MOST_ALIKE = 4;

/** What would mislead someone who chose between these variants. Each is said once, with the variants that it is of. */
export function comparisonWarnings(listed: readonly ListedVariant[], planned: readonly PlannedVariant[]): string[] {
  const numbers = new Map<string, number[]>();
  for (const [at, variant] of listed.entries()) {
    for (const text of new Set(warningsOf(variant, planned[at])))
      numbers.set(text, [...(numbers.get(text) ?? []), at + 1]);
  }
  const targets = [...new Set(planned.map(({ target }) => targetText(target)))];
  return [
    ...abridged(numbers, planned).map(([text, some]) =>
      some.length === listed.length ? text : `${named(some)}: ${text}`,
    ),
    ...idleInAll(listed, planned),
    targets.length > 1 &&
      `The variants have different targets (${targets.join("; ")}), so their chances are not like for like. ` +
        "Give each fund the same target.",
    planned.some(({ market }) => market > 0) &&
      "The variants differ in more than their funds, so an efficient one may only have kinder assumptions.",
  ].filter((warning) => warning !== false);
}

/** Of many warnings that have one code and key, and so differ in their figures, the first stands for the rest. */
function abridged(numbers: ReadonlyMap<string, number[]>, planned: readonly PlannedVariant[]): [string, number[]][] {
  const kinds = new Map(
    planned.flatMap(({ notices }) => notices.map((each) => [noticeText(each), `${each.code} at ${dotted(each.key)}`])),
  );
  const groups = new Map<string, [string, number[]][]>();
  for (const entry of numbers) {
    const kind = kinds.get(entry[0]) ?? entry[0];
    groups.set(kind, [...(groups.get(kind) ?? []), entry]);
  }
  return [...groups].flatMap(([kind, [first, ...rest]]): [string, number[]][] => {
    const others = [...new Set(rest.flatMap(([, some]) => some))].sort((one, other) => one - other);
    // Several that one variant has are about different things.
    if (rest.length < MOST_ALIKE || others.some((number) => first[1].includes(number))) return [first, ...rest];
    return [first, [`That warning (${kind}) holds with other figures, which almgen check gives.`, others]];
  });
}

/** The variants' configs' warnings with their codes and keys, and those that they accept, each once. */
export function comparisonNotices(
  listed: readonly ListedVariant[],
  planned: readonly PlannedVariant[],
): NoticeRecord[] {
  const all = listed.flatMap((variant, at) => noticesOf(variant, planned[at]));
  return [...new Map(all.map((notice) => [JSON.stringify(notice), notice])).values()];
}

function noticesOf({ config }: ListedVariant, { notices }: PlannedVariant): NoticeRecord[] {
  return recordNotices(notices, config.settings.accept);
}

function warningsOf(variant: ListedVariant, planned: PlannedVariant): string[] {
  const { config } = variant;
  const { measure } = config.settings;
  const { totalScenarios: scenarios, pickedFrom } = samplingOf(config);
  return [
    ...openWarnings(noticesOf(variant, planned)),
    pickedFrom !== undefined &&
      `${pickWarning(scenarios, pickedFrom)} Those given are a random sample's. For true ones, add --set pick=null.`,
    planned.startsOnTarget &&
      "The fund meets its target today, so its chance of ever meeting it is 100% whatever it does. Judge it by the " +
        "chance of being funded at the horizon.",
    measure === "risk-neutral" &&
      "These scenarios are risk-neutral, so their chances are not forecasts. Compare with measure: real-world.",
    TAIL * scenarios < THIN_TAIL &&
      `The 1-in-20 figures rest on the worst ${Math.ceil(TAIL * scenarios)} of ${count(scenarios)} scenarios, so they ` +
        "and their standard errors are rough. Run more scenarios.",
  ].filter((warning) => warning !== false);
}

/** Acceptances that no variant has a use for. Where a fund is not compared, they may be for that one. */
function idleInAll(listed: readonly ListedVariant[], planned: readonly PlannedVariant[]): string[] {
  const compared = new Set(listed.map(({ fund }) => fund));
  const [{ config }] = listed;
  if (!fundsOf(config).every((fund) => compared.has(fund))) return [];
  return idleAcceptances(
    planned.flatMap(({ notices }) => notices),
    config.settings.accept,
  ).map(noticeText);
}

function named(numbers: readonly number[]): string {
  return `Variant${numbers.length > 1 ? "s" : ""} ${someOf(numbers.map(String), MOST_NAMED)}`;
}
