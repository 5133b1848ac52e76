import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { openSet, report, run, verify } from "../../src/index.js";
import { AMOUNT } from "../../src/report/units.js";
import { describeJourney } from "../../src/statistics/journey.js";
import { describeMarketValues } from "../../src/statistics/market-values.js";
import { describeShared, scratch, shared } from "../support/files.js";
import { MANAGED } from "../support/managed-fund.js";
import { estimate, mean, simulate } from "../support/simulate.js";
import { expectShown, pageOf } from "./pages.js";

const textOf = (file: string) =>
  readFileSync(file, "utf8")
    .replace(/<wbr>/g, "")
    .replace(/<[^>]+>/g, " ")
    .replace(/\s+/g, " ");

describe("a managed fund's figures, against sums over its scenarios", async () => {
  const config = { ...MANAGED, scenarios: 401 };
  const { folder } = await run(config, { out: join(scratch(), "set"), threads: 1 });
  const [{ at }, figures] = [
    await simulate(config),
    await describeJourney(await openSet(folder), { fund: "plan", horizons: [], lastBenefit: 25 }),
  ];
  const years = Array.from({ length: 11 }, (_, year) => year);
  const [failed, boughtOut] = [at("plan_failed", 10), at("plan_bought_out", 10)];
  const deflated = (name: string) =>
    estimate(
      failed.map((_, each) => years.reduce((sum, year) => sum + at("deflator", year)[each] * at(name, year)[each], 0)),
    );
  const [support, surplus] = [deflated("plan_contributed"), deflated("plan_released")];

  test("its states and its market values", async () => {
    const going = at("plan_stage", 5).map((stage, each) =>
      at("plan_failed", 5)[each] || at("plan_bought_out", 5)[each] ? -1 : stage,
    );
    const shares = [
      ...[0, 1, 2, 3].map((stage) => mean(going.map((each) => +(each === stage)))),
      mean(at("plan_bought_out", 5)),
      mean(at("plan_failed", 5)),
    ];
    expect(figures?.states?.map((state) => state[5])).toEqual(shares);
    const covered = at("plan_buyout_level", 10).flatMap((level, each) => (failed[each] ? Math.min(1, level) : []));
    expect(figures?.covered).toMatchObject({ failures: covered.length, mean: expect.closeTo(mean(covered), 12) });
    expect((await describeMarketValues(await openSet(folder), "plan"))?.contributed).toEqual({
      mean: expect.closeTo(support.mean, 9),
      standardError: expect.closeTo(support.error, 9),
    });
  });

  test("the page has them, and the deficit of a scheme that has ended is that at its end", async () => {
    const page = textOf((await report(folder)).file);
    expect(page).toContain(`contributions ${AMOUNT.estimate(support.mean, support.error)} `);
    expect(page).toContain(`released ${AMOUNT.estimate(surplus.mean, surplus.error)} `);
    const { table, result } = await pageOf(folder);
    const shares = table("Plan: chances and contributions")["In 10 years"];
    for (const [heading, flags] of [
      ["Bought out", boughtOut],
      ["Sponsor failed", failed],
    ])
      expectShown(shares[heading], { value: mean(flags), standardError: estimate(flags).error });
    const deficits = failed.map((_, each) => {
      const end = years.find((year) => at("plan_failed", year)[each] || at("plan_bought_out", year)[each]) ?? 10;
      return (1 - at("plan_funding_level", end)[each]) * at("scheme_value", end)[each];
    });
    const inTwenty = deficits.toSorted((one, other) => other - one)[20];
    const { deficit } = result.figures.funds[0].atHorizon;
    expect(deficit.value).toBeCloseTo(inTwenty, 9);
    expectShown(table("Plan: year by year")["In 10 years"]["1-in-20 position"], deficit);
    expect((await verify(folder, { replay: true, threads: 1 })).verdict).toBe("passed");
  });
});

test("a set that lacks some of a fund's columns says which, and has its deficits all the same", async () => {
  const output = { columns: ["plan_assets", "plan_funding_level", "scheme_value"] };
  const { folder } = await run({ ...MANAGED, scenarios: 20, output }, { out: join(scratch(), "set"), threads: 1 });
  const page = textOf((await report(folder)).file);
  expect(page).toMatch(/Add these to output.columns: plan_buyout_level/);
  const whole = await run({ ...MANAGED, scenarios: 20 }, { out: join(scratch(), "set"), threads: 1 });
  expect((await report(folder)).figures).toEqual((await report(whole.folder)).figures);
});

describeShared("a real scheme's journey", () => {
  test("runs as it is, and passes", async () => {
    const { folder, manifest } = await run(shared("configs/journey.yaml"), { out: join(scratch(), "set"), threads: 1 });
    const ofFund = manifest.notices.filter(({ key }) => key.startsWith("layers.plan"));
    expect([...new Set(ofFund.map(({ code }) => code))]).toEqual(["over-hedged"]);
    expect((await report(folder)).verdict).toBe("passed");
  });
});
