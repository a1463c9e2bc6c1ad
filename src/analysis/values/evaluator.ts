// Evaluates on one machine. Each node is spelled out as tokens for the calculator, on an explicit stack.

import { binaryPrecedence, Precedence } from "../../../assembly/shared/tokens.ts";
import type {
  AmbiguousCast,
  CallExpression,
  ConditionalExpression,
  DefineDirective,
  Expression,
  MacroExpression,
  Node,
  NodeType,
} from "../../ast/nodes.ts";
import { bindsLooser, operatorPrecedence } from "../../print/precedence.ts";
import type { Machine } from "../../targets/machine.ts";
import { punctuatorKind } from "../../wasm/spelling.ts";
import { Storage, storageOf } from "../declarators.ts";
import { Memo } from "../machine/memo.ts";
import type { Semantics } from "../machine/semantics.ts";
import { inView } from "../scopes/mentions.ts";
import type { ScopeTable } from "../scopes/table.ts";
import type { CType } from "../types/model.ts";
import { selected } from "../types/selections.ts";
import { binary, conditional, convert, integer, narrowed, type Operand, unary } from "./arithmetic.ts";
import { Calculator, type Group, type Operator, type Token } from "./calculator.ts";
import { asCount, literal } from "./literals.ts";
import { type Macros, OPERAND } from "./macros.ts";
import { addressAsInteger, alignOf, offsetOf, sizeOf, typesCompatible } from "./operators.ts";
import { standardConstant, standardSuffix } from "./standard-macros.ts";

/** A node, and what the parameters of the macro that holds it stand for. */
interface Source {
  kind: "source";
  node: Node;
  parameters: ReadonlyMap<string, Source> | null;
}

/** Follows a macro's body where that is first worked out, on its own. */
interface Remember {
  kind: "remember";
  define: DefineDirective;
}

/** A macro whose value is known. Its text is read again only where the operators around it regroup that. */
interface Use {
  kind: "use";
  define: DefineDirective;
}

/** Null stands for what has no value, and ends the evaluation. */
type Piece = Token | Source | Remember | Use | null;

/** Macros that name each other, or double at each step, end here. */
const MAX_EXPANSIONS = 200_000;
const NAMING: readonly NodeType[] = [
  "Identifier",
  "CallExpression",
  "MacroExpression",
  "MacroString",
  "MacroPrefix",
  "MacroSuffix",
];

export class Evaluator {
  readonly #semantics: Semantics;
  readonly #table: ScopeTable;
  readonly #macros: Macros;
  /** Null also while the value is being worked out, so that a cycle ends. */
  readonly #groups = new Map<DefineDirective, Group | null>();
  readonly #results: Memo<Node, Operand | null>;

  constructor(semantics: Semantics) {
    this.#semantics = semantics;
    this.#table = semantics.table;
    this.#macros = semantics.macros;
    this.#results = new Memo<Node, Operand | null>(semantics.open, null, (node) => this.run(node));
  }

  /** The value of an integer constant expression. */
  integerOf(node: Node): bigint | null {
    const operand = this.of(node);
    return operand?.kind === "integer" ? operand.value : null;
  }

  countOf(node: Node): number | null {
    return asCount(this.integerOf(node));
  }

  of(node: Node): Operand | null {
    return node.type === "IntegerConstant" ? literal(node, this.#semantics.machine) : this.#results.get(node);
  }

  /** For a caller that keeps the result itself. */
  run(node: Node): Operand | null {
    const pending: Piece[] = [")", source(node, null), "("];
    try {
      return this.#calculate(pending);
    } catch (interruption) {
      // A memo will ask again, and the macros that were being read are then no cycle.
      for (const piece of pending)
        if (typeof piece === "object" && piece?.kind === "remember") this.#groups.delete(piece.define);
      throw interruption;
    }
  }

  #calculate(pending: Piece[]): Operand | null {
    const calculator = new Calculator();
    let expansions = 0;
    while (pending.length > 0) {
      const piece = pending.pop();
      if (!piece || expansions > MAX_EXPANSIONS) return null;
      if (typeof piece === "object" && (piece.kind === "remember" || piece.kind === "use")) {
        if (piece.kind === "remember") this.#groups.set(piece.define, calculator.close());
        const group = this.#groups.get(piece.define);
        if (!group) return null;
        if (calculator.takeWhole(group, precedenceOf(pending[pending.length - 1]))) continue;
        pending.push(source(this.#macros.bodyOf(piece.define) as Node, null));
        expansions++;
      } else if (isSource(piece)) {
        const pieces = this.#spell(piece);
        if (NAMING.includes(piece.node.type) && pieces.some(isSource)) expansions++;
        while (pieces.length > 0) pending.push(pieces.pop() as Piece);
      } else if (!calculator.take(piece)) return null;
    }
    return calculator.top;
  }

  #spell({ node, parameters }: Source): Piece[] {
    const { machine } = this.#semantics;
    // A tree that was built by hand may lack the parentheses that its shape implies.
    const operand = (child: Node, lowest: Precedence): Piece[] =>
      bindsLooser(child, lowest) ? ["(", source(child, parameters), ")"] : [source(child, parameters)];
    switch (node.type) {
      case "IntegerConstant":
      case "FloatingConstant":
      case "CharacterConstant":
      case "PredefinedConstant":
      case "StringLiteral":
        return [literal(node, machine)];
      case "ConcatenatedString":
        if (node.pieces.every((piece) => piece.type === "StringLiteral")) {
          return [{ kind: "string", pieces: node.pieces.map(({ raw }) => raw) }];
        }
        return node.pieces.flatMap((piece) => [CONCATENATE, source(piece, parameters)]).slice(1);
      case "ParenthesizedExpression":
        return ["(", source(node.expression, parameters), ")"];
      case "UnaryExpression":
        return [prefix(node.operator, machine), ...operand(node.argument, Precedence.Cast)];
      case "CastExpression": {
        const offset = addressAsInteger(this.#semantics, node.argument);
        return [
          this.#cast(node.typeName, parameters),
          ...(offset ? [offset] : operand(node.argument, Precedence.Cast)),
        ];
      }
      case "BinaryExpression": {
        const precedence = operatorPrecedence(node);
        return [
          ...operand(node.left, precedence),
          infix(node.operator, machine),
          ...operand(node.right, precedence + 1),
        ];
      }
      case "ConditionalExpression":
        return [
          ...operand(node.test, Precedence.LogicalOr),
          ...choice(node, parameters, machine),
          source(node.alternate, parameters),
        ];
      case "SizeofExpression":
      case "AlignofExpression": {
        const argument = substituted(node.argument, parameters);
        // After `#define SIZE(x) sizeof x`, `SIZE(a + 1)` is the size of `a` alone, plus one.
        if (node.argument.type === "Identifier" && bindsLooser(argument, Precedence.Unary)) return [null];
        if (node.type === "SizeofExpression") return [sizeOf(this.#semantics, argument)];
        return [alignOf(this.#semantics, argument, node.keyword)];
      }
      case "OffsetofExpression":
        return [offsetOf(this.#semantics, node)];
      case "BuiltinExpression":
        return [typesCompatible(this.#semantics, node)];
      case "GenericSelection":
        return this.#selection(node, parameters);
      case "MacroPrefix":
      case "MacroSuffix":
        return [node.arguments ? null : this.#affix(node, node.type, source(node.argument, parameters))];
      case "AmbiguousCast":
        return this.#ambiguousCast(node, parameters);
      case "Identifier":
      case "MacroString":
        if (node.type === "MacroString" && node.arguments) return [null];
        return parameters?.has(node.name) ? [parameters.get(node.name) as Source] : this.#name(node);
      case "CallExpression":
      case "MacroExpression":
        return this.#call(node, parameters);
      case "DefineDirective":
        return this.#expand(node);
      default:
        return [null];
    }
  }

  #name(node: Node): Piece[] {
    const mention = this.#table.mentionOf(node);
    if (!mention || mention.contested) return [null];
    if (mention.binding.kind === "macro") return this.#expand(this.#macros.definitionAt(mention));
    if (mention.binding.kind === "enumerator") return [this.#semantics.enums.used(node, mention)];
    if (mention.binding.kind === "undeclared") return [standardConstant(mention.binding.name, this.#semantics.machine)];
    const declarations = inView(mention);
    const only = declarations[0]?.node;
    if (declarations.length !== 1 || only.type !== "InitDeclarator" || !only.initializer) return [null];
    if (!(storageOf(declarations[0].specifiers ?? []) & Storage.Constexpr)) return [null];
    return ["(", this.#cast(only, null), "(", source(only.initializer, null), ")", ")"];
  }

  #expand(define: DefineDirective | null): Piece[] {
    if (!define || define.parameters) return [null];
    if (this.#groups.has(define)) return [{ kind: "use", define }];
    this.#groups.set(define, null);
    const body = this.#macros.bodyOf(define);
    return ["(", body && source(body, null), { kind: "remember", define }];
  }

  #selection(node: Node, parameters: Source["parameters"]): Piece[] {
    const chosen = selected(this.#semantics, node);
    return ["(", chosen && source(chosen, parameters), ")"];
  }

  #call(node: CallExpression | MacroExpression, parameters: Source["parameters"]): Piece[] {
    const callee = node.type === "CallExpression" ? node.callee : node;
    const values = node.arguments.map((argument) => source(argument, parameters));
    const mention = this.#table.mentionOf(callee);
    if (!mention || mention.contested) return [null];
    const { name, kind } = mention.binding;
    if (name === "offsetof") return [offsetOf(this.#semantics, node)];
    if (name === "__builtin_choose_expr") return this.#selection(node, parameters);
    if (kind === "undeclared") return values.length === 1 ? [this.#suffixed(name, values[0])] : [null];
    const define = kind === "macro" ? this.#macros.definitionAt(mention) : null;
    if (define?.parameters === null && values.length === 1) {
      const expression = node.arguments[0] as Expression;
      const group: Node = { type: "ParenthesizedExpression", start: node.start, end: node.end, expression };
      return [this.#affix(callee, "MacroPrefix", source(group, parameters))];
    }
    if (define?.parameters?.length !== values.length) return [null];
    const body = this.#macros.bodyOf(define);
    return [body && source(body, new Map(define.parameters.map((it, index) => [it, values[index]])))];
  }

  /** `UINT64_C(1)` is `1ul` or `1ull`. */
  #suffixed(name: string, { node, parameters }: Source): Piece {
    const { machine } = this.#semantics;
    const suffix = standardSuffix(name, machine);
    const constant = suffix === null ? null : substituted(node, parameters);
    return constant?.type === "IntegerConstant" ? literal({ ...constant, raw: constant.raw + suffix }, machine) : null;
  }

  /** `AS_BYTE 0x1ff`, `16 KB` */
  #affix(name: Node, side: "MacroPrefix" | "MacroSuffix", operand: Source): Piece {
    const body = this.#macros.affixAt(name, side);
    return body && source(body, new Map([[OPERAND, operand]]));
  }

  #ambiguousCast(
    { parenthesized, increments, operator, operand }: AmbiguousCast,
    parameters: Source["parameters"],
  ): Piece[] {
    if (increments.length > 0) return [null];
    const cast = this.#cast(parenthesized.typeName, parameters);
    const { machine } = this.#semantics;
    const rest = source(operand, parameters);
    if (cast) return operator ? [cast, prefix(operator.value, machine), rest] : [cast, rest];
    return [source(parenthesized.expression, parameters), operator && infix(operator.value, machine), rest];
  }

  /** Null where the node names no type that a constant can have. */
  #cast(typeName: Node, parameters: Source["parameters"]): Operator | null {
    const { types, machine } = this.#semantics;
    const named = types.named(substituted(typeName, parameters));
    if (!named) return null;
    const written = types.unqualified(named);
    if (types.resolved(written).kind === "pointer") return castTo(() => ({ kind: "address", written }));
    const declared = types.arithmetic(written);
    const type = declared && "precision" in declared ? narrowed(declared, machine) : declared;
    return type && castTo((operand) => keepingName(convert(operand, type), written));
  }
}

function castTo(apply: Operator["apply"]): Operator {
  return { kind: "prefix", precedence: Precedence.Cast, apply };
}

function keepingName(operand: Operand | null, written: CType): Operand | null {
  return operand?.kind === "integer" && written.kind !== "basic"
    ? integer(operand.value, operand.type, written)
    : operand;
}

/** The argument, where a node is no more than a macro's parameter: the `t` of `sizeof(t)` and of `(t) 1`. */
function substituted(node: Node, parameters: Source["parameters"]): Node {
  let last = source(node, parameters);
  for (;;) {
    const argument = last.parameters?.get(loneName(last.node) ?? "");
    if (!argument) return last.node;
    last = argument;
  }
}

function loneName(written: Node): string | null {
  let node = written.type === "AmbiguousTypeOrExpression" ? written.expression : written;
  while (node.type === "ParenthesizedExpression") node = node.expression;
  if (node.type === "TypeName" && !node.declarator && node.specifiers.length === 1) node = node.specifiers[0];
  return node.type === "Identifier" || node.type === "TypedefName" ? node.name : null;
}

function source(node: Node, parameters: Source["parameters"]): Source {
  return { kind: "source", node, parameters };
}

function isSource(piece: Piece): piece is Source {
  return typeof piece === "object" && piece?.kind === "source";
}

function precedenceOf(next: Piece): Precedence {
  return typeof next === "object" && next?.kind === "infix" ? next.precedence : Precedence.None;
}

function prefix(operator: string, machine: Machine): Operator {
  return { kind: "prefix", precedence: Precedence.Unary, apply: (operand) => unary(operator, operand, machine) };
}

function infix(operator: string, machine: Machine): Operator {
  const precedence = binaryPrecedence(punctuatorKind(operator));
  return { kind: "infix", precedence, apply: (left, right) => binary(operator, left, right, machine) };
}

/** The `? b :` of a conditional, as one operator with its middle operand after it. */
function choice({ consequent }: ConditionalExpression, parameters: Source["parameters"], machine: Machine): Piece[] {
  const precedence = Precedence.Conditional;
  const apply: Operator["apply"] = (test, middle, alternate) => conditional(test, middle, alternate, machine);
  if (consequent) return [{ kind: "infix", precedence, apply }, "(", source(consequent, parameters), ")"];
  return [{ kind: "infix", precedence, apply: (test, alternate) => apply(test, test, alternate) }];
}

const CONCATENATE: Operator = {
  kind: "infix",
  precedence: Precedence.Postfix,
  apply: (left, right) =>
    left.kind === "string" && right.kind === "string"
      ? { kind: "string", pieces: left.pieces.concat(right.pieces) }
      : null,
};
