// A type is written around what it declares, so its text cannot go wherever a name for it can.
import type { Declarator, Node, Span } from "../../../ast/nodes.ts";
import { parseTypeName } from "../../../parser/index.ts";
import { type Binding, nodesOf } from "../../match/bindings.ts";
import type { Found } from "../../match/find.ts";
import type { Declares } from "../../match/pointer-types.ts";
import { isExpressionType, type Links, nodesUnder } from "../../nodes.ts";
import { contains } from "../../text.ts";
import { type Change, kindOf, treatmentAt } from "../change.ts";
import { draftOf, misfit, onlyNode, type Refusal, textOf } from "./refusal.ts";

const DERIVED = /^(?:Pointer|Array|Function|Parenthesized|Attributed|Init|Member)Declarator$/;

const stars = (text: string): number => text.split("*").length - 1;

function isType(binding: Binding, { file }: Change): boolean {
  return kindOf(binding, file.source) === "type";
}

function qualifies(node: Node): boolean {
  return node.type === "TypeQualifier" || (node.type === "MacroAttribute" && /const|volatile/i.test(node.name));
}

function declaratorsOf({ declarators, declarator }: Declares): (Declarator | null | undefined)[] {
  return declarators?.map((each) => each.declarator) ?? [declarator];
}

function pointersOf(declarator: Declarator | null | undefined): number {
  return declarator?.type === "PointerDeclarator" ? 1 + pointersOf(declarator.declarator) : 0;
}

/** Whether it declares a constant or an array, by itself or through typedef names. */
function isUnassignable({ specifiers }: Declares, declarator: Node, change: Change, seen = new Set<Node>()): boolean {
  if (/\w\s*\[/.test(textOf(declarator, change))) return true;
  const pointer = nodesUnder([declarator]).findLast(({ type }) => type === "PointerDeclarator");
  if ((pointer ? [pointer] : specifiers).some((each) => /\bconst\b/.test(textOf(each, change)))) return true;
  const name = pointer ? undefined : specifiers.find((each) => each.type === "TypedefName");
  if (!name || seen.has(name)) return false;
  const typedef = change.file.local(name.name, name.start) ?? change.file.global(name.name);
  return (typedef?.declarations ?? []).some(({ node }) => {
    const holder = change.file.declarationOf(node);
    return holder && isUnassignable(holder, node, change, seen.add(name));
  });
}

/** The specifier lists that the match is a type in: its own, or those that a macro puts it in. */
function specifierPlaces(change: Change): { span: Span; holder: Node }[] {
  const { anchor, tree } = change.found;
  const placeOf = (node: Node, links: Links, span: Span = node) => {
    const link = links.get(node);
    return link?.key === "specifiers" ? [{ span, holder: link.parent }] : [];
  };
  const inMacros = treatmentAt(change)?.places.flatMap(({ node, links }) => placeOf(node, links)) ?? [];
  return [...placeOf(anchor, tree.links, change), ...inMacros];
}

/** Whether the new code is a pointer type, or one with `[…]` or `(…)` after the place of a name. */
function derivationOf(change: Change): "pointer" | "suffixed" | null {
  const { text } = draftOf(change);
  const { ast, errors } = /[*[(]/.test(text) ? parseTypeName(text) : { ast: null, errors: [] };
  if (errors.length > 0 || ast?.type !== "TypeName" || !ast.declarator) return null;
  return /[)\]]$/.test(text) ? "suffixed" : "pointer";
}

/** The `char *` of `char *p`, which is specifiers and the start of a declarator. */
function isPointerFacet({ nodes: [first], anchor }: Found): boolean {
  return first.type === "TypeName" && first !== anchor && "specifiers" in anchor;
}

/** The qualifiers that stand straight before an offset. */
function qualifiersBefore(text: string, offset: number): string {
  return /(?:\b(?:const|volatile|_Atomic)\s+)*$/.exec(text.slice(Math.max(0, offset - 64), offset))?.[0].trim() ?? "";
}

export const TYPE_REFUSALS: readonly Refusal[] = [
  {
    name: "array-type-before-declarator",
    example: ["sizeof($T)", "sizeof($T *)", "int n = sizeof(int[3]);"],
    reason: misfit(
      "is an array or function type, which cannot stand before a declarator",
      ({ place }, binding, change) =>
        place?.role === "specifiers" &&
        nodesOf(binding).some((node) => node.type === "TypeName" && !!node.declarator) &&
        /[)\]]$/.test(textOf(binding, change)),
    ),
  },
  {
    name: "pointer-type-for-several",
    example: ["two($T);", "$T a, b;", "void f(void) { two(char *); }"],
    reason: misfit(
      "is a pointer type, whose '*' would go to one declarator alone",
      ({ isShared }, binding, change) => isShared && isType(binding, change) && textOf(binding, change).includes("*"),
    ),
  },
  {
    name: "qualifier-passes-pointer",
    example: ["$T $V = $E;", "const $T $V = $E;", "char *p = 0;"],
    reason: misfit(
      "is a pointer type, and a qualifier would go to the other side of its '*'",
      ({ hole }, binding, change) => {
        if (!isType(binding, change) || !textOf(binding, change).includes("*")) return false;
        const { text } = change.template;
        const [old, now] = [qualifiersBefore(change.file.source, binding.start), qualifiersBefore(text, hole.start)];
        return old !== now && (now !== "" || /^\s*(?:const|volatile)\b/.test(text.slice(hole.end)));
      },
    ),
  },
  {
    name: "expression-for-type",
    example: ["sizeof($T)", "sizeof($T *)", "int n = sizeof(*p);"],
    reason: misfit(
      "is an expression, and stands for a type in the replacement",
      ({ place }, binding) =>
        place?.role === "specifiers" &&
        nodesOf(binding).some(
          ({ type }) => isExpressionType(type) && !/^(?:Identifier|CallExpression|MacroExpression)$/.test(type),
        ),
    ),
  },
  {
    name: "type-for-value",
    example: ["($A) * $B", "$B * $A", "int n = (char) *p;"],
    reason: misfit(
      "is a type, and stands for a value in the replacement",
      ({ needsValue }, binding, change) => needsValue && isType(binding, change),
    ),
  },
  {
    name: "type-defined-twice",
    example: ["$T $V = get();", "$T $V = ($T) get();", "struct { int n; } *p = get();"],
    reason: misfit(
      "defines a type, which the replacement would define again",
      ({ name }, binding, change) =>
        isType(binding, change) &&
        textOf(binding, change).includes("{") &&
        change.form.slots.filter((slot) => slot.name === name).length > 1,
    ),
  },
  {
    name: "declarator-for-value",
    example: ["int $V = $E;", "int $V; $V = $E;", "void f(void) { int *p = 0; }"],
    reason: misfit(
      "is a declarator and more than a name, and stands for a value in the replacement",
      ({ node, isDeclarator }, binding) =>
        node?.type === "Identifier" && !isDeclarator && DERIVED.test(onlyNode(binding)?.type ?? ""),
    ),
  },
  {
    name: "initializer-made-assignment",
    example: ["$T $V = $E;", "$T $V; $V = $E;", "void f(void) { static int n = 0; }"],
    reason: misfit(
      "initializes what an assignment cannot: a static, a constant or an array",
      (slot, binding, change) => {
        const { links } = change.found.tree;
        const link = links.get(onlyNode(binding) as Node);
        const isAssigned = slot.node && change.form.links.get(slot.node)?.parent.type === "AssignmentExpression";
        if (!isAssigned || link?.key !== "initializer" || link.parent.type !== "InitDeclarator") return false;
        const declaration = links.get(link.parent)?.parent as Node & Declares;
        const isLasting = declaration.specifiers.some((each) => /^(?:static|constexpr)$/.test(textOf(each, change)));
        const isLocal = change.macro || change.file.functionAround(declaration, links);
        return isLasting || !isLocal || isUnassignable(declaration, link.parent.declarator, change);
      },
    ),
  },
  {
    name: "star-taken-from-others",
    example: ["char *", "text", "const char *a, *b;"],
    reason(change) {
      const { found, template } = change;
      if (!isPointerFacet(found)) return false;
      const holder = found.anchor as Declares;
      const [old, now] = [stars(textOf(change, change)), stars(template.text)];
      const isQualified = holder.specifiers.some((node) => qualifies(node) && node.start < change.start);
      const others = declaratorsOf(holder).slice(1);
      const isShared = old === now ? others.some((other) => pointersOf(other) < old) : isQualified || others.length > 0;
      return isShared && "a qualifier or another declarator shares its type, but not its '*'";
    },
  },
  {
    name: "derived-type-for-specifier",
    example: ["NodePtr", "Node *", "NodePtr a, b;"],
    reason(change) {
      const places = specifierPlaces(change);
      const derivation = places.length > 0 || isPointerFacet(change.found) ? derivationOf(change) : null;
      if (derivation === null) return false;
      const isFacet = isPointerFacet(change.found) && change.found.anchor.end > change.end;
      const fits = ({ span, holder }: (typeof places)[number]): boolean => {
        const { specifiers } = holder as Declares;
        if (derivation === "suffixed") return holder.start === span.start && holder.end === span.end;
        const isMisplaced = (node: Node): boolean =>
          !contains(span, node) && (node.start < span.start ? qualifies(node) : node.type !== "TypeQualifier");
        return declaratorsOf(holder as Declares).length <= 1 && !specifiers.some(isMisplaced);
      };
      if (derivation === "suffixed" && (isFacet || !places.every(fits)))
        return "an array or function type cannot stand before a declarator";
      return !places.every(fits) && "a qualifier or another declarator would share the new type, but not its '*'";
    },
  },
  {
    name: "derived-type-as-macro",
    example: ["NodePtr", "Node *", "#define LINK NodePtr\nLINK a, b;"],
    reason: (change) =>
      change.macro?.body?.end === change.end &&
      /^(?:Identifier|TypeName)$/.test(change.macro.body.content?.type ?? "") &&
      !textOf(change, change).includes("*") &&
      /\*\s*(?:const)?$/.test(change.template.text) &&
      "the macro may stand where a qualifier or another declarator would share the new type, but not its '*'",
  },
  {
    name: "head-of-definition",
    example: ["struct s", "s_t", "struct s { int n; };"],
    reason: ({ found: { anchor, nodes }, template }) =>
      "tag" in anchor &&
      nodes[0] !== anchor &&
      "tag" in nodes[0] &&
      !/^(?:struct|union|enum)\b/.test(template.text) &&
      "it is the head of the type's definition",
  },
  {
    name: "declaration-of-tag",
    example: ["struct s", "s_t", "struct s;"],
    reason({ found: { anchor, tree }, template, start, end }) {
      const parent = tree.links.get(anchor)?.parent;
      const isAlone = parent?.type === "Declaration" && parent.declarators.length === 0;
      const isTag = isAlone && "tag" in anchor && anchor.start === start && anchor.tag?.end === end;
      return isTag && !/^(?:struct|union|enum)\b/.test(template.text) && "it declares the tag";
    },
  },
];
