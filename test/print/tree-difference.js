import { firstDifference } from "../properties/invariants.js";

/**
 * Where two trees differ, spans aside, or null. `actual` is given the spans of `expected`, so that the answer names
 * a place in the original text. `walk` is a parameter because the benchmarks use the built package's.
 */
export function treeDifference(actual, expected, walk) {
  const originals = [];
  walk(expected, { enter: (node) => originals.push(node) });
  let index = 0;
  walk(actual, {
    enter(node) {
      const { start, end } = originals[index++] ?? {};
      Object.assign(node, { start, end });
    },
  });
  return firstDifference(actual, expected);
}
