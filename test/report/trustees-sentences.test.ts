import { expect, test } from "vitest";
import { check, risk } from "../../src/index.js";
import { figuresOf } from "../support/fund-figures.js";
import { CASHFLOWS } from "../support/managed-fund.js";
import { ECONOMY, FIRM, mean, simulate } from "../support/simulate.js";
import { expectShown, pageOf, setOf } from "./pages.js";

// Each test is of a config for which a sentence taken from its keys would be untrue.

const scheme = { type: "liabilities", cashflows: CASHFLOWS, indexation: "prices" };
const fund = (keys: object = {}) => ({
  ...{ type: "fund", liabilities: "scheme", fundingLevel: "90%", allocation: { uk: "30%", cash: "rest" } },
  ...keys,
});
const configOf = (layers: object, keys: object = {}) => ({
  ...{ ...ECONOMY, money: "£", valuationDate: "2025-12-31", scenarios: 400, years: 6 },
  layers: { scheme, ...layers },
  ...keys,
});
async function pageFor(layers: object, keys: object = {}) {
  const folder = await setOf(configOf(layers, keys));
  const page = await pageOf(folder, undefined, { for: "trustees", threads: 1 });
  return { ...page, folder, words: page.text("main"), summary: page.text(".summary"), figures: page.result.figures };
}
const FULL = { rates: "100%", inflation: "100%" };
const BUYOUT = { bases: { buyout: { loading: "5%" } }, buyout: {} };

test("the hedge is the hedge ratio, and with no buy-out basis no insurer is said to pay", async () => {
  const plan = fund({ fundingLevel: "100%", hedge: FULL, sponsor: { defaultRate: "5%", firm: FIRM } });
  const page = await pageFor({ scheme: { ...scheme, discount: { margin: "2%" } }, plan });
  // A swap on the benefits at gilt yields, against the same benefits at 2% more.
  const yearsTimesValue = async (margin: number) => {
    const { value, duration } = (await check(configOf({ scheme: { ...scheme, discount: { margin } } }))).calibration
      .scheme;
    return value * duration;
  };
  const ratio = `${Math.round((100 * (await yearsTimesValue(0))) / (await yearsTimesValue(0.02)))}%`;
  expect(page.summary).toContain(
    `The hedge ratio for interest rates is ${ratio}. More is hedged than the liabilities need`,
  );
  expect(page.text("#assumed")).toContain(`a hedge ratio of ${ratio}`);
  expect(page.words).not.toMatch(/hedge (ratio )?of 100%|bought from an insurer/);
  expect(page.words).toContain("No separate price from an insurer is assumed");
});

test("the opening allocation is the one that is held", async () => {
  const stage = { from: { fundingLevel: "85%" }, allocation: { uk: "10%", cash: "rest" } };
  const { text } = await pageFor({
    now: fund({ stages: [stage] }),
    slowly: fund({ stages: [{ ...stage, over: 3 }] }),
    later: fund({ stages: [{ ...stage, from: { fundingLevel: "95%" } }] }),
  });
  const [now, slowly, later] = text("#assumed .words tbody").split(/Slowly|Later/);
  expect(now).toContain("so it starts with 90% in cash and 10% in “UK equities”");
  expect(now).not.toContain("30%");
  expect(slowly).toMatch(/It starts with 70% in cash and 30% in .* from today it moves over 3 years to 90% in cash/);
  expect(later).toMatch(
    /It starts with 70% in cash .* Once it is 95% funded on the scheme's own basis, it moves to 90% in cash/,
  );
});

test("a fund that runs on: its bonds are bonds, its surplus is released, and its target is not safe", async () => {
  const holdings = [{ maturity: 4, coupon: "5%", nominal: 1, spread: "100bp" }];
  const page = await pageFor({
    bonds: { type: "bond-ladder", label: "Income", holdings, firm: FIRM },
    on: fund({
      fundingLevel: "105%",
      allocation: { uk: "30%", bonds: "40%", cash: "rest" },
      release: { above: "105%" },
    }),
    short: fund(),
  });
  const { fundedChance, meanPaidOut } = page.figures.funds[0].atHorizon;
  expect(page.words).toContain("40% in “Income” (company bonds, each held until it is repaid)");
  expect(page.words).not.toContain("match “Income”");
  expect(page.summary).toContain("The target is met today with “On”, but the scheme has to stay there.");
  expect(fundedChance.value).toBeLessThan(0.9);
  expectShown(/The chance of being there in 2031 is (\S+) with “On”/.exec(page.summary)[1], fundedChance);
  expectShown(/The surplus released to it is on average (\S+) with “On”/.exec(page.summary)[1], meanPaidOut);
  expect(page.text("#strategies")).not.toContain("100%");
});

test("a buy-out that can be afforded today is first tested a step from now", async () => {
  const { summary } = await pageFor({ plan: fund({ fundingLevel: "106%", ...BUYOUT }) }, { stepsPerYear: 4 });
  expect(summary).toContain("The target is met today, but the buy-out is first tested in March 2026");
});

test("a recovery plan is not said to clear the deficit, and what it leaves is measured", async () => {
  const plan = fund({ allocation: { cash: "100%" }, hedge: FULL, recovery: { every: 3, years: 6 } });
  const { words, figures } = await pageFor({ plan });
  const set = await simulate(configOf({ plan }));
  const left = set.at("scheme_value", 6).map((owed, at) => owed - set.at("plan_assets", 6)[at]);
  expect(Math.min(...left)).toBeGreaterThan(0);
  expect(words).not.toMatch(/\bclear/);
  const [, middle] =
    /over 6 years. At the end of that time the chance of a deficit is 100%, and the middle outcome is a deficit of (\S+)\. /.exec(
      words,
    );
  expectShown(middle, figures.funds[0].afterRecovery.medianDeficit);
});

test("fixed contributions add up to what was agreed, and stop if the scheme ends", async () => {
  const contributions = { 0.5: 100, 5.5: 100 };
  const [fixed, ending] = [
    await pageFor({ plan: fund({ contributions }) }),
    await pageFor({ plan: fund({ contributions, ...BUYOUT }) }),
  ];
  expect(fixed.summary).toContain("Up to 2031 the sponsor pays £200, the same in every future.");
  expect(ending.summary).toMatch(/what the sponsor pays is on average £1\d\d\. In a bad outcome it is £200\./);
});

test("collateral that a shock has used up is said first", async () => {
  const page = await pageFor(
    { plan: fund({ allocation: { uk: "90%", cash: "rest" }, hedge: FULL }) },
    { stress: { rates: "2.5%" } },
  );
  const { collateral } = await risk(page.folder, { threads: 1 });
  const [, amount] = /^After the shock there is no collateral for the hedge: .* come to (\S+)\. /.exec(
    page.text(".cautions"),
  );
  expectShown(amount, { value: collateral.available, standardError: 0 });
  expect(collateral.available).toBeLessThan(0);
  expect(page.summary).toContain("runs out by 2031 is 100%");
});

test("a duration is called one, and the checks are not said to cover the fund's rules", async () => {
  const { text } = await pageFor({ plan: fund() }, { scenarios: 2000 });
  expect(text("#assumed")).toMatch(/Their duration, .* is \d+ years/);
  expect(text("#assumed")).not.toContain("paid on average");
  expect(text("#assumed")).toMatch(/passed all \d+ checks.* They do not test that a strategy follows the rules above/);
});

test.each([
  ["1%", "more", "a larger hedge earns more"],
  ["-1%", "less", "a larger hedge costs more"],
])(
  "with a term premium of %s, the page says what gilts earn, and what that does for a hedge",
  async (termPremium, side, hedge) => {
    const layers = { scheme: { ...scheme, indexation: "none" }, plan: fund() };
    const keys = { rates: { ...ECONOMY.rates, termPremium }, years: 1, scenarios: 4000 };
    const [{ summary, figures }, set] = [await pageFor(layers, keys), await simulate(configOf(layers, keys))];
    const premium = mean(set.at("scheme_index", 1).map((index, at) => index / set.at("cash_index", 1)[at] - 1));
    const [, size] = new RegExp(`gilts that match the benefits is (\\S+) a year ${side} than cash`).exec(summary);
    expectShown(size, { ...figures.investments[0].premium, value: Math.abs(premium) });
    expect(summary).toMatch(/that on “UK equities” is [\d.]+% a year more than cash/);
    expect(summary).toContain(hedge);
  },
);

test("strategies are about the same wherever they are under two standard errors apart, and only there", async () => {
  const mixes = ["30%", "30.1%", "70%"].map((uk) => fund({ allocation: { uk, cash: "rest" }, recovery: { years: 6 } }));
  const [two, three] = [
    await pageFor({ a: mixes[0], b: mixes[1] }),
    await pageFor({ a: mixes[0], b: mixes[1], c: mixes[2] }),
  ];
  expect(two.summary).toMatch(/The chance of being there in 2031 is about the same with both strategies/);
  const rows = {
    "Chance of a deficit in 2031": "deficitChance",
    "Average deficit in 2031, in the worst 5% of futures": "tailDeficit",
    "Contributions, in a bad outcome": "highPaidIn",
  };
  const said = Object.entries(rows).flatMap(([heading, name]) => {
    const note = three
      .all("#strategies th")
      .find((cell) => cell.textContent.startsWith(heading))
      .querySelector("small");
    return three.figures.differences.map(({ funds, atHorizon: { [name]: gap } }) => {
      const groups = note?.textContent.split(":")[1]?.split(";") ?? (note ? ["ABC"] : []);
      const isSaid = groups.some((group) => funds.every((each) => group.includes(each.toUpperCase())));
      expect(isSaid, `${heading}: ${funds}`).toBe(Math.abs(gap.value) <= 2 * gap.standardError);
      return isSaid;
    });
  });
  expect(new Set(said)).toEqual(new Set([true, false]));
  // Three strategies are not named in the summary, which gives ranges.
  expect(three.summary).toContain("depending on the strategy");
  expect(three.summary).not.toContain("“A”");
});

test("each level names its basis, by its label, and a surplus is never under the heading of a deficit", async () => {
  const bases = Object.fromEntries(["a", "b", "c"].map((name, at) => [name, { loading: (at + 1) / 100 }]));
  const rich = fund({
    ...{ fundingLevel: "300%", allocation: { matching: "100%" }, target: { basis: "low", level: "110%" } },
    bases: { ...bases, low: { label: "Low <b>dependency</b>", discount: { margin: "0.5%" } } },
  });
  const [alone, mixed] = [await pageFor({ rich }), await pageFor({ rich, poor: fund() })];
  const today = Object.keys(alone.table("Assets and liabilities"));
  expect(today.slice(2)).toEqual([
    "Surplus",
    ...["scheme's own", "a", "b", "c", "“Low <b>dependency</b>”"].map(
      (basis) => `Funding level, on the ${basis} basis`,
    ),
  ]);
  expect(alone.summary).toContain("The target is to be 110% funded on the “Low <b>dependency</b>” basis.");
  expect(alone.words).toContain("basis values the benefits at gilt yields plus 0.5%.");
  expect(Object.keys(alone.table("Average surplus in the worst 5% of futures"))).toContain("Today");
  expect(Object.values(mixed.table("Assets and liabilities")["Deficit or surplus"])).toEqual([
    expect.stringMatching(/^£\S+ surplus$/),
    expect.stringMatching(/^£\S+ deficit$/),
  ]);
  const rows = [alone, mixed].flatMap(({ all }) => all("tbody tr").map((row) => row.textContent));
  expect(
    rows.filter(
      (row) => /deficit(?! or surplus).*surplus/i.test(row) && !/or surplus/.test(row) && !/^Today|^In /.test(row),
    ),
  ).toEqual([]);
});

test("holdings and tranches for which there is no room keep their total", async () => {
  const terms = [1, 2, 3, 4, 5, 6, 7, 8];
  const gilts = Object.fromEntries(terms.map((term) => [`g${term}`, { type: "gilt", term }]));
  const tranches = Object.fromEntries(
    terms.map((term) => [`t${term}`, { type: "liabilities", cashflows: { 9: 100 * term } }]),
  );
  const allocation = { ...Object.fromEntries(terms.map((term) => [`g${term}`, term / 100])), cash: "rest" };
  const { text, figures } = await pageFor(
    { ...gilts, ...tranches, plan: fund({ liabilities: Object.keys(tranches), allocation }) },
    { scenarios: 20 },
  );
  expect(text("#assumed")).toContain("and 10% in 4 smaller holdings");
  const [, total] = /5 more groupsThese are worth (\S+) in all: T4; T5; T6; T7; T8/.exec(text("#assumed"));
  expectShown(total, { value: 30 * figures.benefits[0].value.value, standardError: 0 });
});

test("a sponsor's failure counts only while benefits remain, and a scheme that is wound up short is not at its target", async () => {
  const layers = {
    scheme: { ...scheme, cashflows: { 1: 300, 2.5: 300 } },
    plan: fund({
      fundingLevel: "104%",
      bases: { buyout: { loading: "6%" } },
      sponsor: { defaultRate: "20%", firm: FIRM },
    }),
  };
  const [page, set] = [await pageFor(layers), await simulate(configOf(layers))];
  const { values } = figuresOf(set, { name: "plan", tranches: ["scheme"], price: "buyout_level", lastBenefit: 2.5 }, 6);
  const { atHorizon } = page.figures.funds[0];
  for (const name of ["failureChance", "coveredOnFailure", "fundedChance", "meanPaidOutOnFailure"])
    expect(atHorizon[name].value, name).toBeCloseTo(values[name], 9);
  expect(atHorizon.failureChance.value).toBeLessThan(mean(set.at("plan_failed", 6)) - 0.1);
  expect(atHorizon.fundedChance.value).toBeLessThan(
    mean(set.at("plan_funding_level", 6).map((level) => +(level >= 1))) - 0.05,
  );
  expect(page.words).toContain("The last benefit is paid in June 2028.");
  expect(page.summary).toContain("No surplus is released to it unless it fails.");
  const [{ Scenarios: failures }] = Object.values(
    (await pageOf(page.folder)).table("Plan: cover if the sponsor fails"),
  );
  expect(Number(failures)).toBeCloseTo(400 * values.failureChance, 9);
});

test("a cap that binds is named, and so are assets that run out", async () => {
  const plan = fund({ fundingLevel: "15%", recovery: { years: 5, cap: 2 } });
  const [{ words, summary, figures }, set] = [await pageFor({ plan }), await simulate(configOf({ plan }))];
  expect(words).toContain("over 5 years. The payments fall short of that, as they are capped at £2 a year.");
  const ranOut = mean(
    set.at("plan_assets", 6).map((_, at) => +[1, 2, 3, 4, 5, 6].some((year) => set.at("plan_assets", year)[at] < 0)),
  );
  expect(figures.funds[0].atHorizon.ranOutChance.value).toBeCloseTo(ranOut, 9);
  expectShown(
    /The chance that the assets run out by 2031 is ([^.]+)\./.exec(summary)[1],
    figures.funds[0].atHorizon.ranOutChance,
  );
  expect(words).toContain("paid by borrowing");
});

test("a swap against liabilities at a fixed rate is given in money, and a twist in yields by its terms", async () => {
  const layers = {
    scheme: { type: "liabilities", cashflows: { 10: 1e6 }, discount: { rate: "5%", compounding: "annual" } },
    plan: fund({ hedge: { rates: "80%" } }),
  };
  const { summary } = await pageFor(layers, { stress: { rates: { 2: "1%", 10: "0%", 20: "-1%" } } });
  const [, loss] = /the assets, with any swap, lose about (\S+)\. /.exec(summary);
  // The 10-year yield is 0.5%, and the twist leaves it there.
  expectShown(loss, { value: 0.8 * 1e6 * Math.exp(-0.05) * Math.expm1(0.001), standardError: 0 });
  expect(summary).toContain(
    "rise by 1 percentage point at a term of 2 years and fall by 1 percentage point at a term of 20 years",
  );
});

test("a stage that the fund is already moving to is said to be over-hedged", async () => {
  const { summary } = await pageFor({
    plan: fund({ stages: [{ from: { year: 0 }, over: 3, hedge: { rates: "130%" } }] }),
  });
  expect(summary).toContain("is 0%. A later stage hedges more than the liabilities need.");
});

test.each([2, 20])("of %d scenarios, no tail is exact, and no premium is made of luck", async (scenarios) => {
  const { figures, summary } = await pageFor({ plan: fund() }, { scenarios, years: 1 });
  expect(figures.funds[0].atHorizon.tailDeficit.standardError).toBeGreaterThan(1);
  expect(summary).not.toContain("about the same as cash");
});
