import { checkNode } from "../../ast/fields.ts";
import type { Node } from "../../ast/nodes.ts";
import { BOOLEAN, checkOptions } from "../../parser/options.ts";
import { analyzeScopes } from "../analyze-scopes.ts";
import { agreed, consensusOf } from "../machine/consensus.ts";
import { TARGET_RULES, type Target } from "../machine/machines.ts";
import type { Semantics } from "../machine/semantics.ts";
import type { Scopes } from "../scopes/model.ts";
import { type ScopeTable, tableOf } from "../scopes/table.ts";
import { valuesOf } from "../values/values.ts";
import { describeType } from "./english.ts";
import type { CType } from "./model.ts";

export interface TypeOptions extends Target {
  /** Replaces each typedef name that the tree declares by its type, at every level. */
  followTypedefs?: boolean;
}

/**
 * The type that a node declares or spells, or the declared type of what a name or a member access stands for.
 * Null where there is none. Without `scopes`, only the node itself is known.
 */
export function typeOf(node: Node, scopes: Scopes = analyzeScopes(node), options: TypeOptions = {}): CType | null {
  checkNode(node);
  checkOptions(options, { followTypedefs: BOOLEAN, ...TARGET_RULES });
  const table = tableOf(scopes);
  const { types } = valuesOf(table, options);
  checkOwnType(table, node);
  const type = types.declared(node) ?? types.ofName(node.type === "MemberExpression" ? node.property : node);
  return type && options.followTypedefs ? types.expanded(type) : type;
}

/** A declarator does not know its specifiers. */
export function checkOwnType(table: ScopeTable, node: Node): void {
  if ((node.type === "InitDeclarator" || node.type === "MemberDeclarator") && !table.specifiersOf(node)) {
    throw new TypeError(
      `the type of this ${node.type} needs the scopes of the tree that holds it, with its ambiguities resolved`,
    );
  }
}

/**
 * The type of an expression, before its context converts it: an array is an array, and `c` in `c + 1` a char.
 * Null where it turns on an unknown name, the configuration or the target.
 */
export function expressionType(
  node: Node,
  scopes: Scopes = analyzeScopes(node),
  options: TypeOptions = {},
): CType | null {
  checkNode(node);
  checkOptions(options, { followTypedefs: BOOLEAN, ...TARGET_RULES });
  const table = tableOf(scopes);
  if (node.type !== "DefineDirective" && table.isCut(node)) return null;
  return agreed(
    consensusOf(table, options).answers(options.followTypedefs ? expandedType : writtenType, node),
    describeType,
  );
}

function writtenType({ expressions }: Semantics, node: Node): CType | null {
  return expressions.of(node);
}

function expandedType({ expressions, types }: Semantics, node: Node): CType | null {
  const type = expressions.of(node);
  return type && types.expanded(type);
}
