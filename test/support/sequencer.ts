import { BaseSequencer, type TestSpecification } from "vitest/node";

const LONGEST = ["layers/contract", "engine/properties", "engine/workers", "corporate/margrabe", "cli/limits"];

function rank({ moduleId }: TestSpecification) {
  const at = LONGEST.findIndex((name) => moduleId.endsWith(`/${name}.test.ts`));
  return at < 0 ? LONGEST.length : at;
}

/** Starts the longest files first, so that none is left running alone. A fresh checkout has no timings to go by. */
export class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    return (await super.sort(files)).sort((one, other) => rank(one) - rank(other));
  }
}
