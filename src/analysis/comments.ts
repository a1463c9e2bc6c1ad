// Finds the comment that documents each declaration, by where it stands.

import { countWhile } from "../ast/lines.ts";
import type { Comment, Node, NodeType, Span } from "../ast/nodes.ts";
import { copied } from "../ast/strings.ts";
import { walk } from "../ast/walk.ts";
import { checkParsed, type Parsed } from "./arguments.ts";

/** One comment, or several that read as one. */
export interface DocComment extends Span {
  /** Without delimiters, margins of stars, and rules. */
  text: string;
}

/** The nodes that a comment can document. True marks those that fall back on their parent's comment. */
const DOCUMENTED: Partial<Record<NodeType, boolean>> = {
  FunctionDefinition: false,
  Declaration: false,
  MemberDeclaration: false,
  ParameterDeclaration: false,
  MacroDeclaration: false,
  DefineDirective: false,
  Enumerator: false,
  InitDeclarator: true,
  MemberDeclarator: true,
  StructOrUnionSpecifier: true,
  EnumSpecifier: true,
};

/** Doxygen's marks: for what follows, and for what precedes. */
const MARKED = /^(\/\*[*!]|\/\/[/!])(?![*/])/;
const MARKED_TRAILING = /^\/[*/][*/!]</;

const TRAILING_GAP = /[ \t]*(?:[,;][ \t]*)?/y;
const ITEM_END = /[ \t]*(?:[\r\n,;)}=]|\/[*/]|$)|/y;
const SPACE = /\s?/y;

/** The comment of each declaration, declarator, member, parameter, enumerator, tag and `#define` that has one. */
export function docComments(parsed: Parsed): Map<Node, DocComment> {
  checkParsed(parsed);
  if (!parsed.comments) throw new TypeError("the result has no comments: parse with `comments: true`");
  const finder = new CommentFinder(parsed.source, parsed.comments);
  const docs = new Map<Node, DocComment>();
  walk(parsed.ast, {
    enter(node, { parent, ancestors }) {
      const inherits = DOCUMENTED[node.type];
      if (inherits === undefined) return;
      if (node.type === "StructOrUnionSpecifier" && !node.members) return;
      if (node.type === "EnumSpecifier" && !node.enumerators) return;
      const inherited = inherits && parent ? docs.get(parent) : undefined;
      const isOneOfSeveral = parent && "declarators" in parent && parent.declarators.length > 1;
      const group = parent?.type === "IfBranch" && parent.body.length === 1 ? (ancestors.at(-2) ?? parent) : null;
      const doc = inherited ? finder.docOfPart(node, inherited, !!isOneOfSeveral) : finder.docOfItem(node, group);
      if (doc) docs.set(node, doc);
    },
  });
  return docs;
}

export class CommentFinder {
  readonly #source: string;
  readonly #comments: readonly Comment[];

  constructor(source: string, comments: readonly Comment[]) {
    this.#source = source;
    this.#comments = comments;
  }

  /** A declarator or a tag, which falls back on the comment of its declaration. */
  docOfPart(node: Node, inherited: DocComment | null, isOneOfSeveral: boolean): DocComment | null {
    return inherited && !isOneOfSeveral ? inherited : (this.#docOf(node) ?? inherited);
  }

  /** A comment above an `#if` documents the item that a branch of that `group` holds alone. */
  docOfItem(node: Node, group: Node | null): DocComment | null {
    return this.#docOf(node) ?? (group && joined(this.#leading(group.start, node.type === "FunctionDefinition")));
  }

  /** A plain comment above may head a whole run of lines, so one that trails is the better guess. */
  #docOf(node: Node): DocComment | null {
    const isFunction = node.type === "FunctionDefinition";
    const leading = this.#leading(node.start, isFunction);
    const trailing = isFunction || (leading.length > 0 && MARKED.test(leading[0].text)) ? [] : this.#trailing(node);
    return joined(trailing) ?? joined(leading);
  }

  #leading(start: number, isFunction: boolean): Comment[] {
    const comments = this.#comments;
    const last = countWhile(comments.length, (index) => comments[index].end <= start) - 1;
    const breaks = last < 0 ? Infinity : this.#breaksBetween(comments[last].end, start);
    if (breaks > 2) return [];
    let first = last;
    while (first > 0 && this.#continues(first)) first--;
    const { text } = comments[first];
    // One that follows code belongs to that code, and so do the lines aligned with it.
    if (breaks > 0 && !this.#startsLine(comments[first])) first = this.#endOfTrailing(first);
    else if (MARKED_TRAILING.test(text)) return [];
    // GNU's style leaves a blank line under a function's comment. What opens the file is about the file.
    const opensFile = first === 0 && this.#breaksBetween(0, comments[0].start) < Infinity;
    if (breaks === 2 && (opensFile || !(isFunction || MARKED.test(text)))) return [];
    return comments.slice(first, last + 1);
  }

  #trailing(node: Node): Comment[] {
    const comments = this.#comments;
    const first = countWhile(comments.length, (index) => comments[index].start < node.end);
    const comment = comments[first];
    if (!comment) return [];
    if (this.#matchEnd(TRAILING_GAP, node.end) !== comment.start) return [];
    // In `a, /* this */ b` it leads b.
    const endsItem = this.#matchEnd(ITEM_END, comment.end) > comment.end;
    if (!endsItem && comment.end < this.#source.length && !MARKED_TRAILING.test(comment.text)) return [];
    return comments.slice(first, this.#endOfTrailing(first));
  }

  /** The index past a trailing comment and those that go on beneath it. */
  #endOfTrailing(first: number): number {
    let end = first + 1;
    if (end === this.#comments.length || !this.#continues(end)) return end;
    const column = this.#column(this.#comments[first]);
    while (end < this.#comments.length && this.#continues(end) && this.#column(this.#comments[end]) === column) end++;
    return end;
  }

  /** Whether a comment goes on from the one before it: both of one kind, and each a single line. */
  #continues(index: number): boolean {
    const pair = this.#comments.slice(index - 1, index + 1);
    if (pair[0].type !== pair[1].type || this.#breaksBetween(pair[0].end, pair[1].start) !== 1) return false;
    return MARKED.test(pair[0].text) === MARKED.test(pair[1].text) && !pair.some(({ text }) => /[\r\n]/.test(text));
  }

  /** How many lines end between two offsets; Infinity where more than white space lies there. */
  #breaksBetween(start: number, end: number): number {
    const source = this.#source;
    // From the end, where an item after other code shows at once, however long the space after the comment is.
    let breaks = 0;
    for (let at = end - 1; at >= start; at--) {
      const code = source.charCodeAt(at);
      if (code === 10 || (code === 13 && source.charCodeAt(at + 1) !== 10)) breaks++;
      else if (code > 32 && (code < 128 || this.#matchEnd(SPACE, at) === at)) return Infinity;
    }
    return breaks;
  }

  #startsLine(comment: Comment): boolean {
    let offset = comment.start - 1;
    while (offset >= 0 && " \t\f\ufeff".includes(this.#source[offset])) offset--;
    return offset < 0 || "\r\n".includes(this.#source[offset]);
  }

  /** With tab stops every eight columns. */
  #column(comment: Comment): number {
    let start = comment.start;
    while (start > 0 && !"\r\n".includes(this.#source[start - 1])) start--;
    let column = 0;
    for (; start < comment.start; start++) column = this.#source[start] === "\t" ? (column | 7) + 1 : column + 1;
    return column;
  }

  /** The sticky pattern must be able to match nothing. */
  #matchEnd(pattern: RegExp, offset: number): number {
    pattern.lastIndex = offset;
    pattern.test(this.#source);
    return pattern.lastIndex;
  }
}

function joined(comments: readonly Comment[]): DocComment | null {
  if (comments.length === 0) return null;
  const lines = dedented(comments.flatMap(linesOf).map((line) => (/^[-=*/#_]{4,}$/.test(line.trim()) ? "" : line)));
  const text = copied(lines.join("\n").trim());
  return text ? { text, start: comments[0].start, end: comments[comments.length - 1].end } : null;
}

function linesOf({ type, text }: Comment): string[] {
  if (type === "LineComment") return [text.replace(/^\/+!?<?/, "")];
  const inside = text.replace(/\*\/$/, "").replace(/^\/\*+!?<?/, "");
  const [first, ...rest] = inside.replace(/(?<!\*)\*+$/, "").split(/\r\n?|\n/);
  if (rest.length === 0) return [first];
  const hasMargin = rest.every((line) => /^\s*(\*|$)/.test(line));
  return [first.trim(), ...dedented(hasMargin ? rest.map((line) => line.replace(/^\s*\*+/, "")) : rest)];
}

function dedented(lines: readonly string[]): string[] {
  const indent = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return lines.map((line) => line.slice(indent).trimEnd());
}
