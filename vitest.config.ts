import { defineConfig } from "vitest/config";

export default defineConfig({
  // The tests in Chromium and those of the debug build have configurations of their own.
  test: { include: ["test/**/*.test.{js,ts}"], exclude: ["test/{browser,debug-build}/**"], testTimeout: 60_000 },
});
