// Finds the comment that documents each declaration, by where it stands.

import { countWhile } from "../ast/lines.ts";
import type { Comment, Node, NodeType } from "../ast/nodes.ts";
import { walk } from "../ast/walk.ts";
import { checkParsed, type Parsed } from "./arguments.ts";
import { type DocComment, docFrom } from "./comment-text.ts";

export type { DocComment };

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
/** A comment that is marked as trailing may stand on the next line. */
const MARKED_TRAILING_GAP = /[ \t]*(?:[,;][ \t]*)?(?:(?:\r\n?|\n)[ \t]*)?/y;
const ITEM_END = /[ \t]*(?:[\r\n,;)}=]|\/[*/]|$)|/y;
const SPACE = /\s?/y;

/** The lines that may stand between a comment and its item. The pragmas left out are about a file or a section. */
const PREAMBLE =
  /[ \t]*(?:#[ \t]*(?:(endif)|(if)|(el)|undef|error|pragma(?![ \t]+(?:once|mark|(?:end)?region)\b))|_Pragma\b|__pragma\b)/y;
/** How much of an item's text is searched for the name that a banner may give. */
const HEAD_LENGTH = 200;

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
  /** The latest group that was asked about, as each of its branches asks. */
  #group: { node: Node; docs: Map<boolean, DocComment | null> } | null = null;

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
    const own = this.#docOf(node);
    if (own || !group) return own;
    if (this.#group?.node !== group) this.#group = { node: group, docs: new Map() };
    const { docs } = this.#group;
    const isFunction = node.type === "FunctionDefinition";
    if (!docs.has(isFunction)) docs.set(isFunction, this.#docAbove(node, this.#above(group.start, isFunction)));
    return docs.get(isFunction) ?? null;
  }

  /** A plain comment above may head a whole run of lines, so one that trails is the better guess. */
  #docOf(node: Node): DocComment | null {
    const isFunction = node.type === "FunctionDefinition";
    const leading = this.#above(node.start, isFunction);
    const marked = leading.length > 0 && MARKED.test(leading[0].text) ? this.#docAbove(node, leading) : null;
    if (marked) return marked;
    const trailing = isFunction ? [] : this.#trailing(node);
    return (trailing.length > 0 ? docFrom(trailing, null) : null) ?? this.#docAbove(node, leading);
  }

  #docAbove({ start, end }: Node, leading: readonly Comment[]): DocComment | null {
    return leading.length > 0 ? docFrom(leading, this.#source.slice(start, Math.min(end, start + HEAD_LENGTH))) : null;
  }

  /** The comments above an item, or above the comma that starts its line, or above its pragmas. */
  #above(start: number, isFunction: boolean): Comment[] {
    const source = this.#source;
    let line = this.#skipBlanks(start);
    const hasComma = source[line - 1] === ",";
    if (hasComma) line = this.#skipBlanks(line - 1);
    if (!this.#isLineStart(line)) return this.#leading(start, isFunction);
    let leading = this.#leading(hasComma ? line : start, isFunction);
    // Only whole groups are passed: `#ifdef __ICCARM__`, `#pragma location = ".boot"`, `#endif`.
    for (let depth = 0, top = line; leading.length === 0 && top > 0; ) {
      top = this.#lineStart(top - (source.startsWith("\r\n", top - 2) ? 2 : 1));
      PREAMBLE.lastIndex = top;
      const [text, closes, opens, divides] = PREAMBLE.exec(source) ?? [];
      if (text === undefined || (depth === 0 && (opens || divides))) break;
      depth += closes ? 1 : opens ? -1 : 0;
      if (depth === 0) leading = this.#leading(top, false);
      // A plain comment says why the warning is switched off.
      if (leading.length > 0 && !MARKED.test(leading[0].text) && /warn|diag/.test(source.slice(top, line))) return [];
    }
    return leading;
  }

  #leading(start: number, isFunction: boolean): Comment[] {
    const comments = this.#comments;
    const last = countWhile(comments.length, (index) => comments[index].end <= start) - 1;
    const breaks = last < 0 ? Infinity : this.#breaksBetween(comments[last].end, start);
    if (breaks > 2) return [];
    let first = last;
    while (first > 0 && this.#continues(first)) first--;
    // One that follows code belongs to that code, and so do the lines aligned with it.
    if (MARKED_TRAILING.test(comments[first].text) || (breaks > 0 && !this.#startsLine(comments[first]))) {
      first = this.#endOfTrailing(first);
    }
    if (first > last) return [];
    // GNU's style leaves a blank line under a function's comment. What opens the file is about the file.
    const opensFile = first === 0 && this.#breaksBetween(0, comments[0].start) < Infinity;
    if (breaks === 2 && (opensFile || !(isFunction || MARKED.test(comments[first].text)))) return [];
    return comments.slice(first, last + 1);
  }

  #trailing(node: Node): Comment[] {
    const comments = this.#comments;
    const first = countWhile(comments.length, (index) => comments[index].start < node.end);
    const comment = comments[first];
    if (!comment) return [];
    const isMarked = MARKED_TRAILING.test(comment.text);
    if (this.#matchEnd(isMarked ? MARKED_TRAILING_GAP : TRAILING_GAP, node.end) !== comment.start) return [];
    // In `a, /* this */ b` it leads b.
    const endsItem = this.#matchEnd(ITEM_END, comment.end) > comment.end;
    if (!endsItem && comment.end < this.#source.length && !isMarked) return [];
    return comments.slice(first, this.#endOfTrailing(first));
  }

  /** The index past a trailing comment and those that go on beneath it. */
  #endOfTrailing(first: number): number {
    const comments = this.#comments;
    let end = first + 1;
    if (end === comments.length || !this.#continues(end)) return end;
    // Under one that has a line to itself, the next item's comment is aligned too.
    const column = this.#startsLine(comments[first]) ? -1 : this.#column(comments[first]);
    const goesOn = (comment: Comment) =>
      this.#startsLine(comment) && (MARKED_TRAILING.test(comment.text) || this.#column(comment) === column);
    while (end < comments.length && this.#continues(end) && goesOn(comments[end])) end++;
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
    return this.#isLineStart(this.#skipBlanks(comment.start));
  }

  /** Where the blanks that end at an offset start. */
  #skipBlanks(offset: number): number {
    while (offset > 0 && " \t\f\ufeff".includes(this.#source[offset - 1])) offset--;
    return offset;
  }

  #isLineStart(offset: number): boolean {
    const code = offset > 0 ? this.#source.charCodeAt(offset - 1) : 10;
    return code === 10 || code === 13;
  }

  #lineStart(offset: number): number {
    while (!this.#isLineStart(offset)) offset--;
    return offset;
  }

  /** With tab stops every eight columns. */
  #column(comment: Comment): number {
    let start = this.#lineStart(comment.start);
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
