import { join } from "node:path";
import { expect, test } from "vitest";
import type { TableKind } from "../../../src/base/tables.js";
import { loadConfig } from "../../../src/config/load.js";
import { transitionMatrix } from "../../../src/credit/ratings/transition-matrix.js";
import { buildCurve } from "../../../src/curves/build.js";
import { logDiscount } from "../../../src/curves/curve.js";
import { readFileTable } from "../../../src/inputs/file-tables.js";
import { createInputFiles } from "../../../src/inputs/files/input-files.js";
import { describeShared, root, shared } from "../../support/files.js";
import { expectRefusal } from "../read.js";

const files = createInputFiles();
const read = async (kind: TableKind, request: object) =>
  (await readFileTable(kind, request, { files, directory: shared("data") })).inline as Record<
    string,
    Record<string, number>
  >;
const bank = (name: string) => `boe/2025/${name} daily data current month.xlsx`;
const ZIP = "boe/2018/latest-yield-curve-data.zip";
const EIOPA = "eiopa/EIOPA_RFR_20260630_Term_Structures.xlsx";

describeShared("publishers' files", () => {
  test.each([
    ["nominal-curve", { file: bank("GLC Nominal") }, 10, 4.808588, "continuous"],
    ["real-curve", { file: bank("GLC Real") }, 40, 2.154707, "continuous"],
    ["nominal-curve", { file: bank("OIS") }, 25, 4.791905, "continuous"],
    ["nominal-curve", { file: ZIP }, 10, 1.387834, "continuous"],
    ["real-curve", { file: ZIP }, 3, -2.206031, "continuous"],
    ["nominal-curve", { file: ZIP, member: "OIS" }, 0.5, 0.626594, "continuous"],
    ["nominal-curve", { file: EIOPA, column: "United Kingdom" }, 60, 4.228, "annual"],
    ["nominal-curve", { file: "eiopa/2022-12/Curves_no_VA.csv", column: "Euro" }, 10, 3.092, "annual"],
    ["nominal-curve", { file: "curves/daily-treasury-rates.csv" }, 0.25, 5.61, 2],
    ["nominal-curve", { file: "curves/dnb_ufr_zero_rates_20210129.csv", compounding: "annual" }, 1, -0.556, "annual"],
    ["nominal-curve", { file: "curves/swap_rates_20210129.csv", quote: "par" }, 20, 0.133, 1],
  ] as const)("%s %j", async (kind, request, term, percent, convention) => {
    const curve = await read(kind, request);
    expect(100 * (curve.spot ?? curve.par)[term]).toBeCloseTo(percent, 6);
    expect(curve.compounding ?? curve.frequency).toBe(convention);
  });

  test("refusals", async () => {
    await expectRefusal(read("real-curve", { file: bank("GLC Inflation") }), "file", /implied inflation/);
    await expectRefusal(
      read("nominal-curve", { file: bank("OIS"), date: "2025-10-05" }),
      "date",
      /10-03 and 2025-10-06/,
    );
    await expectRefusal(read("nominal-curve", { file: EIOPA }), "column", /Euro, Austria/);
    await expectRefusal(
      read("nominal-curve", { file: EIOPA, column: "Euro", date: "2026-05-31" }),
      "date",
      /2026-06-30/,
    );
    await expectRefusal(read("nominal-curve", { file: "eiopa/2022-12/Param_no_VA.csv" }), "file", /parameters/);
  });

  test.each([
    ["JLT.csv", {}, 0.2319],
    ["cppmath_transition_matrix.csv", {}, 0.258283],
    ["avg_matrix_with_nr_pct.csv", {}, 18.75 / 79.1],
    ["fordham_transition_1year.csv", { remainder: "default" }, 0.4238],
    ["Kopia macierz_zmian_ratingu.xlsx", {}, 0.1959],
  ])("the worst grade's defaults in %s", async (name, keys, defaults) => {
    const { oneYear } = transitionMatrix(await read("matrix", { file: `transition/${name}`, ...keys }));
    expect(oneYear[6][7]).toBeCloseTo(defaults, 3);
  });

  test("the Texas teachers' benefits have their published value", async () => {
    const flows = Object.entries(await read("cashflows", { file: "liabilities/texas-trs-2024.csv" }));
    const value = flows.reduce((sum, [year, amount]) => sum + Number(amount) / 1.07 ** (Number(year) + 0.5), 0);
    expect(value / 302_863_108_132).toBeCloseTo(1, 8);
  });

  test("the euro base is within 0.5 bp of EIOPA's curve, to 150 years", async () => {
    const { settings } = await loadConfig(join(root, "scenarios/euro-2026.yaml"), { seed: 1 });
    const curve = buildCurve(settings.rates.curve);
    const { spot } = await read("nominal-curve", { file: EIOPA, column: "Euro" });
    const gaps = Object.entries(spot).map(
      ([term, rate]) => Math.expm1(-logDiscount(curve, Number(term)) / Number(term)) - rate,
    );
    // Rounding at 19 and 20 years can move the last forward rate by 2 bp, and later spot rates by a quarter of that.
    expect(Math.max(...gaps.map(Math.abs))).toBeLessThan(0.5e-4);
  });
});
