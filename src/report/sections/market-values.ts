import { findingsOf } from "../../statistics/recorded-calibration.js";
import type { Subject } from "../evidence.js";
import { type Content, html } from "../html.js";
import { figuresTable } from "../parts.js";
import { period } from "../units.js";

const VALUES = [
  ["contributed", "The sponsor's support: contributions"],
  ["released", "The sponsor's surplus: what is released"],
  ["spent", "Benefits, expenses and buy-outs"],
  ["assets", "Assets left at the end"],
] as const;

export function valuesTable(subjects: readonly Subject[], fund: string): Content {
  const [
    {
      set,
      marketValues,
      wording: { money, name },
    },
  ] = subjects;
  if (!marketValues.get(fund)) return false;
  const rows = VALUES.map(([key, heading]) => ({
    heading,
    cells({ marketValues }: Subject) {
      const value = marketValues.get(fund)?.[key];
      return value && [value.mean, value.standardError].map(money.text);
    },
  }));
  return html`${figuresTable(subjects, `${name(fund)}: market values today`, ["Of", "Value", "Standard error"], rows)}
    <p class="note">Each is a mean of deflated amounts over the ${period(set.manifest.shape.years)}. The last three, less the
    first, come to today's assets of ${money.text(findingsOf(set, fund).value)}, within their errors.
    ${set.manifest.measure === "real-world" && "A real-world deflator has a heavy tail, so for values to rely on, run the same config with measure: risk-neutral."}</p>`;
}
