import { defineConfig } from "vite";

export default defineConfig({
  // Relative links, so that the build can be served from any folder.
  base: "./",
  worker: { format: "es" },
  // The scan for dependencies does not reach the worker, and finding one late would reload the page.
  optimizeDeps: { entries: ["index.html", "src/worker/worker.ts"] },
});
