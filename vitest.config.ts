import { defineConfig } from "vitest/config";
import { LongestFirst } from "./test/support/sequencer.js";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/support/build.ts", "test/support/scratch-root.ts"],
    // The default leaves a core idle, which is half of a small machine.
    maxWorkers: "100%",
    // Files share a worker's modules, so that the source is loaded and optimised once. No test may patch a global.
    isolate: false,
    // Otherwise each call of a CommonJS library goes through a proxy, which is slower than erfc itself.
    deps: { interopDefault: false },
    sequence: { sequencer: LongestFirst },
    tags: [{ name: "slow", description: "Run by npm run test:slow, and left out of npm test." }],
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
