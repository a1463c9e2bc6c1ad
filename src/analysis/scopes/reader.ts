// Reads a tree in source order. Expressions and statements go on a stack of our own, so that no chain is too long;
// declarations, which nest only as deep as their brackets, call `read` for their parts.

import type { Field, FieldReader } from "../../ast/fields.ts";
import { isList, Pending, type Plans } from "../../ast/fields.ts";
import type { CompoundStatement, IfBranch, IfGroup, InnerDirective, Node, NodeOf, NodeType } from "../../ast/nodes.ts";
import { Binder } from "./binder.ts";
import type { Branch } from "./conditions.ts";
import type { Site } from "./mentions.ts";

/** What to do at a node, in place of reading its children. It may leave parts of the node in `reader.pending`. */
export type ReadingRule<T = Node> = (reader: TreeReader, node: T, fields: FieldReader) => void;

export type ReadingRules = { [Type in NodeType]?: ReadingRule<NodeOf<Type>> };

export type ReadingPlans = Plans<{ rule: ReadingRule | undefined; fields: FieldReader | null }>;

export const enum Mark {
  CloseScope,
  /** The node beneath it on the stack has been read, and may name members. */
  UsesMembers,
}

export class TreeReader {
  readonly binder: Binder;
  readonly pending = new Pending<Mark | (() => void)>();
  /** The nodes that may name members, and the typedefs, each after all that it holds. */
  readonly memberUses: (Node | Site)[] = [];
  /** Whether a function's body is of any interest. */
  readonly readsBody: (body: CompoundStatement) => boolean;
  private readonly plans: ReadingPlans;
  /** The directives inside constructs, last first. */
  private readonly unread: InnerDirective[];

  constructor(root: Node, plans: ReadingPlans, readsBody: TreeReader["readsBody"]) {
    this.binder = new Binder(root);
    this.readsBody = readsBody;
    this.plans = plans;
    const directives = root.type === "TranslationUnit" ? root.directives : [];
    for (const { type, start } of directives) {
      if (type === "ConditionalDirective" || type === "IncludeDirective") this.binder.table.cuts.push(start);
    }
    this.unread = directives.toReversed();
  }

  read(parts: Field): void {
    if (!parts) return;
    const { pending, plans, unread } = this;
    const { stack } = pending;
    const base = stack.length;
    this.later(parts);
    while (stack.length > base) {
      const next = stack.pop() as (typeof stack)[number];
      if (typeof next === "number") {
        if (next === Mark.CloseScope) this.binder.close();
        else this.memberUses.push(stack.pop() as Node);
        continue;
      }
      if (typeof next === "function") {
        next();
        continue;
      }
      if (unread.length > 0) this.readDirectives(next.start);
      const { rule, fields } = plans.of(next);
      if (rule !== undefined) rule(this, next, fields as FieldReader);
      else if (fields !== null) pending.pushChildren(next, fields);
    }
  }

  /** Has them read when the rule returns, before what it has left pending so far. */
  later(parts: Field): void {
    const { stack } = this.pending;
    if (isList(parts)) for (let index = parts.length - 1; index >= 0; index--) stack.push(parts[index]);
    else if (parts) stack.push(parts);
  }

  /** Takes in the directives inside constructs, as the reading passes them. */
  readDirectives(offset: number): void {
    const { binder, unread } = this;
    while (unread.length > 0 && unread[unread.length - 1].start < offset) {
      const directive = unread.pop() as InnerDirective;
      binder.isInsideConstruct = binder.table.isCut({ start: 0, end: directive.start });
      if (directive.type === "DefineDirective") binder.define(directive);
      else if (directive.type === "UndefDirective") binder.undefine(directive);
      else if (directive.type === "ConditionalDirective") this.readCondition(directive.condition);
      binder.isInsideConstruct = false;
    }
  }

  /** In the condition of an `#if`, every name is a macro's. */
  readCondition(condition: Node | null): void {
    const pending = new Pending();
    for (let node = condition ?? undefined; node; node = pending.stack.pop()) {
      if (node.type === "Identifier" || node.type === "DefinedExpression" || node.type === "MacroExpression") {
        this.binder.referToMacro(node);
      }
      const { fields } = this.plans.of(node);
      if (fields !== null) pending.pushChildren(node, fields);
    }
  }

  /** Calls `read` in each branch in turn, when all that it left pending in the one before has been read. */
  laterBranches<Item>(
    group: IfGroup<Item>,
    read: (body: Item[]) => void,
    index = 0,
    before: Branch | null = null,
  ): void {
    if (before) this.binder.leaveBranch(before);
    const branch = group.branches[index];
    if (!branch) return;
    const entered = this.binder.enterBranch(group as IfGroup, branch as IfBranch, before);
    this.readCondition(branch.condition);
    this.pending.stack.push(
      () => this.laterBranches(group, read, index + 1, entered),
      () => read(branch.body),
    );
  }

  /** Goes through one reading of what may have two. */
  ambiguously(read: () => void): void {
    this.binder.ambiguities++;
    read();
    this.binder.ambiguities--;
  }
}
