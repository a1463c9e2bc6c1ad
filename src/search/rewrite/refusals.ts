// The changes that would not keep the meaning of a match, or would be no C in its place.
import type { DefineDirective, Span } from "../../ast/nodes.ts";
import { type Found, isExpressionType } from "../match/find.ts";
import { type Binding, nodesOf } from "../match/matcher.ts";
import { tokensIn } from "../text.ts";
import { type Change, kindOf } from "./change.ts";
import type { Slot } from "./template.ts";

function variadicName(macro: DefineDirective | null): string | null {
  const last = macro?.parameters?.at(-1);
  return last?.endsWith("...") ? last.slice(0, -3) || "__VA_ARGS__" : null;
}

interface Misfit {
  reason: string;
  applies(slot: Slot, binding: Binding, change: Change): boolean;
}

const textOf = ({ start, end }: Span, { found }: Change): string => found.tree.source.slice(start, end);
const isType = (binding: Binding, { found }: Change): boolean => kindOf(binding, found.tree.source) === "type";

/** Captures that would mean something else in their new place. */
const MISFITS: readonly Misfit[] = [
  {
    // `$T *p` with `int[3]`
    reason: "is an array or function type, which cannot stand before a declarator",
    applies: ({ place }, binding, change) =>
      place?.role === "specifiers" &&
      nodesOf(binding).some((node) => node.type === "TypeName" && !!node.declarator) &&
      /[)\]]$/.test(textOf(binding, change)),
  },
  {
    // `$T a, b;` with `char *`
    reason: "is a pointer type, whose '*' would go to one declarator alone",
    applies: ({ isShared }, binding, change) =>
      isShared && isType(binding, change) && textOf(binding, change).includes("*"),
  },
  {
    // `($T *)` with the `*p` of `sizeof(*p)`
    reason: "is an expression, and stands for a type in the replacement",
    applies: ({ place }, binding) =>
      place?.role === "specifiers" &&
      nodesOf(binding).some(
        ({ type }) => isExpressionType(type) && !/^(?:Identifier|CallExpression|MacroExpression)$/.test(type),
      ),
  },
  {
    // `$A * $B` with the `(char)` of `(char) *p`
    reason: "is a type, and stands for a value in the replacement",
    applies: ({ needsValue }, binding, change) => needsValue && isType(binding, change),
  },
  {
    // `$X + $X` with `i++`
    reason: "has a side effect, which the replacement would repeat",
    applies: ({ name }, binding, { found, form }) =>
      form.slots.filter((slot) => slot.name === name && slot.isEvaluated).length >
        found.bindings.filter(({ hole }) => hole.name === name).length &&
      kindOf(binding, found.tree.source) === "expression" &&
      tokensIn(found.tree.source, binding).some(({ text }) => /^(?:\+\+|--|(?:[-+*/%&|^]|<<|>>)?=)$/.test(text)),
  },
  {
    // `f($A, $B)` on `f(a, __VA_ARGS__)`
    reason: "is a macro's variable arguments, which may be none or many",
    applies: (_, binding, change) =>
      !binding.hole.isList && textOf(binding, change).replace(/^##\s*/, "") === variadicName(change.macro),
  },
  {
    // `f($$$REST)` with the `## __VA_ARGS__` of `g(a, ## __VA_ARGS__)`
    reason: "starts with a '##' that would paste another token",
    applies: ({ hole }, binding, change) =>
      textOf(binding, change).startsWith("##") && !/(?:[,.]|->)\s*$/.test(change.template.text.slice(0, hole.start)),
  },
];

function sharesItsType({ nodes: [first], anchor }: Found): boolean {
  if (first.type !== "TypeName" || first === anchor || !("specifiers" in anchor)) return false;
  const isQualified = anchor.specifiers.some(({ type, start }) => type === "TypeQualifier" && start < first.start);
  return isQualified || ("declarators" in anchor && anchor.declarators.length > 1);
}

/** A declarator's name, an enumerator, or the macro that a directive names. */
function isDeclaredName({ nodes: [first], anchor, tree }: Found): boolean {
  if (first.type !== "Identifier") return false;
  const link = tree.links.get(anchor);
  const isAskedFor = link?.key === "condition" && "keyword" in link.parent && /def$/.test(link.parent.keyword ?? "");
  return /^(?:Define|Undef)/.test(anchor.type) || isAskedFor || /^(?:declarator|identifier)$/.test(link?.key ?? "");
}

const stars = (text: string): number => text.split("*").length;

/** Places that cannot take the new code. */
const WRONG_PLACES: readonly { reason: string; applies(change: Change): boolean }[] = [
  {
    // `char *` to `text` in `const char *a, *b;`
    reason: "a qualifier or another declarator shares its type, but not its '*'",
    applies: (change) => sharesItsType(change.found) && stars(change.template.text) !== stars(textOf(change, change)),
  },
  {
    // `N` to `N + 1` in `#define N 4`
    reason: "only a name can stand here",
    applies: ({ found, template }) => !/^[\w$\u0080-\uffff]+$/.test(template.text) && isDeclaredName(found),
  },
  {
    // `struct s` to `s_t` in `struct s { int n; };`
    reason: "it is the head of the type's definition",
    applies: ({ found: { anchor, nodes }, template }) =>
      "tag" in anchor && nodes[0] !== anchor && "tag" in nodes[0] && !/^(?:struct|union|enum)\b/.test(template.text),
  },
  {
    // `int $X = $V;` to `int $X; $X = $V;` in `for (int i = 0;;)`
    reason: "the first clause of a for is one item",
    applies: ({ found, node, form }) => form.count > 1 && found.tree.links.get(node)?.key === "init",
  },
  {
    // `if ($C) $S` on an `if` whose `else` is under an `#ifdef`
    reason: "it matches along only some branches of an #if group",
    applies: (change) => change.found.tree.isDetour && /[\r\n][ \t]*#[ \t]*endif/.test(textOf(change, change)),
  },
  {
    // `f($X)` to `g($X) // why` in `#define F f(1) + 2`
    reason: "a // comment would take in the rest of the macro",
    applies: ({ macro, template }) => macro !== null && template.hasLineComment,
  },
];

/** Why the change must not be made, or null. */
export function refusalOf(change: Change): string | null {
  const { form, captures, template } = change;
  for (const slot of form.slots) {
    const misfit = MISFITS.find(({ applies }) => applies(slot, captures.get(slot.name) as Binding, change));
    if (misfit) return `${template.text.slice(slot.hole.start, slot.hole.end)} ${misfit.reason}`;
  }
  return WRONG_PLACES.find(({ applies }) => applies(change))?.reason ?? null;
}
