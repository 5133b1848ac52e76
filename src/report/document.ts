import { withOwnClips } from "./charts/draw.js";
import { type Content, html, Markup } from "./html.js";
import { STYLE } from "./style.js";

interface Heading {
  /** What kind of page it is. */
  readonly kicker: string;
  readonly title: string;
  readonly caveat?: string;
  /** What stands under the title. */
  readonly lines: Content;
}

/** Browsers and validators take a longer title for a fault. The heading holds it in full. */
const LONGEST_TITLE = 70;

/** A whole page. It holds no script, asks for no other file, and does not depend on the clock. */
export function documentOf({ kicker, title, caveat, lines }: Heading, main: Content, ownStyle = ""): string {
  const page = html`<!DOCTYPE html>
    <html lang="en-GB"><head><meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
    <title>${tabTitle(title, kicker)}</title><style>${new Markup(STYLE + ownStyle)}</style></head>
    <body>${caveat !== undefined && html`<aside class="running" aria-label="Caveat"><p class="caveat">${caveat}</p></aside>`}
    <div><header><p class="kicker">${kicker}</p><h1>${title}</h1>${lines}</header>
    <main>${main}</main></div></body></html>\n`;
  return withOwnClips(page.text).replace(/[ \t]+$/gm, "");
}

/** The title, cut short if need be, and the kind of page. What counts is its length once it is escaped. */
function tabTitle(title: string, kicker: string): Markup {
  const letters = [...title].slice(0, LONGEST_TITLE);
  const written = (cut: boolean): Markup => html`${letters.join("")}${cut && "…"}: ${kicker.toLowerCase()}`;
  if (written(false).text.length <= LONGEST_TITLE) return written(false);
  while (written(true).text.length > LONGEST_TITLE) letters.pop();
  return written(true);
}
