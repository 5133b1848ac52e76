import { count, several, someOf } from "../base/format.js";
import type { NoticeRecord } from "../base/notices.js";
import { percent } from "../base/quantities.js";
import type { CheckResult } from "../engine/check.js";
import type { BondFindings } from "../layers/manifest-entry.js";
import { describeSet, describeStress, describeValues } from "./describe-set.js";
import { fixedPercent, fixedPoints, table } from "./print.js";
import { fitted, inFull, type Section, wrapped } from "./screen.js";

const SCREEN_LINES = 40;
const MOST_NAMED = 6;

/** What matters most about a config, on one screen. */
export function describeCheck(result: CheckResult): string {
  const end = [
    ...wrapped(ending(result), ""),
    `Add --full to see everything, with the resolved config and its ${count(result.columns.length)} columns.`,
  ];
  const sections = [
    stressSection(result),
    marketSection(result),
    { ...viewsSection(result), optional: true },
    { ...bondsSection(result), optional: true },
    filesSection(result),
    valuesSection(result),
  ];
  return [...fitted(sections, SCREEN_LINES - end.length), ...end].join("\n");
}

/** All that a config means. What matters most comes last, where it stays on the screen. */
export function describeCheckInFull(result: CheckResult): string {
  const { config, columns, notices } = result;
  const sections = [
    stressSection(result),
    { title: "The config, resolved", entries: [config.replace(/^#.*\n+/, "").trimEnd()] },
    {
      title: "Columns",
      entries: [
        table(
          columns.map(({ name, description }) => [name, description]),
          2,
        ),
      ],
    },
    {
      title: "Warnings that the config accepts",
      entries: notices.flatMap(({ code, text, accepted }) =>
        accepted ? `${code}: ${text}\n  Accepted: ${accepted}` : [],
      ),
    },
    ...[bondsSection, viewsSection, filesSection, marketSection, valuesSection].map((section) => section(result)),
  ];
  return [...inFull(sections), ending(result)].join("\n");
}

function ending(result: CheckResult): string {
  const accepted = result.notices.filter(({ accepted }) => accepted).map(({ code }) => code);
  const also =
    accepted.length > 0
      ? `. It accepts ${several(accepted.length, "warning")}: ${someOf([...new Set(accepted)], MOST_NAMED)}`
      : "";
  return `${result.name} is ready to run: ${describeSet(result, result.bytes)}${also}`;
}

/** What the stress moves, and each fund before and after it. */
function stressSection({ stress = {}, calibration }: CheckResult): Section {
  const signed = (value: number): string => `${value > 0 ? "+" : ""}${percent(value, 4)}`;
  const moves = Object.entries(stress).flatMap(([key, move]) => {
    if (move === undefined) return [];
    if (typeof move === "number") return key === "spreads" ? `spreads times ${move}` : `${key} ${signed(move)}`;
    if (!Array.isArray(move)) return Object.entries(move).map(([name, value]) => `${name} ${signed(value)}`);
    const ends = [...new Set([move[0], move[move.length - 1]])];
    return `${key} ${ends.map(({ term, value }) => `${signed(value)} at ${several(term, "year")}`).join(" to ")}`;
  });
  const said = someOf(moves, MOST_NAMED);
  const [heading, ...rows] = describeStress(calibration, "").split("\n");
  if (rows.length === 0) return { title: "The stress", entries: moves.length > 0 ? [said] : [] };
  const entries = rows.flatMap((before, at) => (at % 2 === 0 ? `${before}\n${rows[at + 1]}` : []));
  return { title: `The stress: ${said}`, heading, entries };
}

/** Today's yields, the inflation that they price in, where each curve ends, and the premiums that currencies imply. */
function marketSection({ valuationDate, market }: CheckResult): Section {
  const { yields, inflationPricedIn, longEnds, longEndInflation, currencies } = market;
  const [nominal, ...others] = longEnds.map(({ forward, from }) => ({
    rate: fixedPercent(forward),
    when: from === undefined ? "in the limit" : from <= 1 ? "" : `from year ${Number(from.toFixed(2))}`,
  }));
  const real = longEndInflation === undefined ? undefined : others.shift();
  const rows = [
    ["A year, over", ...yields.map(({ term }) => several(term, "year")), "forward, for ever"],
    ["nominal yields", ...yields.map((each) => fixedPercent(each.nominal)), nominal.rate],
    ...(real
      ? [
          ["real yields", ...yields.map((each) => fixedPercent(each.real)), real.rate],
          [
            "inflation priced in",
            ...inflationPricedIn.map(({ rate }) => fixedPercent(rate)),
            fixedPercent(longEndInflation),
          ],
        ]
      : []),
  ];
  const notes = ["", nominal.when, real?.when];
  const [heading, ...lines] = table(rows)
    .split("\n")
    .map((line, at) => `${line} ${notes[at] ?? ""}`.trimEnd());
  const abroad = currencies.map(
    ({ name, riskPremium, termPremium }, at) =>
      `${name}: risk premium ${fixedPercent(riskPremium)}, term premium ${fixedPercent(termPremium)}, ` +
      `forward for ever ${others[at].rate} ${others[at].when}`.trimEnd(),
  );
  return { title: `The market${valuationDate ? ` on ${valuationDate}` : ""}`, heading, entries: [...lines, ...abroad] };
}

function viewsSection({ market: { views } }: CheckResult): Section {
  const implied = views.map(({ part, from, to, premium, sharpeRatio }) => [
    part,
    `${Number(from.toFixed(2))} to ${Number(to.toFixed(2))}`,
    fixedPercent(premium),
    sharpeRatio.toFixed(2),
  ]);
  const [heading, ...entries] = table([["The views imply", "years", "premium", "Sharpe ratio"], ...implied], 2).split(
    "\n",
  );
  return { title: "Views", heading, entries };
}

function bondsSection({ calibration }: CheckResult): Section {
  const bonds = Object.values(calibration).flatMap((layer) => layer.bonds ?? []);
  const cells: Readonly<Record<string, (bond: BondFindings) => string>> = {
    "": ({ asset }) => asset,
    spread: ({ spread }) => fixedPoints(spread),
    "expected loss": ({ expectedLoss }) => fixedPoints(expectedLoss),
    "risk premium": ({ riskPremium }) => fixedPoints(riskPremium),
    rebound: ({ rebound }) => fixedPoints(rebound),
    "equity weight": ({ equityWeight }) => fixedPercent(equityWeight, 1),
    "implied volatility": ({ impliedVolatilities }) => fixedPercent(impliedVolatilities?.[0].volatility, 1),
    "defaults in term": ({ defaultProbability }) => fixedPercent(defaultProbability),
  };
  const filled = Object.entries(cells).filter(([, cell]) => bonds.some(cell));
  const rows = [filled.map(([heading]) => heading), ...bonds.map((bond) => filled.map(([, cell]) => cell(bond)))];
  const [heading, ...entries] = table(rows).split("\n");
  return { title: "Calibration", heading, entries };
}

function filesSection({ understood }: CheckResult): Section {
  return { title: "Files", entries: Object.entries(understood).map(([key, text]) => `${key}: ${text}`) };
}

/** Funds come first, so that a long list of tranches does not hide them. */
function valuesSection({ calibration }: CheckResult): Section {
  const fundsFirst = Object.entries(calibration).sort(
    ([, one], [, other]) => Number(!!other.liabilities) - Number(!!one.liabilities),
  );
  return { title: "Values", entries: describeValues(Object.fromEntries(fundsFirst)).split("\n").filter(Boolean) };
}

/** Of more warnings than this that share a code, only the first are spelt out. */
const MOST_ALIKE = 2;

/** The warnings that have not been accepted. Where many share a code, the later ones are named in one line. */
export function fewerWarnings(notices: readonly NoticeRecord[]): string[] {
  const open = notices.filter(({ accepted }) => accepted === undefined);
  return open.flatMap((notice) => {
    const alike = open.filter(({ code }) => code === notice.code);
    const place = alike.indexOf(notice);
    if (place < MOST_ALIKE || alike.length === MOST_ALIKE + 1) return notice.text;
    if (place > MOST_ALIKE) return [];
    const keys = someOf([...new Set(alike.slice(MOST_ALIKE).map(({ key }) => key))], 8);
    return `there are ${alike.length - MOST_ALIKE} more of this kind (${notice.code}), at ${keys}. Add --full to read them.`;
  });
}
