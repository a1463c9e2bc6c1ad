// Standard output and standard error: back-pressure, a closed pipe, and Ctrl-C.
import { fstatSync, writeSync } from "node:fs";
import { systemPath } from "../../batch/file-names.ts";
import { nextTurn } from "../../batch/job.ts";
import { describeSystemError } from "../../batch/read-source.ts";
import { ExitStatus } from "../exit-status.ts";

const CHUNK = 64 * 1024;
const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** Whether a write is under way or has left a line unfinished. */
let insideLine = false;
let caught: NodeJS.Signals | undefined;
let guarding = false;
let beforeEnd = () => {};

/** From now on a signal waits for the end of the line being written. `cleanUp` runs before the process ends. */
export function guardSignals(cleanUp?: () => void): void {
  if (cleanUp) beforeEnd = cleanUp;
  if (guarding) return;
  guarding = true;
  for (const signal of SIGNALS) {
    process.on(signal, () => {
      // A second signal does not wait: the reader may have stopped reading.
      if (!insideLine || caught) endBy(signal);
      caught = signal;
    });
  }
}

/** Dying of the signal, unlike exiting, also stops a shell loop around the command. */
function endBy(signal: NodeJS.Signals): void {
  beforeEnd();
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
}

/** Joins small pieces of text into chunks worth a system call. */
export function* chunked(pieces: Iterable<string>): Generator<string> {
  let chunk = "";
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK) continue;
    yield chunk;
    chunk = "";
  }
  if (chunk) yield chunk;
}

/** Writes all of the data, or gives the reason why not. */
type Sink = (data: string | Buffer) => Promise<NodeJS.ErrnoException | null | undefined>;

/** Node's own stream for a file takes a write of which only a part fitted for a whole one. */
function fileSink(descriptor: number): Sink {
  return async (data) => {
    const bytes = Buffer.from(data);
    try {
      for (let at = 0; at < bytes.length; ) at += writeSync(descriptor, bytes, at);
      return null;
    } catch (error) {
      return error as NodeJS.ErrnoException;
    }
  };
}

function streamSink(stream: NodeJS.WriteStream): Sink {
  // The callback gets the same error.
  stream.on("error", () => {});
  return (data) => new Promise((done) => stream.write(data, done));
}

export class Output {
  /** The reader has gone, as `head` does. There is nothing wrong with that, and no point in going on. */
  closed = false;
  /** A diff must have its file's own bytes. Those that are not UTF-8 are held as in a file's name. */
  hasRawBytes = false;
  private readonly name: "stdout" | "stderr";
  private readonly descriptor: number;
  private sink: Sink | undefined;

  constructor(name: "stdout" | "stderr") {
    this.name = name;
    this.descriptor = name === "stdout" ? 1 : 2;
  }

  /** Node takes milliseconds to set a stream up, so this asks it only where the answer may be yes. */
  get isTerminal(): boolean {
    return fstatSync(this.descriptor).isCharacterDevice() && process[this.name].isTTY === true;
  }

  /** Takes each piece only when the reader has taken the ones before. Together they must end a line. */
  async write(pieces: Iterable<string>): Promise<void> {
    for (const chunk of chunked(pieces)) {
      if (this.closed) break;
      guardSignals();
      const lineEnd = caught ? chunk.indexOf("\n") + 1 : 0;
      const text = lineEnd > 0 ? chunk.slice(0, lineEnd) : chunk;
      insideLine = true;
      await this.send(text);
      insideLine = !this.closed && !text.endsWith("\n");
      if (caught && !insideLine) endBy(caught);
      // Writes to files and pipes complete at once, and would never let a signal in.
      await nextTurn();
    }
  }

  private async send(text: string): Promise<void> {
    this.sink ??= fstatSync(this.descriptor).isFile() ? fileSink(this.descriptor) : streamSink(process[this.name]);
    const error = await this.sink(this.hasRawBytes ? systemPath(text) : text);
    if (!error) return;
    this.closed = true;
    if (error.code === "EPIPE" || error.code === "ECONNRESET") return;
    if (this.name === "stderr") {
      // Only the status can tell that messages were lost. The output itself may still be finished.
      process.on("exit", () => process.exit(ExitStatus.Trouble));
      return;
    }
    await standardError.write([`ambic: cannot write the output: ${describeSystemError(error)}\n`]);
    process.exit(ExitStatus.Trouble);
  }
}

export const standardOutput = new Output("stdout");
export const standardError = new Output("stderr");
