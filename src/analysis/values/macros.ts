// The definition that a macro has at a use, and its body as an expression.

import type { DefineDirective, Expression, Identifier, MacroString, TypedefName } from "../../ast/nodes.ts";
import { walk } from "../../ast/walk.ts";
import { parseExpression } from "../../parser/index.ts";
import { implies, isDefault } from "../scopes/conditions.ts";
import type { Mention } from "../scopes/mentions.ts";
import { Agreement, inView } from "../scopes/mentions.ts";
import type { ScopeTable } from "../scopes/table.ts";

/** Most bodies are this, and need no parser. */
const INTEGER = /^(?:0[xX][\da-fA-F]+|[1-9]\d*|0[0-7]*)[uU]?(?:ll|LL|[lL])?$/;

export class Macros {
  readonly #table: ScopeTable;
  readonly #bodies = new Map<DefineDirective, Expression | null>();
  readonly #spellings = new Agreement(({ node }) => {
    const { parameters, body } = node as DefineDirective;
    return JSON.stringify([parameters, body?.text]);
  });

  constructor(table: ScopeTable) {
    this.#table = table;
  }

  /** Null where the configuration decides between definitions that differ. */
  definitionAt(mention: Mention): DefineDirective | null {
    const sites = inView(mention);
    const lastSure = sites.findLastIndex(({ condition }) => implies(mention.condition, condition));
    // A body is read where the macro is used, so to a body any of the definitions may be the latest.
    const first = this.#spellings.first(mention.seen === Infinity ? sites : sites.slice(Math.max(lastSure, 0)));
    return first && !isDefault(mention.binding.name, mention.condition, first.condition)
      ? (first.node as DefineDirective)
      : null;
  }

  /** Null where the body is no expression. Casts stay ambiguous, to be settled by what the tree declares. */
  bodyOf(define: DefineDirective): Expression | null {
    if (!define.body) return null;
    const { text, start, end } = define.body;
    if (INTEGER.test(text)) return { type: "IntegerConstant", start, end, raw: text };
    if (!this.#bodies.has(define)) this.#bodies.set(define, this.#read(define, text));
    return this.#bodies.get(define) ?? null;
  }

  #read(define: DefineDirective, text: string): Expression | null {
    const { ast, errors } = parseExpression(text, { ambiguity: "keep" });
    if (errors.length > 0) return null;
    const bind = (node: Identifier | TypedefName | MacroString) =>
      this.#table.bodyMentions.set(node, this.#table.mentionInBody(define, node.name));
    walk(ast, { Identifier: bind, TypedefName: bind, MacroString: bind });
    return ast;
  }
}
