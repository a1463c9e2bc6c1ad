// Whether a type that is defined under an `#if` is that type at a use outside it. After `#ifdef _WIN32`,
// `typedef int ssize_t;` and `#endif`, the other systems have an ssize_t of their own.
import { countWhile } from "../../ast/lines.ts";
import type { IfBranch } from "../../ast/nodes.ts";
import { isAlwaysFalse } from "../../parser/directives/conditions.ts";
import { type Branch, type BranchGroup, branchCondition, type Condition, implies } from "../scopes/conditions.ts";
import type { Mention } from "../scopes/mentions.ts";

/** A declaration, by its offset and the branch that it stands in. */
type Place = readonly [offset: number, condition: Condition];

/** Is one of the declarations in effect wherever the use, at `offset`, is compiled? */
export function isOneInEffect(declarations: readonly Place[], use: Mention, offset: number): boolean {
  const covered = new Map<BranchGroup, Set<IfBranch>>();
  for (const [start, innermost] of declarations) {
    for (let link = innermost; ; link = link.outer) {
      if (!link || implies(use.condition, link)) return true;
      const { branches } = link.group.node;
      const branch = branchAt(link, start);
      const own = covered.get(link.group) ?? new Set();
      covered.set(link.group, own.add(branch));
      const isWhole = !branches.at(-1)?.condition && branches.every((it) => own.has(it) || isAlwaysFalse(it.condition));
      const isTaken = branch === branches[0] && (holdsOnce(branch) || isRepeatedAround(branch, use, offset));
      if (!isWhole && !isTaken) break;
    }
  }
  return false;
}

function branchAt({ group }: Branch, offset: number): IfBranch {
  const { branches } = group.node;
  return branches[Math.max(countWhile(branches.length, (index) => branches[index].start <= offset) - 1, 0)];
}

/** `#if 1`, or a guard: a header that has defined the macro before has made the same declaration. */
function holdsOnce(branch: IfBranch): boolean {
  const condition = branchCondition(branch) ?? "";
  const guard = /^!defined[ (](\w+)\)?$/.exec(condition)?.[1];
  const definesGuard = (node: IfBranch["body"][number] | undefined) =>
    node?.type === "DefineDirective" && node.name === guard;
  return condition === "1" || branch.body.slice(0, 3).some(definesGuard) || definesGuard(branch.body.at(-1));
}

/** The use stands in another group with the same condition. */
function isRepeatedAround(branch: IfBranch, use: Mention, offset: number): boolean {
  const condition = branchCondition(branch);
  // An offset in a macro's body is none in the file.
  for (let link = use.seen === Infinity ? null : use.condition; link; link = link.outer) {
    if (branchCondition(branchAt(link, offset)) === condition) return true;
  }
  return false;
}
