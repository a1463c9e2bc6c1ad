// What can be known of a condition without the headers: true, false, or null for "it depends".
import type { BinaryOperator, ConditionalDirective, Expression, RawTokens } from "../../ast/nodes.ts";
import type { DefineValue } from "../options.ts";

/** Macros that are defined only where the text is compiled as another language. */
const OTHER_LANGUAGE = /^_*(?:cplusplus|c_plusplus|OBJC|ASSEMBL(?:ER|Y)|WIDL|midl)_*$/;

/** Deeper conditions are taken as unknown, to spare the stack. */
const MAX_DEPTH = 200;

type Value = number | null;
type Defines = ReadonlyMap<string, DefineValue>;

const OPERATORS: Partial<Record<BinaryOperator, (left: number, right: number) => number | boolean>> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => Math.trunc(left / right),
  "%": (left, right) => left % right,
  "<<": (left, right) => left * 2 ** right,
  ">>": (left, right) => Math.floor(left / 2 ** right),
  "<": (left, right) => left < right,
  ">": (left, right) => left > right,
  "<=": (left, right) => left <= right,
  ">=": (left, right) => left >= right,
  "==": (left, right) => left === right,
  "!=": (left, right) => left !== right,
  "&": (left, right) => Number(BigInt(left) & BigInt(right)),
  "|": (left, right) => Number(BigInt(left) | BigInt(right)),
  "^": (left, right) => Number(BigInt(left) ^ BigInt(right)),
};

/** Only values that a double holds exactly are trusted. */
function exact(value: number | boolean): Value {
  return Number.isSafeInteger(Number(value)) ? Number(value) : null;
}

function integer(text: string): Value {
  const digits = text.replace(/'|[ul]+$/gi, "");
  return digits === "" ? null : exact(Number(digits.replace(/^0(?=\d)/, "0o")));
}

function definition(name: string, defines: Defines): DefineValue | undefined {
  return defines.get(name) ?? (OTHER_LANGUAGE.test(name) ? false : undefined);
}

function isDefined(name: string, defines: Defines): Value {
  const value = definition(name, defines);
  return value === undefined ? null : Number(value !== false);
}

function evaluate(node: Expression | RawTokens, defines: Defines, depth: number): Value {
  if (depth > MAX_DEPTH) return null;
  const of = (operand: Expression): Value => evaluate(operand, defines, depth + 1);
  switch (node.type) {
    case "IntegerConstant":
      return integer(node.raw);
    case "Identifier": {
      const value = definition(node.name, defines);
      return value === undefined ? null : typeof value === "string" ? integer(value) : exact(value);
    }
    case "DefinedExpression":
      return isDefined(node.name, defines);
    case "ParenthesizedExpression":
      return of(node.expression);
    case "UnaryExpression": {
      const value = of(node.argument);
      if (value === null) return null;
      return node.operator === "!"
        ? Number(value === 0)
        : node.operator === "-"
          ? -value
          : node.operator === "~"
            ? -value - 1
            : value;
    }
    case "ConditionalExpression": {
      const test = of(node.test);
      return test === null ? null : of(test === 0 ? node.alternate : (node.consequent ?? node.test));
    }
    case "BinaryExpression":
      return binary(node.operator, of(node.left), of(node.right));
    default:
      return null;
  }
}

function binary(operator: BinaryOperator, left: Value, right: Value): Value {
  if (operator === "&&" && (left === 0 || right === 0)) return 0;
  if (operator === "||" && (left || right)) return 1;
  if (left === null || right === null) return null;
  const apply = OPERATORS[operator];
  return apply === undefined ? Number(operator === "&&") : exact(apply(left, right));
}

export function truthOf({ keyword, condition }: ConditionalDirective, defines: Defines): boolean | null {
  if (condition === null) return true;
  const isName = keyword.endsWith("def") && condition.type === "Identifier";
  const value = isName ? isDefined(condition.name, defines) : evaluate(condition, defines, 0);
  return value === null ? null : (value !== 0) !== keyword.endsWith("ndef");
}

/** A condition's text with its negation taken off, so that `#ifndef A` and `#if defined(A)` are seen to be opposites. */
export function conditionKey(
  { keyword, condition }: ConditionalDirective,
  source: string,
): { key: string; negated: boolean } {
  let node = condition;
  let negated = keyword.endsWith("ndef");
  while (node?.type === "ParenthesizedExpression" || (node?.type === "UnaryExpression" && node.operator === "!")) {
    negated = negated !== (node.type === "UnaryExpression");
    node = node.type === "UnaryExpression" ? node.argument : node.expression;
  }
  if (node?.type === "Identifier" || node?.type === "DefinedExpression") return { key: node.name, negated };
  return { key: node === null ? "" : source.slice(node.start, node.end).replace(/[\s\\]/g, ""), negated };
}
