// What is to become of one match: its place, its template's form, and whether it can be changed at all.
import { Precedence } from "../../../assembly/shared/tokens.ts";
import type { DefineDirective, Node, Span } from "../../ast/nodes.ts";
import { type Binding, nodesOf } from "../match/bindings.ts";
import type { Found } from "../match/find.ts";
import { isExpressionType } from "../nodes.ts";
import { blanksBefore } from "../text.ts";
import { type Carried, carry } from "./carry.ts";
import type { Treatment } from "./context/expansions.ts";
import type { Argument, FileContext } from "./context/file.ts";
import { type Code, takesElse } from "./fit.ts";
import { keptGaps } from "./gaps.ts";
import { type Place, placeOf, precedenceOf } from "./places.ts";
import type { CodeKind, Form, Template } from "./template.ts";

export interface Change extends Span {
  found: Found;
  /** The first node that is replaced: the match's, or its statement where statements replace an expression. */
  node: Node;
  template: Template;
  form: Form;
  place: Place;
  file: FileContext;
  /** The one whose body it is in. */
  macro: DefineDirective | null;
  /** Those that it is in, the innermost first. */
  arguments: Argument[];
  captures: Map<string, Binding>;
  carried: Carried;
  /** The changes inside its captures. */
  inner: Change[];
  /** The new code, before it is fitted to a place. */
  code: Code | null;
}

const ITEM = /(?:Statement|Label|Directive|Definition|Assertion)$|^(?!Parameter).*Declaration$|^IfGroup$/;

export function kindOf(binding: Binding, source: string): CodeKind {
  const nodes = nodesOf(binding);
  if (binding.isSpecifiers || (nodes.length === 1 && nodes[0].type === "TypeName")) return "type";
  if (nodes.length === 1 && isExpressionType(nodes[0].type)) return "expression";
  // A declaration that starts a `for` is captured without its `;`.
  if (nodes.length === 1 && source[binding.end] === ";" && nodes[0].end > binding.end) return "other";
  if (binding.hole.isItem || (nodes.length > 0 && nodes.every(({ type }) => ITEM.test(type)))) return "items";
  return binding.hole.isList ? "list" : "other";
}

/** A macro's parameter may stand for any expression, unless its old place already needed more. */
export function precedenceIn({ found, macro, file }: Change, binding: Binding): Precedence {
  const nodes = nodesOf(binding);
  if (nodes.length !== 1) return Precedence.Comma;
  const [node] = nodes;
  if (node.type !== "Identifier" || !macro?.parameters?.includes(node.name))
    return Math.min(precedenceOf(node), file.expansions.precedenceOfUses(node));
  const { links } = found.tree;
  return links.has(node) ? Math.max(Precedence.Assignment, placeOf(node, links).lowest) : Precedence.Postfix;
}

/** What a macro makes of the match, where that is all of an argument. */
export function treatmentAt({ arguments: [argument], start, end, file }: Change): Treatment | null {
  return argument?.node.start === start && argument.node.end === end ? file.treatmentOf(argument) : null;
}

/** What macros ask of a place, beyond what the tree shows. */
function expandedPlace(
  place: Place,
  { start, end }: Span,
  argument: Argument | undefined,
  macro: DefineDirective | null,
  file: FileContext,
): Place {
  let { lowest, isBeforeElse } = place;
  // `#define TWICE(x) x * 2`
  const isAtEdge = argument && (argument.node.start === start || argument.node.end === end);
  const treatment = isAtEdge ? file.treatmentOf(argument) : null;
  if (treatment && treatment.lowest > Precedence.Assignment) lowest = Math.max(lowest, treatment.lowest);
  if (treatment?.isBody) lowest = Math.max(lowest, precedenceOf(argument?.node as Node));
  // An `else` may follow the macro's use.
  const content = macro?.body?.content;
  if (content?.end === end && place.role === "substatement") isBeforeElse ||= !takesElse(content);
  return { role: place.role, lowest, isBeforeElse };
}

/** The `##` of `, ## __VA_ARGS__` has no node, and goes with what follows it. */
function withPaste(binding: Binding, source: string): Binding {
  const start = blanksBefore(source, binding.start) - 2;
  return binding.start < binding.end && source.startsWith("##", start) ? { ...binding, start } : binding;
}

/** The statement that a match is all of, but for its `;`. */
function statementOf({ nodes: [first], anchor, tree }: Found): Node | null {
  if (anchor.type === "MacroStatement" || (anchor.type === "MacroDeclaration" && anchor.start === first.start))
    return /^\s*;?$/.test(tree.source.slice(first.end, anchor.end)) ? anchor : null;
  let outer = first === anchor ? tree.links.get(first)?.parent : undefined;
  while (outer?.type === "ParenthesizedExpression") outer = tree.links.get(outer)?.parent;
  return outer?.type === "ExpressionStatement" ? outer : null;
}

/** The name or the call in a use of a macro is followed by the rest of that use. */
const HEAD: Place = { role: "operand", lowest: Precedence.Postfix, isBeforeElse: false };
const CONDITION: Place = { role: "item", lowest: Precedence.Comma, isBeforeElse: false };

function placeOfMatch({ nodes: [first], anchor, tree }: Found, form: Form): Place {
  if (first.type === "ConditionalDirective") return CONDITION;
  const isList = anchor.type === "MacroListItem" && first.end - first.start > anchor.name.length;
  const place = first === anchor || isList ? placeOf(anchor, tree.links) : HEAD;
  const isItem = place.role === "item" || place.role === "substatement";
  // `UNUSED(fd)` with no `;` stays without.
  return isItem && anchor.type.startsWith("Macro") && form.kind === "expression" && tree.source[anchor.end - 1] !== ";"
    ? HEAD
    : place;
}

/** Returns why the match must stay, where it must. */
export function changeOf(found: Found, template: Template, file: FileContext): Change | string {
  const { source, links } = found.tree;
  const macro = file.macroAround(found.anchor, links);
  const bindings = found.bindings.map((binding) => (macro ? withPaste(binding, source) : binding));
  const captures = new Map(bindings.toReversed().map((binding) => [binding.hole.name ?? "", binding]));
  const kindNamed = (name: string): CodeKind => kindOf(captures.get(name) as Binding, source);
  const form = template.formFor((name) => kindNamed(name) === "type");
  const kind = form.slots[0]?.place === null ? kindNamed(form.slots[0].name) : form.kind;
  const statement = kind === "items" ? statementOf(found) : null;
  const around = file.argumentsAround(found.anchor, links);
  const written = statement ? placeOf(statement, links) : placeOfMatch(found, form);
  const place = expandedPlace(written, statement ?? found, around[0], macro, file);
  const isDeleted = template.end === 0 && place.role === "element" && links.get(found.anchor)?.key !== "arguments";
  const isSpecifier = template.end === 0 && /Specifier$|Qualifier$|Attribute$/.test(found.anchor.type);
  const isItem = place.role === "item" || place.role === "substatement" || ITEM.test(found.nodes[0].type);
  if (kind === "items" && !isItem && !isDeleted && !isSpecifier)
    return template.end === 0
      ? "its value is used, so it cannot be deleted"
      : "statements cannot replace it, since its value is used";

  const { start, end } = statement ?? found;
  const kept = [...new Set(form.slots.map(({ name }) => captures.get(name) as Binding))];
  const gaps = keptGaps(source, { start, end }, template, form.slots, captures);
  const carried = carry(
    source,
    { start, end },
    bindings,
    kept,
    gaps,
    !macro && !found.pattern.isDirective,
    found.copied,
  );
  if (typeof carried === "string") return carried;
  const node = statement ?? found.anchor;
  return {
    start,
    end,
    found,
    node,
    template,
    form,
    place,
    file,
    macro,
    arguments: around,
    captures,
    carried,
    inner: [],
    code: null,
  };
}
