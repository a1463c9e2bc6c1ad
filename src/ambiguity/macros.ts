// The arguments of macros and attributes, where a type and a value may both stand, so that a lone name shows nothing.
import type { Attribute, CallExpression, Expression, MacroArgument, MacroUse, Node } from "../ast/nodes.ts";
import { visitorKeys } from "../ast/visitor-keys.ts";
import type { Context } from "./context.ts";
import { typedefNameOf } from "./lone-names.ts";
import { type Rewrite, rewriteChildren, rewriteList, withFields } from "./rewrite.ts";

function macroArguments(list: MacroArgument[], { names }: Context): Rewrite<MacroArgument[]> {
  return rewriteList(list, function* (argument) {
    if (argument.type !== "Identifier") return (yield argument) as MacroArgument;
    if (!names.isTypeAlready(argument)) return argument;
    const { start, end } = argument;
    return { type: "TypeName", start, end, specifiers: [typedefNameOf(argument)], declarator: null };
  });
}

export function* macroUse(node: Node & MacroUse, context: Context): Rewrite {
  // What an argument declares, as in `DEFINE(int count)`, is the macro's business.
  const scope = context.names.openScope();
  let resolved = node;
  for (const key of visitorKeys[node.type]) {
    if (key !== "arguments") resolved = yield* rewriteChildren(resolved, [key]);
    else if (node.arguments)
      resolved = withFields(resolved, { arguments: yield* macroArguments(node.arguments, context) });
  }
  context.names.closeScope(scope);
  return resolved;
}

/** In source as written, a call that takes a type is a macro: `va_arg(ap, size_t)`. */
export function* callOrMacro(node: CallExpression, context: Context): Rewrite {
  const { start, end, callee } = node;
  if (context.strict || callee.type !== "Identifier") return yield* rewriteChildren(node);
  yield callee;
  const list = yield* macroArguments(node.arguments, context);
  if (list.some(({ type }) => type === "TypeName")) {
    return { type: "MacroExpression", start, end, name: callee.name, arguments: list };
  }
  return withFields(node, { arguments: list as Expression[] });
}

/** A lone name stays an Identifier whatever it means: `mode(byte)`. */
export function* attribute(node: Attribute): Rewrite {
  if (node.arguments === null) return node;
  const list = yield* rewriteList(node.arguments, function* (argument) {
    return argument.type === "Identifier" ? argument : ((yield argument) as MacroArgument);
  });
  return withFields(node, { arguments: list });
}
