import * as z from "zod";
import { InputError } from "../base/errors.js";
import { interestRate, parseRate } from "../base/quantities.js";
import { YIELD_SIZES } from "../inputs/cells/units.js";
import type { InputFiles } from "../inputs/files/input-files.js";
import { type MonthEnds, monthEndRates, type Returns } from "../inputs/month-ends.js";
import { checkOptions, fromSource, type HistorySettings, historyAt, readReturns, source, unit } from "./sources.js";

export const cashShape = {
  cash: source.optional(),
  cashRate: z.union([z.number(), source]).optional(),
  cashRateUnit: unit,
};
type Settings = z.output<z.ZodObject<typeof cashShape>> & HistorySettings;

/** Cash as its own returns, or from the rate at the start of each period, which is taken as simple interest. */
export async function readCash(
  files: InputFiles,
  settings: Settings,
): Promise<{ series: MonthEnds[]; over: Returns["over"] }> {
  const { cash, cashRate = 0 } = settings;
  if (cash !== undefined) {
    if (settings.cashRate !== undefined)
      throw new InputError("--cash and --cash-rate each give cash. Keep one", ["cashRate"]);
    const returns = await readReturns(files, "cash", cash, settings);
    if (returns.excess)
      throw new InputError(
        "--cash: these are headed as returns over cash. Give cash's own, or add #over=none if they are",
        ["cash"],
      );
    return { series: [returns], over: returns.over };
  }
  if (typeof cashRate === "number" || parseRate(cashRate)) {
    const rate = checkOptions(z.object({ cashRate: interestRate }), { cashRate }).cashRate;
    return { series: [], over: (_, span) => (rate * span) / 12 };
  }
  const rates = await fromSource(
    "cashRate",
    cashRate,
    async (at) => monthEndRates(await historyAt(files, at, settings), YIELD_SIZES, settings.cashRateUnit),
    { unit: "--cash-rate-unit" },
  );
  return {
    series: [rates],
    over(month, span) {
      const rate = rates.at(month - span);
      return rate === undefined ? undefined : Math.log1p((rate * span) / 12);
    },
  };
}
