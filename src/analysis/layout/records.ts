// The layout of each struct and union on one machine: measures its members, and has the machine's rules place them.
import type { Member, MemberExpression, StructOrUnionSpecifier } from "../../ast/nodes.ts";
import { printLine } from "../../print/index.ts";
import type { Machine } from "../../targets/machine.ts";
import { Memo } from "../machine/memo.ts";
import type { Semantics } from "../machine/semantics.ts";
import type { Field, Nested } from "../types/members.ts";
import type { CType } from "../types/model.ts";
import { placeByGcc } from "./gcc.ts";
import { CIRCULAR, MAX_SIZE, TOO_LARGE } from "./measures.ts";
import { placeByMicrosoft } from "./microsoft.ts";
import {
  isRefusal,
  type Measure,
  type MemberLayout,
  type Placement,
  type Plan,
  plainMeasure,
  type Refusal,
  type Slot,
} from "./model.ts";
import { placeByMsStruct } from "./ms-struct.ts";
import { type Limit, PackActions } from "./pack-actions.ts";
import { Packing } from "./packing.ts";
import { lowersAlignment64 } from "./scalars.ts";
import { titleOf } from "./survey.ts";
import { placeBySystemV } from "./system-v.ts";

export interface RecordLayout {
  measure: Measure;
  members: Map<Field, MemberLayout>;
  /** Whether neither packing nor an attribute bears on it. */
  isPlain: boolean;
}

export class RecordLayouts {
  readonly #semantics: Semantics;
  readonly #known: Memo<StructOrUnionSpecifier, RecordLayout | Refusal>;

  constructor(semantics: Semantics) {
    this.#semantics = semantics;
    this.#known = new Memo(semantics.open, CIRCULAR, (node: StructOrUnionSpecifier) =>
      placed(this.#work(node), titleOf(node)),
    );
  }

  of(record: StructOrUnionSpecifier): RecordLayout | Refusal {
    return this.#known.get(record);
  }

  /** With its offset in `type`, also where an anonymous member holds it. */
  memberNamed(type: CType, name: string): MemberLayout | null {
    const found = this.#semantics.members.named(type, name);
    let member: MemberLayout | undefined;
    let offset = 0;
    for (let link: Nested | null = found.length === 1 ? found[0] : null; link; link = link.within) {
      const layout = this.of(link.record);
      if (isRefusal(layout)) return null;
      const own = layout.members.get(link.field) as MemberLayout;
      member ??= own;
      offset += own.offset;
    }
    return member ? { ...member, offset } : null;
  }

  /** The alignment of a member that nothing has moved. */
  plainAlignmentOf(node: MemberExpression): number | null {
    const { expressions, members, measures, types } = this.#semantics;
    const object = expressions.objectOf(node);
    const found = object && node.property.type === "Identifier" ? members.named(object, node.property.name) : [];
    const layout = found.length === 1 && this.of(found[0].record);
    if (!layout || isRefusal(layout) || !layout.isPlain) return null;
    const measure = measures.of(types.declared(found[0].field) as CType);
    return isRefusal(measure) || measure.alignment !== measure.preferred ? null : measure.alignment;
  }

  #work(record: StructOrUnionSpecifier): RecordLayout | Refusal {
    const { machine, members, measures, types } = this.#semantics;
    if (!machine.isKnown) return { reason: "the target is not known" };
    const { fields, obstacle } = members.of(record);
    if (obstacle) return { reason: `${describeObstacle(obstacle)} stands among its members` };
    const demands = measures.attributes.ofTag(record);
    if (isRefusal(demands)) return demands;
    const maxAlignment = this.#packingOf(record);
    if (isRefusal(maxAlignment)) return maxAlignment;

    const isUnion = record.keyword === "union";
    const slots: Slot[] = [];
    for (const field of fields) {
      const slot = this.#slot(field, isUnion || field === fields.at(-1));
      const name = field.type === "MemberDeclarator" && field.name ? `member '${field.name}'` : "an unnamed member";
      if (isRefusal(slot)) return placed(slot, `${name} of ${titleOf(record)}`);
      slots.push(slot);
    }
    const plan = { ...demands, packed: demands.packed || machine.packsAll, slots, isUnion, maxAlignment };
    const { size, alignment, demandedInside, bitOffsets } = rulesOf(machine)(plan, machine);
    if (size > MAX_SIZE) return TOO_LARGE;
    const isAtomicPair = size === 8 && alignment === 8 && slots.some(({ measure }) => measure.inArray);
    if (isAtomicPair && lowersAlignment64(machine)) return { reason: "GCC aligns it to 4 or 8, by where it stands" };
    const memberAt = (field: Field, index: number): MemberLayout => ({
      name: field.type === "MemberDeclarator" ? field.name : null,
      type: types.declared(field) as CType,
      offset: Math.floor(bitOffsets[index] / 8),
      size: slots[index].measure.size,
      bitOffset: bitOffsets[index],
      bitWidth: slots[index].width,
    });
    return {
      measure: { ...plainMeasure(size, alignment), isDemanded: demands.aligned > 0, demandedInside },
      members: new Map(fields.map((field, index) => [field, memberAt(field, index)])),
      isPlain: maxAlignment === Infinity && [plan, ...slots].every(({ packed, aligned }) => !packed && !aligned),
    };
  }

  /** Clang goes by the pragma that is in force where a record starts, and GCC by that where it ends. */
  #packingOf(record: StructOrUnionSpecifier): Limit {
    const { table, macros, machine } = this.#semantics;
    const packing = table.keep(`packing ${machine.flavour} ${machine.packing} ${machine.packsAll}`, () => {
      return new Packing(table, new PackActions(table, macros, machine), machine.packing);
    });
    const [first, last] = [packing.at(record.start), packing.at(record.members?.at(-1)?.end ?? record.start)];
    if (machine.flavour === "msvc" && first !== last) return { reason: "a '#pragma pack' stands among its members" };
    return machine.flavour === "gcc" ? last : first;
  }

  #slot(field: Field, mayBeFlexible: boolean): Slot | Refusal {
    const { measures, types, values } = this.#semantics;
    const demands = measures.demandsOf(field);
    if (isRefusal(demands)) return demands;
    const type = types.declared(field) as CType;
    const plain = types.resolved(type);
    const isFlexible = mayBeFlexible && plain.kind === "array" && plain.size === null;
    const measure = isFlexible ? measures.ofElements(plain, 0) : measures.of(type);
    if (isRefusal(measure)) return measure;
    if (isFlexible) measure.scalarSize = 0;
    if (field.type === "MemberDeclaration") return { ...demands, measure, width: null, isNamed: false };
    const { name } = field;
    if (name !== null && measures.attributes.isMacro(name, field.start)) return { reason: "its name is a macro" };
    if (!field.width) return { ...demands, measure, width: null, isNamed: true };

    const width = values.countOf(field.width);
    if (width === null) return { reason: `the width '${printLine(field.width)}' has no known value` };
    const integer = types.integer(type);
    if (!integer) return { reason: "a bit-field must have an integer type" };
    if (width > integer.bits) return { reason: `${width} bits do not fit in '${integer.name}'` };
    if (width === 0 && name !== null) return { reason: "a named bit-field cannot be 0 bits wide" };
    return { ...demands, measure, width, isNamed: name !== null };
  }
}

function rulesOf(machine: Machine): (plan: Plan, machine: Machine) => Placement {
  if (machine.microsoft) return placeByMicrosoft;
  if (machine.flavour === "gcc") return placeByGcc;
  return machine.msBitFields ? placeByMsStruct : placeBySystemV;
}

function placed<Answer>(answer: Answer | Refusal, place: string): Answer | Refusal {
  return isRefusal(answer) && !answer.isPlaced ? { reason: `${place}: ${answer.reason}`, isPlaced: true } : answer;
}

function describeObstacle(node: Member): string {
  if (node.type === "IfGroup" || node.type === "ConditionalDirective") return "an #if group";
  if (node.type === "IncludeDirective") return "an #include";
  if (node.type === "MacroDeclaration") return `the macro '${node.name}'`;
  return node.type === "MemberDeclaration" ? `the unknown '${printLine(node.specifiers)}'` : "a syntax error";
}
