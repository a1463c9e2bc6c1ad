// C text from a tree. Start reading at parts.ts; each area of the grammar then has a table of layouts.

import { checkNode, isList } from "../ast/fields.ts";
import type { Comment, InnerDirective, Node } from "../ast/nodes.ts";
import { copied, joinLines } from "../ast/strings.ts";
import { BOOLEAN, checkOptions, type OptionRule, STRING } from "../parser/options.ts";
import { between, type Context, words } from "./parts.ts";
import { unsettledOperators } from "./precedence.ts";
import { Printer } from "./printer.ts";

export interface PrintOptions {
  /** Brackets every operator expression, to show how it is grouped. */
  parenthesize?: boolean;
  /** The parse's comments. Those that stand between items are kept. */
  comments?: readonly Comment[];
  /** The parse's source, for the blank lines between items and the text of skipped bodies. */
  source?: string;
  /** One level of indentation; two spaces by default. */
  indent?: string;
}

const RULES: Readonly<Record<keyof PrintOptions, OptionRule>> = {
  parenthesize: BOOLEAN,
  comments: [
    "the comments of a parse",
    (value) => Array.isArray(value) && value.every((comment) => /^(Line|Block)Comment$/.test(comment?.type)),
  ],
  source: STRING,
  indent: ["one or more spaces or tabs", (value) => typeof value === "string" && /^[ \t]+$/.test(value)],
};

/** The text of a directive, and of a branch that was not read, brings the comments inside it. */
function outside(directives: readonly InnerDirective[], comments: readonly Comment[]): readonly Comment[] {
  const inside = new Set(directives.flatMap(({ start, end }) => between(comments, start, end)));
  return comments.filter((comment) => !inside.has(comment));
}

/** Readable C from any node, with the parentheses, braces and spaces that keep its meaning. */
export function print(node: Node, options: PrintOptions = {}): string {
  checkNode(node);
  checkOptions(options, RULES);
  const { parenthesize, comments = [], source, indent = "  " } = options;
  const isFile = node.type === "TranslationUnit";
  const directives = (isFile && node.directives) || [];
  const context = {
    source,
    comments: outside(directives, comments),
    unbracketed: parenthesize ? unsettledOperators(node) : null,
    atFileScope: true,
  };
  const text = new Printer(context, indent, directives).print(node);
  return isFile && text !== "" ? `${text}\n` : text;
}

/** A node, or several with spaces between, on one line. The text keeps no other string alive. */
export function printLine(nodes: Node | readonly Node[]): string {
  const context: Context = { source: undefined, comments: [], unbracketed: null, atFileScope: true };
  const text = new Printer(context, null, []).print(isList(nodes) ? words(nodes) : nodes);
  return copied(joinLines(text, false));
}
