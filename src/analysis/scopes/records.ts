// Just enough of C's typing to tell which struct or union an expression has, and what members that has.
import type { Identifier, Member, MemberExpression, Node, StructOrUnionSpecifier } from "../../ast/nodes.ts";
import type { CType } from "../types/model.ts";
import { derivedFrom, TypeReader } from "../types/reader.ts";
import type { Binding } from "./model.ts";
import type { ScopeTable } from "./table.ts";

/** Deeper operands have no known type. A chain of members is not deep, as each link's type is kept. */
const MAX_DEPTH = 500;

export class Records {
  readonly #table: ScopeTable;
  readonly #types: TypeReader;
  readonly #members = new Map<Node, Map<string, Binding>>();
  readonly #accessed = new Map<Node, Binding | undefined>();
  #depth = 0;

  constructor(table: ScopeTable) {
    this.#table = table;
    this.#types = new TypeReader(table, { text: () => "", length: () => null });
  }

  /** The type that a node declares or spells. Like every type given here, it is no typedef that could be followed. */
  declared(node: Node | undefined): CType | null {
    return this.#plain(node ? this.#types.declared(node) : null);
  }

  typeOfMember(member: Binding | undefined): CType | null {
    return this.declared(member?.declarations[0].node);
  }

  /** What a pointer points to, or an array holds. */
  element(type: CType | null): CType | null {
    return type && type.kind !== "function" ? this.#plain(derivedFrom(type)) : type;
  }

  member(type: CType | null, { name }: Identifier): Binding | undefined {
    for (const record of this.definitions(type)) {
      const member = this.#membersOf(record).get(name);
      if (member) return member;
    }
    return undefined;
  }

  accessed(node: MemberExpression): Binding | undefined {
    if (!this.#accessed.has(node) && node.property.type === "Identifier") {
      const object = this.typeOf(node.object);
      this.#accessed.set(node, this.member(node.operator === "->" ? this.element(object) : object, node.property));
    }
    return this.#accessed.get(node);
  }

  /** More than one where `#if` branches each define the tag. */
  definitions(type: CType | null): StructOrUnionSpecifier[] {
    const source = type && this.#types.sourceOf(type);
    if (source?.type !== "StructOrUnionSpecifier") return [];
    if (source.members) return [source];
    const mention = this.#table.mentionOf(source.tag ?? source);
    const declarations = mention ? this.#table.declarationsAt({ ...mention, seen: Infinity }) : [];
    return declarations.flatMap(({ node }) => (node.type === "StructOrUnionSpecifier" && node.members ? [node] : []));
  }

  typeOf(node: Node | undefined): CType | null {
    if (!node || this.#depth > MAX_DEPTH) return null;
    this.#depth++;
    const type = this.#typeOf(node);
    this.#depth--;
    return type;
  }

  #typeOf(node: Node): CType | null {
    switch (node.type) {
      case "Identifier":
        return this.#plain(this.#types.ofName(node));
      case "MemberExpression":
        return this.typeOfMember(this.accessed(node));
      case "ParenthesizedExpression":
      case "ExpressionStatement":
      case "AmbiguousTypeOrExpression":
        return this.typeOf(node.expression);
      case "SubscriptExpression":
        return this.element(this.#address(node.object) ?? this.#address(node.index));
      case "CallExpression":
        return this.#result(node.callee);
      case "UnaryExpression": {
        const to = this.typeOf(node.argument);
        if (node.operator === "&") return to && { kind: "pointer", qualifiers: [], to };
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
        if (node.operator === "-") return this.#address(node.right) ? null : this.#address(node.left);
        return node.operator === "+" ? (this.#address(node.right) ?? this.#address(node.left)) : null;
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
        const isCast = typeName.specifiers.some((it) => this.#table.bindingOf(it)?.kind === "typedef");
        if (isCast) return this.declared(typeName);
        return node.operator ? this.#address(expression) : this.#result(expression);
      }
      default:
        return null;
    }
  }

  #result(callee: Node): CType | null {
    const called = this.element(this.typeOf(callee));
    return called?.kind === "function" ? this.#plain(called.returns) : null;
  }

  #address(node: Node): CType | null {
    const type = this.typeOf(node);
    return type?.kind === "pointer" || type?.kind === "array" ? type : null;
  }

  #plain(written: CType | null): CType | null {
    const type = written && this.#types.unaliased(written);
    const source = type && this.#types.sourceOf(type);
    return source?.type === "TypeofSpecifier" ? this.typeOf(source.argument) : type;
  }

  /** With the members of its anonymous members. */
  #membersOf(record: StructOrUnionSpecifier): Map<string, Binding> {
    let members = this.#members.get(record);
    if (members) return members;
    members = new Map(this.#table.memberScopes.get(record)?.bindings.map((binding) => [binding.name, binding]));
    this.#members.set(record, members);
    for (const item of inEveryBranch(record.members ?? [])) {
      if (item.type !== "MemberDeclaration" || item.declarators.length > 0) continue;
      for (const inner of this.definitions(this.declared(item))) {
        for (const [name, binding] of this.#membersOf(inner)) if (!members.has(name)) members.set(name, binding);
      }
    }
    return members;
  }
}

function inEveryBranch(members: readonly Member[]): Member[] {
  return members.flatMap((item) =>
    item.type === "IfGroup" ? item.branches.flatMap(({ body }) => inEveryBranch(body)) : item,
  );
}
