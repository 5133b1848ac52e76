import type { Column } from "../base/columns.js";
import { count, someOf } from "../base/format.js";
import { assetOf } from "../base/names.js";
import type { Figures } from "../statistics/distribution.js";
import type { Subject } from "./evidence.js";
import { type Content, html, type Markup } from "./html.js";
import type { Choice } from "./scope.js";
import { NO_FIGURE, type Unit } from "./units.js";

export interface Section {
  readonly id: string;
  readonly title: string;
  readonly body: Content;
}

export function sectionOf({ id, title, body }: Section): Markup {
  return html`<section id="${id}"><h2>${title}</h2>${body}</section>\n`;
}

/** A row of a table. Its cells are asked for once for each set, and are undefined where a set has no such row. */
export interface Row {
  readonly heading: Content;
  cells(subject: Subject): readonly Content[] | undefined;
}

/** A table of figures, in which the other set's follow each row. A column with no figure at all is left out. */
export function figuresTable(
  subjects: readonly Subject[],
  caption: Content,
  [corner, ...headings]: readonly string[],
  rows: readonly Row[],
): Content {
  const cells = rows.map((row) => subjects.map((subject) => row.cells(subject)));
  const filled = (column: number): boolean => cells.flat().some((each) => each && each[column] !== NO_FIGURE);
  const kept = <T>(row: readonly T[]): T[] => row.filter((_, column) => filled(column));
  const groups = rows.map(({ heading }, at) => {
    const lines = subjects.map(({ label }, which) => {
      const line = kept(cells[at][which] ?? headings.map(() => NO_FIGURE)).map((cell) => html`<td>${cell}</td>`);
      return which === 0
        ? html`<tr><th scope="row">${breakable(heading)}</th>${line}</tr>`
        : html`<tr class="other"><th scope="row">${label}</th>${line}</tr>`;
    });
    return html`<tbody>${lines}</tbody>`;
  });
  return rows.length > 0 && table("figures", caption, [corner, ...kept(headings)], groups);
}

/** One of the figures of a quantity across scenarios, with no more digits than its standard error allows. */
export function measured(unit: Unit, figures: Figures | undefined, key: keyof Figures["errors"]): string {
  return unit.estimate(figures?.[key], figures?.errors[key]);
}

/** A standard error, or another figure that is itself only roughly known, to two significant figures. */
export function roughly(unit: Unit, value: number | undefined): string {
  if (value === undefined || !Number.isFinite(value) || value === 0) return unit.text(value);
  return unit.estimate(value, 10 ** (Math.floor(Math.log10(Math.abs(value))) - 1));
}

/** A table of words, whose first cell in each row heads it. */
export function wordsTable(caption: Content, headings: readonly string[], rows: readonly Content[][]): Content {
  const groups = rows.map(
    ([heading, ...cells]) =>
      html`<tbody><tr><th scope="row">${breakable(heading)}</th>${cells.map((cell) => html`<td>${cell}</td>`)}</tr></tbody>`,
  );
  return rows.length > 0 && table("words", caption, headings, groups);
}

/** A screen reader needs a heading for every column, even where the eye does not. */
const UNSEEN_CORNER = html`<span class="unseen">Item</span>`;

export function table(style: string, caption: Content, headings: readonly Content[], groups: Content): Markup {
  return html`<div class="table"><h3>${caption}</h3><div class="scroll" tabindex="0"><table class="${style}" style="--columns: ${headings.length - 1}">
    <thead><tr>${headings.map((heading) => html`<th scope="col">${heading === "" ? UNSEEN_CORNER : heading}</th>`)}</tr></thead>
    ${groups}</table></div></div>`;
}

export function figure(title: Content, detail: Content, chart: Content): Markup {
  return html`<figure><figcaption><b>${breakable(title)}</b> <div class="detail">${detail}</div></figcaption>${chart}</figure>`;
}

/** Lets a long name wrap at its underscores, and not in the middle of a word. */
export function breakable(name: Content): Content {
  return typeof name === "string" ? name.split(/(?<=_)/).map((part, at) => [at > 0 && html`<wbr>`, part]) : name;
}

/** Says what there was no room for. `things` is a plural noun. */
export function leftOut<T>({ shown, all }: Choice<T>, things: string, inWords: (each: T) => string = String): Content {
  const kept = new Set(shown);
  const names = all.filter((each) => !kept.has(each)).map((each) => inWords(each));
  return (
    names.length > 0 &&
    html`<p class="note">This shows ${count(shown.length)} of the ${count(all.length)} ${things}.
      Left out: ${someOf(names, 8, "; ")}.</p>`
  );
}

/** An asset goes by its own name, and any other series by its column's. */
export function nameOf({ name, kind }: Column): string {
  return kind === "index" ? assetOf(name) : name;
}
