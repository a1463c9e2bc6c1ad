// Declarations, and the two ambiguities that they have.
import type {
  AmbiguousDeclarator,
  AmbiguousStatement,
  Declaration,
  Declarator,
  ExpressionStatement,
  FunctionDefinition,
  MemberDeclaration,
  Node,
  ParameterDeclaration,
  Specifier,
  TypedefName,
} from "../ast/nodes.ts";
import {
  declaredIdentifier,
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
