import { expect, test } from "vitest";
import { loadConfigText } from "../../src/config/load.js";
import { check } from "../../src/index.js";
import { scratch } from "../support/files.js";
import { simulate } from "../support/simulate.js";

const ECONOMY = `seed: 1
scenarios: 20
years: 3
rates: { curve: 4%, factors: [{ meanReversion: 0.05, volatility: 1% }] }
equities: { uk: { volatility: 16%, riskPremium: 4% } }
`;
const config = (text: string) => `${scratch({ "c.yaml": ECONOMY + text })}/c.yaml`;
const migration = (a: string, b: string, c: string) => `layers:
  c:
    type: rating-migration
    grade: ${b}
    term: 5
    correlation: 0.5
    recovery: 40%
    matrix:
      ${a}: { ${a}: 90%, ${b}: 8%, ${c}: 1.9%, D: 0.1% }
      ${b}: { ${a}: 5%, ${b}: 85%, ${c}: 9%, D: 1% }
      ${c}: { ${a}: 1%, ${b}: 9%, ${c}: 82%, D: 8% }
`;

test.each([
  ["1", "2a", "3"],
  ["30", "20", "10"],
])("grades %s, %s, %s give the numbers of lettered ones, and so does their resolved config", async (a, b, c) => {
  const index = async (path: string) => (await simulate(path)).at("c_index", 3);
  const lettered = await index(config(migration("x", "y", "z")));
  expect(await index(config(migration(a, b, c)))).toEqual(lettered);
  const { text } = await loadConfigText(ECONOMY + migration(a, b, c), "c.yaml");
  expect(await index(`${scratch({ "again.yaml": text })}/again.yaml`)).toEqual(lettered);
});

test("a spread process stacks numbered grades as they are typed, under a stress too", async () => {
  const grades = ["1", "2a", "2b", "3"].map(
    (name, at) => `${name}: { spread: ${50 * (at + 1)}bp, meanReversion: 0.3, volatility: 3% }`,
  );
  const layer = `layers: { c: { type: spread-process, process: square-root, terms: [5], grades: { ${grades.join(", ")} } } }\n`;
  const { columns } = await loadConfigText(ECONOMY + layer, "c.yaml");
  expect(columns.all.flatMap(({ kind, grade }) => (kind === "spread" && grade ? grade : []))).toEqual([
    "1",
    "2a",
    "2b",
    "3",
  ]);
  await expect(check(config(`${layer}stress: { spreads: 2 }`))).resolves.toBeDefined();
});
