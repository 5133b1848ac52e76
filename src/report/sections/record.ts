import { byteSize, count } from "../../base/format.js";
import { VERSION } from "../../base/version.js";
import { ARROW_FILE, CONFIG_FILE, MANIFEST_FILE } from "../../sets/format.js";
import { FOR_TABLES } from "../../statistics/distribution.js";
import { chartRows } from "../../statistics/rows.js";
import type { Evidence, Subject } from "../evidence.js";
import { type Content, html } from "../html.js";
import { leftOut, type Section, wordsTable } from "../parts.js";
import { NO_FIGURE, period } from "../units.js";
import { capitalised } from "../wording.js";

const MOST_INPUTS = 20;

export function recordSection({ subjects, selection }: Evidence): Section {
  const { times } = subjects[0].set;
  const rows = chartRows(times, selection.scope.years);
  const thinning =
    rows.length < times.length &&
    `Charts have a point every ${period(times[rows[1]])}, and pass over the rows between.`;
  const body = html`<p>Today's values, curves and sensitivities, the premiums, the split of spreads, the default rates and the
      implied volatilities are worked out from the model. Any other figure is measured on all of a set's scenarios, unless a note
      says otherwise. It carries their sampling error, and has no digit much finer than that error. The error is of sampling
      alone, and says nothing of whether the model is right.</p>
    <p>In a large set, percentiles are counted in bins. One in a table is then out by less than 1/${count(2 ** FOR_TABLES.bits)} of
      the inter-quartile range plus its distance from the median, and charts are right to about a pixel.
      ${thinning} A dash (${NO_FIGURE}) stands for a figure that does not exist, such as the skew of a riskless return, or for
      which the set has no column or row.</p>
    ${subjects.map(provenance)}
    <p class="note">Written by almgen ${VERSION}. The credit models follow Exley, J. and Smith, A. (2002),
      <cite>Modelling Corporate Bonds</cite>.</p>`;
  return { id: "record", title: "Method and record", body };
}

function provenance({ label, set, replay }: Subject): Content {
  const { generator, shape, columns, inputs, checksums } = set.manifest;
  const [arrow, last] = [checksums[ARROW_FILE], shape.firstScenario + shape.scenarios - 1];
  const digest = (name: string, digits: string): Content => html`<small>${name} <code>${digits}</code></small>`;
  const rows = [
    ["Made by", `${generator.name} ${generator.version}, on Node ${generator.node} (${generator.arch})`],
    [
      ARROW_FILE,
      html`Scenarios ${count(shape.firstScenario)} to ${count(last)}, of ${count(shape.rowsPerScenario)} rows by
        ${count(columns.length)} columns; ${shape.precision}; ${byteSize(arrow.bytes)} ${digest("CRC-32", arrow.crc32)}`,
    ],
    ["Replay", `${capitalised(replay.verdict)}: ${replay.detail}`],
    [CONFIG_FILE, digest("SHA-256", checksums[CONFIG_FILE].sha256)],
    [MANIFEST_FILE, digest("Seal", checksums[MANIFEST_FILE].sha256)],
    ...inputs.slice(0, MOST_INPUTS).map(({ path, sha256 }) => ["Input", [path, digest("SHA-256", sha256)]]),
  ];
  const paths = inputs.map(({ path }) => path);
  return [
    wordsTable(`The files of ${label}`, ["Item", "Record"], rows),
    leftOut({ shown: paths.slice(0, MOST_INPUTS), all: paths }, "inputs"),
  ];
}
