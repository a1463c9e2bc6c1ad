// A name means what is declared where it stands, so the same word can be another thing in another place.
import { unwind } from "../../../analysis/declarators.ts";
import type { Node, Span } from "../../../ast/nodes.ts";
import { tokenize } from "../../../parser/tokenize.ts";
import { cached } from "../../cached.ts";
import { nodesOf } from "../../match/bindings.ts";
import { callOf, nodesUnder } from "../../nodes.ts";
import { contains } from "../../text.ts";
import type { Change } from "../change.ts";
import { isWord, ordinaryNamesIn } from "../context/words.ts";
import { itemsOf } from "../fit.ts";
import { draftOf, misfit, onlyNode, ownText, type Refusal, textOf } from "./refusal.ts";

/** `count`, `a ## b`, `in.v[2]`, or a macro that makes a name. */
const DESIGNATION = /^(?:##\s*)?(?!\d)[\w$\u0080-\uffff]+(?:\s*(?:##|\.|->)\s*[\w$]+|\s*[[(].*[\])])*$/s;

const newNamesByChange = new WeakMap<Change, string[]>();

/** The names that the replacement brings in from outside. */
export function newNames(change: Change): string[] {
  const { usedNames } = change.form;
  if (usedNames.length === 0) return [];
  return cached(newNamesByChange, change, () => {
    const old = ordinaryNamesIn(ownText(change));
    return usedNames.filter((name) => !old.has(name));
  });
}

/** The old name and the new one, where one name replaces another. */
function renaming(change: Change): [string, string] | null {
  const [name] = isWord(change.template.text) ? newNames(change) : [];
  return name && isWord(textOf(change, change)) ? [textOf(change, change), name] : null;
}

/** A declarator's name, an enumerator, or the macro that a directive names. */
function isDeclaredName({ found: { nodes, anchor, tree } }: Change): boolean {
  if (nodes[0].type !== "Identifier") return false;
  const link = tree.links.get(anchor);
  const isAskedFor = link?.key === "condition" && "keyword" in link.parent && /def$/.test(link.parent.keyword ?? "");
  const isDeclared = /^(?:declarator|identifier|parameters)$/.test(link?.key ?? "");
  return /^(?:Define|Undef)/.test(anchor.type) || isAskedFor || isDeclared;
}

function itemsAround({ file, found }: Change): Node[] {
  return file.itemsAround(found.anchor, found.tree.links);
}

/** The names whose definitions the match is a part of. */
function namesDefinedAround(change: Change): string[] {
  return itemsAround(change).flatMap((node) => {
    if (contains(change, node)) return [];
    if (node.type === "Declaration")
      return node.declarators[0]?.start >= change.end && /\btypedef\b/.test(textOf(node, change))
        ? node.declarators.map(({ name }) => name)
        : [];
    if (node.type === "InitDeclarator") return node.initializer && contains(node.initializer, change) ? node.name : [];
    return /^(?:FunctionDefinition|DefineDirective|Enumerator)$/.test(node.type) ? (node as { name: string }).name : [];
  });
}

/** A function may well mention itself, as long as it does not call itself. */
function isOwnAddress(name: string, { file, found, form, template }: Change): boolean {
  const isCalled = form.callees.includes(name) || template.text === name;
  return !isCalled && file.functionAround(found.anchor, found.tree.links)?.name === name;
}

function isDefined(name: string, { file }: Change): boolean {
  return file.macros.has(name) || !!file.global(name)?.declarations.some(({ definition }) => definition);
}

function declaredBy(items: readonly Node[]): string[] {
  return items.flatMap((item) => (item.type === "Declaration" ? item.declarators.map(({ name }) => name) : []));
}

/** The names that the new code declares in the match's block and the old did not, and those that it no longer does. */
function movedNames(change: Change): { gained: string[]; hidden: string[] } | null {
  const { found, form, place, node, file } = change;
  const block = found.tree.links.get(node)?.parent;
  if (place.role !== "item" || block?.type !== "CompoundStatement") return null;
  const declares = (inner: Node): boolean => inner.type === "Declaration";
  const mayMove = [form.nodes, ...found.bindings.map(nodesOf)].some((nodes) => nodes.some(declares));
  if (!mayMove) return null;
  const items = itemsOf(draftOf(change).text) ?? [];
  const [old, now] = [declaredBy(found.nodes), declaredBy(items)];
  const inner = declaredBy(nodesUnder(items));
  const isUsedLater = (name: string): boolean =>
    file.wordsOf(block).some((word) => word.name === name && word.isOrdinary && word.start >= change.end);
  return {
    gained: now.filter((name) => !old.includes(name) && (isUsedLater(name) || declaredBy(block.body).includes(name))),
    hidden: old.filter((name) => !now.includes(name) && inner.includes(name) && isUsedLater(name)),
  };
}

export const NAME_REFUSALS: readonly Refusal[] = [
  {
    name: "only-a-name",
    example: ["N", "N + 1", "#define N 4"],
    reason: (change) =>
      isDeclaredName(change) &&
      !(isWord(change.template.text) && tokenize(change.template.text)[0].type === "Identifier") &&
      "only a name can stand here",
  },
  {
    name: "capture-is-no-name",
    example: ["get($P, $M)", "$P->$M", "int n = f(get(p, -1));"],
    reason: misfit(
      "is no name, and stands for one in the replacement",
      ({ needsName }, binding, change) => needsName && !DESIGNATION.test(textOf(binding, change)),
    ),
  },
  {
    name: "parameter-in-new-name",
    example: ["wrap($F)", "new_$F()", "#define WRAP(f) wrap(f)"],
    reason({ template, captures, macro, file }) {
      const name = template.joined.find((each) => macro?.parameters?.includes(file.textOf(captures.get(each) as Span)));
      return name && `$${name} is a parameter of the macro, so it cannot be a part of a new name`;
    },
  },
  {
    name: "member-as-argument",
    example: ["count", "total", "int n = offsetof(struct s, count);"],
    reason({ arguments: [argument], file, start, found: { nodes, anchor } }) {
      const isOther = argument?.node.start === start && file.treatmentOf(argument)?.isOtherName;
      const isMeant = "tag" in nodes[0] || anchor.type.startsWith("Macro");
      return isOther && !isMeant && `${argument.call.name} takes it for a member, a tag or a label`;
    },
  },
  {
    name: "word-of-an-attribute",
    example: ["printf", "say", "void f(char *, ...) __attribute__((format(printf, 1, 2)));"],
    reason({ found: { anchor, tree } }) {
      const parent = tree.links.get(anchor)?.parent;
      const takesWord = parent?.type === "Attribute" && /^_*(?:format|mode|access)_*$/.test(parent.name);
      return takesWord && parent.arguments?.[0] === anchor && "it is a word of the attribute, and names nothing";
    },
  },
  {
    name: "own-definition",
    example: ["$S[0] == 0", "is_empty($S)", "int is_empty(char *s) { return s[0] == 0; }"],
    reason(change) {
      const defined = newNames(change).length > 0 ? namesDefinedAround(change) : [];
      const name = newNames(change).find((each) => defined.includes(each) && !isOwnAddress(each, change));
      return name && `it is in the definition of ${name}, which would then use itself`;
    },
  },
  {
    name: "own-definition-by-others",
    example: ["get($N)", "must($N)", "int try(int n) { return get(n); }\nint must(int n) { return try(n); }"],
    isRisk: true,
    reason(change) {
      const { file, found, macro } = change;
      const own = macro?.name ?? file.functionAround(found.anchor, found.tree.links)?.name;
      const name = own && newNames(change).find((each) => each !== own && file.reachedFrom(each).has(own));
      return name && `${name} uses ${own}, and would then use itself`;
    },
  },
  {
    name: "second-definition",
    example: ["OLD", "NEW", "#define OLD NEW"],
    reason(change) {
      const [old, name] = renaming(change) ?? [];
      const { file, found } = change;
      if (!old || !name) return false;
      const areVariables = [old, name].every(
        (each) => file.global(each)?.kind === "variable" && isDefined(each, change),
      );
      if (areVariables && !file.local(old, change.end)) return `the file has another variable called ${name}`;
      const definition = isDeclaredName(change)
        ? itemsAround(change).find(({ type }) =>
            /^(?:Declaration|FunctionDefinition|DefineDirective|Enumerator)$/.test(type),
          )
        : undefined;
      const around = file.functionAround(found.anchor, found.tree.links);
      const isLocal = around !== null && around.name !== old;
      if (!definition || isLocal || itemsAround(change).some(({ type }) => type === "ParameterDeclaration"))
        return false;
      const usesIt = file.wordsOf(definition).some((word) => word.name === name && word.isOrdinary);
      if (definition.type === "Declaration" && file.global(old)?.kind === "function" && !file.macros.has(name))
        return false;
      if (isDefined(name, change)) return `${name} is defined already`;
      return usesIt && `it is defined by way of ${name}, which would then use itself`;
    },
  },
  {
    name: "used-before-definition",
    example: ["struct node", "Node", "struct node *head;\ntypedef struct node Node;"],
    reason(change) {
      const { file, macro, start } = change;
      const isEarly = (name: string): boolean => {
        const first = file.firstMention(name);
        if (macro !== null || first < start) return false;
        // The first mention may be a use of what a header declares.
        const [definition] = file.macros.named(name);
        if (definition) return definition.start < first;
        const binding = file.global(name);
        return binding?.linkage !== "external" && binding?.declarations[0].identifier?.start === first;
      };
      const name = isDeclaredName(change) ? undefined : newNames(change).find(isEarly);
      return name && `${name} is declared only further down`;
    },
  },
  {
    name: "renamed-into-another",
    example: ["count", "total", "int f(int count) { int total = 1; return count + total; }"],
    isRisk: true,
    reason(change) {
      const [old, name] = renaming(change) ?? [];
      const { file, found } = change;
      const around = file.functionAround(found.anchor, found.tree.links);
      if (!old || !name || !around || file.firstMention(name) < 0) return false;
      const locals = file.localsOf(around);
      const isTaken = (): boolean =>
        file.macros.has(name) || file.wordsOf(around).some((word) => word.name === name && word.isOrdinary);
      const clashes = locals.has(old) ? isTaken() : locals.has(name) && file.local(name, change.start);
      return clashes && `${name} is something else in ${around.name}`;
    },
  },
  {
    name: "renamed-in-part",
    example: ["count", "total", "#define SHOW(x) show(#x, x)\nvoid f(int count) { SHOW(count); }"],
    isRisk: true,
    reason(change) {
      const [old, name] = renaming(change) ?? [];
      const { file, found } = change;
      const uses = old && name ? file.spelledUsesOf(old) : [];
      if (!old || !name || uses.length === 0) return false;
      const around = file.functionAround(found.anchor, found.tree.links);
      const use =
        around && file.localsOf(around).has(old)
          ? uses.find(({ node }) => contains(around, node))
          : isDefined(old, change) && !isDefined(name, change) && uses.find(({ node }) => !file.local(old, node.start));
      return use && `the macro ${use.call.name} both uses ${old} and spells it out, so it stays everywhere`;
    },
  },
  {
    name: "hidden-by-local",
    example: ["strlen($S)", "length($S)", "int f(char *s, int length) { return strlen(s); }"],
    isRisk: true,
    reason(change) {
      const { file, found, form, start } = change;
      const around = file.functionAround(found.anchor, found.tree.links);
      // Any other local may well be meant: `log($X)` to `log_to(context, $X)`.
      const isHidden = (name: string): boolean => {
        const local =
          around && file.firstMention(name) >= 0 && file.localsOf(around).has(name) && file.local(name, start);
        if (!local) return false;
        const [{ node }] = local.declarations;
        const { layers } = unwind("declarator" in node ? node.declarator : null);
        const isCalled = nodesUnder(form.nodes).some((each) => callOf(each)?.name === name);
        return !!file.global(name) || (isCalled && !layers.some(({ type }) => type === "FunctionDeclarator"));
      };
      const name = newNames(change).find(isHidden);
      return name && `a local ${name} hides the one that the replacement means`;
    },
  },
  {
    name: "capture-meets-declaration",
    example: ["clear($X);", "{ int old = $X; $X = 0; use(old); }", "void f(int old) { clear(old); }"],
    reason: misfit("uses a name that the replacement declares anew", ({ declaredBefore }, binding, change) => {
      if (declaredBefore.length === 0) return false;
      const [used, old] = [textOf(binding, change), ownText(change)].map(ordinaryNamesIn);
      return declaredBefore.some((name) => used.has(name) && !old.has(name));
    }),
  },
  {
    name: "declaration-changes-scope",
    example: ["for ($A; $B;) $S", "$A; while ($B) $S", "int f(int i) { { for (int i = 0; i < 9;) i++; return i; } }"],
    reason(change) {
      const { gained = [], hidden = [] } = movedNames(change) ?? {};
      if (gained.length > 0) return `it would declare ${gained[0]} for the rest of a block that has another`;
      return hidden.length > 0 && `${hidden[0]} would be out of scope where it is used`;
    },
  },
  {
    name: "declared-by-each-match",
    example: ["save();", "int state = get();", "void f(void) { save(); save(); }"],
    reason({ form, found, node, place, file }) {
      const { links } = found.tree;
      const block = place.role === "item" ? links.get(node)?.parent : undefined;
      const around = file.functionAround(node, links);
      const labels = nodesUnder(form.nodes).flatMap((each) => (each.type === "NamedLabel" ? `${each.name}:` : []));
      const isTaken = (scope: Node | null | undefined) => (name: string) =>
        !name.startsWith("$") && !!scope && !file.claim(scope, name, node.start);
      const variables = block?.type === "CompoundStatement" ? declaredBy(form.nodes) : [];
      const name = variables.find(isTaken(block)) ?? labels.find(isTaken(around));
      return name && `the replacement of an earlier match declares '${name}' here already`;
    },
  },
  {
    name: "label-repeated",
    example: ["while ($C) $S", "if ($C) $S else $S", "void f(void) { while (a) { again: g(); } }"],
    reason: misfit(
      "has a label or a static variable, of which the replacement would make two",
      ({ name }, binding, change) =>
        change.form.slots.filter((slot) => slot.name === name).length >
          change.found.bindings.filter(({ hole }) => hole.name === name).length &&
        !onlyNode(binding)?.type.endsWith("Expression") &&
        !binding.isSpecifiers &&
        nodesUnder(nodesOf(binding)).some(
          (node) => node.type === "NamedLabel" || (node.type === "StorageClassSpecifier" && node.keyword === "static"),
        ),
    ),
  },
];
