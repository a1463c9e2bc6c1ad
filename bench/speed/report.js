// Prints results as Markdown tables.

export const PEER = "web-tree-sitter";
export const RELEASE = "the last release";

export function figure(value) {
  return value.toFixed(value >= 100 ? 0 : value >= 1 ? 1 : 2);
}

export function milliseconds({ median, spread }) {
  return `${figure(median)} ±${Math.round(spread * 100)}%`;
}

/** Each row is an object from a column's heading to its cell. */
export function printTable(title, rows, note) {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const lines = [columns, ...rows.map((row) => columns.map((column) => `${row[column] ?? ""}`))];
  const widths = columns.map((_, index) => Math.max(...lines.map((cells) => cells[index].length)));
  const rule = widths.map((width) => "-".repeat(width));
  console.log(`\n## ${title}\n`);
  for (const cells of lines.toSpliced(1, 0, rule)) {
    console.log(`| ${cells.map((cell, index) => cell.padEnd(widths[index])).join(" | ")} |`);
  }
  if (note) console.log(`\n${note}`);
}

/** Says whether a required figure is met, and fails the run where it is not. */
export function verdict(isMet) {
  if (!isMet) process.exitCode = 1;
  return isMet ? "met" : "MISSED";
}

/**
 * Prints what `inTurns` measured as speeds, and returns them for the chart. `floors` holds the least ratio to the
 * `base` contender that some must reach.
 */
export function printSpeeds(title, texts, times, { base = PEER, floors = {}, note } = {}) {
  const megabytes = texts.reduce((sum, text) => sum + Buffer.byteLength(text), 0) / 1e6;
  const speeds = Object.entries(times).map(([name, { median }]) => ({
    name,
    speed: (1000 * megabytes) / median,
    ratio: times[base].median / median,
  }));
  const rows = speeds.map(({ name, speed, ratio }) => ({
    "": name,
    ms: milliseconds(times[name]),
    "MB/s": figure(speed),
    [`× ${base}`]: figure(ratio),
    ...(name in floors && { floor: `${floors[name]}: ${verdict(ratio >= floors[name])}` }),
  }));
  const heading = `${title} (${figure(megabytes)} MB)`;
  printTable(heading, rows, note);
  return { heading, speeds };
}
