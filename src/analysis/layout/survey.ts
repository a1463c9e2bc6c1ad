// What a layout needs to know of the text around a struct, which no node points to. One walk finds it, when the first
// layout is asked for.
import type { MacroUse, Node, Specifier } from "../../ast/nodes.ts";
import { walk } from "../../ast/walk.ts";
import { itemsOf, keywordOf, type Tagged } from "../declarators.ts";
import type { Binding } from "../scopes/model.ts";
import type { ScopeTable } from "../scopes/table.ts";

export type Owner = Node & { specifiers: Specifier[] };

export interface Survey {
  /** For a body that is in the argument of a macro, that macro's name. */
  wrappers: Map<Tagged, string>;
  /** The declaration or type name that each body stands in; in a tree that directives cut, each declarator's too. */
  owners: Map<Node, Owner>;
  /** `struct __attribute__((packed)) list;` */
  attributed: Map<Binding, Tagged[]>;
  /** Pragmas, includes, conditionals and uses of macros: all that `packing.ts` looks at. */
  marks: Node[];
}

export function surveyOf(table: ScopeTable): Survey {
  return table.keep("survey", () => survey(table));
}

function survey(table: ScopeTable): Survey {
  const found: Survey = { wrappers: new Map(), owners: new Map(), attributed: new Map(), marks: [] };
  const { wrappers, owners, attributed, marks } = found;
  const mark = (node: Node) => void marks.push(node);
  let wrapper = { name: "", end: 0 };

  function tagged(node: Tagged, parent: Node | null): void {
    if (itemsOf(node)) {
      if (node.start < wrapper.end) wrappers.set(node, wrapper.name);
      if (parent && "specifiers" in parent) owners.set(node, parent);
    } else if (node.attributes && node.tag) {
      const binding = table.bindingOf(node.tag);
      if (binding && !attributed.get(binding)?.push(node)) attributed.set(binding, [node]);
    }
  }

  walk(table.file.node, {
    enter(node) {
      const end = node.type.startsWith("Macro") && "arguments" in node ? (node.arguments?.at(-1)?.end ?? 0) : 0;
      if (end > wrapper.end) wrapper = { name: (node as MacroUse).name, end };
    },
    StructOrUnionSpecifier: (node, { parent }) => tagged(node, parent),
    EnumSpecifier: (node, { parent }) => tagged(node, parent),
    InitDeclarator(node, { parent }) {
      if (table.cuts.length > 0) owners.set(node, parent as Owner);
    },
    DefineDirective: (_, { skip }) => skip(),
    PragmaDirective: mark,
    PragmaOperator: mark,
    IncludeDirective: mark,
    ConditionalDirective: mark,
    IfGroup: mark,
    MacroDeclaration: mark,
    MacroStatement: mark,
    MacroAttribute: mark,
  });
  return found;
}

/** `struct point`, or `an unnamed struct`. */
export function titleOf(node: Tagged): string {
  const keyword = keywordOf(node);
  return node.name === null ? `an unnamed ${keyword}` : `${keyword} ${node.name}`;
}
