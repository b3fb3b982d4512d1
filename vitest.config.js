import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // Many tests run a compiler; the limit only catches a hang.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Loading the evaluator once a worker, not once a file, is most of the suite's speed.
    isolate: false,
  },
});
