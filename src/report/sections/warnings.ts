import { count } from "../../base/format.js";
import type { Check } from "../../validation/validate.js";
import { cautionsOf } from "../cautions.js";
import { onceEach, type Subject } from "../evidence.js";
import { type Content, html } from "../html.js";
import { foundFigure } from "./checks.js";

/** Every warning, and then those that the config accepts, with its reasons. */
export function cautions(subjects: readonly Subject[]): Content {
  const open = onceEach(subjects, (subject) => [...approximations(subject), ...withCodes(subject)]);
  const accepted = onceEach(subjects, ({ set }) =>
    (set.manifest.notices ?? []).flatMap(({ code, text, accepted }) =>
      accepted === undefined ? [] : `${text} [${code}] Accepted, with the reason: “${accepted}”`,
    ),
  );
  const hasCodes = subjects.some(({ set }) => set.manifest.notices?.some(({ accepted }) => accepted === undefined));
  const list = (kind: string, texts: readonly string[]): Content =>
    texts.length > 0 && html`<ul class="${kind}">${texts.map((text) => html`<li>${text}</li>`)}</ul>`;
  return html`${list("cautions", open)}${hasCodes && html`<p class="note">To accept a warning that you have considered, give its code, which is in brackets, and your reason in the config: <code>accept: { CODE: "your reason" }</code>.</p>`}${accepted.length > 0 && html`<h3>Warnings that the config accepts</h3>`}${list("accepted", accepted)}`;
}

function withCodes({ set }: Subject): string[] {
  const codes = new Map(set.manifest.notices?.map(({ text, code }) => [text, code]));
  return cautionsOf(set).map((text) => (codes.has(text) ? `${text} [${codes.get(text)}]` : text));
}

/** One sentence for each known error of a method that the set shows, with the index that shows it most. */
function approximations({ validation: { checks }, set, wording }: Subject): string[] {
  const size = ({ estimate }: Check): number => Math.abs(estimate ?? 0);
  const seen = checks.filter(({ approximate }) => approximate).sort((one, other) => size(other) - size(one));
  return seen
    .filter(({ note }, at) => seen.findIndex((each) => each.note === note) === at)
    .map((check) => {
      const others = seen.filter(({ note }) => note === check.note).length - 1;
      const column = set.columns.find(({ name }) => name === check.series);
      const found = `“${column ? wording.series(column) : check.series}” has a free lunch of ${foundFigure(check)} a year`;
      const rest = others > 0 ? `, and ${count(others)} more ${others === 1 ? "has" : "have"} a smaller one` : "";
      return `When spreads are widest, ${found}${rest}, which the checks allow. ${check.note}`;
    });
}
