// Some places take less than the grammar's "expression" or "statement".
import type { Node } from "../../../ast/nodes.ts";
import { tokenize } from "../../../parser/tokenize.ts";
import { callOf, isUnevaluated, type Links, withoutParentheses } from "../../nodes.ts";
import { contains } from "../../text.ts";
import { type Change, treatmentAt } from "../change.ts";
import { isUpperCase } from "../context/words.ts";
import { newNames } from "./names.ts";
import { draftOf, misfit, onlyNode, type Refusal, textOf } from "./refusal.ts";

/** Whether text is string literals, and macros that may stand for some. */
function isString(text: string, { file, macro }: Change): boolean {
  const mayBeString = (name: string): boolean => {
    const macros = file.macros.named(name);
    if (macros.length === 0) return /^(?:PRI|SCN)/.test(name) || (isUpperCase(name) && name !== "NULL");
    return macros.every(({ content }) => !content || /String|^(?:Identifier|CallExpression)$/.test(content.type));
  };
  let depth = 0;
  return tokenize(text).every(({ type, text: word }, index, tokens) => {
    if (depth > 0 || (word === "(" && tokens[index - 1]?.type === "Identifier")) {
      depth += Number(word === "(") - Number(word === ")");
      return true;
    }
    if (word === "#" || tokens[index - 1]?.text === "#" || type === "StringLiteral") return true;
    const at = macro?.parameters?.indexOf(word) ?? -1;
    if (macro === null || at < 0) return type === "Identifier" && mayBeString(word);
    const calls = file.callsOf(macro.name);
    return tokens.length > 1 || (calls.length > 0 && calls.every((call) => /String/.test(call.arguments[at]?.type)));
  });
}

function needsString(change: Change): boolean {
  const { anchor, tree } = change.found;
  const link = tree.links.get(anchor);
  if (/^(?:pieces|template|message|constraint|clobbers)$/.test(link?.key ?? "")) return true;
  if (treatmentAt(change)?.isBesideString) return true;
  if (!/String/.test(anchor.type) || !link) return false;
  const { parent } = link;
  if (parent.type === "Attribute" || parent.type === "AsmLabel") return true;
  return parent.type === "InitDeclarator" && parent.declarator.type === "ArrayDeclarator";
}

function needsObject(node: Node, links: Links): boolean {
  let link = links.get(node);
  while (
    link?.parent.type === "ParenthesizedExpression" ||
    (link?.parent.type === "MemberExpression" && link.parent.operator === "." && link.key === "object")
  )
    link = links.get(link.parent);
  const parent = link?.parent;
  if (parent?.type === "UnaryExpression") return parent.operator === "&";
  return parent?.type === "UpdateExpression" || (parent?.type === "AssignmentExpression" && link?.key === "left");
}

/** A call may be a macro's, which may stand for an object. */
function mayBeObject(node: Node, { file }: Change): boolean {
  const inner = withoutParentheses(node);
  const name = callOf(inner)?.name;
  if (name) return isUpperCase(name) || name.startsWith("$") || file.macros.has(name);
  if (inner.type === "UnaryExpression") return /^(?:\*|__)/.test(inner.operator);
  return !/Constant$|^(?:Binary|Conditional|Comma|Assignment|Update|Cast|Sizeof|Call)Expression$/.test(inner.type);
}

/** Whether the compiler or the preprocessor must know the match's value. */
function needsConstant({ found: { anchor, tree }, file, macro, start, end }: Change): boolean {
  const [item, outer] = file.itemsAround(anchor, tree.links);
  if (item === undefined || item === anchor || (macro && item === macro)) return false;
  for (let node: Node | undefined = anchor; node && node !== item; node = tree.links.get(node)?.parent)
    if (isUnevaluated(node)) return false;
  if (/^(?:CaseLabel|Enumerator|StaticAssertion|MemberDeclarator|ConditionalDirective)$/.test(item.type)) return true;
  if (item.type === "IfBranch") return !!item.condition && contains(item.condition, { start, end });
  const isGlobal = !macro && !file.functionAround(anchor, tree.links);
  if (item.type === "ArrayDeclarator") return isGlobal && outer?.type !== "ParameterDeclaration";
  if (item.type !== "InitDeclarator" || outer?.type !== "Declaration") return false;
  return isGlobal || outer.specifiers.some((each) => file.textOf(each) === "static");
}

export const PLACE_REFUSALS: readonly Refusal[] = [
  {
    name: "capture-beside-string",
    example: ["say($P)", 'put($P "\\n")', "void f(char *name) { say(name); }"],
    reason: misfit("is no string literal, and only one can stand beside another", (slot, binding, change) => {
      const { argument, node } = slot;
      const isPiece = (each: Node | undefined, links: Links): boolean => !!each && links.get(each)?.key === "pieces";
      const treatment = argument && change.file.expansions.treatmentOf(argument.callee, argument.index, argument.count);
      const isBeside = isPiece(node, change.form.links) || treatment?.isBesideString;
      const wasBeside = isPiece(onlyNode(binding), change.found.tree.links);
      return isBeside && !wasBeside && !binding.hole.isList && !isString(textOf(binding, change), change);
    }),
  },
  {
    name: "only-a-string",
    example: ['"hi"', 'tr("hi")', 'char *s = "hi" "!";'],
    reason: (change) =>
      needsString(change) &&
      !isString(draftOf(change).text, change) &&
      !(change.found.nodes[0].type === "Identifier" && /^\w+$/.test(change.template.text)) &&
      "only a string literal can stand here",
  },
  {
    name: "only-an-object",
    example: ["$P->size", "size_of($P)", "void f(struct s *p) { p->size = 1; }"],
    reason(change) {
      const { found, form, node, captures } = change;
      if (form.kind !== "expression" || node !== found.nodes[0]) return false;
      const inMacro = treatmentAt(change)?.places.some((place) => needsObject(place.node, place.links));
      if (!inMacro && !needsObject(node, found.tree.links)) return false;
      const whole = form.slots[0]?.place === null ? captures.get(form.slots[0].name) : undefined;
      const now = (whole && onlyNode(whole)) ?? form.nodes[0];
      const staysCall = callOf(node) !== null && callOf(now) !== null;
      return (
        !staysCall &&
        !mayBeObject(now, change) &&
        "it is assigned to or has its address taken, and the new code is no object"
      );
    },
  },
  {
    name: "capture-is-no-object",
    example: ["put($X)", "put_at(&$X)", "void f(int n) { put(n + 1); }"],
    reason: misfit(
      "is no object, and the replacement assigns to it or takes its address",
      ({ node }, binding, change) => {
        const old = onlyNode(binding);
        if (!node || !old || !needsObject(node, change.form.links)) return false;
        return !needsObject(old, change.found.tree.links) && !mayBeObject(old, change);
      },
    ),
  },
  {
    name: "only-a-constant",
    example: ["$A * $A", "square($A)", "int square(int);\nenum { AREA = 3 * 3 };"],
    reason(change) {
      const { form, file } = change;
      const called = newNames(change).filter((name) => form.callees.includes(name) && !file.macros.has(name));
      const isFunction = (name: string): boolean =>
        file.isFunction(name) || (!isUpperCase(name) && !callOf(change.node));
      const name = called.length > 0 && needsConstant(change) && called.find(isFunction);
      return name && `a constant must stand here, and ${name} may be a function`;
    },
  },
  {
    name: "several-in-for-clause",
    example: ["int $X = $V;", "int $X; $X = $V;", "void f(void) { for (int i = 0;;) ; }"],
    reason: ({ found, node, form }) =>
      form.count > 1 && found.tree.links.get(node)?.key === "init" && "the first clause of a for is one item",
  },
  {
    name: "some-branches-only",
    example: [
      "if ($C) $S",
      "if ($C) $S else none();",
      "void f(void) { if (a) { g(1\n#ifdef X\n, 2\n#endif\n); }\n#ifdef X\nelse h();\n#endif\n}",
    ],
    reason: (change) =>
      change.found.tree.isDetour &&
      /[\r\n][ \t]*#[ \t]*endif/.test(textOf(change, change)) &&
      "it matches along only some branches of an #if group",
  },
];
