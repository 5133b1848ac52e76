import { LARGEST_RISE, type Sensitivities } from "../../engine/today/sensitivities.js";
import { type Evidence, onceEach, type Subject } from "../evidence.js";
import { type Content, html } from "../html.js";
import { figuresTable, type Row } from "../parts.js";
import { inPercent, inPoints, NO_FIGURE, type Unit } from "../units.js";

const [RATIO, POINTS] = [inPercent(1), inPoints(0)];
const HEADINGS = [
  "Fund",
  "PV01 of assets",
  "PV01 of liabilities",
  "Hedge ratio, rates",
  "IE01 of assets",
  "IE01 of liabilities",
  "Hedge ratio, inflation",
];

/** What each fund gains from a small move in yields and in inflation today, and the collateral behind its hedge. */
export function sensitivitiesToday({ subjects, selection }: Evidence): Content {
  const { name } = subjects[0].wording;
  const rowsOf = (cells: (found: Sensitivities, subject: Subject) => string[]): Row[] =>
    selection.funds.shown.map((fund) => ({
      heading: name(fund),
      cells(subject) {
        const found = subject.sensitivities.get(fund);
        return found && cells(found, subject);
      },
    }));
  const all = subjects.flatMap(({ sensitivities }) => [...sensitivities.values()]);
  const shortfalls = onceEach(subjects, shortfallsOf);
  return html`${shortfalls.length > 0 && html`<ul class="cautions">${shortfalls.map((text) => html`<li><b>${text}</b></li>`)}</ul>`}
    ${figuresTable(subjects, "Sensitivities today", HEADINGS, rowsOf(sensitivityCells))}
    <p class="note">PV01 is the gain in value if nominal and real yields fall by 1bp${subjects[0].model.realCurve && ", and IE01 if the inflation priced in rises by 1bp"}.
      The assets take in the hedge, and the liabilities are on their own basis. A hedge ratio is the assets' figure over the
      liabilities', and there is none where the liabilities do not move.
      ${subjects.some(({ config }) => config.settings.stress) && "In a stressed set these figures and the collateral are as the stress left them, before the fund rebalances."}</p>
    ${
      all.some(({ collateral }) => collateral)
        ? html`${figuresTable(
            subjects,
            "Collateral today",
            ["Fund", "Collateral", "Headroom"],
            rowsOf(({ collateral }, { wording }) => collateralCells(collateral, wording.money)),
          )}
          <p class="note">Collateral is cash and gilts, less any borrowing, and with what any stress has made or lost on the
          hedge. The headroom is the rise in yields that would use it up. The model leaves out calls for collateral: where it
          runs out, a scenario keeps its hedge and sells nothing.</p>`
        : html`<p class="note">No collateral is needed today, as there is no hedge by swaps and no borrowing to hold gilts.</p>`
    }`;
}

function sensitivityCells({ pv01, ie01, hedgeRatio }: Sensitivities, { model, wording: { money } }: Subject): string[] {
  const cells = ({ assets, liabilities }: Sensitivities["pv01"], ratio: number | null): string[] => [
    ...[assets, liabilities].map(money.text),
    RATIO.text(ratio ?? undefined),
  ];
  const ofInflation = cells(ie01, hedgeRatio.inflation).map((cell) => (model.realCurve ? cell : NO_FIGURE));
  return [...cells(pv01, hedgeRatio.rates), ...ofInflation];
}

function collateralCells(collateral: Sensitivities["collateral"], money: Unit): string[] {
  if (!collateral) return ["none needed", NO_FIGURE];
  const { available, headroom } = collateral;
  if (available <= 0) return [money.text(available), "none"];
  return [money.text(available), headroom === null ? `over ${POINTS.text(LARGEST_RISE)}` : POINTS.text(headroom)];
}

function shortfallsOf({ sensitivities, wording: { name, money } }: Subject): string[] {
  return [...sensitivities].flatMap(([fund, { collateral }]) => {
    if (!collateral || collateral.available > 0) return [];
    const state = collateral.available < 0 ? `negative: ${money.text(collateral.available)}` : "0";
    return (
      `The collateral of ${name(fund)} is ${state}. The fund would have to sell other assets or cut its hedge, ` +
      "and the figures on this page allow for the cost of neither."
    );
  });
}
