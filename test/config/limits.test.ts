import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { check, InputError } from "../../src/index.js";
import { readCriteria } from "../../src/validation/criteria/read.js";
import { scratch } from "../support/files.js";
import { ECONOMY, simulate } from "../support/simulate.js";

const list = <T>(length: number, make: (n: number) => T) => Array.from({ length }, (_, at) => make(at + 1));
const named = (length: number, value: unknown) => Object.fromEntries(list(length, (n) => [`n${n}`, value]));
const monthly = (length: number, value: unknown) =>
  Object.fromEntries(list(length, (n) => [(n / 12).toFixed(4), value]));

const OWED = { type: "liabilities", cashflows: { 2: 100, 5: 50 } };
const CURRENCY = { curve: "3%", factors: [{ meanReversion: 0.1, volatility: "1%" }], volatility: "9%" };
const fund = (keys: object) => ({
  layers: { owed: OWED, f: { type: "fund", liabilities: "owed", allocation: { uk: 1 }, ...keys } },
});
const ladder = (length: number, holding: object) => ({
  layers: { l: { type: "bond-ladder", holdings: list(length, () => ({ coupon: "4%", nominal: 1, ...holding })) } },
});
const indices = (given: object) => ({ inflation: { ...ECONOMY.inflation, indices: given } });

/** Each list's key, its limit, and the keys of a config in which it has a given length. */
const LISTS: [string, number, (length: number) => object][] = [
  [
    "layers.f.stages",
    20,
    (length) => fund({ stages: list(length, (n) => ({ from: { year: n / 10 }, hedge: { rates: "50%" } })) }),
  ],
  ["layers.f.bases", 10, (length) => fund({ bases: named(length, { loading: "5%" }) })],
  ["layers.l.holdings", 5000, (length) => ladder(length, { maturity: 3 })],
  ["currencies", 20, (length) => ({ currencies: named(length, CURRENCY) })],
  ["inflation.indices", 20, (length) => indices(named(length, { margin: "-1%" }))],
  [
    "inflation.indices.cpi.margin",
    200,
    (length) => indices({ cpi: { margin: { 0: 0, ...monthly(length - 1, "-1%") } } }),
  ],
  [
    "layers.owed.discount.margin",
    200,
    (length) => ({ layers: { owed: { ...OWED, discount: { margin: monthly(length, "1%") } } } }),
  ],
  [
    "views",
    200,
    (length) => ({
      equities: { ...ECONOMY.equities, ...named(Math.min(length, 200), ECONOMY.equities.uk) },
      views: named(length, { 2: "6%" }),
    }),
  ],
  ["views.uk", 2400, (length) => ({ views: { uk: monthly(length, "6%") } })],
  ["stress.rates", 2400, (length) => ({ stress: { rates: monthly(length, "-1%") } })],
  [
    "rates.curve.forward",
    2400,
    (length) => ({ rates: { ...ECONOMY.rates, curve: { forward: monthly(length, "3%") } } }),
  ],
  ["pick", 20_000, (length) => ({ scenarios: 1e6, years: 1, pick: list(length, (n) => n) })],
];

const configOf = (keys: object) => ({ ...ECONOMY, scenarios: 2, years: 2, ...keys });

describe.each(LISTS)("%s, whose limit is %i", (key, limit, keysOf) => {
  test("gives finite numbers at it", async () => {
    const { columns } = await simulate(configOf(keysOf(limit)));
    expect(Object.keys(columns).filter((name) => !columns[name].every(Number.isFinite))).toEqual([]);
  });

  test.each([limit + 1, 2 * limit])("is refused at %i, in one line that names it", async (length) => {
    const error = await check(configOf(keysOf(length))).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message.split("\n")).toEqual([
      expect.stringMatching(`${key}: .*limit (is|of) ${limit.toLocaleString("en")} `),
    ]);
  });
});

test("a ladder may pay 500,000 flows, and no more", async () => {
  const paying = (holdings: number) => check(configOf(ladder(holdings, { maturity: 125, frequency: 4 })));
  expect((await paying(1000)).calibration.l.value).toBeGreaterThan(0);
  await expect(paying(1001)).rejects.toThrow(/layers\.l\.holdings.*limit of 500,000 flows/);
});

test("200 criteria are read, and the limit is of all the files together", () => {
  const lines = (length: number) =>
    `tests:\n${list(length, (n) => `  - { column: uk_index, years: 1, statistic: mean, max: ${n} }\n`).join("")}`;
  const folder = scratch({ "a.yaml": lines(150), "b.yaml": lines(50), "c.yaml": lines(1) });
  const [a, b, c] = ["a", "b", "c"].map((name) => join(folder, `${name}.yaml`));
  expect(readCriteria([a, b])).toHaveLength(200);
  expect(() => readCriteria([a, b, c])).toThrow(/c\.yaml:2: .*limit of 200 criteria/);
});
