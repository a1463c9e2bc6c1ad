// One parse of an expanded text, its scopes, and what it declares for the whole file.
import { analyzeDeclarations, type Outside } from "../../analysis/scopes/analyze.ts";
import type { Binding, BindingKind, Scope } from "../../analysis/scopes/model.ts";
import type { ScopeTable } from "../../analysis/scopes/table.ts";
import { leafItems } from "../../ast/items.ts";
import { countWhile } from "../../ast/lines.ts";
import type { Node, StructOrUnionSpecifier, TranslationUnit } from "../../ast/nodes.ts";
import type { Role } from "../../ast/results.ts";
import { parseWith } from "../../parser/index.ts";
import { readOptions } from "../../parser/options.ts";
import type { Entity } from "../model.ts";
import { type ExpandedText, Made, type WordAt } from "../units/expanded-text.ts";
import type { Library } from "../units/library.ts";
import type { Line, Source } from "../units/source.ts";
import { entityIn } from "./entities.ts";

/** Where something is declared, in a form that holds in every unit. */
export interface Spot {
  /** The file that was analysed, and the one that has the words: itself, or one that is a part of it. */
  owner: Source;
  source: Source;
  /** The directive before it. */
  line: Line | null;
}

export interface Declared extends Spot {
  name: string;
  isTag: boolean;
  kind: BindingKind;
  linkage: Binding["linkage"];
  definition: boolean;
  /** The item of the file that holds it. */
  item: Node;
}

export interface DeclaredMember extends Spot {
  entity: Entity;
}

export class Analysis {
  readonly expanded: ExpandedText;
  readonly ast: TranslationUnit;
  readonly table: ScopeTable;
  /** How many of the table's mentions are in the tree. Those of other files' items follow. */
  readonly mentionCount: number;
  readonly declared: Declared[] = [];
  /** By their declarators. */
  readonly members = new Map<Node, DeclaredMember>();
  readonly items: Node[];
  readonly #library: Library;
  readonly #owner: Source;

  constructor(
    library: Library,
    owner: Source,
    expanded: ExpandedText,
    roles: ReadonlyMap<string, Role>,
    outside: Outside | null = null,
    throughBranches: readonly number[] = [],
  ) {
    const { standard, extensions, typedefs, defines } = library.options;
    const settings = readOptions({ standard, extensions, typedefs, defines, macroBodies: outside !== null });
    this.#library = library;
    this.#owner = owner;
    this.expanded = expanded;
    this.ast = parseWith({ ...settings, roles, throughBranches }, expanded.text).ast;
    this.table = analyzeDeclarations(this.ast, null, outside);
    this.mentionCount = this.table.mentions.nodes.length;
    this.items = leafItems(this.ast.body);
    for (const binding of this.table.bindings) {
      if (binding.namespace === "member") this.#addMember(binding);
      else if (binding.scope === this.table.file && binding.namespace !== "macro") this.#add(binding);
    }
  }

  itemAt(offset: number): Node | undefined {
    const { items } = this;
    return items[countWhile(items.length, (index) => items[index].start <= offset) - 1];
  }

  #add({ name, namespace, kind, linkage, declarations }: Binding): void {
    for (const { node, identifier, definition } of declarations) {
      const word = this.#wordOf(identifier ?? node);
      const item = this.itemAt(node.start);
      if (word.made === Made.Apart || !item) continue;
      const { visit, line } = word.point;
      const isTag = namespace === "tag";
      this.declared.push({
        owner: this.#owner,
        source: visit.source,
        line,
        name,
        isTag,
        kind,
        linkage,
        definition,
        item,
      });
    }
  }

  #addMember({ name, scope, declarations }: Binding): void {
    if (scope.kind !== "members") return;
    const { file, label } = this.#recordName(scope);
    const entity = entityIn(file, `${label}.${name}`, name, "member");
    for (const { node, identifier } of declarations) {
      const { visit, line } = this.#wordOf(identifier ?? node).point;
      this.members.set(node, { owner: this.#owner, source: visit.source, line, entity });
    }
  }

  /** One without a tag goes by the first name that is declared with it, and an anonymous one by the one around it. */
  #recordName(members: Scope): { file: string; label: string } {
    let path = "";
    for (let scope = members; ; ) {
      const record = scope.node as StructOrUnionSpecifier;
      const owner = this.table.recordOwners.get(record)?.binding;
      const named = record.tag ? this.table.siteOf(record)?.binding : owner;
      if (!record.tag && scope.parent?.kind === "members" && (!owner || owner.kind === "member")) {
        path = owner ? `.${owner.name}${path}` : path;
        scope = scope.parent;
        continue;
      }
      const word = this.#wordOf(record);
      const isGlobal = named?.scope === this.table.file && word.made !== Made.Apart;
      // What a macro declares for itself is the same in each of its uses.
      const { file, start } = this.#library.placeOf(isGlobal || word.spelled < 0 ? word.site : word.spelled);
      const name = named && record.tag ? `${record.keyword} ${named.name}` : (named?.name ?? "");
      return { file, label: `${name}${isGlobal ? "" : `:${start}`}${path}` };
    }
  }

  #wordOf(node: Node): WordAt {
    return this.expanded.wordAt(node.start) as WordAt;
  }
}
