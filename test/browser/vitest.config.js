import { defineConfig } from "vitest/config";

// These need the built package and Chromium, so `npm test` leaves them out.
export default defineConfig({
  test: {
    include: ["test/browser/*.test.js"],
    fileParallelism: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
  },
});
