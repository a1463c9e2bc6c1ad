// The reader behind `analyzeScopes`: it tells a Binder of scopes, names and directives as it comes to them.

import { type ReadingPlans, type ScopeKind, ScopeReader } from "../../ambiguity/scope-reader.ts";
import { Pending } from "../../ast/fields.ts";
import type {
  DefineDirective,
  EnumSpecifier,
  Identifier,
  IfBranch,
  IfGroup,
  InnerDirective,
  MacroUse,
  Node,
} from "../../ast/nodes.ts";
import { Binder } from "./binder.ts";
import type { Branch } from "./conditions.ts";
import { openMacroBody } from "./macro-bodies.ts";
import type { EnumeratorSite } from "./table.ts";

/** An enum whose list is being read. */
export interface Enumeration {
  owner: EnumSpecifier;
  previous: EnumeratorSite["previous"];
  /** How many items have been read that are, or may stand for, enumerators. */
  count: number;
}

export abstract class TreeReader extends ScopeReader {
  readonly binder: Binder;
  /** The enums whose lists are being read. */
  readonly enumerations: Enumeration[] = [];
  /** Null where every body is read, those of macros too. */
  readonly wantsBody: ((body: Node) => boolean) | null;
  /** The directives inside constructs, last first. */
  private readonly unread: InnerDirective[];

  constructor(root: Node, plans: ReadingPlans, wantsBody: TreeReader["wantsBody"]) {
    super(plans);
    this.binder = new Binder(root);
    this.wantsBody = wantsBody;
    const directives = root.type === "TranslationUnit" ? root.directives : [];
    for (const { type, start } of directives) {
      if (type === "ConditionalDirective" || type === "IncludeDirective") this.binder.table.cuts.push(start);
    }
    this.unread = directives.toReversed();
  }

  open(kind: ScopeKind, node: Node): void {
    this.binder.open(kind === "statement" ? "block" : kind, node, kind !== "statement" && kind !== "prototype");
    if (kind === "macro") openMacroBody(this.binder, node as DefineDirective);
  }

  close(): void {
    this.binder.close();
  }

  use(node: Identifier): void {
    this.binder.referToOrdinary(node, node.name, node.start, false);
  }

  useMacro(node: Node & MacroUse): void {
    this.binder.referToOrdinary(node, node.name, node.start, node.arguments !== null, "macro");
  }

  macroArguments(list: readonly Node[]): void {
    this.parts(list);
  }

  override readsBody(body: Node): boolean {
    return this.wantsBody?.(body) ?? true;
  }

  protected override enter(node: Node): void {
    if (this.unread.length > 0) this.readDirectives(node.start);
    super.enter(node);
  }

  /** Takes in the directives inside constructs, as the reading passes them. */
  readDirectives(offset: number): void {
    const { binder, unread } = this;
    while (unread.length > 0 && unread[unread.length - 1].start < offset) {
      const directive = unread.pop() as InnerDirective;
      binder.isInsideConstruct = binder.table.isCut({ start: 0, end: directive.start });
      this.read(directive);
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

  /** Lists the branches, in each of which `read` lists the items. */
  branches<Item>(group: IfGroup<Item>, read: (body: Item[]) => void): void {
    const { binder } = this;
    let entered: Branch | null = null;
    for (const branch of group.branches) {
      this.step(() => {
        entered = binder.enterBranch(group as IfGroup, branch as IfBranch, entered);
        this.readCondition(branch.condition);
        read(branch.body);
        this.step(() => binder.leaveBranch(entered as Branch));
      });
    }
  }

  /** `list` lists the parts of one reading of what may have two. */
  ambiguously(list: () => void): void {
    this.binder.ambiguities++;
    list();
    this.step(leaveAmbiguity);
  }
}

function leaveAmbiguity({ binder }: TreeReader): void {
  binder.ambiguities--;
}
