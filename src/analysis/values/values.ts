// Values, and the types of constants, that hold on every target in question.

import { checkNode } from "../../ast/fields.ts";
import type { DefineDirective, Enumerator, Node } from "../../ast/nodes.ts";
import { checkOptions } from "../../parser/options.ts";
import { analyzeScopes } from "../analyze-scopes.ts";
import { decodeText } from "../constants.ts";
import { agreed, type Consensus, consensusOf } from "../machine/consensus.ts";
import { keyOf, TARGET_RULES, type Target } from "../machine/machines.ts";
import type { Semantics } from "../machine/semantics.ts";
import type { Scopes } from "../scopes/model.ts";
import { type ScopeTable, tableOf } from "../scopes/table.ts";
import { basic } from "../types/basic.ts";
import { describeType } from "../types/english.ts";
import type { CType } from "../types/model.ts";
import { TypeReader } from "../types/reader.ts";
import { asCount, plainValue, SMALL, typeOfOperand, type Value } from "./literals.ts";

export type { Value };

/** Either may be known without the other: `~0ul` has one type everywhere, and `0x100000000` one value. */
export interface Constant {
  value: Value | null;
  type: CType | null;
}

/** What has been worked out about one tree, for one target. */
export class Values {
  /** Types as they are written, with the lengths of arrays where all machines agree on them. */
  readonly types: TypeReader;
  readonly #table: ScopeTable;
  readonly #consensus: Consensus;

  constructor(table: ScopeTable, target: Target) {
    this.#table = table;
    this.#consensus = consensusOf(table, target);
    this.types = new TypeReader(table, (size) => asCount(this.of(size)));
  }

  of(node: Node): Value | null {
    if (node.type !== "DefineDirective" && this.#table.isCut(node)) return null;
    return agreed(this.#consensus.answers(valueOn, node), (value) => value);
  }

  constant(node: Enumerator | DefineDirective): Constant | null {
    if (node.type === "DefineDirective") {
      if (node.parameters || !node.body) return null;
      if (SMALL[16].test(node.body.text)) return { value: BigInt(node.body.text), type: basic("int") };
    } else if (this.#table.isCut(node)) return null;
    const constants = this.#consensus.answers(constantOn, node);
    if (constants === null || constants.length === 1) return constants?.[0] ?? null;
    return {
      value: agreed(constants, ({ value }) => value)?.value ?? null,
      type:
        agreed(constants, ({ type }) => (type?.kind === "basic" ? type.name : type && describeType(type)))?.type ??
        null,
    };
  }
}

function valueOn({ enums, values }: Semantics, node: Node): Value | null {
  return plainValue(node.type === "Enumerator" ? enums.declared(node) : values.run(node));
}

function constantOn({ enums, values, machine }: Semantics, node: Enumerator | DefineDirective): Constant | null {
  if (node.type === "Enumerator") {
    const operand = enums.declared(node);
    return operand && { value: operand.value, type: typeOfOperand(enums.completed(node), machine) };
  }
  const operand = values.run(node);
  return operand && { value: plainValue(operand), type: typeOfOperand(operand, machine) };
}

export function valuesOf(table: ScopeTable, target: Target): Values {
  return table.keep(`values ${keyOf(target)}`, () => new Values(table, target));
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

/** The elements of a string's array, without its final zero. Null for a string that has a macro or `\N{…}` in it. */
export function codeUnitsOf(node: Node): number[] | null {
  checkNode(node);
  const pieces = node.type === "ConcatenatedString" ? node.pieces : [node];
  if (!pieces.every((piece) => piece.type === "StringLiteral")) return null;
  return decodeText(pieces.map(({ raw }) => raw))?.units ?? null;
}
