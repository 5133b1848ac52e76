import type { Block } from "../sets/block.js";
import type { Check, Validation } from "./checks.js";
import { examineRows } from "./every-row.js";
import { type Examiner, showBlocks, together } from "./examiner.js";
import type { ExpectedSet } from "./expected-set.js";
import { examineHorizons } from "./horizons.js";
import { exactOnly, judge, overallVerdict } from "./judge.js";
import { examineLongevity } from "./longevity.js";
import { examineMoments } from "./moments/moments.js";
import { examineSteps } from "./returns/one-step.js";
import { examineFunds } from "./self-financing.js";
import { examineTargets } from "./targets.js";
import type { Finding } from "./trial.js";
import { examineViews } from "./views.js";

interface Examination {
  /** The user's own checks. */
  readonly asked?: readonly Examiner[];
  /** Gives the checks that were made of the files, and the findings of `examineSteps`, which is then left out here. */
  elsewhere?(): Promise<{ readonly files: readonly Check[]; readonly steps: readonly Finding[] }>;
  readonly signal?: AbortSignal;
}

/** Tests a stream of scenarios in one pass. */
export async function examineBlocks(
  subject: ExpectedSet,
  blocks: AsyncIterable<Block> | Iterable<Block>,
  { asked = [], elsewhere, signal }: Examination = {},
): Promise<Validation> {
  const longRun = examineHorizons(subject);
  const all = together([
    ...asked,
    examineRows(subject),
    longRun,
    examineMoments(subject),
    examineTargets(subject),
    examineFunds(subject),
    examineViews(subject),
    examineLongevity(subject),
    ...(elsewhere ? [] : [examineSteps(subject)]),
  ]);
  const own = await showBlocks(subject, all, blocks, signal);
  const { files = [], steps = [] } = (await elsewhere?.()) ?? {};
  const { pickedFrom, batches } = subject;
  const findings = [...files, ...own, ...steps];
  if (pickedFrom !== undefined) {
    const checks = judge(findings.map(exactOnly), batches.draws);
    return { verdict: overallVerdict(checks), checks, horizons: [], pickedFrom };
  }
  const checks = judge(findings, batches.draws);
  return { verdict: overallVerdict(checks), checks, horizons: longRun.horizons() };
}
