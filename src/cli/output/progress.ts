// A progress bar on a terminal, once the work has taken a while, and the summary that replaces it.
import type { Progress } from "../../batch/options.ts";
import { guardSignals } from "./output.ts";

const DELAY_MILLISECONDS = 400;
const REDRAW_MILLISECONDS = 100;
const BAR_CELLS = 24;
const CLEAR_LINE = "\r\x1b[K";

export interface Tally extends Progress {
  errors: number;
  filesWithErrors: number;
  /** For search, rewrite and scan. */
  found?: { noun: "match" | "change" | "finding"; count: number; files: number; skipped: number; unwritten: number };
}

export class ProgressBar {
  private readonly tally: Tally;
  private readonly started = performance.now();
  private readonly timer = setInterval(() => this.draw(), REDRAW_MILLISECONDS).unref();
  private visible = false;
  private hidden = false;

  constructor(tally: Tally) {
    this.tally = tally;
    guardSignals(() => this.finish(true));
  }

  /** Keeps the bar off the screen while something else writes there. */
  async aside(write: () => Promise<void>): Promise<void> {
    this.clear();
    this.hidden = true;
    await write();
    this.hidden = false;
  }

  finish(withSummary: boolean): void {
    clearInterval(this.timer);
    this.clear();
    if (!withSummary) return;
    const { done, total, failed, bytes, errors, filesWithErrors, found } = this.tally;
    const seconds = (performance.now() - this.started) / 1000;
    const parts = [
      done < total ? `${counted(done)} of ${counted(total, "file")}` : counted(total, "file"),
      `${(bytes / 1e6).toFixed(1)} MB in ${seconds.toFixed(1)} s (${this.speed()})`,
      found ? amount(found.count, found.noun, found.files) : amount(errors, "error", filesWithErrors),
    ];
    if (failed > 0) parts.push(`${counted(failed, "file")} failed`);
    process.stderr.write(`${parts.join(", ")}\n`);
  }

  private draw(): void {
    if (this.hidden || performance.now() - this.started < DELAY_MILLISECONDS) return;
    const { done, total, errors, found } = this.tally;
    const bar = "█".repeat(Math.floor((BAR_CELLS * done) / total)).padEnd(BAR_CELLS, "░");
    const line = `${bar} ${counted(done)}/${counted(total, "file")}, ${this.speed()}, ${counted(found?.count ?? errors, found?.noun ?? "error")}`;
    // A line that wraps could not be cleared.
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
    this.visible = true;
  }

  private clear(): void {
    if (this.visible) process.stderr.write(CLEAR_LINE);
    this.visible = false;
  }

  private speed(): string {
    return `${(this.tally.bytes / 1000 / (performance.now() - this.started)).toFixed(1)} MB/s`;
  }
}

const plural = (noun: string): string => (noun.endsWith("ch") ? `${noun}es` : `${noun}s`);

function counted(count: number, noun?: string): string {
  return count.toLocaleString("en") + (noun ? ` ${count === 1 ? noun : plural(noun)}` : "");
}

/** "3 errors in 2 files" */
export function amount(count: number, noun: string, files: number): string {
  return count > 0 ? `${counted(count, noun)} in ${counted(files, "file")}` : `no ${plural(noun)}`;
}
