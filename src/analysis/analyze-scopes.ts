// Scopes first, and then the members, whose names are bound by the types that the scopes give.
import { checkNode } from "../ast/fields.ts";
import type { Node } from "../ast/nodes.ts";
import { TARGETS } from "../targets/targets.ts";
import { Semantics } from "./machine/semantics.ts";
import { analyzeDeclarations, type Outside } from "./scopes/analyze.ts";
import type { Binding, Scopes } from "./scopes/model.ts";
import type { ScopeTable } from "./scopes/table.ts";
import { readMemberUses } from "./types/member-uses.ts";
import { Macros } from "./values/macros.ts";

/** Binds every name under `root`, which is usually a TranslationUnit. The tree is left unchanged. */
export function analyzeScopes(root: Node): Scopes {
  checkNode(root);
  return scopesWith(root, null);
}

export function scopesWith(root: Node, outside: Outside | null): ScopeTable {
  const table = analyzeDeclarations(root, null, outside);
  bindMembers(table);
  return table;
}

/** Types that are good enough to find members by. The machine matters only to a `_Generic` on a size or the like. */
export function likelySemantics(table: ScopeTable): Semantics {
  return new Semantics(table, new Macros(table), TARGETS["x86_64-linux-gnu"], true, false);
}

function bindMembers(table: ScopeTable): void {
  const names = new Set<string>();
  for (const { kind, name } of table.bindings) if (kind === "member") names.add(name);
  if (names.size === 0) return;
  const semantics = likelySemantics(table);
  const disordered = new Set<Binding>();
  readMemberUses(semantics, table.memberUses, {
    wants: (name) => names.has(name),
    use(name, record) {
      const [member] = record ? semantics.members.named(record, name.name) : [];
      const site = member && table.siteOf(member.field);
      // In a macro's body the name may be a parameter.
      if (!site || (table.macroLocals.size > 0 && table.mentions.get(name))) return;
      const { references } = site.binding;
      if (references.length > 0 && references[references.length - 1].start > name.start) disordered.add(site.binding);
      references.push(name);
      table.mentions.set(name, site.sites[0], name.start);
    },
  });
  for (const { references } of disordered) references.sort((a, b) => a.start - b.start);
}
