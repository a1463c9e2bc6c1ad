// Lists of items: a file, a block, members, enumerators, initializers and the branches of an `#if` among any of them.
import type { InitializerList, Node, Span } from "../ast/nodes.ts";
import { walk } from "../ast/walk.ts";
import { anyOf } from "../parser/patterns.ts";
import { attachComments, blankLineBefore, commentLines } from "./comments.ts";
import { between, type Context, commaSeparated, Format, indented, type Part } from "./parts.ts";
import { assignment } from "./precedence.ts";

type List = Span & { type?: string; trailingComma?: boolean };

/** The most characters that an initializer list may take to stay on its line. */
const SHORT_LIST = 60;

/** Statements, declarations, directives and macros bring their own punctuation. */
const TAKES_A_COMMA = /* @__PURE__ */ anyOf(
  "",
  /(?:Expression|Constant|Literal|Initializer|InitializerList)$/,
  /^(?:Identifier|Enumerator|ConcatenatedString|GenericSelection|LabelAddress|AmbiguousCast)$/,
  /^(?:MacroPrefix|MacroSuffix)$/,
);

function takesComma(item: Node, list: List): boolean {
  if (item.type === "ErrorNode") return list.type === "InitializerList" || list.type === "EnumSpecifier";
  return TAKES_A_COMMA.test(item.type);
}

/** A number or a name, of which a table's line holds many. */
function isAtom(item: Node): boolean {
  const atom = item.type === "UnaryExpression" ? item.argument : item;
  return atom.type === "Identifier" || atom.type.endsWith("Constant");
}

function definesType(item: Node): boolean {
  return (
    item.type === "Declaration" &&
    item.specifiers.some(
      (specifier) =>
        (specifier.type === "StructOrUnionSpecifier" && specifier.members) ||
        (specifier.type === "EnumSpecifier" && specifier.enumerators),
    )
  );
}

/** The blank lines that are written whatever the source had. */
function standApart(previous: Node, next: Node, context: Context): boolean {
  if (!context.atFileScope) return false;
  // The blank line tells the parser that the macro is not among the specifiers of the next declaration.
  if (previous.type === "MacroDeclaration" && !previous.semicolon) return true;
  if (context.source !== undefined) return false;
  const isLarge = (item: Node) => item.type === "FunctionDefinition" || definesType(item);
  return isLarge(previous) || isLarge(next) || previous.type.endsWith("Directive") !== next.type.endsWith("Directive");
}

/** The items on lines of their own, with their commas and the comments between them. */
export function items(list: List, body: readonly Node[], context: Context): Part {
  const attached = attachComments(list, body, context.comments);
  const lastElement = body.findLastIndex((item) => item.type === "MacroListItem" || takesComma(item, list));
  const isTable = list.type === "InitializerList" && !attached && body.every(isAtom);
  const parts: Part[] = [commentLines(attached?.opening, false, context)];
  body.forEach((item, index) => {
    const comments = attached?.items.get(item);
    const leading = comments?.leading ?? [];
    if (index > 0) {
      const apart = standApart(body[index - 1], item, context) || blankLineBefore(leading[0] ?? item, context);
      parts.push(apart ? Format.BlankLine : isTable ? Format.Fill : Format.Line);
    }
    if (leading.length > 0) parts.push(commentLines(leading, false, context), spaceAfterComment(item, context));
    if (item.type.endsWith("Label")) parts.push(Format.Dedent, item, Format.Indent);
    else if (takesComma(item, list)) {
      parts.push(assignment(item, context), (index < lastElement || list.trailingComma) && ",");
    } else parts.push(item);
    if (comments) parts.push(comments.trailing);
  });
  parts.push(commentLines(attached?.closing, body.length > 0, context));
  return parts;
}

function spaceAfterComment(item: Node, context: Context): Part {
  return blankLineBefore(item, context) ? Format.BlankLine : Format.Line;
}

export function braced(list: List, body: readonly Node[], context: Context): Part {
  if (body.length === 0 && !hasComments(list, context)) return ["{", "}"];
  const opener = macroBrace(body[0], "{");
  const closer = macroBrace(body.at(-1), "}");
  const rest = opener || closer ? body.slice(opener ? 1 : 0, closer ? -1 : undefined) : body;
  return [opener ?? "{", indented(items(list, rest, { ...context, atFileScope: false })), Format.Line, closer ?? "}"];
}

function macroBrace(item: Node | undefined, brace: "{" | "}"): Node | null {
  return item?.type === "MacroBrace" && item.brace === brace ? item : null;
}

function hasComments(list: List, context: Context): boolean {
  return between(context.comments, list.start, list.end).length > 0;
}

/** Judged from the tree and not from spans, so that printing what was printed changes nothing. */
function isShort(list: InitializerList): boolean {
  let width = 0;
  walk(list, {
    enter(node, { stop }) {
      const needsLine = /Directive$|^(?:IfGroup|MacroListItem|RawTokens|CompoundStatement)$/.test(node.type);
      width += needsLine
        ? SHORT_LIST
        : 2 + ("raw" in node ? node.raw.length : "name" in node ? `${node.name}`.length : 0);
      if (width > SHORT_LIST) stop();
    },
  });
  return width <= SHORT_LIST;
}

export function initializerList(list: InitializerList, context: Context): Part {
  const { elements, trailingComma } = list;
  if (elements.length === 0 || !isShort(list) || hasComments(list, context)) return braced(list, elements, context);
  const inner = commaSeparated(elements.map((element) => assignment(element, context)));
  return ["{", Format.Space, inner, trailingComma && ",", Format.Space, "}"];
}
