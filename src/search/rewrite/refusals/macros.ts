// A macro takes tokens and gives tokens, so what is right in a tree can be wrong in its argument or its body.
import type { Node } from "../../../ast/nodes.ts";
import { parameterNames } from "../../macros.ts";
import { nodesOf } from "../../match/bindings.ts";
import { isExpressionType } from "../../nodes.ts";
import type { Change } from "../change.ts";
import { wordsIn } from "../context/words.ts";
import { isInMacroArgument } from "../edits.ts";
import { hasBareComma } from "../fit.ts";
import { placeOf, precedenceOf } from "../places.ts";
import { draftOf, misfit, onlyNode, ownText, type Refusal, textOf } from "./refusal.ts";

function variadicName({ macro }: Change): string | undefined {
  return macro?.parameters?.at(-1)?.endsWith("...") ? parameterNames(macro).at(-1) : undefined;
}

/** The macro's parameters that the pattern spells, and those that the template does. */
function spelledParameters(change: Change): [string[], string[]] {
  const names = change.macro ? parameterNames(change.macro) : [];
  const among = (text: string): string[] =>
    names.length === 0 ? [] : [...wordsIn(text)].map(({ name }) => name).filter((name) => names.includes(name));
  return names.length === 0 ? [[], []] : [among(ownText(change)), among(change.template.text)];
}

/** With `#define N 1 + 2`, the operands of `N * 3` are not those that the tree has. */
function reachesOut(node: Node | undefined, { file, found, macro }: Change): boolean {
  const { links } = found.tree;
  if (!node || !isExpressionType(node.type) || !links.has(node)) return false;
  const { lowest } = placeOf(node, links);
  if (links.get(node)?.parent.type === "ReplacementList") return false;
  const index = macro && node.type === "Identifier" ? parameterNames(macro).indexOf(node.name) : -1;
  if (macro === null || index < 0) return file.expansions.precedenceOfUses(node) < lowest;
  const isOperand = /Expression$/.test(links.get(node)?.parent.type ?? "") && links.get(node)?.key !== "arguments";
  const isLoose = ({ [index]: given }: readonly Node[]): boolean => given && precedenceOf(given) < lowest;
  const isBare = isOperand && links.get(node)?.parent.type !== "ParenthesizedExpression";
  return isBare && file.callsOf(macro.name).some((call) => isLoose(call.arguments));
}

export const MACRO_REFUSALS: readonly Refusal[] = [
  {
    name: "variable-arguments-as-one",
    example: ["f($A, $B)", "f($B, $A)", "#define F(a, ...) f(a, __VA_ARGS__)"],
    reason: misfit(
      "is a macro's variable arguments, which may be none or many",
      (_, binding, change) =>
        !binding.hole.isList && textOf(binding, change).replace(/^##\s*/, "") === variadicName(change),
    ),
  },
  {
    name: "paste-moved",
    example: ["g($A, $$$REST)", "f($$$REST)", "#define G(a, ...) g(a, ## __VA_ARGS__)"],
    reason: misfit(
      "starts with a '##' that would paste another token",
      ({ hole }, binding, change) =>
        textOf(binding, change).startsWith("##") && !/(?:[,.]|->)\s*$/.test(change.template.text.slice(0, hole.start)),
    ),
  },
  {
    name: "line-comment-in-macro",
    example: ["f($X)", "g($X) // why", "#define F f(1) + 2"],
    reason: ({ macro, template }) =>
      macro !== null && template.hasLineComment && "a // comment would take in the rest of the macro",
  },
  {
    name: "directive-in-macro",
    example: ["f($X);", "#ifdef F\nf($X);\n#endif", "#define G do { f(1); } while (0)"],
    reason: ({ macro, template }) =>
      macro !== null && /^[ \t]*#/m.test(template.text) && "a directive cannot stand in a macro's body",
  },
  {
    name: "parameter-spelled",
    example: ["size", "length", "#define TWICE(size) ((size) * 2)"],
    reason(change) {
      const [old, now] = spelledParameters(change);
      const lost = old.find((name) => !now.includes(name));
      const caught = now.find((name) => !old.includes(name));
      const name = lost ?? caught;
      return name && `'${name}' ${lost ? "is" : "would be"} a parameter of the macro ${change.macro?.name} here`;
    },
  },
  {
    name: "head-without-statement",
    example: ["while ($C) $S", "while ($C) { $S }", "#define UNTIL(x) while (!(x))"],
    reason(change) {
      const { found, form, template, captures, file } = change;
      const last = found.nodes[found.nodes.length - 1];
      if (!last.type.endsWith("Statement") || !file.expansions.endsInHead(last)) return false;
      const ending = form.slots.filter(({ name }) => captures.get(name)?.end === change.end);
      const staysLast = ending.length === 1 && ending[0].hole.end === template.end;
      const isKept = staysLast && !/\}(?: while \(0\))?$/.test(draftOf(change).placed);
      return !isKept && "its last statement is what follows the macro's use";
    },
  },
  {
    name: "argument-pasted",
    example: ["old", "fresh", "#define TYPE(name) name##_t\nint n = sizeof(TYPE(old));"],
    reason(change) {
      const [argument] = change.arguments;
      const treatment = change.file.treatmentOf(argument);
      const isPasted =
        (treatment?.isPastedBefore && argument.node.start === change.start) ||
        (treatment?.isPastedAfter && argument.node.end === change.end);
      return isPasted && `the macro ${argument.call.name} pastes it to another token`;
    },
  },
  {
    name: "argument-quoted",
    example: ["old", "fresh", "#define NAME(x) #x\nchar *s = NAME(old);"],
    isRisk: true,
    reason(change) {
      const quoted = change.arguments.find((argument) => change.file.treatmentOf(argument)?.isQuoted);
      return quoted && `the macro ${quoted.call.name} makes a string of it`;
    },
  },
  {
    name: "body-quoted",
    example: ["1", "(1)", "#define N 1\n#define STR(x) #x\n#define XSTR(x) STR(x)\nchar *s = XSTR(N);"],
    isRisk: true,
    reason({ macro, file }) {
      const quoted = macro && file.quotedExpansionOf(macro.name);
      return quoted && `the macro ${quoted.call.name} makes a string of this macro's body`;
    },
  },
  {
    name: "operands-not-as-written",
    example: ["$A * $B", "$B * $A", "#define N 1 + 2\nint n = N * 3;"],
    reason(change) {
      const { found, file, arguments: around } = change;
      const [argument] = around;
      const isAtEdge = argument && (argument.node.start === change.start || argument.node.end === change.end);
      const isTorn = isAtEdge && precedenceOf(change.node) < (file.treatmentOf(argument)?.lowest ?? 0);
      const isAmiss = isTorn || [change.node, ...found.bindings.map(onlyNode)].some((node) => reachesOut(node, change));
      return isAmiss && "a macro that lacks parentheses gives it other operands than it seems to have";
    },
  },
  {
    name: "comma-in-argument",
    example: ["ORIGIN", "{ 0, 0 }", "#define SET(v) struct pt p = v\nSET(ORIGIN);"],
    reason(change) {
      const [argument] = change.arguments;
      if (!change.file.macros.has(argument?.call.name ?? null) || !isInMacroArgument(change)) return false;
      const isVariadic = change.file.macros.named(argument.call.name).every((macro) => macro.isVariadic);
      const isSplit = !isVariadic && hasBareComma(draftOf(change).placed);
      return isSplit && `a comma would split an argument of the macro ${argument.call.name}`;
    },
  },
  {
    name: "comma-in-capture",
    example: ["f($$$A)", "F($$$A)", "#define F(a) f(a)\nint n = f((struct pt){ 1, 2 });"],
    reason: misfit("has a comma that would split an argument of a macro", ({ argument }, binding, change) => {
      const macros = change.file.macros.named(argument?.callee ?? null);
      const isProtected = !binding.hole.isList && isExpressionType(onlyNode(binding)?.type ?? "RawTokens");
      const isSplit = (node: Node): boolean => hasBareComma(textOf(node, change));
      return !isProtected && macros.some(({ isVariadic }) => !isVariadic) && nodesOf(binding).some(isSplit);
    }),
  },
];
