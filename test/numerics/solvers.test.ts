import fc from "fast-check";
import { expect, test } from "vitest";
import { boundedLeastSquares } from "../../src/numerics/bounded-least-squares.js";
import { fixedPoint } from "../../src/numerics/fixed-point.js";
import { integrate } from "../../src/numerics/quadrature.js";
import { scaledNormalCdf } from "../../src/numerics/scaled-normal.js";
import { dot } from "../../src/numerics/sums.js";
import { between, holds, near } from "../credit/support.js";

test("bounded least squares leaves no way downhill within its bounds", () => {
  const vector = (low: number) => fc.array(between(low, 1), { minLength: 4, maxLength: 4 });
  holds(
    fc.tuple(fc.array(vector(0), { minLength: 4, maxLength: 4 }), vector(-1), vector(0.01)),
    ([matrix, target, limits]) => {
      const x = boundedLeastSquares(matrix, target, limits, [0, 0, 0, 0]) ?? [];
      for (const [j, limit] of limits.entries()) {
        const slope = matrix.reduce((sum, row, i) => sum + row[j] * (dot(row, x) - target[i]), 0);
        near(Math.min(limit, Math.max(0, x[j] - slope)), x[j], 1e-9);
      }
    },
  );
});

test("finds a fixed point that plain iteration flees, and says when there is none", () => {
  const [x, y] = fixedPoint(([a, b]) => [4 - 3 * a * b, Math.cos(a - 1)], [0.5, 0.5], 0.5, 1e-12) ?? [];
  near(x, 1, 1e-11);
  near(y, 1, 1e-11);
  expect(fixedPoint(([a]) => [a + 1 + a * a], [0], 1, 1e-12)).toBeUndefined();
});

test.each([-3, -34.9, -35.1, -400])("the scaled normal holds its digits at %d", (x) => {
  const mills = integrate((u) => Math.exp(x * u - (u * u) / 2), 0, -40 / x, 20) / Math.sqrt(2 * Math.PI);
  near(scaledNormalCdf((x * x) / 2, x) / mills, 1, 1e-12);
});
