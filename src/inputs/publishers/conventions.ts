import { InputError } from "../../base/errors.js";
import { several } from "../../base/format.js";
import type { Compounding } from "../../curves/schema.js";
import type { CurveRequest } from "../file-schemas.js";
import type { Basis, Publication } from "./recognise.js";

interface Clues {
  readonly place: string;
  readonly basis: Basis;
  readonly publication?: Publication;
  /** The series' heading, and then the titles above it. */
  readonly headings: readonly string[];
}

interface Settled {
  readonly quote: "spot" | "par";
  /** The curve's `compounding` or `frequency`. */
  readonly keys: object;
  readonly inWords: string;
  readonly doubts: readonly string[];
}

/** How a curve is quoted: as the user says, or else its publisher, or else its headings, or else as a config would be. */
export function conventionsOf(request: CurveRequest, { place, basis, publication, headings }: Clues): Settled {
  const doubts = publication ? overruled(request, publication, place) : wrongBasis([...headings, place], basis, place);
  const said = publication ?? saidBy(headings, request, place);
  const quote = request.quote ?? said.quote ?? (request.frequency ? "par" : "spot");
  const [needed, needless] =
    quote === "par" ? (["frequency", "compounding"] as const) : (["compounding", "frequency"] as const);
  if (request[needless] !== undefined) {
    throw new InputError(`does not apply to ${quote} rates, which take ${needed}. Remove it, or set quote`, [needless]);
  }
  const compounding = request.compounding ?? said.compounding ?? "continuous";
  const frequency = request.frequency ?? said.frequency ?? 1;
  const inWords = quote === "par" ? `${several(frequency, "coupon")} a year` : `${compounding} compounding`;
  if ((request[needed] ?? said[needed]) === undefined) {
    const keys = (request.quote ?? said.quote) ? needed : `quote and ${needed}`;
    doubts.push(`${place} was taken to hold ${quote} rates with ${inWords}. Set ${keys} to confirm or change that.`);
  }
  return { quote, keys: quote === "par" ? { frequency } : { compounding }, inWords, doubts };
}

type Conventions = Partial<Pick<Publication, "quote" | "compounding" | "frequency">>;

const COMPOUNDINGS: readonly (readonly [RegExp, Compounding])[] = [
  [/continuous/i, "continuous"],
  [/semi[ -]?annual/i, "semiannual"],
  [/annual(ly)? compound|compound\w*:? annual|\(annual\)/i, "annual"],
];

/** What the heading of a user's series, or else the titles above it, say of its rates. */
function saidBy(headings: readonly string[], request: CurveRequest, place: string): Conventions {
  const words = headings.map((heading) => heading.replace(/_|(?<=[a-z])(?=[A-Z])/g, " "));
  const quoteIn = (text: string): Conventions["quote"] =>
    /\b(spot|zero)/i.test(text) ? "spot" : /\b(par|swaps?)\b/i.test(text) ? "par" : undefined;
  const quote = words.map(quoteIn).find(Boolean);
  if (!request.quote && /\b(forwards?|fwds?|discount factors?|df)\b/i.test(quote ? words[0] : words.join(" "))) {
    const fix = "Give spot or par rates, or set quote if that is what they are";
    throw new InputError(`${place} seems to hold forward rates or discount factors. ${fix}`, ["quote"]);
  }
  if (!request.quote && !request.frequency && !quote && quoteIn(place.replace(/[_-]/g, " ")) === "par") {
    throw new InputError(`${place} may hold par rates, to judge by its name. Set quote to par or spot`, ["quote"]);
  }
  const compounding = COMPOUNDINGS.find(([pattern]) => pattern.test(words.join(" ")))?.[1];
  return { quote, compounding, frequency: compounding === "semiannual" ? 2 : undefined };
}

/** Goes by the nearest of the heading, the titles and the file's name to say what kind of curve it is. */
function wrongBasis(headings: readonly string[], basis: Basis, place: string): string[] {
  const kinds = /nominal|(?<![a-z])real(?![a-z])|(index|inflation)[ _-]linked|inflation|breakeven/gi;
  const words = headings.map((heading) => heading.toLowerCase().match(kinds)).find(Boolean);
  if (!words || words.some((word) => word === basis || (basis === "real" && word.endsWith("linked")))) return [];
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
