// The bounds that keep time and memory finite on any input. docs/preprocess.md states them.

export const enum Limit {
  IncludeDepth = 200,
  /** Of macro calls in arguments, and of operators in a condition. */
  Nesting = 1000,
  /** The default `expansionLimit`. */
  CallTokens = 4_000_000,
  /** How many calls at `expansionLimit` all expansion together may be worth. */
  FullCalls = 16,
  FileTokens = 20_000_000,
  Inclusions = 250_000,
  /** Characters read, counting a header each time. It keeps a position a small integer. */
  TextRead = 1_000_000_000,
  /** As much as `parse` takes. */
  CodeLength = 134_217_728,
  EmbedBytes = 16_777_216,
  Diagnostics = 10_000,
  CachedText = 67_108_864,
}

/** Thrown past a limit on one macro call, which is then dropped. Its error is already reported. */
export class CallAbandoned extends Error {}

/** Thrown past a limit on the whole run. Its error is already reported. */
export class RunAbandoned extends Error {}
