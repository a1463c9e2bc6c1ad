// Turns tokens and white space into text.
import type { Comment } from "../ast/nodes.ts";
import { Format } from "./parts.ts";

/** The columns from which each kind of break starts a new line. */
const BREAK_COLUMN = 80;
const LATE_BREAK_COLUMN = 100;

/** The last character of a punctuator and the first of the next, where the two would be read as one token. */
const FUSED_PAIRS = "++ -- -> && || << >> == += -= *= /= %= &= |= ^= <= >= != /* // <: <% %: %> :> ## ..";

function isWordCharacter(code: number): boolean {
  const lower = code | 0x20;
  return (lower >= 0x61 && lower <= 0x7a) || isDigit(code) || code === 0x5f || code === 0x24 || code > 0x7f;
}

function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}

function wouldFuse(left: string, right: string): boolean {
  const last = left[left.length - 1];
  const first = right[0];
  if (!isWordCharacter(last.charCodeAt(0))) return last !== " " && FUSED_PAIRS.includes(last + first);
  if (isWordCharacter(first.charCodeAt(0)) || first === '"' || first === "'") return true;
  // A number takes a dot and an exponent's sign: `1 .x`, `0xe ->x`.
  return (first === "." || first === "+" || first === "-") && /^\.?\d/.test(left);
}

export class Writer {
  depth = 0;
  readonly #indent: string;
  readonly #chunks: string[] = [];
  #pending: Format = Format.None;
  #column = 0;
  #inDirective = false;
  #afterLineComment = false;

  constructor(indent: string) {
    this.#indent = indent;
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
        this.#inDirective = format === Format.DirectiveStart;
        this.format(Format.Line);
        break;
      case Format.DropSemicolon:
        if (this.#chunks.at(-1) === ";") this.#chunks.pop();
        break;
      default:
        if (format > this.#pending) this.#pending = format;
    }
  }

  token(text: string): void {
    if (text === "") return;
    const previous = this.#chunks.at(-1);
    const pending = this.#pending;
    this.#pending = Format.None;
    if (!previous) this.#write(this.#indent.repeat(Math.max(this.depth, 0)));
    else if (pending >= Format.Line) this.#startLine(pending === Format.BlankLine ? "\n\n" : "\n", this.depth);
    else if (this.#overflows(pending, text)) this.#startLine("\n", this.depth + (pending === Format.Fill ? 0 : 2));
    else if (pending !== Format.None || wouldFuse(previous, text)) this.#write(" ");
    this.#write(text);
    this.#afterLineComment = false;
  }

  /** A trailing comment goes before the pending new line. */
  comment({ type, text, trailing }: Comment): void {
    if (trailing && !this.#afterLineComment && this.#chunks.length > 0) {
      this.#write(" ");
      this.#write(text);
    } else this.token(text);
    this.#afterLineComment = type === "LineComment";
    if (this.#afterLineComment) this.format(Format.Line);
  }

  text(): string {
    return this.#chunks.join("");
  }

  #overflows(pending: Format, text: string): boolean {
    if (pending < Format.LateBreak || this.#inDirective) return false;
    // Deep indentation leaves no room, and a line for each token would not help.
    const room = pending === Format.LateBreak ? LATE_BREAK_COLUMN : BREAK_COLUMN;
    return this.#column + text.length >= Math.max(room, this.depth * this.#indent.length + room / 2);
  }

  #startLine(lineEnd: string, depth: number): void {
    this.#chunks.push(lineEnd);
    this.#column = 0;
    if (!this.#inDirective) this.#write(this.#indent.repeat(Math.max(depth, 0)));
  }

  #write(text: string): void {
    if (text !== "") this.#chunks.push(text);
    this.#column += text.length;
  }
}
