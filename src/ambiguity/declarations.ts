// Declarations, where names enter their scopes, and the two ambiguities that they have.
import type {
  AmbiguousDeclarator,
  AmbiguousStatement,
  Declaration,
  Declarator,
  ExpressionStatement,
  FunctionDeclarator,
  FunctionDefinition,
  Identifier,
  MemberDeclaration,
  Node,
  ParameterDeclaration,
  Specifier,
  TypedefName,
} from "../ast/nodes.ts";
import {
  identifierOf,
  implicitDeclaration,
  implicitDefinition,
  implicitMember,
  implicitParameter,
  layersOf,
  typedefNameIn,
  typedefNameOf,
} from "./lone-names.ts";
import type { Evidence } from "./names.ts";
import type { Resolver } from "./resolver.ts";
import type { Declaring } from "./scope-reader.ts";
import { SCOPE_RULES } from "./scope-rules.ts";

const TYPE_SPECIFIERS: readonly Specifier["type"][] = [
  "BasicTypeSpecifier",
  "TypedefName",
  "StructOrUnionSpecifier",
  "EnumSpecifier",
  "AtomicTypeSpecifier",
  "TypeofSpecifier",
  "BitIntSpecifier",
];

/** Takes the reading with implicit int, where there is one and the name among the specifiers is no type. */
function corrected<T extends Node & { specifiers: Specifier[] }>(
  resolver: Resolver,
  node: T,
  implicit: (node: T, name: TypedefName) => T | null,
  likely: Evidence,
): T {
  const name = typedefNameIn(node.specifiers);
  const other = name === undefined ? null : implicit(node, name);
  if (name === undefined || other === null || resolver.names.isType(name, likely)) return node;
  resolver.replace(other);
  return other;
}

export function ambiguousStatement(resolver: Resolver, node: AmbiguousStatement): void {
  const { declaration, statement } = node;
  const name = typedefNameIn(declaration.specifiers);
  const parent = resolver.above(1);
  if (name === undefined || resolver.names.isType(name, statementEvidence(declaration))) resolver.become(declaration);
  else resolver.become(parent?.type === "ForStatement" && parent.init === node ? statement.expression : statement);
}

/** `a * b;` and `a (*b)(c);` declare; `a(b);`, `a(*b);` and `a(b) = c;` call. */
export function statementEvidence({ declarators }: Declaration): Evidence {
  const [outer, inner, core] = layersOf(declarators[0]?.declarator ?? null);
  if (outer?.type === "PointerDeclarator") return "declares";
  return inner?.type === "ParenthesizedDeclarator" && core.type === "PointerDeclarator" ? "declares" : "calls";
}

/** C11 6.7.6.3p11: a name that can be a typedef name or the parameter's name is the typedef name. */
export function ambiguousDeclarator(resolver: Resolver, { named, abstract }: AmbiguousDeclarator): void {
  const identifier = declaredIdentifier(named);
  resolver.become(identifier === null || resolver.names.isType(identifier, "nothing") ? abstract : named);
}

/** `static T = 1;` has only the reading with implicit int, which a typedef name cannot start. */
function checkImplicitInt(resolver: Resolver, specifiers: Specifier[], first: Declarator | null | undefined): void {
  if (!resolver.strict || specifiers.some(({ type }) => TYPE_SPECIFIERS.includes(type))) return;
  const name = declaredIdentifier(first ?? null);
  if (name === null || name.start !== first?.start || !resolver.names.known(name.name)) return;
  resolver.expected("a name to declare", `the type name '${name.name}'`, name);
}

/** In a block `T;` is kept as an expression, and is a declaration of nothing where `T` is a type. */
export function expressionStatement(resolver: Resolver, { start, end, expression }: ExpressionStatement): void {
  const isType = expression.type === "Identifier" && resolver.names.known(expression.name);
  if (!isType || resolver.above(1)?.type !== "CompoundStatement") resolver.part(expression);
  else resolver.replace({ type: "Declaration", start, end, specifiers: [typedefNameOf(expression)], declarators: [] });
}

export function declaration(resolver: Resolver, kept: Declaration): void {
  const { specifiers, declarators } = corrected(resolver, kept, implicitDeclaration, "nothing");
  checkImplicitInt(resolver, specifiers, declarators[0]?.declarator);
  resolver.parts(specifiers);
  resolver.parts(declarators);
}

export function functionDefinition(resolver: Resolver, kept: FunctionDefinition): void {
  const node = corrected(resolver, kept, implicitDefinition, "nothing");
  checkImplicitInt(resolver, node.specifiers, node.declarator);
  SCOPE_RULES.FunctionDefinition(resolver, node);
}

export function memberDeclaration(resolver: Resolver, kept: MemberDeclaration): void {
  checkImplicitInt(resolver, kept.specifiers, kept.declarators[0]?.declarator);
  const { specifiers, declarators } = corrected(resolver, kept, implicitMember, "declares");
  resolver.parts(specifiers);
  resolver.parts(declarators);
}

export function parameter(resolver: Resolver, kept: ParameterDeclaration): void {
  SCOPE_RULES.ParameterDeclaration(resolver, corrected(resolver, kept, implicitParameter, "parameter"));
}

function declaredIdentifier(declarator: Declarator | AmbiguousDeclarator | null): Identifier | null {
  let core = declarator;
  while (core !== null && core.type !== "Identifier") core = "declarator" in core ? core.declarator : null;
  return core;
}

function isTypedef(specifier: Specifier): boolean {
  return specifier.type === "StorageClassSpecifier" && specifier.keyword === "typedef";
}

/** A member hides no typedef name. */
export function declare(resolver: Resolver, node: Declaring): void {
  const { names } = resolver;
  if (node.type === "MemberDeclarator") return;
  const name = node.type === "Enumerator" ? node.name : declaredIdentifier(node.declarator)?.name;
  if (name === undefined) return;
  if (node.type === "ParameterDeclaration" && node.name !== name) resolver.replace({ ...node, name });
  // In the nested function `T T(T n) { … }` the parameters still see the type.
  if (node.type === "FunctionDefinition" && names.known(name)) return;
  const parent = node.type === "InitDeclarator" ? resolver.above(1) : undefined;
  names.declare(name, parent?.type === "Declaration" && parent.specifiers.some(isTypedef));
}

export function parameters(resolver: Resolver, list: FunctionDeclarator, owner: Node | null): void {
  const { names } = resolver;
  const definition = owner?.type === "FunctionDefinition" ? owner : null;
  const hidesType = definition !== null && names.known(definition.name);
  const isOldStyle = (definition || owner?.type === "InitDeclarator") && isIdentifierList(resolver, list, !!definition);
  if (
    resolver.strict &&
    !isOldStyle &&
    definition?.declarations &&
    list.parameters[0]?.type === "ParameterDeclaration"
  ) {
    resolver.expected("the function's body", "a declaration", definition.declarations[0]);
  }
  for (const kept of list.parameters) {
    const item = isOldStyle ? identifierOf(loneName(kept) as TypedefName) : kept;
    if (item !== kept) resolver.replaceChild(kept, item);
    if (item.type !== "Identifier") resolver.part(item);
    else {
      if (names.known(item.name)) resolver.expected("a parameter's name", `the type name '${item.name}'`, item);
      names.declare(item.name, false);
    }
  }
  if (hidesType) resolver.step(() => names.declareOutside(definition.name));
}

function loneName(node: FunctionDeclarator["parameters"][number]): TypedefName | undefined {
  if (node.type !== "ParameterDeclaration" || node.declarator || node.attributes) return undefined;
  return node.specifiers.length === 1 ? typedefNameIn(node.specifiers) : undefined;
}

/** The `(a, b)` of `int f(a, b) { … }`, where `a` is no type. */
function isIdentifierList({ names }: Resolver, list: FunctionDeclarator, isDefinition: boolean): boolean {
  const first = list.parameters.length > 0 && !list.variadic ? loneName(list.parameters[0]) : undefined;
  if (first === undefined || !list.parameters.every(loneName)) return false;
  return !names.isType(first, isDefinition ? "nothing" : "parameter");
}
