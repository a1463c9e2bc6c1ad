// Which declarations can be in effect at a place, given the `#if` branches that both stand in.
import type { ConditionalDirective, IfGroup } from "../../ast/nodes.ts";
import { isAlwaysFalse } from "../../parser/directives/conditions.ts";
import { printLine } from "../../print/index.ts";

export interface BranchGroup {
  node: IfGroup;
  /** The number of its first branch. */
  start: number;
  /** The names in its conditions, once they have been asked for. */
  tested: Set<string> | null;
}

/** A branch and those around it. Branches are numbered in the order in which they are read. */
export interface Branch {
  group: BranchGroup;
  outer: Condition;
  number: number;
  /** The number of the last branch inside it. */
  last: number;
  /** Whether it is an `#if 0`. */
  isDead: boolean;
  /** The number of the outermost `#if 0` that is it or holds it, or Infinity. */
  deadFrom: number;
}

/** Null outside every group. */
export type Condition = Branch | null;

/** Whether whatever is compiled under `inner` is also under `outer`. */
export function implies(inner: Condition, outer: Condition): boolean {
  return outer === null || (inner !== null && inner.number >= outer.number && inner.number <= outer.last);
}

/**
 * Where a use can never see a declaration, as it is in another branch of the same group or under `#if 0`: the number of
 * a branch from which on up to that declaration the use sees none. Otherwise 0.
 */
export function hiddenFrom(use: Condition, declaration: Condition): number {
  let from = 0;
  let apart: Condition = null;
  for (let link = declaration; link && !implies(use, link); link = link.outer) {
    if (link.isDead) from = link.number;
    apart = link;
  }
  if (!apart) return 0;
  for (let own = use; own && own !== apart.outer; own = own.outer) {
    if (own.group === apart.group) return own.number < apart.number ? own.last + 1 : apart.group.start;
  }
  return from;
}

/** Whether a use lies outside a group such as `#ifndef SIZE`, whose `#define SIZE 8` is then only a default. */
export function isDefault(name: string, use: Condition, declaration: Condition): boolean {
  for (let link = declaration; link && !implies(use, link); link = link.outer) {
    link.group.tested ??= namesTestedBy(link.group.node);
    if (link.group.tested.has(name)) return true;
  }
  return false;
}

function namesTestedBy({ branches }: IfGroup): Set<string> {
  const names = new Set<string>();
  const pending = branches.map(({ condition }) => condition);
  while (pending.length > 0) {
    const node = pending.pop();
    if (!node) continue;
    if ("name" in node) names.add(node.name);
    if (node.type === "UnaryExpression") pending.push(node.argument);
    else if (node.type === "ParenthesizedExpression") pending.push(node.expression);
    else if (node.type === "BinaryExpression") pending.push(node.left, node.right);
  }
  return names;
}

/** The line that opens a branch. */
export type Line = Pick<ConditionalDirective, "keyword" | "condition">;

/** As it would stand after `#if`: "0" for any that is never true, and null for an `#else`. */
export function branchCondition({ keyword, condition }: Line): string | null {
  if (!condition) return null;
  if (isAlwaysFalse(condition)) return "0";
  const text = printLine(condition);
  return keyword.endsWith("def") ? `${keyword.endsWith("ndef") ? "!" : ""}defined(${text})` : text;
}
