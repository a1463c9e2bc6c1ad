// Turns tokens and white space into text.
import type { Comment } from "../ast/nodes.ts";
import { Format } from "./parts.ts";

/** The columns from which each kind of break starts a new line. */
const BREAK_COLUMN = 80;
const LATE_BREAK_COLUMN = 100;

/** The last character of a punctuator and the first of the next, where the two would be read as one token. */
const FUSED_PAIRS = "++ -- -> && || << >> == += -= *= /= %= &= |= ^= <= >= != /* // <: <% %: %> :> ## ..";

const enum Kind {
  Other,
  Word,
  Quote,
  /** A number takes a dot and an exponent's sign: `1 .x`, `0xe ->x`. */
  NumberPart,
}

const KINDS = /* @__PURE__ */ Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (/[\w$]/.test(character)) return Kind.Word;
  return `"'`.includes(character) ? Kind.Quote : ".+-".includes(character) ? Kind.NumberPart : Kind.Other;
});

/** For two ASCII characters, 1 where they are such a pair. */
const FUSES = /* @__PURE__ */ (() => {
  const table = new Uint8Array(128 * 128);
  for (const pair of FUSED_PAIRS.split(" ")) table[pair.charCodeAt(0) * 128 + pair.charCodeAt(1)] = 1;
  return table;
})();

function kindOf(code: number): Kind {
  return code < 128 ? KINDS[code] : Kind.Word;
}

/** Whether two tokens need a blank between them. */
export function wouldFuse(left: string, right: string): boolean {
  const last = left.charCodeAt(left.length - 1);
  const first = right.charCodeAt(0);
  if (kindOf(last) !== Kind.Word) return first < 128 && FUSES[last * 128 + first] === 1;
  const kind = kindOf(first);
  return kind === Kind.NumberPart ? left.charCodeAt(0) <= 57 && /^\.?\d/.test(left) : kind !== Kind.Other;
}

export class Writer {
  depth = 0;
  /** Null where all goes on one line. */
  private readonly indent: string | null;
  private readonly margins: string[] = [];
  /** All but the last token, which DropSemicolon may take back. */
  private written = "";
  private last = "";
  private pending: Format = Format.None;
  private column = 0;
  private inDirective = false;
  private afterLineComment = false;

  constructor(indent: string | null) {
    this.indent = indent;
  }

  format(format: Format): void {
    switch (format) {
      case Format.Indent:
        this.depth++;
        break;
      case Format.Dedent:
        this.depth--;
        break;
      case Format.DirectiveStart:
      case Format.DirectiveEnd:
        this.inDirective = format === Format.DirectiveStart;
        this.format(Format.Line);
        break;
      case Format.DropSemicolon:
        if (this.last === ";") this.last = "";
        break;
      default:
        if (format > this.pending) this.pending = format;
    }
  }

  token(text: string): void {
    if (text.length === 0) return;
    const { last, pending } = this;
    this.pending = Format.None;
    if (last.length === 0 && this.written.length === 0) this.write(this.margin(this.depth));
    else if (pending === Format.None) {
      if (last.length > 0 && wouldFuse(last, text)) this.write(" ");
    } else if (pending === Format.Space || this.indent === null) this.write(" ");
    else if (pending >= Format.Line) this.startLine(pending === Format.BlankLine ? "\n\n" : "\n", this.depth);
    else if (this.overflows(pending, text)) this.startLine("\n", this.depth + (pending === Format.Fill ? 0 : 2));
    else this.write(" ");
    this.write(text);
    this.afterLineComment = false;
  }

  /** A trailing comment goes before the pending new line. */
  comment({ type, text, trailing }: Comment): void {
    if (trailing && !this.afterLineComment && this.written.length + this.last.length > 0) {
      this.write(" ");
      this.write(text);
    } else this.token(text);
    this.afterLineComment = type === "LineComment";
    if (this.afterLineComment) this.format(Format.Line);
  }

  text(): string {
    return this.written + this.last;
  }

  private overflows(pending: Format, text: string): boolean {
    if (this.inDirective) return false;
    // Deep indentation leaves no room, and a line for each token would not help.
    const room = pending === Format.LateBreak ? LATE_BREAK_COLUMN : BREAK_COLUMN;
    return this.column + text.length >= Math.max(room, this.depth * (this.indent as string).length + room / 2);
  }

  private margin(depth: number): string {
    if (depth <= 0 || this.indent === null) return "";
    while (this.margins.length < depth) this.margins.push(this.indent.repeat(this.margins.length + 1));
    return this.margins[depth - 1];
  }

  private startLine(lineEnd: string, depth: number): void {
    this.write(lineEnd);
    this.column = 0;
    if (!this.inDirective) this.write(this.margin(depth));
  }

  private write(text: string): void {
    this.written += this.last;
    this.last = text;
    this.column += text.length;
  }
}
