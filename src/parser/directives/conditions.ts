// What can be known of a condition without the headers: true, false, or null for "it depends".
import type { ConditionalDirective } from "../../ast/nodes.ts";
import type { DefineValue } from "../options.ts";
import { type Environment, evaluate, type Operand, truth, type Value, wrapped } from "./evaluate.ts";

/** Macros that are defined only where the text is compiled as another language. */
const OTHER_LANGUAGE = /^_*(?:cplusplus|c_plusplus|OBJC|ASSEMBL(?:ER|Y)|WIDL|midl)_*$/;

const MAX_DEPTH = 200;

const SIGNED_CONSTANT = /^\s*([-+]?)\s*(\S+)\s*$/;

type Defines = ReadonlyMap<string, DefineValue>;

/** Only the `defines` option is known. A character's value is not, since it depends on the target. */
class GivenMacros implements Environment {
  readonly maxDepth = MAX_DEPTH;
  private readonly defines: Defines;

  constructor(defines: Defines) {
    this.defines = defines;
  }

  isDefined(name: string): Value | null {
    const definition = this.definition(name);
    return definition === undefined ? null : truth(definition !== false);
  }

  operand(node: Operand): Value | null {
    if (node.type === "CharacterConstant") return null;
    if (node.type === "DefinedExpression") return this.isDefined(node.name);
    const definition = this.definition(node.name);
    if (definition === undefined) return null;
    if (typeof definition === "boolean") return truth(definition);
    const [, sign, raw = ""] = SIGNED_CONSTANT.exec(String(definition)) ?? [];
    const value = evaluate({ type: "IntegerConstant", start: node.start, end: node.end, raw }, this);
    return value !== null && sign === "-" ? wrapped(-value.number, value.unsigned === true) : value;
  }

  tolerates(): boolean {
    return false;
  }

  private definition(name: string): DefineValue | undefined {
    return this.defines.get(name) ?? (OTHER_LANGUAGE.test(name) ? false : undefined);
  }
}

const NO_MACROS: Environment = { maxDepth: MAX_DEPTH, operand: () => null, tolerates: () => false };

/** `0`, `(0)`, `0 && A`: whether a condition is false whatever is defined. */
export function isAlwaysFalse(condition: ConditionalDirective["condition"]): boolean {
  return condition !== null && evaluate(condition, NO_MACROS)?.number === 0n;
}

export function truthOf({ keyword, condition }: ConditionalDirective, defines: Defines): boolean | null {
  if (condition === null) return true;
  const macros = new GivenMacros(defines);
  const isName = keyword.endsWith("def") && condition.type === "Identifier";
  const value = isName ? macros.isDefined(condition.name) : evaluate(condition, macros);
  return value === null ? null : (value.number !== 0n) !== keyword.endsWith("ndef");
}

/** A condition's text without its negation, so that `#ifndef A` and `#if defined(A)` are seen to be opposites. */
export function conditionKey(
  { keyword, condition }: Pick<ConditionalDirective, "keyword" | "condition">,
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
