import { expect, test } from "vitest";
import { compare } from "../../../src/decisions/compare/compare.js";
import { simulate } from "../../support/simulate.js";
import { config } from "./scheme.js";

test("compare follows a pick, and says what its standard errors are", async () => {
  const [whole, pick] = [{ ...config, antithetic: true }, [400, 7, 123]];
  const { scenarios, variants, warnings } = await compare(
    { ...whole, pick },
    { horizon: 6, fund: "plain", threads: 1 },
  );
  const levels = (await simulate(whole)).columns.plain_funding_level;
  const median = pick.map((number) => levels[7 * number - 1]).sort((one, other) => one - other)[1];
  expect([scenarios, variants[0].medianFundingLevel]).toEqual([3, expect.closeTo(median, 12)]);
  expect(warnings.join()).toContain("not a random sample");
});
