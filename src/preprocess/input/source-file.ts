// A lexed file, copied out of WASM memory so that any number can be open at once, and kept from call to call.
// Nothing here depends on which macros are defined.
import { Note } from "../../../assembly/shared/layout.ts";
import { isWord, Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import { countWhile, LineIndex } from "../../ast/lines.ts";
import { normalName, withoutSplices } from "../../wasm/spelling.ts";
import { type LexFailure, lex, type Tokens } from "../../wasm/tokens.ts";
import { Limit } from "../setup/limits.ts";
import { isRawString, Mark } from "./token.ts";

/** The kind of the token that starts a directive. Every word, keyword or not, is a Token.Identifier. */
export const DIRECTIVE = 0xff;

const enum GroupLine {
  Opens,
  Continues,
  Closes,
}

const GROUP_LINES: ReadonlyMap<string, GroupLine> = /* @__PURE__ */ new Map([
  ["if", GroupLine.Opens],
  ["ifdef", GroupLine.Opens],
  ["ifndef", GroupLine.Opens],
  ["elif", GroupLine.Continues],
  ["elifdef", GroupLine.Continues],
  ["elifndef", GroupLine.Continues],
  ["else", GroupLine.Continues],
  ["endif", GroupLine.Closes],
]);

const PLAIN_KINDS: Uint8Array = /* @__PURE__ */ Uint8Array.from({ length: DIRECTIVE }, (_, kind) =>
  isWord(kind) ? Token.Identifier : kind,
);

const DIALECT = { standard: undefined, gnu: true, msvc: true };

export function lexFile(text: string): SourceFile | LexFailure {
  const tokens = lex(text, { dialect: DIALECT, maxTokens: Limit.FileTokens, comments: true });
  if (typeof tokens === "string") return tokens;
  const file = new SourceFile(tokens);
  tokens.release();
  return file;
}

/** The kind of the one token that a text spells, or Token.End where it is not just one. */
export function soleKind(text: string): Token {
  // The `;` keeps a `#` from starting a directive.
  const tokens = lex(`;${text}`, { dialect: DIALECT, maxTokens: 3, comments: false });
  if (typeof tokens === "string") return Token.End;
  const index = tokens.first + 1;
  const kind = tokens.text(index) === text ? tokens.kind(index) : Token.End;
  tokens.release();
  return PLAIN_KINDS[kind];
}

export class SourceFile {
  readonly text: string;
  readonly kinds: Uint8Array;
  readonly marks: Uint8Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** A word's symbol. For a line of an `#if` group, the index of the group's next line, or else of the file's End. */
  readonly links: Int32Array;
  readonly symbolCount: number;
  /** The index of the file's End token. */
  readonly last: number;
  /** The macro that empties the file when it is defined. */
  readonly guard: string | null;
  /** The offset of a comment that is never closed. */
  readonly openComment: number | null;
  private readonly names: (string | undefined)[];
  private lineIndex: LineIndex | undefined = undefined;

  constructor(tokens: Tokens) {
    this.text = tokens.source;
    this.last = tokens.last - tokens.first;
    this.kinds = new Uint8Array(this.last + 1);
    this.marks = new Uint8Array(this.last + 1);
    this.starts = new Int32Array(this.last + 1);
    this.ends = new Int32Array(this.last + 1);
    this.links = new Int32Array(this.last + 1);
    this.symbolCount = tokens.symbolCount;
    this.names = new Array(tokens.symbolCount);
    this.copyTokens(tokens);
    this.markComments(tokens);
    this.markSplices();
    this.linkGroups(tokens);
    this.guard = this.findGuard();
    this.openComment = tokens.problems().find(({ kind }) => kind === Note.OpenComment)?.start ?? null;
  }

  get lines(): LineIndex {
    this.lineIndex ??= new LineIndex(this.text);
    return this.lineIndex;
  }

  /** A word's name, or "" for any other token. */
  name(index: number): string {
    if (this.kinds[index] !== Token.Identifier) return "";
    const symbol = this.links[index];
    this.names[symbol] ??= normalName(this.text.slice(this.starts[index], this.ends[index]));
    return this.names[symbol];
  }

  spelling(index: number): string {
    const text = this.text.slice(this.starts[index], this.ends[index]);
    return this.marks[index] & Mark.Spliced && !isRawString(text) ? withoutSplices(text) : text;
  }

  /** The rest of a directive, with one blank for each run of white space. */
  lineText(first: number): string {
    let text = "";
    for (let index = first; this.kinds[index] !== Token.End; index++) {
      text += (index > first && this.marks[index] & Mark.Spaced ? " " : "") + this.spelling(index);
    }
    return text;
  }

  /** The index of the End token of the directive that holds a token. */
  lineEnd(first: number): number {
    let index = first;
    while (this.kinds[index] !== Token.End) index++;
    return index;
  }

  /** The token that holds an offset, or else the next one. */
  tokenAt(offset: number): number {
    return countWhile(this.last, (index) => this.ends[index] <= offset);
  }

  /** Without branches, which the kinds of tokens would make unpredictable. */
  private copyTokens(tokens: Tokens): void {
    const { kinds, marks, starts, ends, links } = this;
    for (let index = 0, token = tokens.first; index < kinds.length; index++, token++) {
      kinds[index] = PLAIN_KINDS[tokens.kind(token)];
      marks[index] =
        (+tokens.has(token, TokenFlag.Spaced) * Mark.Spaced) | (+tokens.startsLine(token) * Mark.LineStart);
      starts[index] = tokens.start(token);
      ends[index] = tokens.end(token);
      links[index] = tokens.symbol(token);
    }
  }

  private markComments(tokens: Tokens): void {
    const { starts, marks } = this;
    let index = 0;
    for (const { start } of tokens.comments()) {
      while (starts[index] <= start) index++;
      marks[index] |= Mark.Cut;
    }
  }

  private markSplices(): void {
    const { text, marks } = this;
    const splice = /\\[ \t]*[\r\n]/y;
    for (let at = text.indexOf("\\"); at >= 0; at = text.indexOf("\\", at + 1)) {
      splice.lastIndex = at;
      if (!splice.test(text)) continue;
      const index = this.tokenAt(at);
      marks[index] |= Mark.Cut;
      if (this.starts[index] > at) continue;
      marks[index] |= Mark.Spliced;
      marks[index + 1] |= Mark.Cut;
    }
  }

  /** Makes skipping a branch one step, however long it is. */
  private linkGroups(tokens: Tokens): void {
    const open: number[] = [];
    for (const first of tokens.directiveLines((hash) => hash)) {
      const index = first - tokens.first;
      this.kinds[index] = DIRECTIVE;
      const role = GROUP_LINES.get(this.name(index + 1));
      if (role === undefined) continue;
      const previous = role === GroupLine.Opens ? undefined : open.pop();
      if (previous !== undefined) this.links[previous] = index;
      this.links[index] = this.last;
      if (role !== GroupLine.Closes) open.push(index);
    }
  }

  private findGuard(): string | null {
    if (this.kinds[0] !== DIRECTIVE) return null;
    const match = /^(?:ifndef (\w+)|if ?! ?defined(?: (\w+)| ?\( ?(\w+) ?\)))$/.exec(this.lineText(1));
    const closer = this.links[0];
    if (!match || this.name(closer + 1) !== "endif" || this.lineEnd(closer) + 1 !== this.last) return null;
    return match[1] ?? match[2] ?? match[3];
  }
}
