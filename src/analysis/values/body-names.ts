// The names in a macro's body that was parsed apart from the tree. The body may be used anywhere, so a name has a
// meaning only if the whole tree gives it just one.
import { childrenOf } from "../../ast/fields.ts";
import type { DefineDirective, Node } from "../../ast/nodes.ts";
import { isTagged } from "../declarators.ts";
import type { Mention } from "../scopes/mentions.ts";
import type { Binding } from "../scopes/model.ts";
import { offsetofParts } from "../scopes/offsetof.ts";
import { byName, type ScopeTable, undeclaredBinding } from "../scopes/table.ts";

interface Meanings {
  ordinary: Binding[];
  /** Those and the macros. */
  all: Binding[];
  tags: Binding[];
}

export class BodyNames {
  readonly #table: ScopeTable;
  readonly #meanings = new Map<string, Meanings>();
  #byName: Map<string, Binding[]> | undefined;

  constructor(table: ScopeTable) {
    this.#table = table;
  }

  /** Tells the table what each name of a body means. Null for a body that cannot be used. */
  bound<Tree extends Node>(define: DefineDirective, { ast, errors }: { ast: Tree; errors: unknown[] }): Tree | null {
    if (errors.length > 0) return null;
    const { bodyMentions } = this.#table;
    // Kept readings share subtrees.
    const nodes = new Set<Node>([ast]);
    for (const node of nodes) {
      // Members are found by their spelling, which is not the argument's: `#define SIZE(m) sizeof(record.m)`.
      if (define.parameters && membersIn(node).some((it) => it && define.parameters?.includes(it.name))) return null;
      const tag = isTagged(node) ? node.tag : null;
      const mention = tag && !define.parameters?.includes(tag.name) && this.#tagMention(define, tag.name);
      if (mention) bodyMentions.set(tag, mention);
      else if (isName(node)) bodyMentions.set(node, this.mention(define, node.name));
      for (const child of childrenOf(node)) if (child !== tag) nodes.add(child);
    }
    return ast;
  }

  mention(define: DefineDirective, name: string): Mention {
    const { ordinary, all } = this.#meaningsOf(name);
    const meanings = name === define.name ? ordinary : all;
    const binding = meanings[0] ?? undeclaredBinding(name, "ordinary", this.#table.file);
    return this.#mentionOf(binding, define, meanings.length > 1 || (define.parameters?.includes(name) ?? false));
  }

  #tagMention(define: DefineDirective, name: string): Mention | null {
    const { tags } = this.#meaningsOf(name);
    return tags.length === 1 ? this.#mentionOf(tags[0], define, false) : null;
  }

  #mentionOf(binding: Binding, define: DefineDirective, contested: boolean): Mention {
    const table = this.#table;
    const [first] = binding.declarations;
    const sites = (first && table.mentions.get(first.node)?.sites) ?? [];
    return { binding, sites, condition: table.conditionOf(define), seen: Infinity, contested };
  }

  #meaningsOf(name: string): Meanings {
    let meanings = this.#meanings.get(name);
    if (meanings) return meanings;
    const { bindings, macroLocals } = this.#table;
    this.#byName ??= byName(bindings.filter((binding) => !macroLocals.has(binding)));
    const named = this.#byName.get(name) ?? [];
    const expands = ({ declarations }: Binding) =>
      declarations.some(({ node }) => (node as DefineDirective).body?.text !== name);
    meanings = {
      ordinary: named.filter((it) => it.namespace === "ordinary"),
      all: named.filter((it) => it.namespace === "ordinary" || (it.namespace === "macro" && expands(it))),
      tags: named.filter((it) => it.namespace === "tag"),
    };
    this.#meanings.set(name, meanings);
    return meanings;
  }
}

function membersIn(node: Node): readonly ({ name: string } | null)[] {
  if (node.type === "MemberExpression") return node.property.type === "Identifier" ? [node.property] : [];
  if (node.type === "MemberDesignator" || node.type === "OffsetofExpression") return [node.member];
  return offsetofParts(node)?.path ?? [];
}

function isName(node: Node): node is Node & { name: string } {
  return node.type === "Identifier" || node.type === "TypedefName" || (node.type.startsWith("Macro") && "name" in node);
}
