// One file in one unit: what each word of its expanded text stands for.
import { likelySemantics } from "../../analysis/analyze-scopes.ts";
import { isTagged } from "../../analysis/declarators.ts";
import type { Semantics } from "../../analysis/machine/semantics.ts";
import type { Binding } from "../../analysis/scopes/model.ts";
import type { CType } from "../../analysis/types/model.ts";
import type { Node } from "../../ast/nodes.ts";
import { PASTED } from "../../preprocess/input/token.ts";
import type { Entity } from "../model.ts";
import { type ExpandedText, Made, type WordAt } from "../units/expanded-text.ts";
import { Analysis, type DeclaredMember } from "./analysis.ts";
import { entityIn, homeOf, localEntity, macroEntity, memberOfTag } from "./entities.ts";
import type { Lookup } from "./lookup.ts";
import { Doubt, NOTHING, sure, unsure, type Verdict } from "./meanings.ts";

export class Reading {
  readonly lookup: Lookup;
  readonly expanded: ExpandedText;
  readonly analysis: Analysis;
  readonly #locals = new Map<Binding, Verdict>();
  /** What the names that were last asked for mean, at the point that they were asked at. */
  readonly #globals = new Map<Binding, { point: WordAt["point"]; isCalled: boolean; verdict: Verdict }>();
  #semantics: Semantics | undefined;

  constructor(lookup: Lookup, expanded: ExpandedText, throughBranches: readonly number[] = []) {
    const { unit, source, summaries } = lookup;
    const outside = (namespace: string, name: string) => lookup.outsideItems(name, namespace === "tag");
    this.lookup = lookup;
    this.expanded = expanded;
    const roles = summaries.roles(unit, expanded.words);
    this.analysis = new Analysis(unit.library, source, expanded, roles, outside, throughBranches);
    lookup.addOwn(this.analysis.declared);
  }

  get semantics(): Semantics {
    this.#semantics ??= likelySemantics(this.analysis.table);
    return this.#semantics;
  }

  isCalled({ offset, name }: WordAt): boolean {
    const { text } = this.expanded;
    let at = offset + name.length;
    while (text.charCodeAt(at) <= 32) at++;
    return text[at] === "(";
  }

  /** What a word means, which the scopes have bound so. */
  ofBinding(binding: Binding, word: WordAt): Verdict {
    const { table, members } = this.analysis;
    const [first] = binding.declarations;
    if (binding.namespace === "member") return this.#ofMembers([members.get(first.node) ?? []].flat(), word);
    if (binding.namespace === "label" && !first) return unsure(Doubt.Undeclared);
    if (binding.scope !== table.file && first) return this.#local(binding);
    const isCalled = this.isCalled(word);
    let known = this.#globals.get(binding);
    if (known?.point !== word.point || known.isCalled !== isCalled) {
      const verdict =
        binding.namespace === "tag" ? this.lookup.tag(word.name, word.point) : this.ofOrdinary(word, binding);
      known = { point: word.point, isCalled, verdict };
      this.#globals.set(binding, known);
    }
    return known.verdict;
  }

  /** At file scope. A call of what nothing declares is that of an external function, as in C89. */
  ofOrdinary(word: WordAt, binding: Binding | null): Verdict {
    const { name, point } = word;
    const isCalled = this.isCalled(word);
    const declared = this.lookup.ordinary(name, point);
    const macros = this.lookup.passedMacros(name, point, isCalled);
    if (declared) return macros.length === 0 ? declared : sure(declared.entities, [...declared.rivals, ...macros]);
    // `#define stdin stdin`
    const itself = macros.length > 0 && !isCalled ? this.lookup.unit.visits.choose(name, point)?.sure : null;
    if (itself) return sure([macroEntity(itself.line)], macros);
    if (binding?.linkage === "external") return sure([entityIn(null, name, name, binding.kind)], macros);
    if (isCalled && name !== name.toUpperCase())
      return { ...sure([entityIn(null, name, name, "function")], macros), doubt: Doubt.Implicit };
    return unsure(Doubt.Undeclared, macros);
  }

  #local(binding: Binding): Verdict {
    let verdict = this.#locals.get(binding);
    if (!verdict) {
      const { expanded } = this;
      const [{ node, identifier }] = binding.declarations;
      let word = expanded.wordAt((identifier ?? node).start) as WordAt;
      // The branches of an `#if` may each give one body a head, so a parameter goes by the body's last word.
      if (binding.kind === "parameter" && binding.scope.kind === "function" && word.made === Made.Plainly)
        word = expanded.wordAt(binding.scope.node.end - 1) as WordAt;
      const position = word.spelled === PASTED || word.name !== binding.name ? word.site : word.spelled;
      verdict = sure([localEntity(this.lookup.unit.library.placeOf(position), binding.name, binding.kind)]);
      this.#locals.set(binding, verdict);
    }
    return verdict;
  }

  /** `record` is null where the type is not known. */
  ofMember(record: CType | null, word: WordAt): Verdict {
    if (!record) return unsure(Doubt.UnknownRecord);
    const { members, types } = this.semantics;
    const declared = members.named(record, word.name).flatMap(({ field }) => this.memberAt(field) ?? []);
    if (declared.length > 0) return this.#ofMembers(declared, word);
    const plain = types.resolved(record);
    const specifier = types.sourceOf(plain);
    // A type from a missing header has members of its own.
    if (plain.kind === "typedef" && word.made !== Made.Apart) return NOTHING;
    if (!specifier || !isTagged(specifier) || members.recordsOf(record).length > 0) return unsure(Doubt.UnknownRecord);
    const tags = specifier.name === null ? [] : this.lookup.tag(specifier.name, word.point).entities;
    // The definition is not in view, so this may be the system's struct of that tag.
    const guessed = tags.filter((tag) => homeOf(tag) !== null).map((tag) => memberOfTag(tag, word.name));
    return guessed.length > 0 ? sure(guessed) : NOTHING;
  }

  memberAt(field: Node): DeclaredMember | undefined {
    return this.analysis.members.get(field) ?? this.lookup.summaries.memberAt(field);
  }

  #ofMembers(declared: readonly DeclaredMember[], word: WordAt): Verdict {
    return declared.length > 0 ? this.lookup.members(declared, word.point) : unsure(Doubt.UnknownRecord);
  }

  /** The function whose definition holds a word. */
  functionAround({ offset }: WordAt): Entity | null {
    // What a macro is replaced by starts one blank after the macro's own offset.
    const item = this.analysis.itemAt(offset + 1);
    const name =
      item?.type === "FunctionDefinition" && offset < item.end && this.analysis.table.siteOf(item)?.identifier;
    return (name && this.entitiesOf(name)[0]) || null;
  }

  /** What a name of the tree stands for, if it is no member. */
  entitiesOf(name: Node): readonly Entity[] {
    const binding = this.analysis.table.mentions.get(name)?.binding;
    const word = this.expanded.wordAt(name.start);
    return binding && word ? this.ofBinding(binding, word).entities : [];
  }
}
