import { type Estimate, standardError } from "../../decisions/estimates.js";
import { amountText, balanceText, estimateText } from "../estimates.js";
import { html, type Markup } from "../html.js";
import { table } from "../parts.js";
import { alikeGroups } from "../strategies.js";
import { NO_FIGURE, withinError } from "../units.js";
import { capitalised, inList } from "../wording.js";
import { type Brief, ODDS, type Strategy } from "./strategy.js";

// The only ways in which the page sets strategies beside each other, so that it never ranks them by luck.

/** One of a strategy's figures, if it has it. */
export type Figure = (strategy: Strategy) => Estimate | undefined;
type Writer = (figure: Estimate | undefined) => string;

export const asChance: Writer = (figure) => estimateText(figure, ODDS);

export function asMoney({ wording }: Brief): Writer {
  return (figure) => amountText(figure, wording.money);
}

/** For a sentence: `a deficit of £5m`, `a surplus of £5m` or `no deficit`. */
export function asBalance(brief: Brief): Writer {
  return (deficit) => {
    if (!deficit?.value) return "no deficit";
    const size = asMoney(brief)({ ...deficit, value: Math.abs(deficit.value) });
    return `a ${deficit.value > 0 ? "deficit" : "surplus"} of ${size}`;
  };
}

/** A figure that no sampling has touched. */
export function exact(value: number): Estimate {
  return { value, errors: new Float64Array(2) };
}

/** What is said of each strategy: `5% with “Growth” and 7% with “Steady”`, or once if it is the same for all. */
export function byStrategy({ strategies }: Brief, say: (strategy: Strategy) => string): string {
  const said = strategies.map(say);
  const distinct = [...new Set(said)];
  if (distinct.length === 1) return said[0];
  return inList(distinct.map((text) => `${text} with ${namesOf(strategies.filter((_, at) => said[at] === text))}`));
}

export function namesOf(strategies: readonly Strategy[]): string {
  return inList(strategies.map(({ name }) => `“${name}”`));
}

/** A sentence that is true of some of the strategies, which it names unless they are all. It is given with no capital. */
export function saidOf({ strategies }: Brief, some: readonly Strategy[], sentence: string): string {
  return some.length < strategies.length ? `With ${namesOf(some)}, ${sentence}` : capitalised(sentence);
}

/** A figure of every strategy, for a sentence. Of three or more it gives the range, and leaves the rest to the tables. */
export function compared(brief: Brief, figure: Figure, write: Writer): string {
  const { strategies } = brief;
  const figures = strategies.map(figure);
  const shown = inOrderWhenRounded(strategies, figure);
  const texts = strategies
    .map(shown)
    .toSorted((one, other) => (one?.value ?? 0) - (other?.value ?? 0))
    .map(write);
  const [low, high] = [texts[0], texts[texts.length - 1]];
  const range = rangeInWords(low, high);
  const isAlike = alikeGroups(figures).some((group) => group.length === strategies.length);
  const each = strategies.length === 2 ? "both strategies" : "each strategy";
  if (isAlike) return `about the same with ${each} (${range})`;
  if (strategies.length > 2 && low !== high) return `${range}, depending on the strategy`;
  return byStrategy(brief, (strategy) => write(shown(strategy)));
}

/** The same figure, but rounded alike for every strategy where rounding each by its own error would put two out of order. */
function inOrderWhenRounded(strategies: readonly Strategy[], figure: Figure): Figure {
  const all = strategies.flatMap((strategy) => figure(strategy) ?? []);
  const rounded = all.map((each) => withinError(each.value, standardError(each)));
  const isReversed = all.some((one, at) =>
    all.some((other, to) => one.value < other.value && rounded[at] > rounded[to]),
  );
  if (!isReversed) return figure;
  const [{ errors }] = all.toSorted((one, other) => standardError(one) - standardError(other));
  return (strategy) => {
    const found = figure(strategy);
    return found && { value: found.value, errors };
  };
}

/** `5% to 7%`, or `a deficit of £1m to £2m`. Of two surpluses, the larger is the lower deficit, and is given last. */
function rangeInWords(low: string, high: string): string {
  if (low === high) return low;
  const lead = ["a deficit of ", "a surplus of "].find((words) => low.startsWith(words) && high.startsWith(words));
  if (!lead) return /^(a|no) /.test(low) ? `anything from ${low} to ${high}` : `${low} to ${high}`;
  const [from, to] = lead === "a surplus of " ? [high, low] : [low, high];
  return `${from} to ${to.slice(lead.length)}`;
}

export interface Line {
  readonly heading: string;
  /** @param all the table's strategies. */
  cell(strategy: Strategy, all: readonly Strategy[]): string;
  /** What the cells show, if they are estimates. Those that cannot be told apart are then said to be about the same. */
  readonly figure?: Figure;
}

export function line(heading: string, figure: Figure, write: Writer): Line {
  return { heading, figure, cell: (strategy, all) => write(inOrderWhenRounded(all, figure)(strategy)) };
}

/**
 * Rows of deficits, of which some may be surpluses. `noun` is what to call them all: deficit, surplus, or both, and in
 * that case each cell says which it is.
 */
export function balances(brief: Brief, figures: readonly Figure[]): { noun: string; write: Writer } {
  const values = figures.flatMap((figure) => brief.strategies.flatMap((strategy) => figure(strategy)?.value ?? []));
  if (values.every((value) => value >= 0)) return { noun: "deficit", write: asMoney(brief) };
  if (values.some((value) => value > 0))
    return { noun: "deficit or surplus", write: (figure) => balanceText(figure, brief.wording.money) };
  return { noun: "surplus", write: (figure) => asMoney(brief)(figure && { ...figure, value: 0 - figure.value }) };
}

/** One row of deficits, under a heading that names them rightly. */
export function balanceLine(brief: Brief, heading: (noun: string) => string, deficit: Figure): Line {
  const { noun, write } = balances(brief, [deficit]);
  return line(capitalised(heading(noun)), deficit, write);
}

/**
 * A table with a column for each strategy. A row with no figure is left out.
 * @param isNarrow it stands beside a chart, whose legend says which strategy each letter is.
 */
export function acrossStrategies(
  brief: Brief,
  caption: string,
  lines: readonly (Line | false)[],
  isNarrow = false,
): Markup {
  const { strategies } = brief;
  const rows = lines
    .filter((each) => each !== false)
    .map((each) => ({ ...each, cells: strategies.map((strategy) => each.cell(strategy, strategies)) }))
    .filter(({ cells }) => cells.some((cell) => cell !== NO_FIGURE))
    .map(({ heading, figure, cells }) => {
      const note = figure && sameness(strategies, figure);
      return html`<tbody><tr><th scope="row">${heading}${note && html` <small>${note}</small>`}</th>${cells.map((cell) => html`<td>${cell}</td>`)}</tr></tbody>`;
    });
  const headings = strategies.map(({ heading, letter }) => (isNarrow && brief.isCrowded ? letter : heading));
  return table("figures across", caption, ["", ...headings], rows);
}

function sameness(strategies: readonly Strategy[], figure: Figure): string | undefined {
  const groups = alikeGroups(strategies.map(figure));
  if (groups.length === 0) return undefined;
  if (groups[0].length === strategies.length) return "about the same";
  return `about the same: ${groups.map((group) => inList(group.map((at) => strategies[at].letter))).join("; ")}`;
}
