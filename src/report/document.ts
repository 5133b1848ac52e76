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

/** A whole page. It holds no script, asks for no other file, and does not depend on the clock. */
export function documentOf({ kicker, title, caveat, lines }: Heading, main: Content, ownStyle = ""): string {
  return html`<!doctype html>
    <html lang="en-GB"><head><meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
    <title>${title}: ${kicker.toLowerCase()}</title><style>${new Markup(STYLE + ownStyle)}</style></head>
    <body>${caveat !== undefined && html`<div class="running"><p class="caveat">${caveat}</p></div>`}
    <div><header><p class="kicker">${kicker}</p><h1>${title}</h1>${lines}</header>
    <main>${main}</main></div></body></html>\n`.text;
}
