import { count } from "../base/format.js";
import { sum } from "../numerics/sums.js";

const WIDTH = 110;
const INDENT = "  ";

/** Part of what a command prints. It is shortened by leaving out its last entries. */
export interface Section {
  readonly title: string;
  /** A table's row of headings. */
  readonly heading?: string;
  /** Each may have several lines. */
  readonly entries: readonly string[];
  /** It is shown only in the room that the others leave, and not at all if it is a table that is too wide. */
  readonly optional?: boolean;
}

/** Every entry, with its lines as they are. */
export function inFull(sections: readonly Section[]): string[] {
  return sections.flatMap(({ title, heading, entries }) =>
    entries.length === 0 ? [] : [title, [heading ?? [], entries].flat().join("\n").replace(/^/gm, INDENT), ""],
  );
}

/** The sections in at most so many lines, wrapped to a screen's width. The longest gives way first, and says what it left out. */
export function fitted(sections: readonly Section[], room: number): string[] {
  const parts = sections
    .filter(({ entries, optional, heading = "" }) => entries.length > 0 && !(optional && wrapped(heading).length > 1))
    .map(({ title, heading, entries, optional }) => ({
      optional,
      total: entries.length,
      head: [...wrapped(title, ""), ...(heading === undefined ? [] : wrapped(heading))],
      shown: entries.slice(0, room).map((entry) => wrapped(entry)),
    }));
  const linesOf = ({ head, shown, total, optional }: (typeof parts)[number]): string[] => {
    if (shown.length === 0 && optional) return [];
    const rest = total > shown.length ? [`${INDENT}and ${count(total - shown.length)} more`] : [];
    return [...head, ...shown.flat(), ...rest, ""];
  };
  while (sum(parts.map((part) => linesOf(part).length)) > room) {
    const [next] = parts
      .filter(({ shown }) => shown.length > 0)
      .sort(
        (one, other) =>
          Number(!!other.optional) - Number(!!one.optional) || linesOf(other).length - linesOf(one).length,
      );
    if (!next) break;
    next.shown.pop();
  }
  return parts.flatMap(linesOf);
}

/** Text as indented lines, broken at spaces. The rest of a long line is indented further. */
export function wrapped(text: string, indent = INDENT): string[] {
  return text.split("\n").flatMap((line) => {
    const lines: string[] = [];
    let rest = indent + line;
    while (rest.length > WIDTH) {
      const space = rest.lastIndexOf(" ", WIDTH);
      const cut = space > WIDTH / 4 ? space : WIDTH;
      lines.push(rest.slice(0, cut).trimEnd());
      rest = indent + INDENT + rest.slice(cut).trimStart();
    }
    return [...lines, rest];
  });
}
