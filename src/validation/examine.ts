import type { Block } from "../sets/block.js";
import type { Check, Validation } from "./checks.js";
import { examineRows } from "./every-row.js";
import { type Examiner, type ExpectedSet, together } from "./expected-set.js";
import { examineHorizons } from "./horizons.js";
import { exactOnly, judge, overallVerdict } from "./judge.js";
import { examineLongevity } from "./longevity.js";
import { examineMoments } from "./moments/moments.js";
import { examineSteps } from "./returns/one-step.js";
import { examineFunds } from "./self-financing.js";
import { examineTargets } from "./targets.js";
import { examineViews } from "./views.js";

/** Tests a stream of scenarios in one pass. `earlier` are checks that were made of the files; `asked` are the user's own. */
export async function examineBlocks(
  subject: ExpectedSet,
  blocks: AsyncIterable<Block> | Iterable<Block>,
  {
    earlier = [],
    asked = [],
    signal,
  }: { readonly earlier?: readonly Check[]; readonly asked?: readonly Examiner[]; readonly signal?: AbortSignal } = {},
): Promise<Validation> {
  const longRun = examineHorizons(subject);
  const all = together([
    ...asked,
    examineRows(subject),
    longRun,
    examineSteps(subject),
    examineMoments(subject),
    examineTargets(subject),
    examineFunds(subject),
    examineViews(subject),
    examineLongevity(subject),
  ]);
  for await (const block of blocks) {
    signal?.throwIfAborted();
    all.add(block);
  }
  const { pickedFrom, batches } = subject;
  const findings = [...earlier, ...all.findings()];
  if (pickedFrom !== undefined) {
    const checks = judge(findings.map(exactOnly), batches.draws);
    return { verdict: overallVerdict(checks), checks, horizons: [], pickedFrom };
  }
  const checks = judge(findings, batches.draws);
  return { verdict: overallVerdict(checks), checks, horizons: longRun.horizons() };
}
