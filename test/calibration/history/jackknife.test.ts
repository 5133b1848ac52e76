import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { jackknife } from "../../../src/calibration/history/jackknife.js";
import { mean } from "../../support/simulate.js";

const LAST_MONTH = 12 * 2025;

test("a history of 200 years does not leave out the whole of a short one beside it", () => {
  const uniform = seedrandom("jackknife");
  const [short, long] = [8, 200].map(
    (years) => new Map(Array.from({ length: 12 * years }, (_, at) => [LAST_MONTH - at, uniform()])),
  );
  const left: number[] = [];
  const [error] = jackknife([short, long], (cut) => {
    left.push(cut(short).size);
    return [mean([...cut(short).values()])];
  });
  expect(Math.min(...left)).toBe(12 * (8 - 3));
  expect(error).toBeGreaterThan(0);
});
