// Declarations, where names enter their scopes, and the two ambiguities that they have.
import type {
  AmbiguousDeclarator,
  AmbiguousStatement,
  BlockItem,
  BlockLiteral,
  CompoundStatement,
  Declaration,
  Declarator,
  Enumerator,
  FunctionDeclarator,
  FunctionDefinition,
  Identifier,
  MemberDeclaration,
  Node,
  ParameterDeclaration,
  Specifier,
  TypedefName,
} from "../ast/nodes.ts";
import { type Context, expected, typedefNameIn } from "./context.ts";
import {
  identifierOf,
  implicitDeclaration,
  implicitDefinition,
  implicitMember,
  implicitParameter,
  layersOf,
  typedefNameOf,
} from "./lone-names.ts";
import type { Evidence } from "./names.ts";
import { type Rewrite, rewriteChildren, rewriteList, withFields } from "./rewrite.ts";

const TYPE_SPECIFIERS: readonly Specifier["type"][] = [
  "BasicTypeSpecifier",
  "TypedefName",
  "StructOrUnionSpecifier",
  "EnumSpecifier",
  "AtomicTypeSpecifier",
  "TypeofSpecifier",
  "BitIntSpecifier",
];

/** What a function's parameter list declared, which its body sees again. */
type Prototype = { isDefinition: boolean; declared: [name: string, isType: boolean][] };

/** The reading with implicit int, where there is one and the name among the specifiers is no type. */
function corrected<T extends { specifiers: Specifier[] }>(
  node: T,
  implicit: (node: T, name: TypedefName) => T | null,
  likely: Evidence,
  context: Context,
): T {
  const name = typedefNameIn(node.specifiers);
  if (name === undefined || context.names.known(name.name)) return node;
  const other = implicit(node, name);
  return other === null || context.names.isType(name, likely) ? node : other;
}

export function* ambiguousStatement(node: AmbiguousStatement, { names }: Context): Rewrite {
  const { declaration, statement } = node;
  const name = typedefNameIn(declaration.specifiers);
  const isType = name === undefined || names.isType(name, statementEvidence(declaration));
  return yield isType ? declaration : statement;
}

/** `a * b;` and `a (*b)(c);` declare; `a(b);`, `a(*b);` and `a(b) = c;` call. */
function statementEvidence({ declarators }: Declaration): Evidence {
  const [outer, inner, core] = layersOf(declarators[0]?.declarator ?? null);
  if (outer?.type === "PointerDeclarator") return "declares";
  return inner?.type === "ParenthesizedDeclarator" && core.type === "PointerDeclarator" ? "declares" : "calls";
}

/** `static T = 1;` has only the reading with implicit int, which a typedef name cannot start. */
function checkImplicitInt(specifiers: Specifier[], first: Declarator | null | undefined, context: Context): void {
  if (!context.strict || specifiers.some(({ type }) => TYPE_SPECIFIERS.includes(type))) return;
  const name = declaredIdentifier(first ?? null);
  if (name === null || name.start !== first?.start || !context.names.known(name.name)) return;
  expected(context, "a name to declare", `the type name '${name.name}'`, name);
}

/** In a block `T;` is kept as an expression, and is a declaration of nothing where `T` is a type. */
export function* block(node: CompoundStatement, { names }: Context): Rewrite {
  const scope = names.openScope();
  const body = yield* rewriteList(node.body, function* (item) {
    const { start, end } = item;
    const lone = item.type === "ExpressionStatement" ? item.expression : null;
    if (lone?.type !== "Identifier" || !names.known(lone.name)) return (yield item) as BlockItem;
    return { type: "Declaration", start, end, specifiers: [typedefNameOf(lone)], declarators: [] };
  });
  names.closeScope(scope);
  return withFields(node, { body });
}

export function* declaration(kept: Declaration, context: Context): Rewrite {
  const node = yield* rewriteChildren(corrected(kept, implicitDeclaration, "nothing", context), ["specifiers"]);
  checkImplicitInt(node.specifiers, node.declarators[0]?.declarator, context);
  const isTypedef = node.specifiers.some((it) => it.type === "StorageClassSpecifier" && it.keyword === "typedef");
  const declarators = yield* rewriteList(node.declarators, function* (item) {
    const declarator = yield* declaratorOf(item.declarator, context, { isDefinition: false, declared: [] });
    // Declare before the initializer is read: in `int T = sizeof(T);` the second T is the variable.
    declare(declarator, isTypedef, context);
    return yield* rewriteChildren(withFields(item, { declarator }), ["attributes", "initializer"]);
  });
  return withFields(node, { declarators });
}

export function* functionDefinition(kept: FunctionDefinition, context: Context): Rewrite {
  const node = yield* rewriteChildren(corrected(kept, implicitDefinition, "nothing", context), ["specifiers"]);
  checkImplicitInt(node.specifiers, node.declarator, context);
  const prototype: Prototype = { isDefinition: true, declared: [] };
  const declarator = yield* declaratorOf(node.declarator, context, prototype);
  const list = layersOf(declarator).findLast((layer) => layer.type === "FunctionDeclarator");
  if (context.strict && node.declarations !== null && list?.parameters[0]?.type === "ParameterDeclaration") {
    expected(context, "the function's body", "a declaration", node.declarations[0]);
  }
  declare(declarator, false, context);
  return yield* body(withFields(node, { declarator }), ["attributes", "declarations", "body"], prototype, context);
}

export function* blockLiteral(node: BlockLiteral, context: Context): Rewrite {
  const prototype: Prototype = { isDefinition: false, declared: [] };
  let typeName = node.typeName && (yield* rewriteChildren(node.typeName, ["specifiers"]));
  if (typeName?.declarator) {
    typeName = withFields(typeName, { declarator: yield* declaratorOf(typeName.declarator, context, prototype) });
  }
  return yield* body(withFields(node, { typeName }), ["body"], prototype, context);
}

function* body(node: Node, keys: string[], prototype: Prototype, { names }: Context): Rewrite {
  const scope = names.openScope();
  for (const [name, isType] of prototype.declared) names.declare(name, isType);
  const resolved = yield* rewriteChildren(node, keys);
  names.closeScope(scope);
  return resolved;
}

export function* memberDeclaration(node: MemberDeclaration, context: Context): Rewrite {
  checkImplicitInt(node.specifiers, node.declarators[0]?.declarator, context);
  return yield* rewriteChildren(corrected(node, implicitMember, "declares", context));
}

/** A type name or a member's declarator: neither hides a typedef name. */
export function* undeclaring<T extends Node & { declarator: Declarator | null }>(
  kept: T,
  before: string[],
  after: string[],
  context: Context,
): Rewrite {
  const node = yield* rewriteChildren(kept, before);
  const declarator = node.declarator && (yield* declaratorOf(node.declarator, context));
  return yield* rewriteChildren(withFields(node, { declarator } as Partial<T>), after);
}

export function* enumerator(node: Enumerator, { names }: Context): Rewrite {
  const resolved = yield* rewriteChildren(node, ["attributes", "value"]);
  names.declare(node.name, false);
  return resolved;
}

export function* parameter(kept: ParameterDeclaration, context: Context): Rewrite {
  const node = yield* rewriteChildren(corrected(kept, implicitParameter, "parameter", context), ["specifiers"]);
  let { name, declarator } = node;
  if (declarator?.type === "AmbiguousDeclarator") {
    declarator = chooseDeclarator(declarator, context);
    name = declaredIdentifier(declarator)?.name ?? null;
  }
  declarator &&= yield* declaratorOf(declarator, context);
  declare(declarator, false, context);
  return yield* rewriteChildren(withFields(node, { name, declarator }), ["attributes"]);
}

/** C11 6.7.6.3p11: a name that can be a typedef name or the parameter's name is the typedef name. */
export function chooseDeclarator({ named, abstract }: AmbiguousDeclarator, { names }: Context): Declarator {
  const identifier = declaredIdentifier(named);
  return identifier === null || names.isType(identifier, "nothing") ? abstract : named;
}

function declaredIdentifier(declarator: Declarator | null): Identifier | null {
  const core = layersOf(declarator).at(-1);
  return core?.type === "Identifier" ? core : null;
}

function declare(declarator: Declarator | null, isType: boolean, { names }: Context): void {
  const identifier = declaredIdentifier(declarator);
  if (identifier !== null) names.declare(identifier.name, isType);
}

/** Resolves what a declarator holds, in source order. `prototype` learns of the parameter list nearest the name. */
export function* declaratorOf(outermost: Declarator, context: Context, prototype?: Prototype): Rewrite<Declarator> {
  if (outermost.type === "Identifier") return outermost;
  const layers = layersOf(outermost);
  const nearest = layers.findLastIndex((layer) => layer.type === "FunctionDeclarator");
  for (const [index, layer] of layers.entries()) {
    if (layer.type === "PointerDeclarator") layers[index] = yield* rewriteChildren(layer, ["qualifiers"]);
    if (layer.type === "AttributedDeclarator") layers[index] = yield* rewriteChildren(layer, ["before"]);
  }
  for (let index = layers.length - 1; index >= 0; index--) {
    let layer = layers[index];
    if ("declarator" in layer && layer.declarator) layer = withFields(layer, { declarator: layers[index + 1] });
    if (layer.type === "ArrayDeclarator") layer = yield* rewriteChildren(layer, ["qualifiers", "size"]);
    else if (layer.type === "AttributedDeclarator") layer = yield* rewriteChildren(layer, ["after"]);
    else if (layer.type === "MacroDeclarator") layer = (yield layer) as Declarator;
    else if (layer.type === "FunctionDeclarator") {
      layer = yield* parameterList(layer, context, index === nearest ? prototype : undefined);
    }
    layers[index] = layer;
  }
  return layers[0];
}

function* parameterList(node: FunctionDeclarator, context: Context, prototype?: Prototype): Rewrite<Declarator> {
  const { names } = context;
  const scope = names.openScope();
  const isOldStyle = prototype !== undefined && isIdentifierList(node, prototype, context);
  const parameters = yield* rewriteList(node.parameters, function* (kept) {
    const lone = isOldStyle ? loneName(kept) : undefined;
    const item = lone ? identifierOf(lone) : kept;
    if (item.type !== "Identifier") return (yield item) as typeof item;
    if (names.known(item.name)) expected(context, "a parameter's name", `the type name '${item.name}'`, item);
    names.declare(item.name, false);
    return item;
  });
  const declared = names.closeScope(scope);
  if (prototype) prototype.declared = declared;
  return withFields(node, { parameters });
}

function loneName(node: FunctionDeclarator["parameters"][number]): TypedefName | undefined {
  if (node.type !== "ParameterDeclaration" || node.declarator || node.attributes) return undefined;
  return node.specifiers.length === 1 ? typedefNameIn(node.specifiers) : undefined;
}

/** The `(a, b)` of `int f(a, b) { … }`, where `a` is no type. */
function isIdentifierList(node: FunctionDeclarator, { isDefinition }: Prototype, { names }: Context): boolean {
  const { declarator, parameters, variadic } = node;
  const first = parameters.length > 0 && !variadic ? loneName(parameters[0]) : undefined;
  if (first === undefined || !parameters.every(loneName) || declarator === null) return false;
  if (layersOf(declarator).some((layer) => layer.type === "PointerDeclarator")) return false;
  return !names.isType(first, isDefinition ? "nothing" : "parameter");
}
