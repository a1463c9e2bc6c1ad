import { defineConfig } from "vitest/config";

export default defineConfig({
  // The tests in Chromium and those of the debug build have configurations of their own.
  // By default one core is left idle, which on a machine with two doubles the time.
  test: {
    include: ["test/**/*.test.{js,ts}"],
    exclude: ["test/{browser,debug-build}/**"],
    testTimeout: 60_000,
    maxWorkers: "100%",
  },
});
