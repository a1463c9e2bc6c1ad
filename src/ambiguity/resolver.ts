// The state of one pass of `resolve`. It enters only the reading that it chooses, so a subtree that two readings share
// is resolved once.
import type { FunctionDeclarator, Identifier, Node, Span } from "../ast/nodes.ts";
import type { ErrorCode, Problem } from "../parser/messages.ts";
import { declare, parameters } from "./declarations.ts";
import { Regroupings } from "./grouping.ts";
import { typedefNameOf } from "./lone-names.ts";
import type { Names } from "./names.ts";
import { Rewriter } from "./rewrite.ts";
import { type Declaring, type ReadingPlans, ScopeReader } from "./scope-reader.ts";

export class Resolver extends ScopeReader {
  readonly names: Names;
  readonly strict: boolean;
  readonly problems: Problem[] = [];
  readonly rewriter: Rewriter = new Rewriter(this.path);
  readonly regroupings: Regroupings = new Regroupings(this);

  constructor(plans: ReadingPlans, names: Names, strict: boolean) {
    super(plans);
    this.names = names;
    this.strict = strict;
  }

  resolve(root: Node): Node {
    this.path[0] = root;
    this.read(root);
    this.regroupings.finish();
    return this.path[0];
  }

  /** Puts another node in the place of the one being read. */
  replace(node: Node, isNew = false): void {
    this.rewriter.replace(this.depth, node, isNew);
  }

  replaceChild(child: Node, node: Node): void {
    this.descend(child);
    this.replace(node);
    this.depth--;
  }

  /** Replaces the node being read, and goes on with the rule of the other. */
  become(node: Node): void {
    this.replace(node);
    this.depth--;
    this.enter(node);
  }

  report(code: ErrorCode, { start, end, name }: Span & { name?: string }): void {
    this.problems.push({ code, start, end, subject: name });
  }

  expected(subject: string, found: string, { start, end }: Span): void {
    this.problems.push({ code: "unexpected-token", start, end, subject, found });
  }

  open(): void {
    this.names.openScope();
  }

  close(): void {
    this.names.closeScope();
  }

  declare(node: Declaring): void {
    declare(this, node);
  }

  parameters(list: FunctionDeclarator, owner: Node | null): void {
    parameters(this, list, owner);
  }

  use(node: Identifier): void {
    if (!this.names.allows(node, false)) this.report("unexpected-type-name", node);
  }

  useMacro(): void {}

  /** A type and a value may both stand there, so a lone name shows nothing. Returns whether one is a type. */
  macroArguments(list: readonly Node[]): boolean {
    let hasType = false;
    for (const argument of list) {
      if (argument.type !== "Identifier") this.part(argument);
      else if (this.names.isTypeAlready(argument)) {
        const { start, end } = argument;
        const specifiers = [typedefNameOf(argument)];
        this.replaceChild(argument, { type: "TypeName", start, end, specifiers, declarator: null });
        hasType = true;
      }
    }
    return hasType;
  }
}
