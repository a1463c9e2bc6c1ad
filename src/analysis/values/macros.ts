// The definition that a macro has at a use, and its body as an expression.
import type { DefineDirective, Expression, Identifier, TypedefName } from "../../ast/nodes.ts";
import { walk } from "../../ast/walk.ts";
import { parseExpression } from "../../parser/index.ts";
import { implies, isDefault } from "../scopes/conditions.ts";
import type { Binding } from "../scopes/model.ts";
import type { Mention, ScopeTable } from "../scopes/table.ts";

const bodies = /* @__PURE__ */ new WeakMap<ScopeTable, Map<DefineDirective, Expression | null>>();

/** Null where the configuration decides between definitions that differ. */
export function definitionAt(table: ScopeTable, mention: Mention): DefineDirective | null {
  const inView = table.declarationsAt(mention).map(({ node }) => node as DefineDirective);
  const lastSure = inView.findLastIndex((node) => implies(mention.condition, table.conditionOf(node)));
  // A body is read where the macro is used, so to a body any of the definitions may be the latest.
  const [first, ...others] = mention.seen === Infinity ? inView : inView.slice(Math.max(lastSure, 0));
  if (!first || isDefault(first.name, mention.condition, table.conditionOf(first))) return null;
  const spelling = ({ parameters, body }: DefineDirective) => JSON.stringify([parameters, body?.text]);
  return others.every((other) => spelling(other) === spelling(first)) ? first : null;
}

/** Null where the body is no expression. Casts stay ambiguous, to be settled by what the tree declares. */
export function bodyOf(table: ScopeTable, define: DefineDirective): Expression | null {
  const parsed = bodies.get(table) ?? new Map<DefineDirective, Expression | null>();
  bodies.set(table, parsed);
  if (!parsed.has(define)) parsed.set(define, readBody(table, define));
  return parsed.get(define) ?? null;
}

function readBody(table: ScopeTable, define: DefineDirective): Expression | null {
  if (!define.body) return null;
  const { ast, errors } = parseExpression(define.body.text, { ambiguity: "keep" });
  if (errors.length > 0) return null;
  const bind = (node: Pick<Identifier | TypedefName, "name">) =>
    table.mentions.set(node as Identifier, mentionInBody(table, define, node.name));
  walk(ast, { Identifier: bind, TypedefName: bind, MacroString: bind });
  return ast;
}

/** A name in a body has a meaning only if the whole tree gives it just one, since the body may be used anywhere. */
function mentionInBody(table: ScopeTable, define: DefineDirective, name: string): Mention {
  const expands = ({ declarations }: Binding) =>
    name !== define.name && declarations.some(({ node }) => (node as DefineDirective).body?.text !== name);
  const meanings = table
    .named(name)
    .filter((binding) => binding.namespace === "ordinary" || (binding.namespace === "macro" && expands(binding)));
  const binding: Binding = meanings[0] ?? {
    name,
    kind: "undeclared",
    namespace: "ordinary",
    linkage: null,
    scope: table.file,
    declarations: [],
    references: [],
  };
  const contested = meanings.length > 1 || (define.parameters?.includes(name) ?? false);
  return { binding, condition: table.conditionOf(define), seen: Infinity, contested };
}
