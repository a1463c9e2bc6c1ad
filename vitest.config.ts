import { defineConfig } from "vitest/config";

export default defineConfig({
  // The browser tests need Chromium, and have a configuration of their own.
  test: { include: ["test/**/*.test.{js,ts}"], exclude: ["test/browser/**"], testTimeout: 60_000 },
});
