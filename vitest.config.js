import { tmpdir } from "node:os";
import { join } from "node:path";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/harness/bundle-first.ts"],
    // Many tests run a compiler; the limit only catches a hang.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Loading the evaluator once a worker, not once a file, is most of the suite's speed.
    isolate: false,
    // The default spares a core, which on two leaves one worker.
    maxWorkers: "100%",
    // Keeps the tests off the user's own probe cache.
    env: { CMAKE2MAKE_CACHE: join(tmpdir(), "cmake2make-test-cache") },
  },
});
