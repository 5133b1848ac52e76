import { settingsOfLayer } from "../../config/load.js";
import type { HedgeRatio } from "../../engine/today/hedge-ratios.js";
import { type Holdings, openingHoldings, stageHoldings } from "../../engine/today/holdings.js";
import { fund as fundLayer } from "../../layers/scheme/fund/layer.js";
import type { FundSettings } from "../../layers/scheme/fund/schema.js";
import { sum } from "../../numerics/sums.js";
import { inPercent, period } from "../units.js";
import { inList } from "../wording.js";
import { basisInWords, levelInWords, share } from "../words/bases.js";
import { holdingInWords } from "../words/holdings.js";
import type { Brief, Strategy } from "./strategy.js";

const MOST_ASSETS = 6;
/** Of more stages than this, only the next and the last are spelt out. */
const MOST_STAGES = 2;

/** A row of words for each strategy, and one for the rules that they share. */
export function rulesInWords(brief: Brief): string[][] {
  const { strategies } = brief;
  const rules = strategies.map((strategy) => otherRules(brief, strategy));
  const shared = strategies.length > 1 ? rules[0].filter((rule) => rules.every((each) => each.includes(rule))) : [];
  const own = strategies.map((strategy, at) => [
    strategy.name,
    [...investing(brief, strategy), ...rules[at].filter((rule) => !shared.includes(rule))].join(" "),
  ]);
  const all = strategies.length === 2 ? "Both strategies" : "All strategies";
  return shared.length > 0 ? [...own, [all, shared.join(" ")]] : own;
}

export function settingsOf({ subject }: Brief, { fund }: Strategy): Partial<FundSettings> {
  return settingsOfLayer(subject.config, fund, fundLayer) ?? {};
}

/** What it holds from today, and the stages that still lie ahead. */
function investing(brief: Brief, strategy: Strategy): string[] {
  const { subject, wording } = brief;
  const { fund, sensitivities } = strategy;
  const { stages = [] } = settingsOf(brief, strategy);
  const opening = openingHoldings(subject.plan, fund);
  const held = (stage: number): string =>
    portfolio(brief, strategy, stageHoldings(subject.plan, fund, stage), sensitivities.stages[stage - 1]);
  const over = (stage: number): string => {
    const years = stages[stage - 1].over;
    return years ? ` over ${period(years)}` : "";
  };
  function move(stage: number): string {
    const { fundingLevel, basis, year } = stages[stage - 1].from;
    const level = fundingLevel === undefined ? [] : [`Once it is ${levelInWords(subject, fund, fundingLevel, basis)}`];
    const date =
      year === undefined
        ? []
        : [level.length > 0 ? `or from ${wording.when(year)} at the latest` : `From ${wording.when(year)}`];
    return `${[...level, ...date].join(", ")}, it moves${over(stage)} to ${held(stage)}.`;
  }
  const ahead = stages.map((_, at) => at + 1).filter((stage) => stage > opening.stage);
  const start = portfolio(brief, strategy, opening, strategy.hedgeRatio);
  const between = ahead.length - 2;
  return [
    opening.heldStage > 0
      ? `It already meets the test for a later stage, so it starts with ${start}.`
      : `It starts with ${start}.`,
    ...(opening.stage > opening.heldStage
      ? [
          `It already meets the test for a further stage, so from today it moves${over(opening.stage)} to ${held(opening.stage)}.`,
        ]
      : []),
    ...(ahead.length <= MOST_STAGES
      ? ahead.map(move)
      : [
          move(ahead[0]),
          `${between === 1 ? "One more stage comes" : `${between} more stages come`} before the last.`,
          move(ahead[between + 1]),
        ]),
  ];
}

function portfolio({ subject }: Brief, { fund }: Strategy, { holdings, hedge }: Holdings, ratio: HedgeRatio): string {
  const owned = holdings.filter(({ weight }) => weight > 0);
  const named = owned.length > MOST_ASSETS ? owned.slice(0, MOST_ASSETS - 1) : owned;
  const rest = owned.slice(named.length);
  const parts = [
    ...named.map((each) => `${share(each.weight)} in ${holdingInWords(subject, fund, each)}`),
    ...(rest.length > 0 ? [`${share(sum(rest.map(({ weight }) => weight)))} in ${rest.length} smaller holdings`] : []),
    ...holdings.flatMap(({ weight }) => (weight < 0 ? `${share(-weight)} borrowed` : [])),
  ];
  const hasSwap = hedge.rates > 0 || hedge.inflation > 0;
  return `${inList(parts)}${hasSwap ? ", with a swap on top" : ""}${ratiosInWords(ratio)}`;
}

function ratiosInWords({ rates, inflation }: HedgeRatio): string {
  const [one, other] = [rates, inflation].map((ratio) => (ratio === null ? undefined : inPercent(0).text(ratio)));
  if (one === undefined && other === undefined) return "";
  const each = [...(one ? [`${one} for interest rates`] : []), ...(other ? [`${other} for inflation`] : [])];
  return ` (a hedge ratio of ${one === other ? `${one} for interest rates and inflation` : inList(each)})`;
}

function otherRules(brief: Brief, strategy: Strategy): string[] {
  const { subject, wording, step } = brief;
  const { money } = wording;
  const { fund, journey } = strategy;
  const { recovery, expenses, release, sponsor } = settingsOf(brief, strategy);
  const costs = [
    ...(expenses?.assets ? [`${share(expenses.assets)} of the assets`] : []),
    ...(expenses?.amount ? [money.text(expenses.amount)] : []),
  ];
  const cap = recovery?.cap === undefined ? "" : `, up to ${money.text(recovery.cap)}`;
  return [
    recovery &&
      `Today and every ${period(recovery.every).replace(/^1 /, "")}, the sponsor's yearly payment is set to any deficit ` +
        `on ${basisInWords(subject, fund, undefined)}${recovery.years === 1 ? "" : ` divided by ${recovery.years}`}${cap}.`,
    costs.length > 0 ? `It costs ${costs.join(" plus ")} a year to run.` : "No running costs are counted.",
    release &&
      `At each year's end, the sponsor takes any assets beyond those that leave it ${levelInWords(subject, fund, release.above, release.basis)}.`,
    journey.buysOut &&
      `It is bought out at the end of the first ${step} in which it is ${levelInWords(subject, fund, 1, journey.priceBasis)}, ` +
        "and the sponsor takes what is left.",
    sponsor?.defaultRate
      ? `The sponsor's chance of failing is ${share(sponsor.defaultRate)} a year. If it does, any assets beyond the benefits' value on ${basisInWords(subject, fund, journey.priceBasis)} go to it.`
      : undefined,
  ].filter((rule) => typeof rule === "string");
}
