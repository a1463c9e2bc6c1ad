// The scope analysis runs on an explicit stack of steps, so that no length of chain can overflow it.
import type { IfBranch, IfGroup, Node } from "../../ast/nodes.ts";
import { walk } from "../../ast/walk.ts";
import type { Binder } from "./binder.ts";
import type { Scope } from "./model.ts";

/** A node to read, steps to take in order, or an action, which may return further steps. */
// biome-ignore lint/suspicious/noConfusingVoidType: most actions return nothing
export type Step = Node | null | undefined | readonly Step[] | (() => Step | void);

export function scoped(binder: Binder, kind: Scope["kind"], node: Node, inside: Step): Step {
  return [() => binder.open(kind, node), inside, () => binder.close()];
}

/** Steps through one reading of what may have two. */
export function ambiguous(binder: Binder, reading: Step): Step {
  binder.ambiguities++;
  return [reading, () => void binder.ambiguities--];
}

export function branchSteps<Item>(binder: Binder, group: IfGroup<Item>, read: (body: Item[]) => Step): Step {
  const outer = binder.condition;
  const enter = (branch: IfBranch<Item>) => {
    binder.condition = { group: group as IfGroup, branch: branch as IfBranch, outer };
    referToMacros(binder, branch.condition);
    return read(branch.body);
  };
  const leave = () => {
    binder.condition = outer;
  };
  return [group.branches.map((branch) => () => enter(branch)), leave];
}

/** In the condition of an `#if`, every name is a macro's. */
export function referToMacros(binder: Binder, condition: Node | null): void {
  const refer = (node: Node & { name: string }) => binder.referToMacro(node);
  if (condition) walk(condition, { Identifier: refer, DefinedExpression: refer, MacroExpression: refer });
}
