// The counters that the threads share. Each worker claims its next file here, so that none waits for a message, and a
// slow file holds up no other.

const enum Slot {
  /** The first file that no worker has claimed. */
  Next,
  /** How many results the consumer has taken. */
  Taken,
  /** The size of the files that are done and not taken, in KiB. */
  Ahead,
  /** One for each worker: the file that it has, or a WorkerState. */
  Workers,
}

export const enum WorkerState {
  Starting = -1,
  Idle = -2,
  Stopped = -3,
}

/** How far each worker may run ahead of the consumer: it starts low, and grows by one with each result taken. */
const FILES_AHEAD = { first: 4, most: 512 };
const KIB_AHEAD = 16 * 1024;

export class Board {
  readonly counters: Int32Array;
  private readonly workers: number;

  constructor(counters: Int32Array) {
    this.counters = counters;
    this.workers = counters.length - Slot.Workers;
  }

  static forWorkers(count: number): Board {
    return new Board(new Int32Array(new SharedArrayBuffer(4 * (Slot.Workers + count))));
  }

  get next(): number {
    return Atomics.load(this.counters, Slot.Next);
  }

  get taken(): number {
    return Atomics.load(this.counters, Slot.Taken);
  }

  /** The index of the worker's next file, which may lie past the last; null while the consumer is too far behind. */
  claim(worker: number): number | null {
    const { counters, workers, taken } = this;
    const window = Math.min(FILES_AHEAD.first * workers + taken, FILES_AHEAD.most * workers);
    if (this.next >= taken + window || Atomics.load(counters, Slot.Ahead) > KIB_AHEAD * workers) return null;
    const index = Atomics.add(counters, Slot.Next, 1);
    this.setState(worker, index);
    return index;
  }

  /** Settles when the consumer has taken more than `taken` results. */
  async progressFrom(taken: number): Promise<void> {
    await Atomics.waitAsync(this.counters, Slot.Taken, taken).value;
  }

  finished(bytes: number): void {
    Atomics.add(this.counters, Slot.Ahead, bytes >> 10);
  }

  take(bytes: number): void {
    Atomics.sub(this.counters, Slot.Ahead, bytes >> 10);
    Atomics.add(this.counters, Slot.Taken, 1);
    Atomics.notify(this.counters, Slot.Taken);
  }

  state(worker: number): number {
    return Atomics.load(this.counters, Slot.Workers + worker);
  }

  setState(worker: number, state: number): void {
    Atomics.store(this.counters, Slot.Workers + worker, state);
  }

  /** A worker that ends its file and the main thread that gives up on it may meet here. Only one of them succeeds. */
  changeState(worker: number, from: number, to: WorkerState): boolean {
    return Atomics.compareExchange(this.counters, Slot.Workers + worker, from, to) === from;
  }
}
