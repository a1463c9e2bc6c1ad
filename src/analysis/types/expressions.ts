// The type of each kind of expression (C 6.5), on one machine.
import type {
  BinaryExpression,
  CallExpression,
  ConditionalExpression,
  DefineDirective,
  Identifier,
  MemberExpression,
  Node,
  StatementExpression,
  UnaryExpression,
} from "../../ast/nodes.ts";
import { floatingTypeName } from "../constants.ts";
import { Memo } from "../machine/memo.ts";
import type { Semantics } from "../machine/semantics.ts";
import { implies } from "../scopes/conditions.ts";
import { inView, type Mention } from "../scopes/mentions.ts";
import type { Scope } from "../scopes/model.ts";
import { literal, stringType, typeOfOperand } from "../values/literals.ts";
import { basic, isVoid, pointerTo, withoutParentheses } from "./basic.ts";
import { builtinResult } from "./builtins.ts";
import { adjusted, areCompatible, composite } from "./compatibility.ts";
import { commonType, promote, realName } from "./conversions.ts";
import type { MachineTypes } from "./machine-types.ts";
import type { Nested } from "./members.ts";
import type { CType, PointerType } from "./model.ts";
import { selected } from "./selections.ts";

const TRUTH_OPERATORS = ["<", ">", "<=", ">=", "==", "!=", "&&", "||"];

/** A macro with such a body is regrouped by the operators around its use, so the use is no operand. */
const LOOSE = /^((Binary|Conditional|Assignment|Comma)Expression|MacroSuffix)$/;

export class ExpressionTypes {
  readonly #semantics: Semantics;
  readonly #types: MachineTypes;
  readonly #known: Memo<Node, CType | null>;
  readonly #ofNames: Memo<Mention, CType | null>;

  constructor(semantics: Semantics) {
    this.#semantics = semantics;
    this.#types = semantics.types;
    this.#known = new Memo<Node, CType | null>(semantics.open, null, (node) => this.#work(node));
    this.#ofNames = new Memo<Mention, CType | null>(semantics.open, null, (mention) => this.#declaredType(mention));
  }

  /** Null for a node that is no expression, or whose type is not known. */
  of(node: Node): CType | null {
    return this.#known.get(node);
  }

  /** The type of an expression's value. */
  valueOf(node: Node): CType | null {
    const type = this.of(node);
    return type && this.converted(type);
  }

  /** Lvalue conversion, and the decay of arrays and functions. */
  converted(type: CType): CType {
    const plain = this.#types.resolved(type);
    if (plain.kind === "array") return pointerTo(plain.of);
    return plain.kind === "function" ? pointerTo(type) : this.#types.unqualified(type);
  }

  #work(node: Node): CType | null {
    const { machine, values } = this.#semantics;
    const types = this.#types;
    switch (node.type) {
      case "IntegerConstant":
      case "CharacterConstant":
        return typeOfOperand(literal(node, machine), machine);
      case "FloatingConstant": {
        const name = floatingTypeName(node.raw);
        return name === null ? null : basic(name);
      }
      case "PredefinedConstant":
        return basic(node.keyword === "nullptr" ? "nullptr_t" : "bool");
      case "StringLiteral":
        return stringType([node.raw], machine);
      case "Identifier":
        return this.#name(node);
      case "ParenthesizedExpression": {
        const define = this.#semantics.macros.objectAt(node.expression);
        return this.of(define ?? node.expression);
      }
      case "DefineDirective":
        return this.#macro(node);
      case "Enumerator":
        return typeOfOperand(this.#semantics.enums.completed(node), machine);
      case "GenericSelection": {
        const chosen = selected(this.#semantics, node);
        return chosen && this.of(chosen);
      }
      case "SubscriptExpression":
        return this.#element(node.object) ?? this.#pointer(node.index)?.to ?? null;
      case "CallExpression":
        return this.#call(node);
      case "MemberExpression":
        return this.#member(node);
      case "UpdateExpression":
        return this.valueOf(node.argument);
      case "CompoundLiteral":
        return node.bare ? null : types.completed(types.declared(node.typeName) as CType, node.initializer);
      case "UnaryExpression":
        return this.#unary(node);
      case "SizeofExpression":
      case "AlignofExpression":
      case "OffsetofExpression":
        return types.standard("size_t");
      case "CastExpression":
        return isRegrouped(node.argument) ? null : this.#named(node.typeName);
      case "BinaryExpression":
        return isRegrouped(node.left) || isRegrouped(node.right) ? null : this.#binary(node);
      case "ConditionalExpression":
        return this.#conditional(node);
      case "AssignmentExpression":
        return this.valueOf(node.left);
      case "CommaExpression":
        return this.valueOf(node.right);
      case "StatementExpression":
        return this.#lastStatement(node);
      case "LabelAddress":
        return pointerTo(basic("void"));
      case "BuiltinExpression":
        if (/compatible|attribute/.test(node.keyword)) return basic("int");
        return this.#named(node.arguments[node.keyword === "__builtin_bit_cast" ? 0 : 1]);
      case "MacroExpression":
        return this.#macroCall(node.name, node.arguments) ?? typeOfOperand(values.of(node), machine);
      case "AmbiguousCast":
        return node.operator ? null : (this.#named(node.parenthesized) ?? this.#result(node.parenthesized.expression));
      case "ConcatenatedString":
      case "MacroPrefix":
        return typeOfOperand(values.of(node), machine);
      default:
        return null;
    }
  }

  #named(node: Node | undefined): CType | null {
    const type = node && this.#types.named(node);
    return type ? this.#types.unqualified(type) : null;
  }

  #name(node: Identifier): CType | null {
    const { table, macros, enums, machine, values, isSure } = this.#semantics;
    const mention = table.mentionOf(node);
    if (!mention || (mention.contested && isSure)) return null;
    switch (mention.binding.kind) {
      case "macro": {
        const define = macros.objectAt(node);
        const body = define && macros.bodyOf(define);
        return body && !LOOSE.test(body.type) && !isRegrouped(body) ? this.of(body) : null;
      }
      case "enumerator":
        return typeOfOperand(enums.used(node, mention), machine);
      case "undeclared":
        if (node.name === "NULL") return pointerTo(basic("void"));
        if (node.name === "__func__" || node.name === "__FUNCTION__")
          return mention.seen === Infinity ? null : this.#functionName(node);
        return typeOfOperand(values.of(node), machine);
      case "variable":
      case "parameter":
      case "function":
      case "member":
        return this.#ofNames.get(mention);
      default:
        return null;
    }
  }

  #macro(define: DefineDirective): CType | null {
    const { macros, values, machine } = this.#semantics;
    const body = define.parameters ? null : macros.bodyOf(define);
    return body && (this.of(body) ?? typeOfOperand(values.of(define), machine));
  }

  /** The composite of the declarations in view, or null where `#if` branches disagree. */
  #declaredType(mention: Mention): CType | null {
    const types = this.#types;
    const visible = this.#semantics.isSure ? inView(mention) : inView(mention).slice(-1);
    let type: CType | null = null;
    for (const { node, condition, sites } of visible.length > 0 ? visible : mention.sites.slice(0, 1)) {
      // An old-style parameter is in the list first, and is an int unless it is declared again.
      if (node.type === "Identifier" && sites.length > 1) continue;
      const declared = node.type === "Identifier" ? basic("int") : types.declared(node);
      if (!declared) return null;
      const isOptional = !implies(mention.condition, condition) || visible[0]?.condition !== condition;
      if (type && isOptional && areCompatible(types, type, declared) !== true) return null;
      type = type ? composite(types, type, declared) : declared;
    }
    return type && mention.binding.kind === "parameter" ? adjusted(types, type) : type;
  }

  #functionName({ start }: Identifier): CType | null {
    let scope: Scope | null = this.#semantics.table.scopeAt(start);
    while (scope && scope.kind !== "function") scope = scope.parent;
    const string =
      scope?.node.type === "FunctionDefinition" && stringType([`"${scope.node.name}"`], this.#semantics.machine);
    return string ? this.#types.qualified(string, ["const"]) : null;
  }

  #pointer(node: Node): PointerType | null {
    const value = this.valueOf(node);
    const plain = value && this.#types.resolved(value);
    return plain && "to" in plain ? plain : null;
  }

  #element(node: Node): CType | null {
    const type = this.of(node);
    return type && (this.#pointer(node)?.to ?? this.#types.vectorOf(this.#types.resolved(type))?.element ?? null);
  }

  #call(node: CallExpression): CType | null {
    const { table, values, machine } = this.#semantics;
    const { callee } = node;
    const kind = callee.type === "Identifier" ? table.mentionOf(callee)?.binding.kind : undefined;
    if (callee.type === "Identifier" && (kind === "undeclared" || kind === "macro")) {
      const chosen = callee.name === "__builtin_choose_expr" && selected(this.#semantics, node);
      if (chosen) return this.of(chosen);
      const known = this.#macroCall(callee.name, node.arguments) ?? this.#builtin(callee.name, node.arguments[0]);
      if (known || !this.of(callee))
        return known ?? (this.#staysWhole(callee) ? typeOfOperand(values.of(node), machine) : null);
    }
    return this.#result(callee);
  }

  #result(callee: Node): CType | null {
    const types = this.#types;
    const pointer = this.#pointer(callee);
    const called = pointer && types.resolved(pointer.to);
    return called?.kind === "function" ? types.unqualified(called.returns) : null;
  }

  /** Whether no operator around the call of a macro can regroup its body. */
  #staysWhole(callee: Node): boolean {
    const { table, macros } = this.#semantics;
    const mention = table.mentionOf(callee) as Mention;
    const define = mention.binding.kind === "macro" ? macros.definitionAt(mention) : null;
    return !define?.parameters || /^(Parenthesized|Cast)Expression$/.test(macros.bodyOf(define)?.type ?? "");
  }

  /** The standard macros that take a type. */
  #macroCall(name: string, parts: readonly Node[]): CType | null {
    if (parts.length !== 2) return null;
    return name === "offsetof" ? this.#types.standard("size_t") : name === "va_arg" ? this.#named(parts[1]) : null;
  }

  #builtin(name: string, first: Node | undefined): CType | null {
    const pointee = () => {
      const pointer = first && this.#pointer(first);
      return pointer ? this.#types.unqualified(pointer.to) : null;
    };
    return builtinResult(name, (it) => this.#types.standard(it), pointee);
  }

  /** The struct or union that a member is taken from. */
  objectOf({ operator, object }: MemberExpression): CType | null {
    return operator === "->" ? (this.#pointer(object)?.to ?? null) : this.of(object);
  }

  #fields(node: MemberExpression): Nested[] {
    const object = this.objectOf(node);
    return object && node.property.type === "Identifier"
      ? this.#semantics.members.named(object, node.property.name)
      : [];
  }

  #member(node: MemberExpression): CType | null {
    const types = this.#types;
    const fields = this.#fields(node);
    const [type, ...others] = fields.map(({ field }) => types.declared(field) as CType);
    if (!type || !this.#semantics.isSure) return type ?? null;
    if (others.some((other) => areCompatible(types, type, other) !== true)) return null;
    const inherited = [...types.resolved(this.objectOf(node) as CType).qualifiers, ...fields[0].qualifiers];
    return types.qualified(
      type,
      inherited.filter((it) => it === "const" || it === "volatile"),
    );
  }

  /** The width of the bit-field that an expression is or has just stored to; undefined for others, null if not known. */
  widthOf(written: Node): number | null | undefined {
    let node = withoutParentheses(written);
    for (;;) {
      if (node.type === "AssignmentExpression") node = withoutParentheses(node.left);
      else if (node.type === "CommaExpression") node = withoutParentheses(node.right);
      else if (node.type === "UpdateExpression" && node.prefix) node = withoutParentheses(node.argument);
      else break;
    }
    if (node.type !== "MemberExpression") return undefined;
    const widths = this.#fields(node).map(({ field }) =>
      field.type === "MemberDeclarator" && field.width ? this.#semantics.values.countOf(field.width) : undefined,
    );
    return widths.every((width) => width === widths[0]) ? widths[0] : null;
  }

  #promoted(node: Node): CType | null {
    const type = this.valueOf(node);
    const width = type && this.widthOf(node);
    return type && width !== null ? promote(this.#types, type, width) : null;
  }

  #arithmetic(left: Node, right: Node): CType | null {
    const [a, b] = [this.#promoted(left), this.#promoted(right)];
    return a && b ? commonType(this.#types, a, b) : (this.#vector(left) ?? this.#vector(right));
  }

  #vector(node: Node): CType | null {
    const type = this.valueOf(node);
    return type && this.#types.vectorOf(this.#types.resolved(type)) ? type : null;
  }

  #unary({ operator, argument }: UnaryExpression): CType | null {
    if (isRegrouped(argument)) return null;
    if (operator === "!") return basic("int");
    if (operator === "*") return this.#pointer(argument)?.to ?? null;
    if (operator.length === 1 && operator !== "&") return this.#promoted(argument) ?? this.#vector(argument);
    const type = this.of(argument);
    if (!type || operator === "__extension__") return type;
    if (operator === "&") return pointerTo(type);
    const plain = this.#types.resolved(type);
    return plain.kind === "basic" ? basic(realName(plain.name)) : null;
  }

  #binary({ operator, left, right }: BinaryExpression): CType | null {
    if (TRUTH_OPERATORS.includes(operator)) return this.#vector(left) || this.#vector(right) ? null : basic("int");
    if (operator === "<<" || operator === ">>") return this.#promoted(left) ?? this.#vector(left);
    if (operator === "+" && this.#pointer(right)) return this.valueOf(right);
    if (operator === "-" && this.#pointer(right)) return this.#types.standard("ptrdiff_t");
    if (!this.#pointer(left)) return this.#arithmetic(left, right);
    // What is taken from a pointer may be another.
    const isOffset = operator === "+" || (operator === "-" && (!this.#semantics.isSure || this.#isInteger(right)));
    return isOffset ? this.valueOf(left) : null;
  }

  #isInteger(node: Node): boolean {
    const type = this.of(node);
    return type !== null && (this.#types.resolved(type).kind === "enum" || this.#types.integer(type) !== null);
  }

  #conditional({ test, consequent, alternate }: ConditionalExpression): CType | null {
    const types = this.#types;
    const first = consequent ?? test;
    const [left, right] = [this.valueOf(first), this.valueOf(alternate)];
    if (!this.#semantics.isSure) {
      const typed = [first, alternate].find((arm) => this.#leadsToRecord(arm));
      if (typed) return this.valueOf(typed);
    }
    if (!left || !right) return null;
    const [a, b] = [types.resolved(left), types.resolved(right)];
    if (isVoid(a) || isVoid(b)) return basic("void");
    if (a.kind === "pointer" && b.kind === "pointer") {
      if (this.#isNullPointer(alternate)) return left;
      if (this.#isNullPointer(first)) return right;
      return areCompatible(types, a, b) ? composite(types, right, left) : this.#commonPointer(a.to, b.to);
    }
    if (a.kind === "pointer" || b.kind === "pointer") {
      const other = a.kind === "pointer" ? b : a;
      return other.kind === "typedef" || other.kind === "unknown" ? null : other === b ? left : right;
    }
    const isRecord = a.kind === "struct" || a.kind === "union" || (a.kind === "basic" && a.name === "nullptr_t");
    return isRecord ? left : this.#arithmetic(first, alternate);
  }

  #leadsToRecord(node: Node): boolean {
    const type = this.#pointer(node)?.to ?? this.of(node);
    return type !== null && this.#semantics.members.recordsOf(type).length > 0;
  }

  /** It has the qualifiers of both, and points to void unless the two are compatible without them. */
  #commonPointer(left: CType, right: CType): CType | null {
    const types = this.#types;
    const [a, b] = [types.resolved(left), types.resolved(right)];
    const qualifiers = [...types.qualifiersOf(a), ...types.qualifiersOf(b)];
    const [bareLeft, bareRight] = [types.unqualified(left), types.unqualified(right)];
    const isSame = !isVoid(a) && !isVoid(b) && areCompatible(types, bareLeft, bareRight);
    if (isSame === null) return null;
    return pointerTo(types.qualified(isSame ? composite(types, bareRight, bareLeft) : basic("void"), qualifiers));
  }

  /** `(void *) 0`, or a macro for it. */
  #isNullPointer(written: Node): boolean {
    const { macros, values } = this.#semantics;
    const pointee = this.#pointer(written)?.to;
    const plain = pointee && this.#types.resolved(pointee);
    if (!plain || !isVoid(plain) || plain.qualifiers.length > 0) return false;
    let node = withoutParentheses(written);
    // The expression has a type, so these macros are no cycle.
    for (let define = macros.objectAt(node); define; define = macros.objectAt(node)) {
      node = withoutParentheses(macros.bodyOf(define) as Node);
    }
    if (node.type === "Identifier") return node.name === "NULL";
    return node.type === "CastExpression" && values.integerOf(node.argument) === 0n;
  }

  #lastStatement({ body }: StatementExpression): CType | null {
    const last = body.body.findLast(({ type }) => type !== "NullStatement");
    if (last?.type === "ExpressionStatement") return this.valueOf(last.expression);
    return last && /^(Macro|Ambiguous|IfGroup|ErrorNode|RawTokens)|Directive$/.test(last.type) ? null : basic("void");
  }
}

/** In `(a) - b * c` with the ambiguity kept, the tree does not yet say what is whose operand. */
function isRegrouped(node: Node): boolean {
  return node.type === "AmbiguousCast" && node.operator !== null;
}
