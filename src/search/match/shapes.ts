// A node as it is compared. Text that means the same has one shape, whatever the parser took it for: `f(x)` is a call
// as a macro too, `T` is a name as a type too, and parentheses are gone. Words that the tree holds as strings become
// nodes here, so that a metavariable can stand for them.
import type {
  DefineDirective,
  FunctionDeclarator,
  Identifier,
  IfBranch,
  IncludeDirective,
  MacroDeclaration,
  MacroUse,
  Node,
  NodeOf,
  NodeType,
  RawTokens,
  Span,
} from "../../ast/nodes.ts";
import { normalName } from "../../wasm/spelling.ts";
import { withoutParentheses } from "../nodes.ts";
import { skipBlanks, tokensIn } from "../text.ts";

export type Shape = Span & { type: string } & Record<string, unknown>;

/** These follow from other fields, or are layout. An Identifier alone is compared by its `name`. */
const IGNORED = new Set(["type", "start", "end", "trailingComma", "open", "precedes", "parenthesized", "semicolon"]);

export function fieldsOf(shape: Shape): string[] {
  const isDerived = (key: string): boolean => key === "name" && !/^(?:Identifier|Attribute)$/.test(shape.type);
  return Object.keys(shape).filter((key) => !IGNORED.has(key) && !isDerived(key));
}

export function rawTokens(source: string, start: number, end: number): RawTokens {
  return { type: "RawTokens", start, end, text: source.slice(start, end) };
}

const WORD = /(?:[\w$\u0080-\uffff]|\\[uU]|\\[ \t]*(?:\r\n?|\n)(?=[\w$])|\s*##\s*)+/y;

function nameAt(source: string, start: number, name: string): Identifier {
  WORD.lastIndex = start;
  const end = source.startsWith(name, start) || !WORD.test(source) ? start + name.length : WORD.lastIndex;
  return { type: "Identifier", start, end, name };
}

/** The word of a node's text that is its token number `index`. */
function wordOf(node: Span, source: string, index: number): Identifier {
  const { start, end, text } = tokensIn(source, node).at(index) ?? { ...node, text: "" };
  return { type: "Identifier", start, end, name: normalName(text) };
}

/** The tokens of a node's text, from the one numbered `first`. */
function tokenNodes(node: Span, source: string, first = 0): Identifier[] {
  const tokens = tokensIn(source, node).slice(first);
  return tokens.map(({ start, end, text }) => ({ type: "Identifier", start, end, name: normalName(text) }));
}

/** A macro's name and arguments, as the name or the call that they look like. */
function headAt(start: number, { name, arguments: list }: Pick<MacroUse, "name" | "arguments">, source: string): Node {
  const callee = nameAt(source, start, name);
  if (list === null) return callee;
  const inside = list.at(-1)?.end ?? skipBlanks(source, callee.end) + 1;
  let close = skipBlanks(source, inside);
  // Directives may stand before the `)`.
  if (source[close] !== ")") close = Math.max(close, source.slice(close).search(/(?<=^\s*)\)/m) + close);
  return { type: "CallExpression", start, end: close + 1, callee, arguments: list } as Node;
}

/** Null for a node that is no use of a macro. */
export function macroHead(node: Node, source: string): Node | null {
  if (node.type === "BuiltinExpression")
    return headAt(node.start, { name: node.keyword, arguments: node.arguments }, source);
  if (!node.type.startsWith("Macro") || !("name" in node && "arguments" in node) || node.name === null) return null;
  const before =
    node.type === "MacroDeclaration"
      ? node.specifiers.at(-1)
      : node.type === "MacroDoStatement"
        ? node.body
        : node.type === "MacroSuffix"
          ? node.argument
          : undefined;
  return headAt(before ? skipBlanks(source, before.end) : node.start, node as MacroUse, source);
}

/** The line that starts a branch. */
export function branchHead({ start, keyword, condition }: IfBranch, source: string): Node {
  const end = condition?.end ?? skipBlanks(source, start + 1) + keyword.length;
  return { type: "ConditionalDirective", start, end, keyword, condition };
}

/** The `struct s` of `struct s { … }`. Null where it has no body or no tag, or an attribute before its tag. */
export function tagHead(node: NodeOf<"StructOrUnionSpecifier" | "EnumSpecifier">): Node | null {
  const { tag, attributes } = node;
  if (tag === null || tag.end === node.end || attributes?.some(({ start }) => start < tag.start)) return null;
  const head = { ...node, end: tag.end, attributes: null };
  return head.type === "EnumSpecifier"
    ? { ...head, enumerators: null, underlyingType: null }
    : { ...head, members: null };
}

/** The macro that a directive or a `defined` names. */
export function macroNamedBy(
  node: NodeOf<"DefineDirective" | "UndefDirective" | "DefinedExpression">,
  source: string,
): Identifier {
  if (node.type === "DefinedExpression") return wordOf(node, source, node.parenthesized ? 2 : 1);
  const keyword = nameAt(
    source,
    skipBlanks(source, node.start + 1),
    node.type === "UndefDirective" ? "undef" : "define",
  );
  return nameAt(source, skipBlanks(source, keyword.end), node.name);
}

function define(node: DefineDirective, source: string): object {
  const { type, start, end, body } = node;
  const macro = macroNamedBy(node, source);
  const list = node.parameters && tokenNodes({ start: macro.end, end: body?.start ?? end }, source).slice(1, -1);
  const parameters = list?.filter(({ name }) => name !== ",") ?? null;
  return {
    type,
    start,
    end,
    macro,
    parameters,
    body: body && (body.content ?? rawTokens(source, body.start, body.end)),
  };
}

function include({ type, start, end, keyword, path, system, text }: IncludeDirective, source: string): object {
  const operand = rawTokens(source, skipBlanks(source, skipBlanks(source, start + 1) + keyword.length), end);
  if (path === null) return { type, start, end, keyword, operand };
  return { type, start, end, keyword, operand, system, text, path: nameAt(source, operand.start + 1, path) };
}

/** The `...` is one of the parameters, so that a `$$$P` takes it. */
function functionDeclarator(node: FunctionDeclarator, source: string): object {
  const { variadic, ...rest } = node;
  if (!variadic) return rest;
  const from = node.parameters.at(-1)?.end ?? node.declarator?.end ?? node.start;
  const start = skipBlanks(source, skipBlanks(source, from) + 1);
  return { ...rest, parameters: [...node.parameters, rawTokens(source, start, start + 3)] };
}

/** `PUBLISH(f);` at file scope is what it would be in a block. */
function macroDeclaration(node: MacroDeclaration, source: string): object {
  const isPlain = node.specifiers.length === 0 && node.attributes === null && node.initializer === null;
  return isPlain ? macroStatement(node, source) : withHead(node, source);
}

export function macroStatement(node: Node, source: string): Shape {
  return { type: "ExpressionStatement", start: node.start, end: node.end, expression: macroHead(node, source) };
}

function withHead(node: Node, source: string): object {
  return { ...node, arguments: null, head: macroHead(node, source) };
}

function head(node: Node, source: string): object {
  return macroHead(node, source) as Node;
}

/** A type that is one name, or one use of a macro. */
function loneType(node: NodeOf<"TypeName" | "ParameterDeclaration">, source: string): object {
  const [first] = node.specifiers;
  const isLone = first?.end === node.end && /^(?:TypedefName|MacroTypeSpecifier)$/.test(first.type);
  return isLone ? shapeOf(first, source) : node;
}

/** The first two tokens are `#` and the keyword, or the keyword and `(`. */
function withTokens(node: NodeOf<"PragmaDirective" | "OtherDirective" | "PragmaOperator">, source: string): object {
  return { ...node, text: null, tokens: tokenNodes(node, source, 2) };
}

function withMacro(node: NodeOf<"UndefDirective" | "DefinedExpression">, source: string): object {
  return { ...node, macro: macroNamedBy(node, source) };
}

/** Every other node is its own shape. */
const SHAPES: { [Type in NodeType]?: (node: NodeOf<Type>, source: string) => object } = {
  ParenthesizedExpression: (node, source) => shapeOf(withoutParentheses(node), source),
  TypedefName: (node) => ({ ...node, type: "Identifier" }),
  // Zero has no base. Other numbers go by their spelling: whoever looks for the mask 0x10 does not mean each 16.
  IntegerConstant: (node) => (/^0[xb]?0+$/i.test(node.raw) ? { ...node, raw: "0" } : node),
  TypeName: loneType,
  ParameterDeclaration: loneType,
  FunctionDeclarator: functionDeclarator,
  AsmStatement: (node) => ({ ...node, qualifiers: node.qualifiers.join(" ") }),
  RawTokens: (node, source) => ({ ...node, text: null, tokens: tokenNodes(node, source) }),

  BuiltinExpression: head,
  MacroExpression: head,
  MacroAttribute: head,
  MacroTypeSpecifier: head,
  MacroDeclarator: head,
  MacroString: head,
  MacroListItem: head,
  MacroStatement: macroStatement,
  MacroBrace: (node, source) => (node.name === null ? node : macroStatement(node, source)),
  MacroDeclaration: macroDeclaration,
  MacroControlStatement: withHead,
  MacroDoStatement: withHead,
  MacroLabel: withHead,
  MacroPrefix: withHead,
  MacroSuffix: withHead,

  DefineDirective: define,
  IncludeDirective: include,
  UndefDirective: withMacro,
  DefinedExpression: withMacro,
  LineDirective: (node) => ({ ...node, flags: node.flags?.join(" ") ?? null }),
  PragmaDirective: withTokens,
  OtherDirective: withTokens,
  PragmaOperator: withTokens,
};

const SHAPERS = /* @__PURE__ */ new Map(/* @__PURE__ */ Object.entries(SHAPES)) as Map<
  string,
  (node: Node, source: string) => object
>;

export function shapeOf(node: Node, source: string): Shape {
  return (SHAPERS.get(node.type)?.(node, source) ?? node) as Shape;
}
