// A conformance check takes a sample, so that CI stays short. With `--full` it takes all, as the manual's figures do.
import { sample } from "./corpus.js";

export const isFull = process.argv.includes("--full");

// The scripts read their other arguments by position.
process.argv = process.argv.filter((argument) => argument !== "--full");

/** All of the items under `--full`, and otherwise the same `count` of them in every run. */
export function fullOrSample(items, count) {
  return isFull ? items : sample(items, count);
}
