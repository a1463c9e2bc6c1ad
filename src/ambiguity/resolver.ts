// The state of one pass of `resolve`. It enters only the reading that it chooses, so a subtree that two readings share
// is resolved once.
import type { FunctionDeclarator, Identifier, Node, Span, Specifier, TypedefName } from "../ast/nodes.ts";
import type { ErrorCode, Problem } from "../parser/messages.ts";
import { Regroupings } from "./grouping.ts";
import { declaredIdentifier, identifierOf, typedefNameIn, typedefNameOf } from "./lone-names.ts";
import type { Names } from "./names.ts";
import { Rewriter } from "./rewrite.ts";
import { type Declaring, type ReadingPlans, ScopeReader } from "./scope-reader.ts";

function isTypedef(specifier: Specifier): boolean {
  return specifier.type === "StorageClassSpecifier" && specifier.keyword === "typedef";
}

function loneName(node: FunctionDeclarator["parameters"][number]): TypedefName | undefined {
  if (node.type !== "ParameterDeclaration" || node.declarator || node.attributes) return undefined;
  return node.specifiers.length === 1 ? typedefNameIn(node.specifiers) : undefined;
}

/** The `(a, b)` of `int f(a, b) { … }`, where `a` is no type. */
function isIdentifierList(names: Names, list: FunctionDeclarator, isDefinition: boolean): boolean {
  const first = list.parameters.length > 0 && !list.variadic ? loneName(list.parameters[0]) : undefined;
  if (first === undefined || !list.parameters.every(loneName)) return false;
  return !names.isType(first, isDefinition ? "nothing" : "parameter");
}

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

  /** A member hides no typedef name. */
  declare(node: Declaring): void {
    const { names } = this;
    if (node.type === "MemberDeclarator") return;
    const name = node.type === "Enumerator" ? node.name : declaredIdentifier(node.declarator)?.name;
    if (name === undefined) return;
    if (node.type === "ParameterDeclaration" && node.name !== name) this.replace({ ...node, name });
    // In the nested function `T T(T n) { … }` the parameters still see the type.
    if (node.type === "FunctionDefinition" && names.known(name)) return;
    const parent = node.type === "InitDeclarator" ? this.above(1) : undefined;
    names.declare(name, parent?.type === "Declaration" && parent.specifiers.some(isTypedef));
  }

  parameters(list: FunctionDeclarator, owner: Node | null): void {
    const { names } = this;
    const definition = owner?.type === "FunctionDefinition" ? owner : null;
    const hidesType = definition !== null && names.known(definition.name);
    const isOldStyle = (definition || owner?.type === "InitDeclarator") && isIdentifierList(names, list, !!definition);
    if (this.strict && !isOldStyle && definition?.declarations && list.parameters[0]?.type === "ParameterDeclaration") {
      this.expected("the function's body", "a declaration", definition.declarations[0]);
    }
    for (const kept of list.parameters) {
      const item = isOldStyle ? identifierOf(loneName(kept) as TypedefName) : kept;
      if (item !== kept) this.replaceChild(kept, item);
      if (item.type !== "Identifier") this.part(item);
      else {
        if (names.known(item.name)) this.expected("a parameter's name", `the type name '${item.name}'`, item);
        names.declare(item.name, false);
      }
    }
    if (hidesType) this.step(() => names.declareOutside(definition.name));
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
