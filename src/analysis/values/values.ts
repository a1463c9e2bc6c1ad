// Values that hold on every target in question.

import { checkNode } from "../../ast/fields.ts";
import type { Node } from "../../ast/nodes.ts";
import { BOOLEAN, checkOptions, type OptionRule } from "../../parser/options.ts";
import { printLine } from "../../print/index.ts";
import { decodeText } from "../constants.ts";
import { analyzeScopes } from "../scopes/analyze.ts";
import type { Scopes } from "../scopes/model.ts";
import { type ScopeTable, tableOf } from "../scopes/table.ts";
import { TypeReader } from "../types/reader.ts";
import { integer } from "./arithmetic.ts";
import { Evaluator } from "./evaluator.ts";
import { lengthOf } from "./layout.ts";
import { plainValue, type Value } from "./literals.ts";
import type { Machine } from "./machines.ts";
import { DATA_MODELS, machinesFor, type Target } from "./machines.ts";
import { Macros } from "./macros.ts";

export type { Target, Value };

export const TARGET_RULES: Readonly<Record<keyof Target, OptionRule>> = {
  dataModel: ['one of "ILP32", "LP64", "LLP64"', (value) => Object.hasOwn(DATA_MODELS, value as string)],
  signedChar: BOOLEAN,
};

/** An evaluator that notes which facts about its machine it has asked for. */
class Run {
  readonly #machine: Machine;
  readonly #asked: (keyof Machine)[] = [];
  readonly #table: ScopeTable;
  readonly #macros: Macros;
  #evaluator: Evaluator | undefined;

  constructor(table: ScopeTable, macros: Macros, machine: Machine) {
    this.#table = table;
    this.#macros = macros;
    this.#machine = machine;
  }

  /** The proxy's trap. */
  get(machine: Machine, fact: keyof Machine): unknown {
    if (!this.#asked.includes(fact)) this.#asked.push(fact);
    return machine[fact];
  }

  evaluate(node: Node): Value | null {
    this.#evaluator ??= new Evaluator(this.#table, this.#macros, new Proxy(this.#machine, this));
    return plainValue(node.type === "Enumerator" ? this.#evaluator.enumerator(node) : this.#evaluator.run(node));
  }

  /** Whether all that it has worked out holds on another's machine too. */
  speaksFor(other: Run): boolean {
    return this.#asked.every((fact) => this.#machine[fact] === other.#machine[fact]);
  }
}

/** What has been worked out about one tree, for one target. */
export class Values {
  readonly types: TypeReader;
  readonly #table: ScopeTable;
  readonly #runs: Run[];

  constructor(table: ScopeTable, target: Target) {
    this.#table = table;
    const macros = new Macros(table);
    this.#runs = machinesFor(target).map((machine) => new Run(table, macros, machine));
    this.types = new TypeReader(table, {
      text: printLine,
      length: (array) => {
        const value = array.size && !table.isCut(array) ? this.of(array.size) : null;
        return typeof value === "bigint" ? lengthOf(integer(value)) : null;
      },
    });
  }

  of(node: Node): Value | null {
    if (node.type !== "DefineDirective" && this.#table.isCut(node)) return null;
    const done = [this.#runs[0]];
    const value = done[0].evaluate(node);
    if (value === null) return null;
    for (const run of this.#runs) {
      if (done.some((earlier) => earlier.speaksFor(run))) continue;
      if (!Object.is(run.evaluate(node), value)) return null;
      done.push(run);
    }
    return value;
  }
}

export function valuesOf(table: ScopeTable, target: Target): Values {
  return table.keep(`values ${target.dataModel} ${target.signedChar}`, () => new Values(table, target));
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
