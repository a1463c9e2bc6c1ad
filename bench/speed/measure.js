// Timing in turns, so that a change in the machine's speed falls on every contender alike. Also runs in a browser.

export function timed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** The time to parse all the texts. Freeing a tree by hand is not counted, though our garbage collection is. */
export function timeParsing(texts, parse, free) {
  let total = 0;
  for (const text of texts) {
    const start = performance.now();
    const result = parse(text);
    total += performance.now() - start;
    free?.(result);
  }
  return total;
}

function quantile(sorted, share) {
  const place = (sorted.length - 1) * share;
  const below = sorted[Math.floor(place)];
  return below + (sorted[Math.ceil(place)] - below) * (place % 1);
}

/**
 * Each contender does its work once and returns the milliseconds that it took. The first rounds are not counted: a
 * contender has at least one, and more until it has run for `warmUp` milliseconds.
 */
export async function inTurns(contenders, rounds, warmUp = 2000) {
  const entries = Object.entries(contenders).map(([name, run]) => ({ name, run, times: [] }));
  for (const { run } of entries) {
    const start = performance.now();
    do await run();
    while (performance.now() - start < warmUp);
  }
  for (let round = 0; round < rounds; round++) {
    for (const { run, times } of entries) {
      // Native trees are freed only when the event loop turns.
      await new Promise((resume) => setTimeout(resume, 0));
      times.push(await run());
    }
  }
  return Object.fromEntries(
    entries.map(({ name, times }) => {
      times.sort((a, b) => a - b);
      const median = quantile(times, 0.5);
      return [name, { median, spread: (quantile(times, 0.75) - quantile(times, 0.25)) / 2 / median }];
    }),
  );
}
