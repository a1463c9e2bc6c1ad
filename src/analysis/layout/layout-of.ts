import { checkNode } from "../../ast/fields.ts";
import type { Node, NodeType } from "../../ast/nodes.ts";
import { checkOptions } from "../../parser/options.ts";
import { analyzeScopes } from "../analyze-scopes.ts";
import { agreed, consensusOf } from "../machine/consensus.ts";
import { TARGET_RULES, type Target } from "../machine/machines.ts";
import type { Semantics } from "../machine/semantics.ts";
import type { Scopes } from "../scopes/model.ts";
import { tableOf } from "../scopes/table.ts";
import { basic } from "../types/basic.ts";
import { adjusted } from "../types/compatibility.ts";
import type { CType } from "../types/model.ts";
import { checkOwnType } from "../types/type-of.ts";
import { isRefusal, type Layout, type MemberLayout, type NoLayout } from "./model.ts";

const SPECIFIERS: readonly NodeType[] = ["StructOrUnionSpecifier", "EnumSpecifier", "TypedefName"];
const DECLARING: readonly NodeType[] = ["TypeName", "InitDeclarator", "MemberDeclarator", "ParameterDeclaration"];

/**
 * The size, alignment and members of a struct, union or enum specifier, a type name or a declarator; or the reason
 * why they are not known. Without a target, they must be the same on all.
 */
export function layoutOf(node: Node, scopes: Scopes = analyzeScopes(node), target: Target = {}): Layout | NoLayout {
  checkNode(node);
  checkOptions(target, TARGET_RULES);
  if (!SPECIFIERS.includes(node.type) && !DECLARING.includes(node.type)) {
    throw new TypeError(`layoutOf takes one of ${[...SPECIFIERS, ...DECLARING].join(", ")}, not ${node.type}`);
  }
  const table = tableOf(scopes);
  checkOwnType(table, node);
  const answers = consensusOf(table, target).answers(layoutOn, node) as (Layout | NoLayout)[];
  const same = agreed(answers, numbersOf);
  if (same) return same;
  if (answers.every(isRefusal)) return answers[0];
  if (target.target) return { reason: "it differs between compilers, so a compiler or its flavour must be given" };
  return { reason: "it differs between targets, so a target must be given" };
}

/** The same for two answers that differ only in how their types are written. */
export function numbersOf(answer: Layout | NoLayout): string {
  return JSON.stringify(answer, (key, value) => (key === "type" ? undefined : value));
}

function layoutOn(semantics: Semantics, node: Node): Layout | NoLayout {
  const { types, measures } = semantics;
  const declared = types.declared(node) as CType;
  const type = node.type === "ParameterDeclaration" ? adjusted(types, declared) : declared;
  const measure = SPECIFIERS.includes(node.type) || type !== declared ? measures.of(type) : measures.ofDeclared(node);
  if (isRefusal(measure)) return { reason: measure.reason };
  const layout: Layout = { size: measure.size, alignment: measure.alignment, members: membersOf(semantics, type) };
  const integer = types.resolved(type).kind === "enum" && types.integer(type);
  if (integer) layout.underlyingType = basic(integer.name);
  return layout;
}

/** Copies, with those of anonymous members moved to where they lie in the whole. */
function membersOf({ members, records }: Semantics, type: CType): MemberLayout[] {
  const all: MemberLayout[] = [];
  const pending = new Map(members.recordsOf(type).map((record) => [record, { list: all, base: 0 }]));
  for (const [record, { list, base }] of pending) {
    const layout = records.of(record);
    for (const [field, own] of isRefusal(layout) ? [] : layout.members) {
      const member = { ...own, offset: base + own.offset, bitOffset: 8 * base + own.bitOffset };
      list.push(member);
      if (field.type !== "MemberDeclaration") continue;
      member.members = [];
      const [inner] = members.recordsOf(own.type);
      if (!pending.has(inner)) pending.set(inner, { list: member.members, base: member.offset });
    }
  }
  return all;
}
