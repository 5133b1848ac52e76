import * as z from "zod";
import { someOf } from "../base/format.js";
import { pageText } from "../base/names.js";
import { NOTICE_CODES, type Notice, type NoticeRecord, noticeText } from "../base/notices.js";
import { dotted } from "../base/schema-problems.js";

const MOST_NAMED = 8;

const reason = pageText(500);
const reasons = z.union([reason, z.record(z.string(), reason)], {
  error: 'expected your reason, in double quotes, or a reason for each key, as in { layers.plan: "why" }',
});

/** The config's `accept`: a reason for each code, or for each key at which a code is accepted. */
export const acceptSchema = z.strictObject(
  Object.fromEntries(
    Object.entries(NOTICE_CODES)
      .filter(([code]) => code !== "idle-acceptance")
      .map(([code, meaning]) => [code, reasons.optional().describe(meaning)]),
  ),
);

type Accept = z.output<typeof acceptSchema>;

interface Acceptance {
  readonly code: string;
  /** It covers warnings about this key, and about those below it. Without one, it covers all that have its code. */
  readonly key?: string;
  readonly reason: string;
}

/** Words each notice, and marks those that the config accepts. The narrowest acceptance gives the reason. */
export function recordNotices(notices: readonly Notice[], accept: Accept = {}): NoticeRecord[] {
  const narrowestFirst = listAcceptances(accept).sort(
    (one, other) => (other.key ?? "").length - (one.key ?? "").length,
  );
  return notices.map((notice) => {
    const found = narrowestFirst.find((acceptance) => covers(acceptance, notice));
    return {
      code: notice.code,
      key: dotted(notice.key),
      text: noticeText(notice),
      ...(found && { accepted: found.reason }),
    };
  });
}

/**
 * A notice of each acceptance that covers none of these. `heavy-deflator` is exempt, since it comes and goes with
 * `--scenarios` and with the change of measure that it advises.
 */
export function idleAcceptances(notices: readonly Notice[], accept: Accept = {}): Notice[] {
  return listAcceptances(accept)
    .filter(({ code }) => code !== "heavy-deflator")
    .filter((acceptance) => !notices.some((notice) => covers(acceptance, notice)))
    .map(({ code, key }) => {
      const elsewhere = [...new Set(notices.filter((each) => each.code === code).map((each) => dotted(each.key)))];
      return {
        code: "idle-acceptance",
        key: ["accept", code, ...(key === undefined ? [] : [key])],
        where: `accept.${code}`,
        message: `this config gives no such warning${key === undefined ? "" : ` about ${key}`}, so nothing is accepted`,
        remedy:
          elsewhere.length > 0
            ? `It gives one about ${someOf(elsewhere, MOST_NAMED)}. Correct the key, or remove it`
            : `Remove it, or if it is inherited, add accept: { ${code}: null }`,
      };
    });
}

function listAcceptances(accept: Accept): Acceptance[] {
  return Object.entries(accept).flatMap(([code, given = {}]): Acceptance[] =>
    typeof given === "string"
      ? [{ code, reason: given }]
      : Object.entries(given).map(([key, reason]) => ({ code, key, reason })),
  );
}

function covers({ code, key }: Acceptance, notice: Notice): boolean {
  return code === notice.code && (key === undefined || `${dotted(notice.key)}.`.startsWith(`${key}.`));
}
