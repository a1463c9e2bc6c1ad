// The names in a macro's body that the preprocessor replaces: parameters, and what `#` and `##` make of them.

import type { DefineDirective, Node } from "../../ast/nodes.ts";
import { walk } from "../../ast/walk.ts";
import type { Binder } from "./binder.ts";

/** A literal comes first, so that no word inside one is taken for a name. */
const LITERAL_OR_WORD = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[\p{L}\p{N}_$]+/gu;

/** How a body spells a parameter: `...` is `__VA_ARGS__`, and `rest...` is `rest`. */
function spellingOf(parameter: string): string {
  return parameter.replace(/\s*\.\.\.$/, "") || "__VA_ARGS__";
}

/** The text in which a node may name parameters, apart from its children. */
function ownText(node: Node): string | null {
  if (node.type === "RawTokens") return node.text;
  if ("raw" in node) return node.raw;
  const isName = node.type === "Identifier" || node.type === "TypedefName" || "arguments" in node;
  return isName && "name" in node ? node.name : null;
}

/** Binds the parameters wherever they stand, even as a member, a tag, a label or a declared name. */
export function openMacroBody(binder: Binder, define: DefineDirective): void {
  const parameters = new Map(
    define.parameters?.map(spellingOf).map((name) => [name, binder.addParameter(define, name)]),
  );
  binder.macroBody = { name: define.name, replaces: (name) => parameters.has(name) || name.includes("##") };
  if (parameters.size === 0) return;
  walk(define.body as Node, {
    enter(node) {
      const text = ownText(node);
      if (text === null) return;
      for (const word of new Set(text.match(LITERAL_OR_WORD))) {
        const parameter = parameters.get(word);
        parameter?.binding.references.push(node);
        // A pasted name is none of its operands.
        if (parameter && (text === word || text.replace(/^#\s*/, "") === word))
          binder.table.mentions.set(node, parameter);
      }
    },
  });
}
