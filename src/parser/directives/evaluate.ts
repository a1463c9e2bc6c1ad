// The one evaluator of `#if` (C23 6.10.2): every value is a signed or an unsigned integer of 64 bits.
// The preprocessor knows every macro. The parser knows few, so here a value may also be null, for "it depends".
import type {
  BinaryExpression,
  BinaryOperator,
  CharacterConstant,
  CommaExpression,
  ConditionalExpression,
  DefinedExpression,
  Expression,
  Identifier,
  IntegerConstant,
  RawTokens,
  UnaryExpression,
} from "../../ast/nodes.ts";
import { decodeInteger } from "../integer-constants.ts";

export interface Value {
  readonly number: bigint;
  /** Null for `1 ? 2 : UNKNOWN`, which is good only as a truth. */
  readonly unsigned: boolean | null;
}

export type Fault = "invalid-constant" | "constant-too-large" | "division-by-zero";

/** The operands that depend on the macros or on the target. */
export type Operand = Identifier | DefinedExpression | CharacterConstant;

export interface Environment {
  /** What is nested deeper is unknown, to spare the stack. */
  readonly maxDepth: number;
  operand(node: Operand): Value | null;
  /** Whether to go on as GCC does, with a constant's low bits or with the dividend. If not, the value is unknown. */
  tolerates(fault: Fault, node: IntegerConstant | BinaryExpression): boolean;
}

const TRUE: Value = { number: 1n, unsigned: false };
const FALSE: Value = { number: 0n, unsigned: false };

export function truth(holds: boolean): Value {
  return holds ? TRUE : FALSE;
}

export function wrapped(number: bigint, unsigned: boolean): Value {
  return { number: unsigned ? BigInt.asUintN(64, number) : BigInt.asIntN(64, number), unsigned };
}

function holds(value: Value | null): boolean | null {
  return value && value.number !== 0n;
}

/** As in GCC, a negative count shifts the other way. */
function shifted(number: bigint, unsigned: boolean, leftwards: bigint): Value {
  return wrapped(number << (leftwards > 64n ? 64n : leftwards < -64n ? -64n : leftwards), unsigned);
}

export const COMPARISONS: Readonly<Record<string, (a: bigint | number, b: bigint | number) => boolean>> = {
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  "<=": (a, b) => a <= b,
  ">=": (a, b) => a >= b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
};

/** Each takes its operands after the usual arithmetic conversions. */
const OPERATIONS: Partial<Record<BinaryOperator, (a: bigint, b: bigint) => bigint>> = {
  "*": (a, b) => a * b,
  "/": (a, b) => (b === 0n ? a : a / b),
  "%": (a, b) => (b === 0n ? a : a % b),
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "&": (a, b) => a & b,
  "^": (a, b) => a ^ b,
  "|": (a, b) => a | b,
};

function operate(operator: BinaryOperator, left: Value, right: Value): Value | null {
  if (left.unsigned === null || right.unsigned === null) return null;
  if (operator === "<<") return shifted(left.number, left.unsigned, right.number);
  if (operator === ">>") return shifted(left.number, left.unsigned, -right.number);
  const unsigned = left.unsigned || right.unsigned;
  const a = wrapped(left.number, unsigned).number;
  const b = wrapped(right.number, unsigned).number;
  const operation = OPERATIONS[operator];
  return operation === undefined ? truth(COMPARISONS[operator](a, b)) : wrapped(operation(a, b), unsigned);
}

/** In each method, `live` is false inside an operand that `&&`, `||` or `?:` does not evaluate. */
class Evaluation {
  private readonly environment: Environment;
  private depth = 0;

  constructor(environment: Environment) {
    this.environment = environment;
  }

  of(node: Expression | RawTokens, live: boolean): Value | null {
    if (this.depth > this.environment.maxDepth) return null;
    this.depth++;
    const value = this.byType(node, live);
    this.depth--;
    return value;
  }

  private byType(node: Expression | RawTokens, live: boolean): Value | null {
    switch (node.type) {
      case "IntegerConstant":
        return this.integer(node);
      case "Identifier":
      case "DefinedExpression":
      case "CharacterConstant":
        return this.environment.operand(node);
      case "ParenthesizedExpression":
        return this.of(node.expression, live);
      case "UnaryExpression":
        return this.unary(node, live);
      case "BinaryExpression":
      case "CommaExpression":
        return this.chain(node, live);
      case "ConditionalExpression":
        return this.conditional(node, live);
      default:
        return null;
    }
  }

  private integer(node: IntegerConstant): Value | null {
    const decoded = decodeInteger(node.raw);
    if (decoded === null) return this.environment.tolerates("invalid-constant", node) ? FALSE : null;
    const number = BigInt.asUintN(64, decoded.value);
    if (number !== decoded.value && !this.environment.tolerates("constant-too-large", node)) return null;
    return { number, unsigned: decoded.unsigned || decoded.value >> 63n === 1n };
  }

  private unary({ operator, argument }: UnaryExpression, live: boolean): Value | null {
    const value = this.of(argument, live);
    if (operator === "!") return value && truth(value.number === 0n);
    if (value === null || value.unsigned === null) return null;
    if (operator === "-") return wrapped(-value.number, value.unsigned);
    if (operator === "~") return wrapped(~value.number, value.unsigned);
    return operator === "+" ? value : null;
  }

  /** A loop, because `a || b || …` is long and not deep. */
  private chain(last: BinaryExpression | CommaExpression, live: boolean): Value | null {
    const links: (BinaryExpression | CommaExpression)[] = [];
    let first: Expression = last;
    for (; first.type === "BinaryExpression" || first.type === "CommaExpression"; first = first.left) links.push(first);
    let value = this.of(first, live);
    for (const link of links.reverse())
      value = link.type === "CommaExpression" ? this.of(link.right, live) : this.binary(link, value, live);
    return value;
  }

  private binary(node: BinaryExpression, left: Value | null, live: boolean): Value | null {
    const { operator } = node;
    if (operator === "&&" || operator === "||") {
      // Either operand may settle it, whatever the other is.
      const settling = operator === "||";
      const right = this.of(node.right, live && holds(left) !== settling);
      if (holds(left) === settling || holds(right) === settling) return truth(settling);
      return left && right && truth(!settling);
    }
    const right = this.of(node.right, live);
    if (left === null || right === null) return null;
    const isByZero = live && right.number === 0n && (operator === "/" || operator === "%");
    return isByZero && !this.environment.tolerates("division-by-zero", node) ? null : operate(operator, left, right);
  }

  /** A loop over `a ? b : c ? d : e`. The result is unsigned if any arm is, taken or not. */
  private conditional(first: ConditionalExpression, live: boolean): Value | null {
    const arms: (Value | null)[] = [];
    let chosen = -1;
    let node: Expression = first;
    for (; node.type === "ConditionalExpression"; node = node.alternate) {
      const isOpen = chosen < 0;
      const test = holds(this.of(node.test, live && isOpen));
      if (isOpen && test === null) return null;
      if (isOpen && test) chosen = arms.length;
      arms.push(node.consequent && this.of(node.consequent, live && chosen === arms.length));
    }
    arms.push(this.of(node, live && chosen < 0));
    const value = arms.at(chosen) ?? null;
    if (value === null) return null;
    if (arms.some((arm) => arm?.unsigned)) return wrapped(value.number, true);
    return arms.every((arm) => arm?.unsigned === false) ? value : { number: value.number, unsigned: null };
  }
}

export function evaluate(condition: Expression | RawTokens, environment: Environment): Value | null {
  return new Evaluation(environment).of(condition, true);
}
