// The precedence loop, as TypeScript sees it. See assembly/precedence.ts.
import {
  type Build,
  Output,
  type Pause,
  PauseBits,
  RecordField,
  type Resume,
  Shift,
} from "../../assembly/shared/layout.ts";
import type { Precedence } from "../../assembly/shared/tokens.ts";
import type { Exports } from "./instance.ts";
import type { Tokens } from "./tokens.ts";

/** A call whose `)` the loop has not reached. */
export interface OpenCall {
  frame: number;
  parenthesis: number;
  /** The first token of the argument being read. */
  argument: number;
}

export function pauseOf(status: number): Pause {
  return status & PauseBits.Mask;
}

export function recordCountOf(status: number): number {
  return status >>> PauseBits.Width;
}

export class PrecedenceLoop {
  /** Both return a status, for `pauseOf` and `recordCountOf`. The records last until the next call of either. */
  readonly start: (position: number, lowest: Precedence) => number;
  readonly resume: (position: number, how: Resume, operandStart: number) => number;
  private readonly wasm: Exports;
  private readonly words: Int32Array;
  private readonly records: number;
  private readonly positionWord: number;

  constructor(tokens: Tokens) {
    this.wasm = tokens.wasm;
    this.start = this.wasm.startExpression;
    this.resume = this.wasm.resumeExpression;
    this.words = tokens.words;
    this.records = tokens.output(Output.Records) >>> 2;
    this.positionWord = tokens.outputs + Output.Position;
  }

  setMode(keep: boolean, lenient: boolean): void {
    this.wasm.setMode(keep, lenient);
  }

  position(): number {
    return this.words[this.positionWord];
  }

  build(record: number): Build {
    return this.field(record, RecordField.Tag) & 0xff;
  }

  /** An operator's Token, or a call's argument count. */
  detail(record: number): number {
    return this.field(record, RecordField.Tag) >> 8;
  }

  field(record: number, field: RecordField): number {
    return this.words[(this.records + (record << Shift.Record) + field) | 0];
  }

  /** After an Unclosed pause: the bracket or `?` that is open. */
  openBracket(): { token: number; isCall: boolean } {
    const token = this.wasm.openBracket();
    return { token: Math.abs(token), isCall: token < 0 };
  }

  /** The innermost open call of the paused expression, or the one around `inner`. */
  enclosingCall(inner: OpenCall | null): OpenCall | null {
    const frame = this.wasm.enclosingCall(inner?.frame ?? 0);
    if (frame === 0) return null;
    return { frame, parenthesis: this.wasm.callParenthesis(frame), argument: this.wasm.argumentStart(frame) };
  }

  /** Forgets all that is pending in the call's current argument. */
  unwindTo(call: OpenCall): void {
    this.wasm.unwindTo(call.frame);
  }

  /** Forgets the paused expression. */
  abandon(): void {
    this.wasm.unwindTo(0);
  }

  /** Forgets every paused expression. */
  reset(): void {
    this.wasm.resetLoop();
  }
}
