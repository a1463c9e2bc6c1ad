// What each header declares, in every branch and without bodies. A header is read once, in the first unit that has it.
import type { Node } from "../../ast/nodes.ts";
import type { Role } from "../../ast/results.ts";
import { entriesOf } from "../../preprocess/setup/options.ts";
import type { Source } from "../units/source.ts";
import type { Unit } from "../units/unit.ts";
import type { Visit } from "../units/visits.ts";
import { writeOut } from "../units/writer.ts";
import { Analysis, type Declared, type DeclaredMember } from "./analysis.ts";
import { likeliest } from "./likelihood.ts";

const NO_BODIES: ReadonlySet<string> = /* @__PURE__ */ new Set();
const NONE: readonly Declared[] = [];

export class Summaries {
  readonly #ofSource = new Map<Source, { declared: Declared[]; fields: Node[] }>();
  readonly #byName = new Map<string, Declared[]>();
  readonly #members = new Map<Node, DeclaredMember>();

  /** Reads those of a unit's headers that are new. */
  add(unit: Unit): void {
    for (const visit of unit.headers) this.addFile(unit, visit);
  }

  addFile(unit: Unit, visit: Visit): void {
    const { source } = visit;
    if (this.#ofSource.has(source)) return;
    const expanded = writeOut(unit, visit, NO_BODIES, (name) => this.declares(unit, name));
    const analysis =
      expanded.words.length > 0 && new Analysis(unit.library, source, expanded, this.roles(unit, expanded.words));
    const { declared = [], members = new Map() } = analysis || {};
    this.#ofSource.set(source, { declared, fields: [...members.keys()] });
    for (const it of declared) if (!this.#byName.get(it.name)?.push(it)) this.#byName.set(it.name, [it]);
    for (const [field, member] of members) this.#members.set(field, member);
  }

  forget(source: Source): void {
    const { declared = [], fields = [] } = this.#ofSource.get(source) ?? {};
    this.#ofSource.delete(source);
    for (const field of fields) this.#members.delete(field);
    for (const name of new Set(declared.map((it) => it.name)))
      this.#byName.set(
        name,
        this.#named(name).filter(({ owner }) => owner !== source),
      );
  }

  #named(name: string): readonly Declared[] {
    return this.#byName.get(name) ?? NONE;
  }

  /** In the files of a unit. */
  find(unit: Unit, name: string, isTag: boolean): readonly Declared[] {
    const all = this.#named(name);
    return all.length === 0 ? all : all.filter((it) => it.isTag === isTag && unit.visits.of(it.owner) !== undefined);
  }

  declares(unit: Unit, name: string): boolean {
    return this.find(unit, name, false).length > 0;
  }

  /** All that the files of a unit declare. */
  of(unit: Unit): Declared[] {
    return [...unit.visits.sources].flatMap((source) => this.#ofSource.get(source)?.declared ?? []);
  }

  memberAt(field: Node): DeclaredMember | undefined {
    return this.#members.get(field);
  }

  /** Which of the words are types, and which values. The caller's word comes first. */
  roles(unit: Unit, words: Iterable<{ name: string }>): Map<string, Role> {
    const roles = new Map<string, Role>();
    const seen = new Set<string>();
    for (const { name } of words) {
      if (seen.size === seen.add(name).size) continue;
      const declared = this.find(unit, name, false);
      if (declared.length === 0) continue;
      const isType = ({ kind }: Declared) => kind === "typedef";
      const meant = declared.length > 1 ? likeliest(unit, declared, null) : declared;
      if (meant.every(isType)) roles.set(name, "type");
      else if (!meant.some(isType)) roles.set(name, "value");
    }
    for (const name of unit.library.options.typedefs ?? []) roles.delete(name);
    for (const [name, role] of entriesOf(unit.library.options.roles)) roles.set(name, role);
    return roles;
  }
}
