import { COLOURS } from "./charts/draw.js";
import { SHADES } from "./sections/correlations.js";

const { main, inner, outer, other, rule, ink } = COLOURS;

const CORRELATION_SHADES = Array.from({ length: SHADES }, (_, below) => {
  const [shade, strength] = [below + 1, (0.75 * (below + 1)) / SHADES];
  return `.up${shade} { background: rgb(96 156 216 / ${strength}); } .down${shade} { background: rgb(232 146 80 / ${strength}); }`;
}).join("\n");

export const STYLE = `
:root { color-scheme: only light; font: 16px/1.45 -apple-system, "Segoe UI", Lato, Roboto, "Liberation Sans", sans-serif;
  -webkit-text-size-adjust: 100%; -webkit-print-color-adjust: exact; print-color-adjust: exact; }
body { max-width: 63rem; margin: 0 auto; padding: 2rem 1.6rem 4rem; color: ${ink}; background: #fff; overflow-wrap: break-word; }
h1, h2, h3 { line-height: 1.2; break-after: avoid; }
h1 { margin: 0 0 .4rem; font-size: 2.2rem; }
h2 { margin: 2.8rem 0 .7rem; padding-bottom: .4rem; border-bottom: 2px solid ${main}; color: ${main}; font-size: 1.45rem; }
h3 { margin: 1.6rem 0 .5rem; font-size: 1.05rem; }
p { max-width: 50rem; margin: .6rem 0; }
header p { max-width: none; margin: .1rem 0; }
header { margin-bottom: 1.3rem; }
a { color: ${main}; }
small, .note, .kicker, .detail, .legend, .settings span { color: ${rule}; }
small { display: block; font-size: .85em; font-weight: normal; }
.unseen { display: inline-block; overflow: hidden; width: 1px; height: 1px; clip-path: inset(50%); white-space: nowrap; }
code { overflow-wrap: anywhere; }
.kicker { font-size: .85rem; font-weight: bold; letter-spacing: .08em; text-transform: uppercase; }
.note { font-size: .88rem; }
.caveat { max-width: none; margin: 0 0 1.2rem; padding: .35rem .8rem; border: 1px solid #7d5600; color: #7d5600; font-size: .88rem; font-weight: bold; }
figcaption code { font-size: .9em; }
.other, .other small { color: ${other}; }
nav { display: flex; flex-wrap: wrap; gap: .2rem 1.1rem; margin-top: 1.2rem; font-size: .88rem; }

.passed { --tone: #17663a; --tint: #e9f5ed; }
.failed { --tone: #ad1f1f; --tint: #fcecec; }
.inconclusive, .cautions { --tone: #7d5600; --tint: #fdf5df; }
.verdict, .cautions { margin: .8rem 0; padding: .9rem 1.2rem; border-left: 6px solid var(--tone); background: var(--tint); break-inside: avoid; }
.verdict h2 { margin: 0; padding: 0; border: 0; color: var(--tone); }
.verdict p { max-width: none; margin: .3rem 0 0; }
.cautions { padding-block: .6rem; padding-left: 2.2rem; }
.badge { color: var(--tone); white-space: nowrap; }
.badge.failed { font-weight: bold; }
#today h3 { margin-top: 1.2rem; }
#headlines h2 { margin: 1.4rem 0 .6rem; padding: 0; border: 0; color: inherit; font-size: 1.05rem; }
.tiles { display: grid; grid-template-columns: repeat(4, minmax(0, 1fr)); gap: .8rem; break-inside: avoid; }
.tiles div { padding: .7rem .9rem; border: 1px solid #d8dee6; border-radius: 4px; }
.tiles p { margin: 0; font-size: .88rem; line-height: 1.35; }
.tiles .second { margin-top: .4rem; }
.tiles b { color: ${main}; font-size: 1.9rem; line-height: 1.2; }

.charts { display: grid; grid-template-columns: repeat(4, minmax(0, 1fr)); gap: 1rem .8rem; margin: .6rem 0 1.2rem; }
.charts.large { grid-template-columns: repeat(3, minmax(0, 1fr)); }
.charts.halves { grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 1.6rem; }
figure { display: flex; flex-direction: column; justify-content: space-between; margin: 0; break-inside: avoid; }
.halves figure { justify-content: start; }
figcaption { margin-bottom: .2rem; font-size: .9rem; line-height: 1.25; }
.detail { font-size: .78rem; }
svg { display: block; overflow: visible; width: 100%; height: auto; color: #3a4553; font-size: 11px; font-variant-numeric: tabular-nums; }
.legend { display: flex; flex-wrap: wrap; gap: .1rem 1.1rem; margin: .5rem 0; padding: 0; list-style: none; font-size: .82rem; break-after: avoid; }
.legend i { display: inline-block; width: 1.4em; margin-right: .4em; vertical-align: middle; }
.legend .own { border-top: 2px solid ${main}; }
.legend .dashed { border-top: 2px dashed ${other}; }
.legend .dotted { border-top: 2px dotted ${ink}; }
.legend .line { border-top: 2px var(--dash) var(--colour); }
.legend .fill { height: .8em; background: var(--colour); }
.legend .dark { height: .8em; background: ${main}; }
.legend .inner { height: .8em; background: ${inner}; }
.legend .outer { height: .8em; background: ${outer}; }
.legend .tick { width: 2px; height: 1em; background: ${main}; }
.legend .tail { height: .4em; background: ${outer}; }

/* The cover scrolls with the table and the shadow does not, so the shadow shows only while there is more to see. */
.scroll { overflow-x: auto; background: linear-gradient(to left, #fff 60%, #fff0) right / 2.4rem 100% no-repeat local,
  linear-gradient(to left, #1b243040, #1b243000) right 1px top / .8rem 100% no-repeat scroll; }
table { width: 100%; border-collapse: collapse; font-size: .88rem; font-variant-numeric: tabular-nums; }
th, td { padding: .2rem .55rem; font-weight: normal; text-align: left; vertical-align: top; }
thead th { border-bottom: 1px solid ${rule}; color: ${rule}; line-height: 1.2; vertical-align: bottom; }
tbody { border-bottom: 1px solid #e4e8ee; break-inside: avoid; }
th:first-child { padding-left: 0; }
.figures td, .figures thead th + th { text-align: right; }
.figures thead th + th { width: calc(74% / var(--columns)); }
.figures td, .number { white-space: nowrap; }
.figures th small { display: inline; white-space: nowrap; }
.figures tr.other > * { padding-top: 0; font-style: italic; }
.figures tr.other th { padding-left: 1rem; }
.words tbody th { font-weight: bold; }
#assumptions th:first-child { width: 19%; }
.settings { display: flex; flex-wrap: wrap; gap: 0 1.3rem; margin: 0; padding: 0; list-style: none; }
.settings li:has(br) { flex-basis: 100%; }
#verdict td, #assumptions td, #record td, #differences td, #differences th { overflow-wrap: anywhere; }
.matrix { width: auto; font-size: .76rem; }
.matrix td, .matrix thead th + th { padding: .25rem .25rem; min-width: 1.7rem; text-align: center; white-space: nowrap; }
.matrix tbody th { max-width: 14rem; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.matrix small { display: inline-block; width: 1.4em; font-size: 1em; }
${CORRELATION_SHADES}

@media screen and (max-width: 50rem) {
  .charts { grid-template-columns: repeat(3, minmax(0, 1fr)); }
  .tiles { grid-template-columns: repeat(2, minmax(0, 1fr)); }
  .charts.halves { grid-template-columns: minmax(0, 30rem); }
  svg { font-size: 13px; }
  .halves svg { font-size: 12px; }
}
@media screen and (max-width: 34rem) {
  body { padding: 1.2rem .9rem 3rem; }
  h1 { font-size: 1.7rem; }
  .charts { grid-template-columns: repeat(2, minmax(0, 1fr)); gap: .9rem .4rem; }
  .charts.large { grid-template-columns: minmax(0, 1fr); }
  .large svg { font-size: 11px; }
  table { font-size: .8rem; }
  th, td { padding-inline: .35rem; }
  .figures thead th + th { width: auto; min-width: 3.4rem; }
  .figures tbody th { min-width: 5.6rem; }
  .figures th:first-child, .matrix th:first-child { position: sticky; left: 0; background: #fff; box-shadow: 1px 0 #e4e8ee; }
  .figures th small { display: block; white-space: normal; }
}

@page { margin: 15mm 14mm; @bottom-right { content: counter(page) " of " counter(pages); color: ${rule}; font: 8pt sans-serif; } }
@media print {
  :root { font-size: 12px; }
  body { max-width: none; padding: 0; }
  /* A table's heading is the one thing that browsers repeat on every sheet. */
  body:has(.running) { display: table; width: 100%; table-layout: fixed; }
  .running { display: table-header-group; break-inside: avoid; }
  nav { display: none; }
  h2 { margin-top: 2rem; }
  h2 + p, h3 + p { break-after: avoid; break-inside: avoid; }
  svg { font-size: 12px; }
  .scroll { overflow: visible; background: none; }
  .together, .table:has(.figures, .matrix) { break-inside: avoid; }
  th { overflow-wrap: anywhere; }
  thead th { overflow-wrap: normal; }
  .matrix { font-size: .7rem; }
  .matrix td, .matrix thead th + th { min-width: 0; padding-inline: .2rem; }
}
`;
