// What a name means at file scope in one unit: among the file's own declarations, its headers' and the macros.
import type { Node } from "../../ast/nodes.ts";
import { hasParameters } from "../../preprocess/expansion/macros.ts";
import { isSystemMacro } from "../files/system-headers.ts";
import type { Entity } from "../model.ts";
import type { Source } from "../units/source.ts";
import type { Unit } from "../units/unit.ts";
import type { MacroChoice, Point, Reached } from "../units/visits.ts";
import type { Declared, DeclaredMember, Spot } from "./analysis.ts";
import { distinct, entityIn, macroEntity } from "./entities.ts";
import { isTied, Likelihood, likeliest, likelihoodAt, likelihoodOf } from "./likelihood.ts";
import { Doubt, NOTHING, sure, unsure, type Verdict } from "./meanings.ts";
import type { Summaries } from "./summaries.ts";
import type { OpaqueTags } from "./tags.ts";

export class Lookup {
  readonly unit: Unit;
  readonly summaries: Summaries;
  readonly #tags: OpaqueTags;
  /** The file that is being read. Its summary, if it has one, gives way to `#own`. */
  readonly source: Source;
  readonly #own = new Map<string, Declared[]>();
  readonly #opaque = new Map<string, Verdict>();

  constructor(unit: Unit, source: Source, summaries: Summaries, tags: OpaqueTags) {
    this.unit = unit;
    this.source = source;
    this.summaries = summaries;
    this.#tags = tags;
  }

  addOwn(declared: readonly Declared[]): void {
    for (const it of declared) if (!this.#own.get(it.name)?.push(it)) this.#own.set(it.name, [it]);
  }

  #outside(name: string, isTag: boolean): readonly Declared[] {
    return this.summaries.find(this.unit, name, isTag).filter(({ owner }) => owner !== this.source);
  }

  #declared(name: string, isTag: boolean): readonly Declared[] {
    const outside = this.#outside(name, isTag);
    const own = this.#own.get(name);
    return own ? [...outside, ...own.filter((it) => it.isTag === isTag)] : outside;
  }

  /** The items of other files that declare a name. The types go by a tag's first body, and by a name's last declaration. */
  outsideItems(name: string, isTag: boolean): Node[] {
    const declared = this.#outside(name, isTag);
    if (declared.length < 2) return declared.map(({ item }) => item);
    const ranked = declared.map((it) => ({ item: it.item, rank: likelihoodOf(this.unit, it, null) }));
    return ranked.sort((a, b) => (isTag ? a.rank - b.rank : b.rank - a.rank)).map(({ item }) => item);
  }

  /** Null where nothing declares it. */
  ordinary(name: string, point: Point): Verdict | null {
    const declared = this.#declared(name, false);
    if (declared.length === 0) return null;
    const entityOf = (it: Declared) =>
      entityIn(this.#isExternal(it, declared) ? null : it.source.path, name, name, it.kind);
    return this.#choose(declared, point, entityOf, (it) => it.linkage === "external");
  }

  /** A static stand-in, in one branch of the file that declares the real thing in another, is that thing. */
  #isExternal(it: Declared, all: readonly Declared[]): boolean {
    if (it.linkage !== "internal") return it.linkage === "external";
    const isOtherBranch = (other: Declared) =>
      other.linkage === "external" && other.source === it.source && other.line?.branch && it.line?.branch;
    return all.some(isOtherBranch);
  }

  tag(name: string, point: Point): Verdict {
    const declared = this.#declared(name, true);
    const entityOf = ({ source, kind }: Declared) => entityIn(source.path, `${kind} ${name}`, name, kind);
    const definitions = declared.filter(({ definition }) => definition);
    if (definitions.length > 0) return this.#choose(definitions, point, entityOf);
    let verdict = this.#opaque.get(name);
    if (!verdict) {
      const naming = () => [...this.unit.visits.sources].flatMap((it) => (it.file.text.includes(name) ? it.path : []));
      const [first] = declared;
      const defined = this.#tags.entitiesOf(name, (first ?? this).source.path, first !== undefined, naming);
      if (defined.length > 0) verdict = sure(defined);
      else verdict = first ? sure([entityIn(null, `${first.kind} ${name}`, name, first.kind)]) : NOTHING;
      this.#opaque.set(name, verdict);
    }
    return verdict;
  }

  members(declared: readonly DeclaredMember[], point: Point): Verdict {
    return this.#choose(declared, point, ({ entity }) => entity);
  }

  /** The first of the likeliest, or all of those whose headers are equally near. What is foreign is only a rival. */
  #choose<Found extends Spot>(
    all: readonly Found[],
    point: Point,
    entityOf: (found: Found) => Entity,
    holdsAnywhere: (found: Found) => boolean = () => false,
  ): Verdict {
    const { unit } = this;
    const best = all.length === 1 ? all : likeliest(unit, all, point);
    const isOut = !holdsAnywhere(best[0]) && likelihoodOf(unit, best[0], point) >= Likelihood.Foreign;
    const meant = isOut ? [] : isTied(unit, best[0]) ? best.filter((it) => isTied(unit, it)) : [best[0]];
    const isPossible = (it: Found) => !best.includes(it) && likelihoodOf(unit, it, point) < Likelihood.Excluded;
    const rivals = all.length === 1 && !isOut ? [] : [...best, ...all.filter(isPossible)];
    return sure(distinct(meant.map(entityOf)), rivals.map(entityOf));
  }

  /** `by` is the definition that was taken, if one was. */
  macro({ sure: likely, others }: MacroChoice, by: Reached | null, point: Point): Verdict {
    const first = likely ?? [by ?? [], others].flat().find((it) => likelihoodAt(it, point) < Likelihood.Foreign);
    const all = likely ? [likely, ...others] : others;
    if (first?.line.branch && this.unit.usesSystem && isSystemMacro(first.line.name))
      return unsure(Doubt.System, distinct(all.map(({ line }) => macroEntity(line))));
    const meant = !first ? [] : first.visit.isTied ? all.filter(({ visit }) => visit.isTied) : [first];
    const entityOf = ({ line }: Reached) => macroEntity(line);
    return sure(distinct(meant.map(entityOf)), all.length > meant.length ? all.map(entityOf) : []);
  }

  /** The macros that would replace a word which was left as it is. */
  passedMacros(name: string, point: Point, isCalled: boolean): Entity[] {
    const choice = this.unit.visits.choose(name, point);
    if (!choice) return [];
    const applies = ({ line }: Reached) => isCalled || !hasParameters(line.source.file, line.hash + 2);
    return [choice.sure ?? [], choice.others]
      .flat()
      .filter(applies)
      .map(({ line }) => macroEntity(line));
  }
}
