// Just enough of C's typing to tell which struct or union an expression has, and what members that has.
import type {
  AmbiguousDeclarator,
  Declarator,
  IfBranch,
  InitDeclarator,
  Member,
  Node,
  Specifier,
  StructOrUnionSpecifier,
} from "../../ast/nodes.ts";
import { TypeReader } from "../types/reader.ts";
import type { Mention, Site } from "./mentions.ts";
import { latestInView } from "./mentions.ts";
import type { ScopeTable } from "./table.ts";

/** A type with its typedefs followed, and all left out that says nothing of members. Null where it is not known. */
export interface Shape {
  kind: "basic" | "other" | "record" | "pointer" | "array" | "function";
  /** What a pointer points to, an array holds or a function returns. */
  of: Shape | null;
  /** Where a record was named. */
  specifier: StructOrUnionSpecifier | null;
  definitions: Definition[] | null;
}

/** The body of a struct or union. */
export interface Definition {
  node: StructOrUnionSpecifier;
  /** Its own members, and with `isWhole` also those of its anonymous members. */
  members: Map<string, Mention>;
  isWhole: boolean;
}

function shape(kind: Shape["kind"], of: Shape | null = null, specifier: Shape["specifier"] = null): Shape {
  return { kind, of, specifier, definitions: null };
}

const BASIC = /* @__PURE__ */ shape("basic");
const OTHER = /* @__PURE__ */ shape("other");

/** Deeper operands have no known type. A chain of members is not deep, as each link is bound before the next. */
const MAX_DEPTH = 500;

export class Records {
  private readonly table: ScopeTable;
  private readonly types: TypeReader;
  private readonly bodies = new Map<Node, Definition>();
  private depth = 0;

  constructor(table: ScopeTable) {
    this.table = table;
    this.types = new TypeReader(table, { text: () => "", length: () => null });
  }

  /** The type that a declaration gives its name. */
  ofSite(site: Site): Shape | null {
    if (site.shape === undefined) {
      site.shape = null;
      const { node, specifiers } = site;
      site.shape = specifiers ? this.build(specifiers, (node as InitDeclarator).declarator) : this.declared(node);
    }
    return site.shape;
  }

  /** The type that a node declares or spells. */
  declared(node: Node | undefined): Shape | null {
    switch (node?.type) {
      case "InitDeclarator":
      case "MemberDeclarator":
        return this.build(this.table.specifiersOf(node) ?? [], node.declarator);
      case "FunctionDefinition":
      case "ParameterDeclaration":
      case "TypeName":
        return this.build(node.specifiers, node.declarator);
      case "MemberDeclaration":
        return this.build(node.specifiers, null);
      default:
        return null;
    }
  }

  private build(specifiers: readonly Specifier[], declarator: Declarator | AmbiguousDeclarator | null): Shape | null {
    let type = this.base(specifiers);
    for (const layer of this.table.unwind(declarator).layers) {
      if (layer.type === "PointerDeclarator") type = shape("pointer", type);
      else if (layer.type === "ArrayDeclarator") type = shape("array", type);
      else if (layer.type === "FunctionDeclarator") type = shape("function", type);
    }
    return type;
  }

  private base(specifiers: readonly Specifier[]): Shape | null {
    for (const specifier of specifiers) {
      switch (specifier.type) {
        case "StructOrUnionSpecifier":
          return shape("record", null, specifier);
        case "TypedefName": {
          const typedef = this.types.typedefAt(specifier);
          return typedef ? this.ofSite(typedef) : OTHER;
        }
        case "AtomicTypeSpecifier":
          return this.declared(specifier.typeName);
        case "TypeofSpecifier":
          return this.typeOf(specifier.argument);
        case "EnumSpecifier":
        case "MacroTypeSpecifier":
          return OTHER;
      }
    }
    return BASIC;
  }

  /** What a pointer points to, or an array holds. */
  element(type: Shape | null): Shape | null {
    return type === null || type.kind === "function" ? type : type.of;
  }

  member(type: Shape | null, name: string): Mention | undefined {
    if (type?.kind !== "record") return undefined;
    for (const definition of this.definitions(type)) {
      const member = definition.members.get(name) ?? this.withAnonymousMembers(definition).get(name);
      if (member) return member;
    }
    return undefined;
  }

  /** More than one where `#if` branches each define the tag. */
  definitions(type: Shape | null): Definition[] {
    if (!type?.specifier) return [];
    if (type.definitions) return type.definitions;
    type.definitions = this.table.bodiesOf(type.specifier).map((node) => this.definition(node));
    return type.definitions;
  }

  private definition(node: StructOrUnionSpecifier): Definition {
    let definition = this.bodies.get(node);
    if (!definition) {
      definition = { node, members: new Map(), isWhole: false };
      this.addMembers(definition.members, node);
      this.bodies.set(node, definition);
    }
    return definition;
  }

  private addMembers(members: Definition["members"], record: StructOrUnionSpecifier): void {
    for (const binding of this.table.memberScopes.get(record)?.bindings ?? []) {
      if (!members.has(binding.name))
        members.set(binding.name, this.table.mentions.get(binding.declarations[0].node) as Mention);
    }
  }

  private withAnonymousMembers(definition: Definition): Definition["members"] {
    if (definition.isWhole) return definition.members;
    definition.isWhole = true;
    const seen = new Set<Node>();
    const pending: (Member | IfBranch<Member> | StructOrUnionSpecifier)[] = [definition.node];
    for (let node = pending.pop(); node; node = pending.pop()) {
      let inside: readonly (typeof pending)[number][] = [];
      if (node.type === "StructOrUnionSpecifier" && seen.size < seen.add(node).size) {
        this.addMembers(definition.members, node);
        inside = node.members ?? [];
      } else if (node.type === "IfGroup") inside = node.branches;
      else if (node.type === "IfBranch") inside = node.body;
      else if (node.type === "MemberDeclaration" && node.declarators.length === 0) {
        inside = this.definitions(this.declared(node)).map((inner) => inner.node);
      }
      for (let index = inside.length - 1; index >= 0; index--) pending.push(inside[index]);
    }
    return definition.members;
  }

  typeOf(node: Node | undefined): Shape | null {
    if (!node || this.depth > MAX_DEPTH) return null;
    this.depth++;
    const type = this.typeOfOperand(node);
    this.depth--;
    return type;
  }

  private typeOfOperand(node: Node): Shape | null {
    switch (node.type) {
      case "Identifier": {
        const mention = this.table.mentions.get(node, node.start) ?? this.table.mentionOf(node);
        const site = mention && mention.sites.length > 0 ? (latestInView(mention) ?? mention.sites[0]) : undefined;
        return site ? this.ofSite(site) : null;
      }
      case "MemberExpression": {
        const member = this.table.mentions.get(node.property, node.property.start);
        return member ? this.ofSite(member.sites[0]) : null;
      }
      case "ParenthesizedExpression":
      case "ExpressionStatement":
      case "AmbiguousTypeOrExpression":
        return this.typeOf(node.expression);
      case "SubscriptExpression":
        return this.element(this.address(node.object) ?? this.address(node.index));
      case "CallExpression":
        return this.result(node.callee);
      case "UnaryExpression": {
        const to = this.typeOf(node.argument);
        if (node.operator === "&") return to && shape("pointer", to);
        return node.operator === "*" ? this.element(to) : to;
      }
      case "UpdateExpression":
        return this.typeOf(node.argument);
      case "CastExpression":
      case "CompoundLiteral":
        return this.declared(node.typeName);
      case "TypeName":
        return this.declared(node);
      case "BinaryExpression":
        if (node.operator === "-") return this.address(node.right) ? null : this.address(node.left);
        return node.operator === "+" ? (this.address(node.right) ?? this.address(node.left)) : null;
      case "AssignmentExpression":
        return this.typeOf(node.left);
      case "CommaExpression":
        return this.typeOf(node.right);
      case "ConditionalExpression": {
        // One arm may be a null pointer: `found ? (void *) 0 : entry`.
        const first = this.typeOf(node.consequent ?? node.test);
        return !first || (this.element(first) ?? first).kind === "basic" ? this.typeOf(node.alternate) : first;
      }
      case "StatementExpression":
        return this.typeOf(node.body.body.at(-1));
      case "BuiltinExpression":
        return node.keyword === "__builtin_va_arg" ? this.typeOf(node.arguments[1]) : null;
      case "MacroExpression":
        return node.name === "va_arg" ? this.typeOf(node.arguments[1]) : null;
      case "AmbiguousCast": {
        const { typeName, expression } = node.parenthesized;
        const isCast = typeName.specifiers.some((it) => this.table.bindingOf(it)?.kind === "typedef");
        if (isCast) return this.declared(typeName);
        return node.operator ? this.address(expression) : this.result(expression);
      }
      default:
        return null;
    }
  }

  private result(callee: Node): Shape | null {
    const called = this.element(this.typeOf(callee));
    return called?.kind === "function" ? called.of : null;
  }

  private address(node: Node): Shape | null {
    const type = this.typeOf(node);
    return type?.kind === "pointer" || type?.kind === "array" ? type : null;
  }
}
