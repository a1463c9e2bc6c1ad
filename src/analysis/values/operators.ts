// The operators whose operand is a type, or is not evaluated: `sizeof`, `_Alignof`, `offsetof` and their kin.
import type { BuiltinExpression, Node } from "../../ast/nodes.ts";
import { intOf } from "../../targets/integers.ts";
import { isRefusal } from "../layout/model.ts";
import type { Semantics } from "../machine/semantics.ts";
import { inView } from "../scopes/mentions.ts";
import { withoutParentheses } from "../types/basic.ts";
import { areCompatible } from "../types/compatibility.ts";
import type { CType } from "../types/model.ts";
import { integer, type Operand } from "./arithmetic.ts";

function asSize({ types }: Semantics, bytes: number | null): Operand | null {
  const written = bytes === null ? null : types.standard("size_t");
  const type = types.integer(written);
  return type && integer(BigInt(bytes as number), type, written);
}

export function sizeOf(semantics: Semantics, argument: Node): Operand | null {
  const measure = semantics.measures.ofOperand(argument);
  return isRefusal(measure) ? null : asSize(semantics, measure.size);
}

/** `_Alignof` gives what the ABI demands, and `__alignof__` what a variable gets: 4 and 8 for a double on i386. */
export function alignOf(semantics: Semantics, argument: Node, keyword: string): Operand | null {
  const { measures, types, table } = semantics;
  const measure = measures.ofOperand(argument);
  if (isRefusal(measure)) return null;
  if (types.named(argument)) {
    return asSize(semantics, keyword.startsWith("__") ? measure.preferred : measures.leastAlignment(measure));
  }
  const operand = withoutParentheses(argument);
  // Compilers disagree on a member that packing or an attribute has moved.
  if (operand.type === "MemberExpression") return asSize(semantics, semantics.records.plainAlignmentOf(operand));
  const mention = operand.type === "Identifier" ? table.mentionOf(operand) : undefined;
  const declared =
    mention?.binding.kind === "variable" ? inView(mention).map(({ node }) => measures.ofDeclared(node)) : [];
  let alignment = declared.length > 0 ? 0 : measure.preferred;
  for (const it of declared) {
    if (isRefusal(it)) return null;
    alignment = Math.max(alignment, it.preferred);
  }
  return asSize(semantics, alignment);
}

/** A member's name, or an index. */
type Step = string | Node;

/** The steps of `in.v[2]`, and the node that they start from. */
function stepsOf(node: Node): { root: Node; steps: Step[] } {
  const steps: Step[] = [];
  for (let root = node; ; ) {
    if (root.type === "ParenthesizedExpression") root = root.expression;
    else if (root.type === "SubscriptExpression") {
      steps.push(root.index);
      root = root.object;
    } else if (root.type === "MemberExpression" && root.operator === "." && root.property.type === "Identifier") {
      steps.push(root.property.name);
      root = root.object;
    } else return { root, steps: steps.reverse() };
  }
}

/** `__builtin_offsetof(T, m)`, or the macro as it is written. */
export function offsetOf(semantics: Semantics, node: Node): Operand | null {
  const { types } = semantics;
  if (node.type === "OffsetofExpression") {
    const steps = node.designators.map((it) => (it.type === "MemberDesignator" ? it.member.name : it.index));
    return offsetIn(semantics, types.declared(node.typeName), [node.member.name, ...steps]);
  }
  if ((node.type !== "CallExpression" && node.type !== "MacroExpression") || node.arguments.length !== 2) return null;
  const { root, steps } = stepsOf(node.arguments[1]);
  return root.type === "Identifier" ? offsetIn(semantics, types.named(node.arguments[0]), [root.name, ...steps]) : null;
}

/** The `&((T *) 0)->m` with which older programs spell `offsetof`. */
export function addressAsInteger(semantics: Semantics, node: Node): Operand | null {
  const address = withoutParentheses(node);
  if (address.type !== "UnaryExpression" || address.operator !== "&") return null;
  const { root, steps } = stepsOf(address.argument);
  if (root.type !== "MemberExpression" || root.property.type !== "Identifier") return null;
  const cast = withoutParentheses(root.object);
  if (cast.type !== "CastExpression" || semantics.values.integerOf(cast.argument) !== 0n) return null;
  const pointer = semantics.types.resolved(semantics.types.declared(cast.typeName) as CType);
  return pointer.kind === "pointer" ? offsetIn(semantics, pointer.to, [root.property.name, ...steps]) : null;
}

function offsetIn(semantics: Semantics, record: CType | null, steps: readonly Step[]): Operand | null {
  const { types, measures, records, values } = semantics;
  let type = record;
  let offset = 0;
  for (const step of steps) {
    if (!type) return null;
    if (typeof step === "string") {
      const member = isRefusal(measures.of(type)) ? null : records.memberNamed(type, step);
      if (!member || member.bitWidth !== null) return null;
      offset += member.offset;
      type = member.type;
    } else {
      const array = types.resolved(type);
      const index = values.countOf(step);
      if (array.kind !== "array" || index === null) return null;
      const element = measures.of(array.of);
      if (isRefusal(element)) return null;
      offset += index * element.size;
      type = array.of;
    }
  }
  return Number.isSafeInteger(offset) ? asSize(semantics, offset) : null;
}

export function typesCompatible(
  { types, machine }: Semantics,
  { keyword, arguments: parts }: BuiltinExpression,
): Operand | null {
  if (keyword !== "__builtin_types_compatible_p") return null;
  const [a, b] = parts.map((part) => types.named(part));
  const answer = a && b ? areCompatible(types, types.unqualified(a), types.unqualified(b)) : null;
  return answer === null ? null : integer(BigInt(answer), intOf(machine));
}
