// Makes C of a pattern's text. Each metavariable becomes a plain name of its own, so that its spelling suggests
// nothing to the parser, and gets a `;` where it stands for statements or members.
import { countWhile, LineIndex } from "../../ast/lines.ts";
import type { Span } from "../../ast/nodes.ts";
import { type SourceToken, tokenize } from "../../parser/tokenize.ts";

/** Matching uses the stack for each of a pattern's nodes. */
const MAX_TOKENS = 1000;

const METAVARIABLE = /^(?:\$\$\$([A-Z_][A-Z_\d]*)?|\$([A-Z_][A-Z_\d]*))$/;
const CONTROL = /^(?:if|while|for|switch)$/;
const AFTER_STATEMENT = /^(?:\}|else|if|switch|while|do|for|goto|continue|break|return|case|default|#|\$\$\$.*)$/;

export type Subject = "pattern" | "replacement" | "type";

/** One use of a metavariable, with its place in the pattern's text. */
export interface Hole extends Span {
  /** Null for one that captures nothing: `$_`, `$_ANY`, `$$$`. */
  name: string | null;
  isList: boolean;
  /** It stands for whole statements or members, with their `;`. */
  isItem: boolean;
  /** It is the path of `#include <$H>`. */
  isPath: boolean;
}

/** The names of those that capture, without their `$`. */
export function metavariablesIn(text: string): string[] {
  return [...new Set(text.match(/(?<=\$)[A-Z][A-Z_\d]*/g))];
}

/** A SyntaxError that shows the place, and has it as `start`, `end`, `line` and `column`. */
export function patternError(subject: Subject, text: string, { start, end }: Span, message: string): SyntaxError {
  const place = new LineIndex(text).position(start);
  const line = text.split(/\r\n?|\n/)[place.line - 1].replaceAll("\t", " ");
  const marks = "^".padEnd(Math.min(end - start, line.length - place.column + 1), "~");
  const error = new SyntaxError(`bad ${subject}: ${message}\n  ${line}\n  ${" ".repeat(place.column - 1)}${marks}`);
  return Object.assign(error, { start, end, ...place });
}

export class Sketch {
  readonly subject: Subject;
  readonly text: string;
  readonly tokens: SourceToken[];
  /** By the name that stands for it in `code`. */
  readonly holes: Map<string, Hole> = new Map();
  code = "";
  /** Pairs of an offset in `code` and the same place in `text`. */
  private readonly marks: [number, number][] = [[0, 0]];
  private copied = 0;

  /** With `isInitializer`, the outermost braces hold elements and not statements. */
  constructor(subject: Subject, text: string, isInitializer = false) {
    this.subject = subject;
    this.text = text;
    this.tokens = tokenize(text);
    if (this.tokens.length > MAX_TOKENS) throw this.error(this.tokens[MAX_TOKENS], `it has over ${MAX_TOKENS} tokens`);
    const brackets = new Brackets(this.tokens, isInitializer);
    let startsItem = true;
    let directiveStart = -1;
    let directiveEnd = -1;
    for (const [index, token] of this.tokens.entries()) {
      if (token.type === "Directive" && token.text === "#") {
        directiveStart = index;
        directiveEnd = endOfDirective(text, token.start);
      }
      const inDirective = token.start < directiveEnd;
      const hole = this.holeOf(token, index);
      if (hole) {
        const isInBlock = !inDirective || brackets.openedAt() > directiveStart;
        hole.isItem = isInBlock && startsItem && brackets.holdsItems() && this.endsItem(hole, index);
        this.add(hole, index);
      }
      const endsDirective = inDirective && !(this.tokens[index + 1]?.start < directiveEnd);
      startsItem = brackets.take(index) || endsDirective || !!hole?.isItem;
    }
    this.copyUpTo(this.tokens.at(-1)?.end ?? 0);
  }

  error(span: Span, message: string): SyntaxError {
    const spelled = message.replace(/\$m\d+/g, (name) => {
      const hole = this.holes.get(name);
      return hole ? this.text.slice(hole.start, hole.end) : name;
    });
    return patternError(this.subject, this.text, span, spelled);
  }

  /** The place in `text` of a span of `code`. */
  placeOf({ start, end }: Span): Span {
    const offsetOf = (offset: number): number => {
      const inside = Math.max(0, Math.min(offset, this.code.length));
      const index = countWhile(this.marks.length, (mark) => this.marks[mark][0] <= inside) - 1;
      const [inCode, inText] = this.marks[index];
      return Math.min(inText + inside - inCode, this.marks[index + 1]?.[1] ?? this.text.length);
    };
    return { start: offsetOf(start), end: offsetOf(end) };
  }

  private holeOf(token: SourceToken, index: number): Hole | null {
    const isPath = this.tokens[index - 1]?.type === "Directive" && /^[<"]\$\w+[>"]$/.test(token.text);
    const margin = Number(isPath);
    const word = token.text.slice(margin, token.text.length - margin);
    if (!word.startsWith("$")) return null;
    const [whole, list, single] = METAVARIABLE.exec(word) ?? [];
    if (!whole) throw this.error(token, `'${word}' is no metavariable: write $NAME or $$$NAME, in upper case`);
    const name = single ?? list ?? "_";
    return {
      start: token.start + margin,
      end: token.end - margin,
      name: name.startsWith("_") ? null : name,
      isList: single === undefined,
      isItem: false,
      isPath,
    };
  }

  /** For a metavariable that starts an item: whether it is all of it. The `$T` of `$T x;` is not. */
  private endsItem({ isList }: Hole, index: number): boolean {
    const next = this.tokens[index + 1];
    if (next === undefined) return index > 0;
    if (isList) return !/^[;,]$/.test(next.text);
    // `if ($C) $S done();`, where no declaration can stand.
    const isSubstatement = /^(?:\)|else|do)$/.test(this.tokens[index - 1]?.text ?? "");
    return AFTER_STATEMENT.test(next.text) || (isSubstatement && /^[\w$]/.test(next.text));
  }

  private add(hole: Hole, index: number): void {
    const around = [-2, -1, 1].map((distance) => this.tokens[index + distance]?.text).join("");
    // `for ($$$)` stands for all three clauses.
    const count = around === "for()" && hole.isList && hole.name === null ? 3 : 1;
    const names = Array.from({ length: count }, (_, clause) => `$m${this.holes.size + clause}`);
    for (const name of names) this.holes.set(name, hole);
    this.copyUpTo(hole.start);
    this.code += names.join(";") + (hole.isItem ? ";" : "");
    this.copied = hole.end;
    this.marks.push([this.code.length, hole.end]);
  }

  private copyUpTo(offset: number): void {
    this.code += this.text.slice(this.copied, offset);
    this.copied = offset;
  }
}

function endOfDirective(text: string, start: number): number {
  const length = text.slice(start).search(/(?<!\\\r?)[\r\n]/);
  return length < 0 ? text.length : start + length;
}

/** Follows the brackets, to tell where a statement or a member may start. */
class Brackets {
  private readonly tokens: readonly SourceToken[];
  private readonly open: { index: number; holdsItems: boolean }[];
  /** The index of the bracket that the last closer closed. */
  private closed = 0;
  private questions = 0;

  constructor(tokens: readonly SourceToken[], isInitializer: boolean) {
    this.tokens = tokens;
    this.open = [{ index: -1, holdsItems: !isInitializer }];
  }

  holdsItems(): boolean {
    return this.open[this.open.length - 1].holdsItems;
  }

  /** The index of the innermost bracket that is open. */
  openedAt(): number {
    return this.open[this.open.length - 1].index;
  }

  /** Returns whether an item may start after the token. */
  take(index: number): boolean {
    const { text } = this.tokens[index];
    if (/^[([{]$/.test(text)) this.open.push({ index, holdsItems: text === "{" && !this.opensList(index) });
    else if (/^[)\]}]$/.test(text) && this.open.length > 1) this.closed = this.open.pop()?.index ?? 0;
    else if (text === "?") this.questions++;
    else if (text === ":" && this.questions > 0) return --this.questions < 0;
    return /^(?:[{};:]|else|do)$/.test(text) || (text === ")" && this.closesHead());
  }

  /** `if (a)` or `for_each(p, list)`, and not a cast. */
  private closesHead(): boolean {
    const before = this.tokens[this.closed - 1];
    return before?.type === "Identifier" || CONTROL.test(before?.text ?? "");
  }

  /** Whether a `{` starts initializers or enumerators. */
  private opensList(index: number): boolean {
    const [second, first] = [this.tokens[index - 2]?.text, this.tokens[index - 1]?.text];
    if (first === "=" || first === "enum" || second === "enum") return true;
    if (first === ")") return !this.closesHead() && this.tokens[this.closed - 1]?.text !== ")";
    return first !== "(" && !this.holdsItems();
  }
}
