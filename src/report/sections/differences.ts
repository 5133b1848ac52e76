import type { ColumnKind } from "../../base/columns.js";
import { someOf } from "../../base/format.js";
import type { Evidence, Subject } from "../evidence.js";
import { type Content, html } from "../html.js";
import { leftOut, type Section, wordsTable } from "../parts.js";
import { differences, inOneLine, settingsOf } from "../settings.js";

const MOST_ROWS = 40;
const UNCHARTED: readonly ColumnKind[] = ["scenario", "step", "time", "deflator"];

export function differencesSection({ subjects }: Evidence): Section | undefined {
  const [own, other] = [subjects[0], subjects.at(1)];
  if (!other) return undefined;
  const found = differences(settingsOf(own.set), settingsOf(other.set));
  const all = found.map(({ key }) => key).filter((key) => key !== "name");
  const shown = all.slice(0, MOST_ROWS);
  const rows = found
    .filter(({ key }) => shown.includes(key))
    .map(({ key, values }) => [key, ...values.map((value) => (value === undefined ? "not given" : inOneLine(value)))]);
  const body = html`<p>Throughout the page <b>${own.label}</b> is in blue and black, and
      <b class="other">${other.label}</b> is in orange. ${noise(own, other)} ${all.length === 0 && "Their configs are the same."} ${makers(own, other)}</p>
    ${wordsTable("Assumptions that differ", ["Key", own.label, other.label], rows)}
    ${leftOut({ shown, all }, "differences")}${onlyIn(own, other, "stand alone")}${onlyIn(other, own, "are not shown")}
    ${timesNote(own, other)}`;
  return { id: "differences", title: "What differs", body };
}

function noise({ set: own }: Subject, { set: against }: Subject): string {
  const [one, other] = [own.manifest, against.manifest];
  const picks = [own, against].map((set) => String(settingsOf(set).get("pick")));
  const keys = ["scenarios", "firstScenario", "stepsPerYear", "antithetic"] as const;
  return one.seed === other.seed && picks[0] === picks[1] && keys.every((key) => one.shape[key] === other.shape[key])
    ? "They share a seed and its draws. That usually cuts the sampling noise in a gap between them, but does not remove it."
    : "They do not share all their random draws, so part of any gap between them is sampling noise.";
}

function makers(own: Subject, other: Subject): string | false {
  const versions = [own, other].map(({ set }) => set.manifest.generator.version);
  return (
    versions[0] !== versions[1] &&
    `They were made by almgen ${versions.join(" and ")}, which may read one key differently.`
  );
}

function onlyIn(one: Subject, other: Subject, consequence: string): Content {
  const shared = new Set(other.set.columns.map(({ name, kind }) => `${kind} ${name}`));
  const alone = one.set.columns.filter(({ name, kind }) => !UNCHARTED.includes(kind) && !shared.has(`${kind} ${name}`));
  return (
    alone.length > 0 &&
    html`<p class="note">These series are only in ${one.label}, and ${consequence}: ${someOf(alone.map(one.wording.series), 8, "; ")}.</p>`
  );
}

function timesNote(own: Subject, other: Subject): Content {
  return (
    own.set.times.join() !== other.set.times.join() &&
    html`<p class="note">The sets have rows at different times. The page follows those of ${own.label}: a table has no
      figure for ${other.label} where it has no row, and nothing is interpolated. Each set's inflation and flows
      are measured over its own rows.</p>`
  );
}
