// Seeded choices, for generators whose later choices turn on their earlier ones.
import fc from "fast-check";

export function dice(seed) {
  const [numbers] = fc.sample(fc.noBias(fc.infiniteStream(fc.nat())), { seed, numRuns: 1 });
  const below = (limit) => numbers.next().value % limit;
  return {
    below,
    pick: (items) => items[below(items.length)],
    oneIn: (chance, text) => (below(chance) === 0 ? text : ""),
  };
}
