import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { STARTER } from "../../src/config/starter.js";
import { check } from "../../src/engine/check.js";
import { EXAMPLES } from "../layers/examples.js";
import { root, scratch } from "../support/files.js";
import { ECONOMY } from "../support/simulate.js";
import {
  byTerm,
  cashflows,
  configs,
  correlation,
  doneOrRefused,
  expectFiniteOrRefused,
  firm,
  maybe,
  noise,
  percent,
  RUNS,
  SEED,
  speed,
  spread,
  term,
} from "./random-configs.js";

/** Keys at the edges of their ranges. A type that is not here is still tried, on variations of its example. */
const KEYS: Record<string, fc.Arbitrary<object>> = {
  gilt: fc.record({ term }),
  "index-linked-gilt": fc.record({ term }),
  "fixed-spread": fc.record({ term, spread }),
  "equity-gilt-mix": fc.oneof(
    fc.record({ term, noise, equityWeight: percent(0, 100) }),
    fc.record({ term, noise, riskPremium: percent(0, 2) }),
    fc.record({ term, noise, volatility: percent(5, 25) }),
    fc.record({ term, noise, dynamic: fc.record({ spread }) }),
  ),
  "constant-spread": fc.record({ term, spread, firm }),
  margrabe: fc.oneof(
    fc.record({ spreads: byTerm, calibrateOn: maybe(fc.constant("this-set")) }),
    fc.record({
      spreads: byTerm,
      option: fc.constant("each-step"),
      equityWeight: percent(0.1, 100),
      minimumSpread: percent(0.0001, 0.2),
    }),
  ),
  "shadow-merton": fc.record({
    firm,
    regearing: speed,
    spreads: fc.record({ A: byTerm, B: byTerm }),
    recovery: maybe(percent(0, 60)),
  }),
  "bond-portfolio": fc.record({ term, spread, firm, issuers: fc.constantFrom(1, 3, 40) }),
  "rating-migration": fc.record({
    matrix: fc.constant({ A: { A: 0.9, B: 0.1, D: 0 }, B: { A: 0.05, B: 0.8, D: 0.15 } }),
    ...{ grade: fc.constantFrom("A", "B"), term, correlation, recovery: percent(0, 100) },
  }),
  "spread-process": fc.record({
    process: fc.constantFrom("random-walk", "mean-reverting", "square-root", "lognormal"),
    ...{ correlation, terms: fc.tuple(term) },
    grades: fc.record({
      A: fc.record({ spread, longRun: maybe(spread), meanReversion: maybe(speed), volatility: percent(0, 50) }),
    }),
  }),
  liabilities: fc.record({
    cashflows,
    indexation: maybe(
      fc.oneof(fc.constant("prices"), fc.record({ floor: percent(-2, 2), cap: percent(2, 6), margin: percent(-1, 1) })),
    ),
    discount: maybe(fc.oneof(fc.record({ margin: percent(-1, 3) }), fc.record({ rate: percent(-1, 10) }))),
  }),
  fund: fc.record({
    ...{ liabilities: fc.constant("owed"), fundingLevel: percent(1, 200), contributions: maybe(cashflows) },
    allocation: fc.constantFrom({ uk: 1 }, { uk: 3, cash: -2 }, { cash: 0.5, owed: 0.5 }),
  }),
};

/** The same keys, with each number kept, or multiplied by up to 4, or made 0. */
function varied(given: unknown): fc.Arbitrary<unknown> {
  if (Array.isArray(given)) return fc.tuple(...given.map(varied));
  if (typeof given === "object" && given) {
    return fc.record(Object.fromEntries(Object.entries(given).map(([key, value]) => [key, varied(value)])));
  }
  const [, digits, unit] = /^(-?[\d.]+)(%|bp)?$/.exec(String(given)) ?? [];
  if (digits === undefined) return fc.constant(given);
  return fc
    .oneof({ arbitrary: fc.constant(1), weight: 12 }, fc.constantFrom(0, 0.25, 0.5, 2, 4))
    .map((multiple) => (unit ? `${multiple * Number(digits)}${unit}` : multiple * Number(digits)));
}

const atTheEdges = (type: string) =>
  fc.record({
    owed: fc.constant(type === "fund" ? { type: "liabilities", cashflows: { 2: 100, 5: 50 } } : undefined),
    x: KEYS[type].map((keys) => ({ type, ...keys })),
  });

for (const type of Object.keys(KEYS)) {
  const tags = type === "margrabe" ? ["slow"] : [];
  test(`random configs with ${type} give finite numbers, or a clear refusal`, { tags }, async () => {
    const done = await expectFiniteOrRefused(configs(atTheEdges(type)), RUNS / 5);
    expect(done, "configs that were not refused").toBeGreaterThan(RUNS / 50);
  });
}

test.each(EXAMPLES)(
  "variations on the example of $type give finite numbers, or a clear refusal",
  { tags: ["slow"] },
  async (example) => {
    const variations = varied(example.layers).map((layers) => ({ ...ECONOMY, scenarios: 2, years: 3, layers }));
    expect(await expectFiniteOrRefused(variations, RUNS / 15), "configs that were not refused").toBeGreaterThan(0);
  },
);

test("a damaged config is read, or refused in plain words", { tags: ["slow"] }, async () => {
  const path = join(scratch(), "damaged.yaml");
  const texts = [STARTER, `seed: 1\n${readFileSync(join(root, "scenarios/uk-2025.yaml"), "utf8")}`];
  const junk = fc.oneof(
    fc.string({ unit: "binary", maxLength: 3 }),
    fc.constantFrom(
      "\n",
      ": ",
      "- ",
      "{",
      "]",
      "&a ",
      "*a",
      "null",
      "~",
      "!!set ",
      "? ",
      "1e999",
      ".nan",
      "-",
      "|",
      '"',
      "<<: ",
    ),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(30), junk), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(fc.constantFrom(...texts), edits, async (text, changes) => {
    writeFileSync(
      path,
      changes.reduce(
        (sofar, [at, cut, added]) => sofar.slice(0, at % sofar.length) + added + sofar.slice((at % sofar.length) + cut),
        text,
      ),
    );
    await doneOrRefused(() => check(path));
  });
  await fc.assert(property, { seed: SEED, numRuns: 4 * RUNS, endOnFailure: true });
});
