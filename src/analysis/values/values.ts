// Values that hold on every target in question.
import type { Node } from "../../ast/nodes.ts";
import { checkNode } from "../../ast/walk.ts";
import { BOOLEAN, checkOptions, type OptionRule } from "../../parser/options.ts";
import { print } from "../../print/index.ts";
import { decodeText } from "../constants.ts";
import { analyzeScopes } from "../scopes/analyze.ts";
import type { Scopes } from "../scopes/model.ts";
import { type ScopeTable, tableOf } from "../scopes/table.ts";
import { TypeReader } from "../types/reader.ts";
import { integer } from "./arithmetic.ts";
import { Evaluator } from "./evaluator.ts";
import { lengthOf } from "./layout.ts";
import { plainValue, type Value } from "./literals.ts";
import { DATA_MODELS, machinesFor, type Target } from "./machines.ts";

export type { Target, Value };

export const TARGET_RULES: Readonly<Record<keyof Target, OptionRule>> = {
  dataModel: ['one of "ILP32", "LP64", "LLP64"', (value) => Object.hasOwn(DATA_MODELS, value as string)],
  signedChar: BOOLEAN,
};

/** What has been worked out about one tree, for one target. */
class Values {
  readonly types: TypeReader;
  readonly #table: ScopeTable;
  readonly #evaluators: Evaluator[];

  constructor(table: ScopeTable, target: Target) {
    this.#table = table;
    this.#evaluators = machinesFor(target).map((machine) => new Evaluator(table, machine));
    this.types = new TypeReader(table, {
      text: oneLine,
      length: (array) => {
        const value = array.size && !table.isCut(array) ? this.of(array.size) : null;
        return typeof value === "bigint" ? lengthOf(integer(value)) : null;
      },
    });
  }

  of(node: Node): Value | null {
    if (node.type !== "DefineDirective" && this.#table.isCut(node)) return null;
    const on = (evaluator: Evaluator) =>
      plainValue(node.type === "Enumerator" ? evaluator.enumerator(node) : evaluator.run(node));
    const [first, ...others] = this.#evaluators;
    const value = on(first);
    return value !== null && others.every((other) => Object.is(on(other), value)) ? value : null;
  }
}

const known = /* @__PURE__ */ new WeakMap<ScopeTable, Map<string, Values>>();

export function valuesOf(table: ScopeTable, target: Target): Values {
  const byTarget = known.get(table) ?? new Map<string, Values>();
  const key = `${target.dataModel} ${target.signedChar}`;
  const values = byTarget.get(key) ?? new Values(table, target);
  known.set(table, byTarget.set(key, values));
  return values;
}

/**
 * The value of a constant expression, an Enumerator or a DefineDirective. Null where it is no constant, or turns on an
 * unknown name, the configuration or the target. Without `scopes`, no name outside the node is known.
 */
export function evaluate(node: Node, scopes: Scopes = analyzeScopes(node), target: Target = {}): Value | null {
  checkNode(node);
  checkOptions(target, TARGET_RULES);
  return valuesOf(tableOf(scopes), target).of(node);
}

/** The elements of a string's array, without its final zero. Null for a string that a macro is part of. */
export function codeUnitsOf(node: Node): number[] | null {
  checkNode(node);
  const pieces = node.type === "ConcatenatedString" ? node.pieces : [node];
  if (!pieces.every((piece) => piece.type === "StringLiteral")) return null;
  return decodeText(pieces.map(({ raw }) => raw))?.units ?? null;
}

export function oneLine(node: Node): string {
  return print(node).replace(/\s*\n\s*/g, " ");
}
