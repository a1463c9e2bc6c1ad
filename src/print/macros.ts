// Macro uses, and text that has no syntax.

import { Precedence } from "../../assembly/shared/tokens.ts";
import type { MacroUse } from "../ast/nodes.ts";
import { items } from "./lists.ts";
import { type Context, commaSeparated, Format, indented, type Layouts, literally, type Part } from "./parts.ts";
import { assignment, operand } from "./precedence.ts";

/** A macro may paste or quote an argument, or use it where parentheses are no C: `offsetof(struct s, a.b)`. */
export function macroArguments(node: Pick<MacroUse, "arguments">, context: Context): Part {
  const list = node.arguments?.map((argument) => assignment(argument, context));
  return list && literally(["(", commaSeparated(list), ")"]);
}

export function macroUse(node: MacroUse, context: Context): Part {
  return [node.name, macroArguments(node, context)];
}

export const MACROS = {
  MacroAttribute: macroUse,
  MacroTypeSpecifier: macroUse,
  MacroDeclarator: macroUse,
  MacroStatement: macroUse,
  MacroExpression: macroUse,
  MacroString: macroUse,
  MacroPrefix: (node, context) => [
    macroUse(node, context),
    Format.Space,
    literally(operand(node.argument, Precedence.Cast, context)),
  ],
  MacroSuffix: (node, context) => [
    operand(node.argument, Precedence.Postfix, context),
    Format.Space,
    macroUse(node, context),
  ],
  MacroLabel: (node, context) => [macroUse(node, context), ":"],
  MacroBrace: (node, context) => [node.name, macroArguments(node, context)],
  MacroListItem: (node, context) => [macroUse(node, context), node.comma && ","],
  MacroBlockArgument(node, context) {
    const body = node.body.length > 1 ? indented(items(node, node.body, context)) : node.body;
    return [body, node.open && Format.DropSemicolon];
  },
  RawTokens: (node) => node.text,
  ErrorNode: (node) => node.text,
} satisfies Partial<Layouts>;
