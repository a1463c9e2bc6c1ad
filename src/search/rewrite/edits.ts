// Puts a change's new code in the match's own place.

import { countWhile } from "../../ast/lines.ts";
import type { Node, Span } from "../../ast/nodes.ts";
import type { Edit } from "../model.ts";
import { lastStatementOf } from "../nodes.ts";
import { blanksAfter, blanksBefore, endsLine, indentationAt, isLineEnd, skipBlanks, startsLine } from "../text.ts";
import type { Change } from "./change.ts";
import { asOneArgument, type Code, fitted, inBraces, isDeclaration, itemsOf, parenthesesOf } from "./fit.ts";
import { type Layout, needsBlank } from "./writer.ts";

/** Far enough to see the token on either side. */
const CONTEXT = 64;
/** A line is looked at this far, so that many matches on a huge one take no quadratic time. */
const MAX_LINE = 4096;

export function layoutOf({ start, found, macro }: Change): Layout {
  const { source } = found.tree;
  const before = source.slice(Math.max(0, start - MAX_LINE), start);
  const lineEnd = (/\r\n?|\n/.exec(source.slice(start, start + MAX_LINE)) ?? /\r\n?|\n/.exec(before))?.[0] ?? "\n";
  const indentation = indentationAt(before, before.length);
  const isInHead = macro !== null && !/[\r\n]/.test(source.slice(macro.start, start));
  return {
    lineEnd: macro ? ` \\${lineEnd}` : lineEnd,
    indentation: isInHead ? "\t" : indentation,
    inMacro: macro !== null,
  };
}

/** A statement that ends a macro's body or argument may leave its `;` to what follows. */
export function isOpen({ end, found, node }: Change): boolean {
  const last = found.nodes.length > 1 ? found.nodes[found.nodes.length - 1] : node;
  if (!/Statement$|^Declaration$/.test(last.type) || /[;}]/.test(found.tree.source[end - 1])) return false;
  // A macro that stands for a statement brings its own.
  return lastStatementOf(last).type !== "MacroStatement";
}

/** Whether only the parentheses of what may be a macro are around the match. */
export function isInMacroArgument({ arguments: [argument], file, start }: Change): boolean {
  if (!argument || !file.mayBeMacro(argument.call.name)) return false;
  return parenthesesOf(file.source.slice(argument.node.start, start)).open === 0;
}

function itemsBeside({ node, end, found }: Change): { before: Node | undefined; after: Node | undefined } {
  const link = found.tree.links.get(node);
  const body = link?.key === "body" ? (link.parent as { body: Node | Node[] }).body : [];
  const items = Array.isArray(body) ? body : [];
  const indexAt = (offset: number): number => countWhile(items.length, (index) => items[index].start < offset);
  return { before: items[indexAt(node.start) - 1], after: items[indexAt(end)] };
}

/** Before C23, a label needs a statement after it. */
function afterLabel(text: string, change: Change, deleted: Set<Node>): string {
  if (text !== "" && !/^[\w$]+[\s*]+[\w$]/.test(text)) return text;
  const { before, after } = itemsBeside(change);
  if (!before || !(before.type.endsWith("Label") || deleted.has(before))) return text;
  if (text === "" && after && !isDeclaration(after)) {
    deleted.add(change.found.nodes.length > 1 ? (change.found.nodes.at(-1) as Node) : change.node);
    return text;
  }
  const first = text === "" ? undefined : itemsOf(text)?.[0];
  return text === "" ? ";" : first && isDeclaration(first) && !isDeclaration(change.node) ? `; ${text}` : text;
}

export function placedText(change: Change, deleted = new Set<Node>()): string {
  const { place, found, node } = change;
  const { source, links } = found.tree;
  const code = change.code as Code;
  const layout = layoutOf(change);
  let text = asOneArgument(fitted(code, place, layout), code, () => isInMacroArgument(change));
  if (place.role === "item") text = afterLabel(text, change, deleted);
  // A function's body is a block, whatever it holds.
  if (node.type === "CompoundStatement" && place.role === "operand" && !text.startsWith("{"))
    text = inBraces(text, layout);
  const isForClause = links.get(node)?.key === "init" && source[change.end - 1] === ";";
  if (isForClause && !text.endsWith(";")) text += ";";
  if (isOpen(change)) {
    if (text.endsWith(";")) text = text.slice(0, blanksBefore(text, text.length - 1));
    else if (text.endsWith("}") && place.role === "substatement") text = `do ${text} while (0)`;
  }
  if (text.startsWith("#") && !change.macro && !startsLine(source, change.start)) text = layout.lineEnd + text;
  if (/^[ \t]*#.*$(?![\r\n])/m.test(text) && !change.macro && !node.type.endsWith("Directive"))
    text += layout.lineEnd + layout.indentation;
  return endsLine(source, change.end) ? text.replace(/(?: \\)?(?:\r\n?|\n)[ \t]*$/, "") : text;
}

/** What goes with deleted code: an element's comma, the blanks on one side, and a line that has nothing else. */
function deletion({ start, end, place, found, node }: Change): Span {
  const { source } = found.tree;
  const next = blanksAfter(source, end);
  const hasComma =
    place.role === "element" && !node.type.endsWith("Attribute") && source[skipBlanks(source, end)] === ",";
  if (hasComma && source[next] !== ",") return { start, end };
  const after = hasComma ? blanksAfter(source, next + 1) : next;
  const lineEnd = /^\\?(?:\r\n?|\n)/.exec(source.slice(after, after + 3))?.[0];
  const isContinued = /\\\r?\n$/.test(
    source.slice(Math.max(0, blanksBefore(source, start) - 3), blanksBefore(source, start)),
  );
  // A macro's last line must stay, or the backslash before it would take in the next.
  if (lineEnd && startsLine(source, start) && isContinued === lineEnd.startsWith("\\"))
    return { start: blanksBefore(source, start), end: after + lineEnd.length };
  const isLast = isLineEnd(source[after]) || /[;,)]/.test(source[after] ?? ";");
  return { start: isLast ? blanksBefore(source, start) : start, end: after };
}

/** The edits of changes that do not overlap, none of which reaches out of `bounds`. */
export function editsOf(changes: readonly Change[], bounds: Span): Edit[] {
  const edits: Edit[] = [];
  const deleted = new Set<Node>();
  for (const change of changes) {
    const { source } = change.found.tree;
    let text = placedText(change, deleted);
    const span = text === "" ? deletion(change) : change;
    const previous = edits.at(-1);
    const start = Math.max(span.start, previous?.end ?? bounds.start);
    const end = Math.min(span.end, bounds.end);
    const before =
      previous?.end === start ? previous.text : source.slice(Math.max(start - CONTEXT, bounds.start), start);
    const after = source.slice(end, Math.min(end + CONTEXT, bounds.end));
    if (needsBlank(before, text || after)) text = ` ${text}`;
    if (needsBlank(text, after)) text += " ";
    if (text !== source.slice(start, end)) edits.push({ start, end, text });
  }
  return edits;
}
