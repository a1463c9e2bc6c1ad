import { checkNode } from "../../ast/fields.ts";
import type { Node } from "../../ast/nodes.ts";
import { BOOLEAN, checkOptions } from "../../parser/options.ts";
import { analyzeScopes } from "../scopes/analyze.ts";
import type { Scopes } from "../scopes/model.ts";
import { tableOf } from "../scopes/table.ts";
import { TARGET_RULES, type Target, valuesOf } from "../values/values.ts";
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
  const isOwnType = node.type === "InitDeclarator" || node.type === "MemberDeclarator";
  if (isOwnType && !table.specifiersOf(node)) {
    throw new TypeError(`the type of this ${node.type} needs the scopes of the tree that holds it`);
  }
  const type = types.declared(node) ?? types.ofName(node.type === "MemberExpression" ? node.property : node);
  return type && options.followTypedefs ? types.expanded(type) : type;
}
