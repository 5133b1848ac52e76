import type { QuoteKind } from "../../curves/schema.js";
import { wordsOf } from "./headings.js";

/** How a heading says that a curve is quoted. Of the last three, none can be read until the user says how. */
export type Said =
  QuoteKind | "instantaneous forward rates" | "rates on a discount basis" | "more than one kind of rate";

const KINDS: readonly (readonly [QuoteKind, RegExp])[] = [
  ["discount", /\bdisc(ount)?\.? ?(factors?|function)\b|^dfs?\b|\bdfs?$|\bzero[ -]coupon (bond )?prices?|^p\(0, ?t\)/i],
  ["forward", /(?<!(ultimate|carried|rolled|brought|going) )\b(forwards?|fwds?)\b(?![ -]looking)/i],
  ["spot", /\b(spot|zero)/i],
  ["par", /\b(par|swaps?)\b|\bconstant[ -]maturity/i],
];

export const DISCOUNT_BASIS = /discount basis|bank discount/i;

export function quoteIn(heading: string): Said | undefined {
  const text = wordsOf(heading);
  if (DISCOUNT_BASIS.test(text)) return "rates on a discount basis";
  const [first, second] = KINDS.flatMap(([kind, pattern]) => (pattern.test(text) ? kind : []));
  if (first === "forward" && /instant|\binst\b/i.test(text)) return "instantaneous forward rates";
  // A sentence that speaks of forward rates may only say how the curve was made.
  const isProse =
    /polat/i.test(text) || (text.split(" ").length > 10 && !/\(forward|forward rates?[ ,–-]+(at |for )?\d/i.test(text));
  if (first === "forward" && isProse) return "more than one kind of rate";
  // Zero-coupon discount factors and zero rates from swaps are plain. A forward zero curve may be one that starts later.
  const isPlain =
    second === undefined || first === "spot" || (first === "discount" && !/\b(rates?|yields?|forward)\b/i.test(text));
  return isPlain ? first : "more than one kind of rate";
}

/** Whether a heading says that a curve is real, or is of inflation. */
export function basisIn(heading: string): "real" | "inflation" | undefined {
  const text = wordsOf(heading);
  if (/\breal\b|\b(index|inflation)[ -](linked|indexed|protected)|\b(indexed|tips)\b/i.test(text)) return "real";
  return /inflation|break-?even/i.test(text) ? "inflation" : undefined;
}

/** Whether the nearest heading to say either says that a series is a yield, and not a spread. */
export function saysYield(headings: readonly string[]): boolean {
  const texts = headings.map((heading) => wordsOf(heading).replace(/(high|dividend|earnings)[ -]yield/gi, ""));
  const isSpread = (text: string): boolean =>
    /spread|\b(oas|over|less|minus|relative to|margins?|premi(um|a))\b/i.test(text);
  const nearest = texts.find((text) => isSpread(text) || /\b(yields?|yt[mw])\b/i.test(text));
  return nearest !== undefined && !isSpread(nearest);
}
