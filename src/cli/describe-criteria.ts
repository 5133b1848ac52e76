import type { Check } from "../validation/checks.js";
import { figureInWords, inUnit, limitsInWords, sourceInWords } from "../validation/criteria/criterion.js";
import { table } from "./print.js";

/** Each criterion beside the set's figure, in a table for each source. */
export function describeCriteria(checks: readonly Check[]): string[] {
  const bySource = new Map<string, string[][]>();
  for (const { criterion, verdict, estimate, standardError } of checks) {
    if (!criterion) continue;
    const { years, unit } = criterion;
    const figures = [limitsInWords(criterion), inUnit(estimate, unit), inUnit(standardError, unit, 2)];
    const source = sourceInWords(criterion);
    bySource.set(source, [
      ...(bySource.get(source) ?? []),
      [`  ${figureInWords(criterion)}`, verdict, `${years}`, ...figures],
    ]);
  }
  const heading = ["", "", "year", "criterion", "estimate", "standard error"];
  const cautions = new Set(checks.flatMap(({ criterion }) => criterion?.caution ?? []));
  return [
    ...[...bySource].map(([source, rows]) => `Criteria: ${source}\n${table([heading, ...rows], 2)}`),
    ...cautions,
  ];
}

/** What was found, in the criterion's own unit. Its note says what was wanted. */
export function criterionFinding({ criterion, estimate, standardError }: Check): string | undefined {
  return (
    criterion && `is ${inUnit(estimate, criterion.unit)} (standard error ${inUnit(standardError, criterion.unit, 2)}).`
  );
}
