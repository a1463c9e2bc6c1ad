// A lexed text. This file and its neighbours alone know how records lie in memory.

import {
  DirectiveField,
  LexFlag,
  ListField,
  type Note,
  NoteField,
  Output,
  Shift,
  TokenField,
} from "../../assembly/shared/layout.ts";
import { Token, TokenFlag } from "../../assembly/shared/tokens.ts";
import { copied, copiedSlice } from "../ast/strings.ts";
import { borrowInstance, type Exports, type Instance, returnInstance, writeText } from "./instance.ts";
import { BUILTIN_TYPEDEFS, type Dialect, KEYWORDS } from "./keywords.ts";
import { normalName } from "./spelling.ts";

export const MAX_SOURCE_BYTES: number = 128 * 1024 * 1024;

/**
 * An index whose token and neighbours are all End, because no data lies in the first KiB of memory. An optimized build
 * leaves that free by itself, and the debug build by its `memoryBase`.
 */
export const NOWHERE = 8;

const DEFINE = BUILTIN_TYPEDEFS;
const MAX_LOOKUP_BYTES = 4096;
const MAX_REUSED_TEXT = 10 * 1024 * 1024;

export interface LexOptions {
  dialect: Dialect;
  maxTokens: number;
  comments: boolean;
  /** Lets the lexer leave out what stands between the braces of a function. */
  skipsBodies?: boolean;
  /** See LexFlag. */
  joinsOperators?: boolean;
}

/** Why a text could not be lexed. */
export type LexFailure = "source-too-large" | "too-many-tokens" | "out-of-memory";

/** A directive's tokens, from its `#` to its End. `depth` is opening minus closing brackets in the code before it. */
export interface DirectiveLine {
  first: number;
  last: number;
  depth: number;
}

export interface LexerNote {
  kind: Note;
  start: number;
  end: number;
}

/** Call `release` on the result when done with it; one that is never released is only garbage. */
export function lex(source: string, options: LexOptions): Tokens | LexFailure {
  if (source.length > MAX_SOURCE_BYTES) return "source-too-large";
  const instance = borrowInstance(options.dialect);
  const { exports } = instance;
  try {
    // Three bytes hold any UTF-16 unit.
    const size = Math.min(source.length * 3, MAX_SOURCE_BYTES);
    const { read, written } = writeText(exports, source, exports.reserveText(size), size);
    if (read < source.length) return "source-too-large";
    const flags =
      (options.comments ? LexFlag.Comments : 0) |
      (options.skipsBodies ? LexFlag.SkipsBodies : 0) |
      (options.joinsOperators ? LexFlag.JoinsOperators : 0);
    if (!exports.lex(written, options.maxTokens, flags)) return "too-many-tokens";
    return new Tokens(source, instance);
  } catch (error) {
    // The module traps only where the engine refuses it more memory.
    if (error instanceof WebAssembly.RuntimeError && error.message.includes("unreachable")) return "out-of-memory";
    throw error;
  }
}

/** The token buffer. Directives lie in line, each closed by an End token, and the file's End token is `last`. */
export class Tokens {
  readonly source: string;
  readonly wasm: Exports;
  readonly words: Int32Array;
  /** The address of the Outputs, in words. */
  readonly outputs: number;
  readonly first: number;
  readonly last: number;
  readonly symbolCount: number;
  readonly directiveCount: number;
  private readonly instance: Instance;
  private readonly names: (string | undefined)[];
  private firstChained = 0;

  constructor(source: string, instance: Instance) {
    this.source = source;
    this.instance = instance;
    this.wasm = instance.exports;
    this.outputs = this.wasm.outputs() >>> 2;
    const lexed = new Int32Array(this.wasm.memory.buffer);
    this.first = lexed[this.outputs + Output.FirstToken];
    this.last = lexed[this.outputs + Output.LastToken];
    this.symbolCount = lexed[this.outputs + Output.SymbolCount];
    this.directiveCount = lexed[(lexed[this.outputs + Output.Directives] >>> 2) + ListField.Length];
    // A copy without the directives is shorter than the original, but for the End tokens around it.
    this.wasm.prepareParse(this.directiveCount === 0 ? 0 : this.last - this.first + 16);
    this.words = new Int32Array(this.wasm.memory.buffer);
    this.names = new Array(this.symbolCount);
  }

  /** WASM memory never shrinks, so an instance that has read a large text is dropped after its parse. */
  isReusable(): boolean {
    return this.source.length <= MAX_REUSED_TEXT;
  }

  release(): void {
    // A list that has aged keeps its young strings alive, even when it is garbage itself.
    this.names.fill(undefined);
    if (this.isReusable()) returnInstance(this.instance);
  }

  kind(index: number): Token {
    return this.words[(index << Shift.Record) | TokenField.Tag] & 0xff;
  }

  start(index: number): number {
    return this.words[(index << Shift.Record) | TokenField.Start];
  }

  end(index: number): number {
    return this.words[(index << Shift.Record) | TokenField.End];
  }

  /** A word's symbol. Those below `KEYWORDS.length` are the keywords, whether or not the dialect has them. */
  symbol(index: number): number {
    return this.words[(index << Shift.Record) | TokenField.Link];
  }

  /** A bracket's partner once `pairBrackets` has run, or 0. The token after 0 is an End. */
  partner(index: number): number {
    return this.words[(index << Shift.Record) | TokenField.Link];
  }

  has(index: number, flag: TokenFlag): boolean {
    return (this.words[(index << Shift.Record) | TokenField.Tag] & flag) !== 0;
  }

  startsLine(index: number): boolean {
    return this.has(index, TokenFlag.LineStart);
  }

  mark(index: number, flag: TokenFlag): void {
    this.words[(index << Shift.Record) | TokenField.Tag] |= flag;
  }

  setKind(index: number, kind: Token): void {
    const tag = (index << Shift.Record) | TokenField.Tag;
    this.words[tag] = (this.words[tag] & ~0xff) | kind;
  }

  /** A token as written, splices included. */
  text(index: number): string {
    return this.source.slice(this.start(index), this.end(index));
  }

  /** The source from the token `first` up to the token `last`, which is left out. */
  textBetween(first: number, last: number): string {
    return first < last ? this.source.slice(this.start(first), this.end(last - 1)) : "";
  }

  /** A word's name: one string for each symbol. */
  name(index: number): string {
    return this.names[this.symbol(index)] ?? this.firstName(index);
  }

  private firstName(index: number): string {
    const symbol = this.symbol(index);
    const name =
      symbol < KEYWORDS.length
        ? KEYWORDS[symbol].word
        : this.has(index, TokenFlag.Escaped)
          ? copied(normalName(this.text(index)))
          : copiedSlice(this.source, this.start(index), this.end(index));
    this.names[symbol] = name;
    return name;
  }

  /** A name's symbol, or -1 where the text does not have it. */
  findSymbol(name: string): number {
    const { read, written } = writeText(this.wasm, name, this.wasm.scratch(), MAX_LOOKUP_BYTES);
    return read === name.length && written > 0 ? this.wasm.findSymbol(written) : -1;
  }

  output(slot: Output): number {
    return this.words[this.outputs + slot];
  }

  /** One Meaning for each symbol, which the precedence loop reads too. */
  meanings(): Uint8Array {
    return new Uint8Array(this.words.buffer, this.output(Output.Meanings) >>> 0, this.symbolCount);
  }

  /** A spare byte for each symbol, which costs less here than in a buffer of its own. */
  traits(): Uint8Array {
    return new Uint8Array(this.words.buffer, this.output(Output.Traits) >>> 0, this.symbolCount);
  }

  private list<Entry>(slot: Output, size: number, read: (record: number, index: number) => Entry): Entry[] {
    const head = this.output(slot) >>> 2;
    const data = this.words[head + ListField.Data] >>> 2;
    const entries: Entry[] = [];
    for (let index = 0; index < this.words[head + ListField.Length]; index++)
      entries.push(read(data + index * size, index));
    return entries;
  }

  directiveLines<Entry>(make: (first: number, last: number, depth: number, index: number) => Entry): Entry[] {
    const { words } = this;
    return this.list(Output.Directives, DirectiveField.Count, (record, index) =>
      make(
        words[record + DirectiveField.First],
        words[record + DirectiveField.Last],
        words[record + DirectiveField.Depth],
        index,
      ),
    );
  }

  /** See assembly/index.ts. */
  mergeUnusedDefinitions(): void {
    this.wasm.mergeUnusedDefinitions(DEFINE);
  }

  private notes(slot: Output): LexerNote[] {
    const { words } = this;
    return this.list(slot, NoteField.Count, (record) => ({
      kind: words[record + NoteField.Kind],
      start: words[record + NoteField.Start],
      end: words[record + NoteField.End],
    }));
  }

  comments(): LexerNote[] {
    return this.notes(Output.Comments);
  }

  /** Mistakes that left no token of their own. */
  problems(): LexerNote[] {
    return this.notes(Output.Problems);
  }

  /** Each use of a soft keyword or an `@` outside directives. */
  softKeywords(): number[] {
    return this.list(Output.SoftKeywords, 1, (record) => this.words[record]);
  }

  /** Where tokens may be copied to, in a text that has directives. */
  spareTokens(): number {
    return this.output(Output.SpareTokens);
  }

  copy(first: number, last: number, to: number): void {
    this.words.copyWithin(to * TokenField.Count, first * TokenField.Count, last * TokenField.Count);
  }

  writeEnd(index: number, offset: number): void {
    const record = index * TokenField.Count;
    this.words[record + TokenField.Tag] = Token.End | TokenFlag.LineStart;
    this.words[record + TokenField.Start] = offset;
    this.words[record + TokenField.End] = offset;
    this.words[record + TokenField.Link] = 0;
  }

  /** Gives the brackets from `first` up to `last` their partners. Returns whether every brace and closer has one. */
  pairBrackets(first: number, last: number): boolean {
    return this.wasm.pairBrackets(first, last) !== 0;
  }

  /** How many `}` closed nothing, in the last `pairBrackets`. */
  strayBraces(): number {
    return this.output(Output.StrayBraces);
  }

  /** Prepares `firstUse` and `nextUse` for the identifiers from `first` up to `last`. */
  chainUses(first: number, last: number): void {
    this.firstChained = first;
    this.wasm.chainUses(first, last);
  }

  /** A token's index, or 0. */
  firstUse(symbol: number): number {
    return this.words[(this.output(Output.FirstUses) >>> 2) + symbol];
  }

  nextUse(index: number): number {
    return this.words[(this.output(Output.NextUses) >>> 2) + index - this.firstChained];
  }
}
