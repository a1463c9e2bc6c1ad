// How a job is run, for the library and the command alike.

export interface Progress {
  /** Files whose results have been yielded, the failed ones included. */
  done: number;
  failed: number;
  total: number;
  /** The size of the files that are done. */
  bytes: number;
}

export interface RunOptions {
  /** How many workers to start. By default one for each core, and none for a small job. */
  jobs?: number;
  /** Yield results in the order of the input, not as they finish. */
  ordered?: boolean;
  /** Milliseconds that one file may take. Only a worker can be stopped, so with this even a small job gets one. */
  timeout?: number;
  /** Stops the workers; the iteration then throws the signal's reason. */
  signal?: AbortSignal;
  /** Called once the files are found, and before each result is yielded. */
  onProgress?: (progress: Progress) => void;
}
