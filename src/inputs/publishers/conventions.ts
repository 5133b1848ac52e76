import { InputError } from "../../base/errors.js";
import { several } from "../../base/format.js";
import type { Compounding, QuoteKind } from "../../curves/schema.js";
import { wordsOf } from "../cells/headings.js";
import { quoteIn } from "../cells/quotes.js";
import { parseTenor } from "../cells/tenors.js";
import { statedUnit } from "../cells/units.js";
import type { CurveRequest } from "../file-schemas.js";
import type { Quote } from "../terms/series.js";
import type { Basis, Publication } from "./recognise.js";

interface Clues {
  readonly place: string;
  readonly basis: Basis;
  readonly publication?: Publication;
  /** The series' own headings and titles, nearest first. */
  readonly headings: readonly string[];
  /** All that is written above it, which may be of other series. */
  readonly titles: string;
  readonly quotes: readonly Quote[];
  /** Whether the series has a value at a term of 0. */
  readonly fromZero: boolean;
}

interface Settled {
  readonly quote: QuoteKind;
  /** The curve's `compounding` or `frequency`. */
  readonly keys: object;
  readonly inWords: string;
  readonly doubts: readonly string[];
}

/** How a curve is quoted: as the user says, or else its publisher, or else its headings, or else as a config would be. */
export function conventionsOf(request: CurveRequest, clues: Clues): Settled {
  const { place, basis, publication, headings, titles, quotes } = clues;
  const doubts = publication
    ? overruled(request, publication, place)
    : wrongBasis([...headings, titles, place], basis, place);
  const said = publication ?? saidBy(clues, request);
  const quote = request.quote ?? said.quote ?? (request.frequency ? "par" : "spot");
  if (
    !publication &&
    said.quote &&
    said.quote !== quote &&
    [quote, said.quote].some((each) => each === "forward" || each === "discount")
  ) {
    doubts.push(`${place} is headed as if its quote were ${said.quote}, but was read with quote: ${quote}.`);
  }
  const needed = quote === "discount" ? undefined : quote === "par" ? "frequency" : "compounding";
  const needless = (["compounding", "frequency"] as const).find((key) => key !== needed && request[key] !== undefined);
  if (needless) {
    const what = needed ? `${quote} rates, which take ${needed}` : "discount factors";
    throw new InputError(`does not apply to ${what}. Remove it, or set quote`, [needless]);
  }
  if (!needed) return { quote, keys: {}, inWords: "", doubts };
  // A rate for each year is, by custom, what 1 earns in that year.
  const yearly = quote === "forward" && quotes.every(({ term }, at) => term === at + 1);
  const compounding = request.compounding ?? said.compounding ?? (yearly ? "annual" : "continuous");
  const frequency = request.frequency ?? said.frequency ?? 1;
  const inWords = quote === "par" ? `${several(frequency, "coupon")} a year` : `${compounding} compounding`;
  if ((request[needed] ?? said[needed]) === undefined) {
    const keys = (request.quote ?? said.quote) ? needed : `quote and ${needed}`;
    doubts.push(`${place} was taken to hold ${quote} rates with ${inWords}. Set ${keys} to confirm or change that.`);
  }
  if (quote === "forward") doubts.push(...forwardDoubts(clues, request));
  return { quote, keys: quote === "par" ? { frequency } : { compounding }, inWords, doubts };
}

interface Conventions extends Partial<Pick<Publication, "compounding" | "frequency">> {
  readonly quote?: QuoteKind;
}

const COMPOUNDINGS: readonly (readonly [RegExp, Compounding])[] = [
  [/continuous/i, "continuous"],
  [/semi[ -]?annual/i, "semiannual"],
  [/annual(ly)? compound|compound\w*:? annual|\(annual\)|annual effective|effective annual/i, "annual"],
];

/** What the nearest heading or title to speak says of the rates. What cannot be read as it stands is refused. */
function saidBy({ headings, titles, place, quotes }: Clues, request: CurveRequest): Conventions {
  const compounding = [...headings, titles]
    .map((text) => COMPOUNDINGS.find(([pattern]) => pattern.test(wordsOf(text)))?.[1])
    .find(Boolean);
  const conventions = { compounding, frequency: compounding === "semiannual" ? (2 as const) : undefined };
  const refuse = (problem: string): Conventions => {
    if (request.quote) return conventions;
    throw new InputError(`${place} ${problem}. Set quote to spot, par, forward or discount to say which`, ["quote"]);
  };
  const [own, ...further] = headings.flatMap((heading) => quoteIn(heading) ?? []);
  // A column of zero or swap rates may stand under a title that says that they all start later.
  const startsLater = (own === "spot" || own === "par") && further.includes("forward");
  const said = own ?? quoteIn(titles);
  if (
    said === "more than one kind of rate" ||
    startsLater ||
    (!own && said !== undefined && said !== "spot" && said !== "par")
  ) {
    return refuse(
      "seems to hold forward rates or discount factors, or has titles that name more than one kind of rate",
    );
  }
  if (said === "instantaneous forward rates" || said === "rates on a discount basis") {
    if (request.quote) return conventions;
    throw new InputError(`${place} holds ${said}. Give spot or par rates, or set quote if it holds something else`, [
      "quote",
    ]);
  }
  const discounts = !own && looksLikeFactors(quotes) && !statedUnit(...headings) && !request.unit;
  if (discounts && headings.some((heading) => /discount(?![ _]?rate)/i.test(heading))) return { quote: "discount" };
  if (discounts) return refuse("falls from near 1, as discount factors do");
  const named = said || request.frequency ? undefined : quoteIn(`file ${place.replace(/[.-]/g, " ")}`);
  if (named && named !== "spot")
    return refuse(
      `may hold ${named === "par" ? "par rates" : "forward rates or discount factors"}, to judge by its name`,
    );
  return { ...conventions, quote: said };
}

function looksLikeFactors(quotes: readonly Quote[]): boolean {
  const yields = quotes.map(({ figure, term }) => (figure.unit ? Number.NaN : -Math.log(figure.value) / term));
  const falls = quotes[quotes.length - 1].figure.value < quotes[0].figure.value;
  return falls && yields.every((each) => each > -0.02 && each < 0.2) && quotes[0].figure.value > 0.6;
}

/** A forward rate is taken for the whole period from the term before, which is not what every table means. */
function forwardDoubts({ place, headings, quotes, fromZero }: Clues, { quote }: CurveRequest): string[] {
  const own = headings.find((heading) => /forward|fwd/i.test(heading))?.replace(/\bone[ -]/i, "1 ") ?? "";
  const stated = /(\d+[ -]?(years?|yrs?|y|months?|m))[ _-](forward|fwd)/i.exec(own)?.[1];
  const span = parseTenor(stated ?? "");
  const uneven =
    span !== undefined && quotes.some(({ term }, at) => Math.abs(term - (quotes[at - 1]?.term ?? 0) - span) > 1e-9);
  const problem = fromZero
    ? "has a forward rate at a term of 0, so its periods may start at their terms"
    : uneven
      ? `has ${stated} forward rates, but its terms are not all that far apart`
      : /instant/i.test(own) && "has instantaneous forward rates";
  if (!problem) return [];
  const rule = "A forward rate holds over the period that ends at its term";
  if (quote) return [`${place} ${problem}. ${rule}.`];
  throw new InputError(`${place} ${problem}. ${rule}: set quote to forward if that is meant`, ["quote"]);
}

/** Goes by the nearest of the heading, the titles and the file's name to say what kind of curve it is. */
function wrongBasis(headings: readonly string[], basis: Basis, place: string): string[] {
  const kinds = /nominal|(?<![a-z])real(?![a-z])|(index|inflation)[ _-](linked|indexed)|inflation|breakeven/gi;
  const words = headings.map((heading) => heading.toLowerCase().match(kinds)).find(Boolean);
  if (!words || words.some((word) => word === basis || (basis === "real" && /(linked|indexed)$/.test(word)))) return [];
  return [`${place} is marked "${words[0]}", but is being used as a ${basis} curve. Check that it is one.`];
}

/** The user has the last word, as the file may have been edited, but is told of going against the publisher. */
function overruled(request: CurveRequest, publication: Publication, place: string): string[] {
  return (["quote", "unit", "compounding", "frequency"] as const)
    .filter((key) => request[key] !== undefined && publication[key] !== undefined && request[key] !== publication[key])
    .map(
      (key) =>
        `${place} is ${publication.name}, whose ${key} is ${publication[key]}, but was read with ${key}: ${request[key]}.`,
    );
}
