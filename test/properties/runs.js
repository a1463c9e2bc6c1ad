/** fast-check's settings. The seed is fixed; for a longer search: `SEED=7 TIMES=100 npx vitest run test/properties`. */
export function runs(count) {
  return { seed: Number(process.env.SEED ?? 1), numRuns: count * Number(process.env.TIMES ?? 1) };
}
