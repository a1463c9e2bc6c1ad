// Evaluates on one machine. Each node is spelled out as tokens for the calculator, on an explicit stack.
import { binaryPrecedence, Precedence } from "../../../assembly/shared/tokens.ts";
import type { AmbiguousCast, ConditionalExpression, DefineDirective, Node } from "../../ast/nodes.ts";
import { print } from "../../print/index.ts";
import { bindsLooser, operatorPrecedence } from "../../print/precedence.ts";
import { punctuatorKind } from "../../wasm/spelling.ts";
import { decodeText } from "../constants.ts";
import { hasStorageClass } from "../declarators.ts";
import type { ScopeTable } from "../scopes/table.ts";
import type { CType } from "../types/model.ts";
import { TypeReader } from "../types/reader.ts";
import {
  type ArithmeticType,
  binary,
  conditional,
  convert,
  type Integer,
  integer,
  type Operand,
  unary,
} from "./arithmetic.ts";
import { Calculator, type Operator, type Token } from "./calculator.ts";
import { evaluateEnumerators, UNSETTLED } from "./enumerators.ts";
import { literal } from "./literals.ts";
import { integerType, type Machine, standardType } from "./machines.ts";
import { bodyOf, definitionAt } from "./macros.ts";

/** A node, and what the parameters of the macro that holds it stand for. */
interface Source {
  kind: "source";
  node: Node;
  parameters: ReadonlyMap<string, Source> | null;
}

/** Follows the parenthesized body of a macro, whose value is the same at every use. */
interface Remember {
  kind: "remember";
  define: DefineDirective;
}

/** Null stands for what has no value, and ends the evaluation. */
type Piece = Token | Source | Remember | null;

/** Macros that name each other, or double at each step, end here. */
const MAX_EXPANSIONS = 200_000;
/** Sizes of arrays whose lengths are sizes of arrays. */
const MAX_DEPTH = 100;

const FLOATING_BYTES: Readonly<Record<string, number>> = { float: 4, double: 8 };

export class Evaluator {
  readonly #table: ScopeTable;
  readonly #machine: Machine;
  readonly #types: TypeReader;
  readonly #macros = new Map<DefineDirective, Operand | null>();
  #enumerators: Map<Node, Integer> | undefined;
  #depth = 0;

  constructor(table: ScopeTable, machine: Machine) {
    this.#table = table;
    this.#machine = machine;
    this.#types = new TypeReader(table, {
      text: (node) => (node.type === "BitIntSpecifier" ? print(node) : ""),
      length: (array) => (array.size && !table.isCut(array) ? lengthOf(this.run(array.size)) : null),
    });
  }

  enumerator(node: Node): Integer | null {
    if (!this.#enumerators) {
      this.#enumerators = new Map();
      evaluateEnumerators(this.#table, this, this.#enumerators);
    }
    return this.#enumerators.get(node) ?? null;
  }

  run(node: Node): Operand | null {
    if (this.#depth > MAX_DEPTH) return null;
    this.#depth++;
    const pending: Piece[] = [")", source(node, null), "("];
    const result = this.#calculate(pending);
    for (const piece of pending) if (isRemember(piece)) this.#macros.set(piece.define, null);
    this.#depth--;
    return result;
  }

  #calculate(pending: Piece[]): Operand | null {
    const calculator = new Calculator();
    let expansions = 0;
    while (pending.length > 0) {
      const piece = pending.pop();
      if (!piece || expansions > MAX_EXPANSIONS) return null;
      if (isRemember(piece)) this.#macros.set(piece.define, calculator.top);
      else if (typeof piece !== "string" && piece.kind === "source") {
        const pieces = this.#spell(piece);
        const isName =
          piece.node.type === "Identifier" || piece.node.type === "CallExpression" || piece.node.type === "MacroString";
        if (isName && pieces.some((it) => typeof it === "object" && it?.kind === "source")) expansions++;
        while (pieces.length > 0) pending.push(pieces.pop() as Piece);
      } else if (!calculator.take(piece)) return null;
    }
    return calculator.top;
  }

  #spell({ node, parameters }: Source): Piece[] {
    // A tree that was built by hand may lack the parentheses that its shape implies.
    const operand = (child: Node, lowest: Precedence): Piece[] =>
      bindsLooser(child, lowest) ? ["(", source(child, parameters), ")"] : [source(child, parameters)];
    switch (node.type) {
      case "IntegerConstant":
      case "FloatingConstant":
      case "CharacterConstant":
      case "PredefinedConstant":
      case "StringLiteral":
        return [literal(node, this.#machine)];
      case "ConcatenatedString":
        return node.pieces.flatMap((piece) => [CONCATENATE, source(piece, parameters)]).slice(1);
      case "ParenthesizedExpression":
        return ["(", source(node.expression, parameters), ")"];
      case "UnaryExpression":
        return [prefix(node.operator), ...operand(node.argument, Precedence.Cast)];
      case "CastExpression":
        return [this.#cast(node.typeName), ...operand(node.argument, Precedence.Cast)];
      case "BinaryExpression": {
        const precedence = operatorPrecedence(node);
        return [...operand(node.left, precedence), infix(node.operator), ...operand(node.right, precedence + 1)];
      }
      case "ConditionalExpression":
        return [
          ...operand(node.test, Precedence.LogicalOr),
          ...choice(node, parameters),
          source(node.alternate, parameters),
        ];
      case "SizeofExpression":
        return [this.#sizeof(node.argument)];
      case "AmbiguousCast":
        return this.#ambiguousCast(node, parameters);
      case "Identifier":
      case "MacroString":
        if (node.type === "MacroString" && node.arguments) return [null];
        return parameters?.has(node.name) ? [parameters.get(node.name) as Source] : this.#name(node);
      case "CallExpression":
        return [
          this.#call(
            node.callee,
            node.arguments.map((argument) => source(argument, parameters)),
          ),
        ];
      case "DefineDirective":
        return this.#expand(node);
      default:
        return [null];
    }
  }

  #name(node: Node): Piece[] {
    const mention = this.#table.mentionOf(node);
    if (!mention || mention.contested) return [null];
    if (mention.binding.kind === "macro") return this.#expand(definitionAt(this.#table, mention));
    const declarations = this.#table.declarationsAt(mention).map((it) => it.node);
    if (mention.binding.kind === "enumerator") {
      const [first, ...others] = declarations.map((it) => this.enumerator(it));
      return [first?.type !== UNSETTLED && others.every((other) => other?.value === first?.value) ? first : null];
    }
    const [only] = declarations;
    if (declarations.length !== 1 || only.type !== "InitDeclarator" || !only.initializer) return [null];
    if (!hasStorageClass(this.#table.specifiers.get(only) ?? [], "constexpr")) return [null];
    return ["(", this.#cast(only), "(", source(only.initializer, null), ")", ")"];
  }

  #expand(define: DefineDirective | null): Piece[] {
    if (!define || define.parameters) return [null];
    if (this.#macros.has(define)) return [this.#macros.get(define) ?? null];
    const body = bodyOf(this.#table, define);
    if (body?.type === "ParenthesizedExpression") return [source(body, null), { kind: "remember", define }];
    return [body && source(body, null)];
  }

  #call(callee: Node, values: readonly Source[]): Piece {
    const mention = this.#table.mentionOf(callee);
    const define = mention?.binding.kind === "macro" && !mention.contested ? definitionAt(this.#table, mention) : null;
    if (define?.parameters?.length !== values.length) return null;
    const body = bodyOf(this.#table, define);
    return body && source(body, new Map(define.parameters.map((name, index) => [name, values[index]])));
  }

  #ambiguousCast(
    { parenthesized, increments, operator, operand }: AmbiguousCast,
    parameters: Source["parameters"],
  ): Piece[] {
    if (increments.length > 0) return [null];
    const cast = this.#cast(parenthesized.typeName);
    const rest = source(operand, parameters);
    if (cast) return operator ? [cast, prefix(operator.value), rest] : [cast, rest];
    return [source(parenthesized.expression, parameters), operator && infix(operator.value), rest];
  }

  #cast(typeName: Node): Operator | null {
    const type = this.arithmeticType(typeName);
    return type && { kind: "prefix", precedence: Precedence.Cast, apply: (operand) => convert(operand, type) };
  }

  arithmeticType(typeName: Node): ArithmeticType | null {
    const type = this.#types.declared(typeName);
    return type && this.#arithmetic(this.#types.unaliased(type));
  }

  #arithmetic(type: CType): ArithmeticType | null {
    if (type.kind === "basic") {
      return type.name === "float" || type.name === "double" ? type.name : integerType(type.name, this.#machine);
    }
    if (type.kind !== "typedef") return null;
    const mention = this.#table.mentionOf(this.#types.sourceOf(type) as Node);
    return mention?.contested ? null : standardType(type.name, this.#machine);
  }

  #sizeof(argument: Node): Operand | null {
    let inner = argument.type === "AmbiguousTypeOrExpression" ? argument.expression : argument;
    while (inner.type === "ParenthesizedExpression") inner = inner.expression;
    const mention = this.#table.mentionOf(inner);
    let size: bigint | null = null;
    if (inner.type === "TypeName") size = this.#sizeOfType(this.#types.declared(inner));
    else if (mention?.binding.kind === "variable" || mention?.binding.kind === "typedef") {
      const isSure = !mention.contested && this.#table.declarationsAt(mention).length === 1;
      size = isSure ? this.#sizeOfType(this.#types.ofName(inner)) : null;
    } else {
      const operand = this.run(inner);
      const text = operand?.kind === "string" ? decodeText(operand.pieces) : null;
      size = text?.prefix === "" || text?.prefix === "u8" ? BigInt(text.units.length + 1) : null;
    }
    return size === null ? null : integer(size, { bits: this.#machine.pointerBits, signed: false });
  }

  /** Without a data model, only what is made of chars has a size. */
  #sizeOfType(written: CType | null): bigint | null {
    if (!written) return null;
    let count = 1n;
    let type = this.#types.unaliased(written);
    for (; type.kind === "array"; type = this.#types.unaliased(type.of)) {
      if (type.length === null) return null;
      count *= BigInt(type.length);
    }
    const scalar =
      type.kind === "pointer" ? { bits: this.#machine.pointerBits, signed: false } : this.#arithmetic(type);
    if (!scalar || (typeof scalar !== "string" && scalar.precise)) return null;
    const bytes = typeof scalar === "string" ? FLOATING_BYTES[scalar] : Math.ceil(scalar.bits / 8);
    return this.#machine.hasLayout || (typeof scalar !== "string" && scalar.bits === 8) ? count * BigInt(bytes) : null;
  }
}

export function lengthOf(operand: Operand | null): number | null {
  const value = operand?.kind === "integer" ? operand.value : null;
  return value !== null && value >= 0n && value <= Number.MAX_SAFE_INTEGER ? Number(value) : null;
}

function source(node: Node, parameters: Source["parameters"]): Source {
  return { kind: "source", node, parameters };
}

function isRemember(piece: Piece): piece is Remember {
  return typeof piece === "object" && piece?.kind === "remember";
}

function prefix(operator: string): Operator {
  return { kind: "prefix", precedence: Precedence.Unary, apply: (operand) => unary(operator, operand) };
}

function infix(operator: string): Operator {
  const precedence = binaryPrecedence(punctuatorKind(operator));
  return { kind: "infix", precedence, apply: (left, right) => binary(operator, left, right) };
}

/** The `? b :` of a conditional, as one operator with its middle operand after it. */
function choice({ consequent }: ConditionalExpression, parameters: Source["parameters"]): Piece[] {
  const precedence = Precedence.Conditional;
  if (consequent) return [{ kind: "infix", precedence, apply: conditional }, "(", source(consequent, parameters), ")"];
  return [{ kind: "infix", precedence, apply: (test, alternate) => conditional(test, test, alternate) }];
}

const CONCATENATE: Operator = {
  kind: "infix",
  precedence: Precedence.Postfix,
  apply: (left, right) =>
    left.kind === "string" && right.kind === "string"
      ? { kind: "string", pieces: left.pieces.concat(right.pieces) }
      : null,
};
