// Which declarations can be in effect at a place, given the `#if` branches that both stand in.
import type { IfBranch, IfGroup } from "../../ast/nodes.ts";

/** A branch and those around it; null outside every group. */
export type Condition = { group: IfGroup; branch: IfBranch; outer: Condition } | null;

/** Whether whatever is compiled under `inner` is also under `outer`. */
export function implies(inner: Condition, outer: Condition): boolean {
  for (let link = inner; link !== outer; link = link.outer) if (!link) return false;
  return true;
}

/** Whether a use can never see a declaration: it is in another branch of the same group, or under `#if 0`. */
export function excludes(use: Condition, declaration: Condition): boolean {
  for (let link = declaration; link && !implies(use, link); link = link.outer) {
    const { condition } = link.branch;
    if (condition?.type === "IntegerConstant" && condition.raw === "0") return true;
    for (let own = use; own; own = own.outer) if (own.group === link.group) return true;
  }
  return false;
}

/** Whether a use lies outside a group such as `#ifndef SIZE`, whose `#define SIZE 8` is then only a default. */
export function isDefault(name: string, use: Condition, declaration: Condition): boolean {
  for (let link = declaration; link && !implies(use, link); link = link.outer) {
    if (link.group.branches.some((branch) => tests(branch.condition, name))) return true;
  }
  return false;
}

function tests(condition: IfBranch["condition"], name: string): boolean {
  const pending = [condition];
  while (pending.length > 0) {
    const node = pending.pop();
    if (!node) continue;
    if ("name" in node && node.name === name) return true;
    if (node.type === "UnaryExpression") pending.push(node.argument);
    else if (node.type === "ParenthesizedExpression") pending.push(node.expression);
    else if (node.type === "BinaryExpression") pending.push(node.left, node.right);
  }
  return false;
}
