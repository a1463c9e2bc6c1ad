// Which declarations can be in effect at a place, given the `#if` branches that both stand in.
import type { IfGroup } from "../../ast/nodes.ts";

/** A branch and those around it. Branches are numbered in the order in which they are read. */
export interface Branch {
  group: IfGroup;
  outer: Condition;
  number: number;
  /** The number of the last branch inside it. */
  last: number;
  /** The number of its group's first branch. */
  groupStart: number;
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
    if (own.group === apart.group) return own.number < apart.number ? own.last + 1 : apart.groupStart;
  }
  return from;
}

const testedNames = /* @__PURE__ */ new WeakMap<IfGroup, Set<string>>();

/** Whether a use lies outside a group such as `#ifndef SIZE`, whose `#define SIZE 8` is then only a default. */
export function isDefault(name: string, use: Condition, declaration: Condition): boolean {
  for (let link = declaration; link && !implies(use, link); link = link.outer) {
    const names = testedNames.get(link.group) ?? namesTestedBy(link.group);
    testedNames.set(link.group, names);
    if (names.has(name)) return true;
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
