// What a machine makes of the types in casts and in `sizeof`.

import type { Node } from "../../ast/nodes.ts";
import { print } from "../../print/index.ts";
import { decodeText } from "../constants.ts";
import { inView } from "../scopes/mentions.ts";
import type { ScopeTable } from "../scopes/table.ts";
import type { CType } from "../types/model.ts";
import { TypeReader } from "../types/reader.ts";
import { type ArithmeticType, integer, type Operand } from "./arithmetic.ts";
import { integerType, type Machine, standardType } from "./machines.ts";

const FLOATING_BYTES: Readonly<Record<string, number>> = { float: 4, double: 8 };

export class Layout {
  /** Evaluates on the same machine. */
  readonly run: (node: Node) => Operand | null;
  readonly #table: ScopeTable;
  readonly #machine: Machine;
  readonly #types: TypeReader;

  constructor(table: ScopeTable, machine: Machine, run: Layout["run"]) {
    this.run = run;
    this.#table = table;
    this.#machine = machine;
    this.#types = new TypeReader(table, {
      text: (node) => (node.type === "BitIntSpecifier" ? print(node) : ""),
      length: (array) => (array.size && !table.isCut(array) ? lengthOf(run(array.size)) : null),
    });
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

  sizeof(argument: Node): Operand | null {
    let inner = argument.type === "AmbiguousTypeOrExpression" ? argument.expression : argument;
    while (inner.type === "ParenthesizedExpression") inner = inner.expression;
    const mention = this.#table.mentionOf(inner);
    let size: bigint | null = null;
    if (inner.type === "TypeName") size = this.#sizeOfType(this.#types.declared(inner));
    else if (mention?.binding.kind === "variable" || mention?.binding.kind === "typedef") {
      const isSure = !mention.contested && inView(mention).length === 1;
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
