import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { createWorkers } from "../../../src/engine/threads/workers.js";

// A refused config or a tiny set ends a run while its worker is still loading. The fault this guards against aborts Node.
test("workers may be stopped at any moment of their start", { tags: ["slow"] }, async () => {
  for (let delay = 30; delay < 160; delay++) {
    const workers = createWorkers(2);
    await workers.warmUp();
    await setTimeout(delay);
    await expect(workers.close()).resolves.toBeUndefined();
  }
});
