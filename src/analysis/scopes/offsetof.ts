import type { Identifier, Node } from "../../ast/nodes.ts";

/** In the unexpanded `offsetof(struct s, in.v[n])`, `in` is a member, though it stands where a variable would. */
export function offsetofParts(node: Node): { record: Node; path: (Identifier | null)[]; others: Node[] } | null {
  if (node.type !== "CallExpression" && node.type !== "MacroExpression") return null;
  const callee = node.type === "CallExpression" ? node.callee : node;
  if (!("name" in callee) || callee.name !== "offsetof" || node.arguments.length !== 2) return null;
  const path: (Identifier | null)[] = [];
  const indices: Node[] = [];
  let [record, part]: Node[] = node.arguments;
  for (; part.type === "SubscriptExpression" || part.type === "MemberExpression"; part = part.object) {
    if (part.type === "SubscriptExpression") indices.push(part.index);
    path.push(part.type === "MemberExpression" && part.property.type === "Identifier" ? part.property : null);
  }
  if (part.type !== "Identifier") return null;
  return { record, path: [part, ...path.reverse()], others: [record, ...indices.reverse()] };
}
