// Evaluates on one machine. Each node is spelled out as tokens for the calculator, on an explicit stack.

import { binaryPrecedence, Precedence } from "../../../assembly/shared/tokens.ts";
import type { AmbiguousCast, ConditionalExpression, DefineDirective, Node, NodeType } from "../../ast/nodes.ts";
import { bindsLooser, operatorPrecedence } from "../../print/precedence.ts";
import { punctuatorKind } from "../../wasm/spelling.ts";
import { Storage, storageOf } from "../declarators.ts";
import { Agreement, inView } from "../scopes/mentions.ts";
import type { ScopeTable } from "../scopes/table.ts";
import { binary, conditional, convert, type Integer, type Operand, unary } from "./arithmetic.ts";
import type { Group } from "./calculator.ts";
import { Calculator, type Operator, type Token } from "./calculator.ts";
import { evaluateEnumerators, UNSETTLED } from "./enumerators.ts";
import { Layout } from "./layout.ts";
import { literal } from "./literals.ts";
import type { Machine } from "./machines.ts";
import type { Macros } from "./macros.ts";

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
const NAMING: readonly NodeType[] = ["Identifier", "CallExpression", "MacroString"];
/** Sizes of arrays whose lengths are sizes of arrays. */
const MAX_DEPTH = 100;

export class Evaluator {
  readonly #table: ScopeTable;
  readonly #machine: Machine;
  readonly #layout: Layout;
  readonly #macros: Macros;
  /** Null also while the value is being worked out, so that a cycle ends. */
  readonly #groups = new Map<DefineDirective, Group | null>();
  readonly #sameValues = new Agreement(({ node }) => this.enumerator(node)?.value);
  #enumerators: Map<Node, Integer> | undefined;
  #depth = 0;

  constructor(table: ScopeTable, macros: Macros, machine: Machine) {
    this.#macros = macros;
    this.#table = table;
    this.#machine = machine;
    this.#layout = new Layout(table, machine, (node) => this.run(node));
  }

  enumerator(node: Node): Integer | null {
    return this.#enumeratorValues().get(node) ?? null;
  }

  #enumeratorValues(): Map<Node, Integer> {
    if (!this.#enumerators) {
      this.#enumerators = new Map();
      evaluateEnumerators(this.#table, this.#layout, this.#enumerators);
    }
    return this.#enumerators;
  }

  run(node: Node): Operand | null {
    if (this.#depth > MAX_DEPTH) return null;
    this.#depth++;
    const pending: Piece[] = [")", source(node, null), "("];
    const result = this.#calculate(pending);

    this.#depth--;
    return result;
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
        if (node.pieces.every((piece) => piece.type === "StringLiteral")) {
          return [{ kind: "string", pieces: node.pieces.map(({ raw }) => raw) }];
        }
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
        return [this.#layout.sizeof(node.argument)];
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
    if (mention.binding.kind === "macro") return this.#expand(this.#macros.definitionAt(mention));
    const declarations = inView(mention);
    if (mention.binding.kind === "enumerator") {
      const site = this.#sameValues.first(declarations);
      const value = site ? this.enumerator(site.node) : null;
      return [value?.type === UNSETTLED ? null : value];
    }
    const only = declarations[0]?.node;
    if (declarations.length !== 1 || only.type !== "InitDeclarator" || !only.initializer) return [null];
    if (!(storageOf(declarations[0].specifiers ?? []) & Storage.Constexpr)) return [null];
    return ["(", this.#cast(only), "(", source(only.initializer, null), ")", ")"];
  }

  #expand(define: DefineDirective | null): Piece[] {
    if (!define || define.parameters) return [null];
    // An enumerator may use the macro, so they cannot wait until the macro uses one.
    this.#enumeratorValues();
    if (this.#groups.has(define)) return [{ kind: "use", define }];
    this.#groups.set(define, null);
    const body = this.#macros.bodyOf(define);
    return ["(", body && source(body, null), { kind: "remember", define }];
  }

  #call(callee: Node, values: readonly Source[]): Piece {
    const mention = this.#table.mentionOf(callee);
    const define = mention?.binding.kind === "macro" && !mention.contested ? this.#macros.definitionAt(mention) : null;
    if (define?.parameters?.length !== values.length) return null;
    const body = this.#macros.bodyOf(define);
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
    const type = this.#layout.arithmeticType(typeName);
    return type && { kind: "prefix", precedence: Precedence.Cast, apply: (operand) => convert(operand, type) };
  }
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
