// What a file's own macros make of their arguments, and of the code around their uses.
import { Precedence } from "../../../../assembly/shared/tokens.ts";
import { childrenOf } from "../../../ast/fields.ts";
import type { Node } from "../../../ast/nodes.ts";
import { operatorPrecedence } from "../../../print/precedence.ts";
import { type Macro, type Macros, parameterAt } from "../../macros.ts";
import { Highest, isExpressionType, type Links, lastStatementOf, nameOf } from "../../nodes.ts";
import { placeOf, precedenceOf } from "../places.ts";

/** Macros of the C library, Linux and <sys/queue.h> that take a member's name, with its index among the arguments. */
const TAKES_MEMBER: readonly [RegExp, number][] = [
  [/offsetof|^(?:sizeof_field|FIELD_OFFSET|struct_size|flex_array_size)$/i, 1],
  [/^(?:container_?of\w*|CONTAINING_RECORD|rb_entry\w*|h?list_(?:first_|last_|next_|prev_)?entry\w*)$/i, -1],
  [/^h?list_for_each_entry(?!.*rcu)/, -1],
  [/^(?:S?LIST|S?TAILQ|SIMPLEQ|CIRCLEQ)_(?:FOREACH(?:_REVERSE)?|INSERT_\w+|REMOVE\w*|NEXT|PREV)$/, -1],
];

/** What becomes of an argument. */
export interface Treatment {
  isQuoted: boolean;
  /** By a second macro, and so after the macros in it are expanded. */
  isExpansionQuoted: boolean;
  /** Its first token, or its last, is pasted to another. */
  isPastedBefore: boolean;
  isPastedAfter: boolean;
  /** It names a member, a tag or a label. */
  isOtherName: boolean;
  isBesideString: boolean;
  /** The loosest operator that stays whole in each place where it is put. */
  lowest: Precedence;
  /** It is all of the body, and so lands where the macro's use stands. */
  isBody: boolean;
  /** The nodes that it takes the place of. */
  places: { node: Node; links: Links }[];
}

function takesMember(name: string, index: number, count: number): boolean {
  return TAKES_MEMBER.some(([names, at]) => names.test(name) && index === (at < 0 ? count + at : at));
}

/** The operands that no bracket keeps apart from what stands around an expression. */
function bareOperands(node: Node): Node[] {
  if (operatorPrecedence(node) === Precedence.None) return [];
  if (node.type === "CallExpression") return [];
  return node.type === "SubscriptExpression" ? [node.object] : childrenOf(node);
}

export class Expansions {
  private readonly macros: Macros;
  private readonly treatments = new Map<string, Treatment>();
  private readonly expanding = new Set<string>();
  private readonly looseness = new Highest((node) => Precedence.Postfix - this.precedenceOfBodies(node), bareOperands);

  constructor(macros: Macros) {
    this.macros = macros;
  }

  /** How tightly an expression binds for the macros in it: with `#define N 1 + 2`, `-N` is a sum. */
  precedenceOfUses(node: Node): Precedence {
    return Precedence.Postfix - this.looseness.under(node);
  }

  /** `#define EACH(i) for (i = 0; i < 9; i++)` leaves its last statement to what follows its use. */
  endsInHead(node: Node, seen = new Set<Macro>()): boolean {
    const last = lastStatementOf(node);
    if (last.type === "NullStatement") return last.start === last.end;
    const use = last.type === "ExpressionStatement" ? last.expression : last;
    const macros = use.end === node.end ? this.macros.usedBy(use) : [];
    return macros.some((macro) => !seen.has(macro) && macro.content && this.endsInHead(macro.content, seen.add(macro)));
  }

  treatmentOf(name: string, index: number, count: number): Treatment {
    const key = `${name} ${index} ${count}`;
    // In `#define printf(...) printf("> ", __VA_ARGS__)` the second is the function (C23 6.10.5.4).
    const isInItself = this.expanding.has(name);
    const known = isInItself ? undefined : this.treatments.get(key);
    if (known) return known;
    const macros = isInItself ? [] : this.macros.named(name);
    const treatment: Treatment = {
      isQuoted: false,
      isExpansionQuoted: false,
      isPastedBefore: false,
      isPastedAfter: false,
      isOtherName: (macros.length === 0 || name === "offsetof") && takesMember(name, index, count),
      isBesideString: false,
      lowest: Precedence.Assignment,
      isBody: false,
      places: [],
    };
    if (isInItself) return treatment;
    this.treatments.set(key, treatment);
    this.expanding.add(name);
    for (const macro of macros) {
      const parameter = parameterAt(macro, index);
      if (macro.parameters === null && macro.tokens.length === 1)
        inherit(treatment, this.treatmentOf(macro.tokens[0].text, index, count));
      if (parameter === undefined) continue;
      this.noteTokens(treatment, macro, parameter, index - (macro.parameters?.indexOf(parameter) ?? 0));
      notePlaces(treatment, macro, parameter);
    }
    this.expanding.delete(name);
    return treatment;
  }

  /** Tokens tell this much of a body that has no tree too. `shift` is the place among the variable arguments. */
  private noteTokens(treatment: Treatment, { tokens }: Macro, parameter: string, shift: number): void {
    const calls: { name: string; index: number; uses: { index: number; isWhole: boolean }[] }[] = [];
    for (const [at, { text }] of tokens.entries()) {
      const [before, after] = [tokens[at - 1]?.text ?? "", tokens[at + 1]?.text ?? ""];
      const call = calls.at(-1);
      if (text === "(") calls.push({ name: before, index: 0, uses: [] });
      else if (text === "," && call) call.index++;
      else if (text === ")" && call) {
        calls.pop();
        for (const { index, isWhole } of call.uses) {
          const inner = this.treatmentOf(call.name, index + shift, call.index + 1 + shift);
          if (isWhole) inherit(treatment, inner);
          else treatment.isQuoted ||= inner.isQuoted;
          treatment.isExpansionQuoted ||= inner.isQuoted;
        }
      }
      if (text !== parameter) continue;
      const isAfterComma = before === "##" && tokens[at - 2]?.text === ",";
      const isWhole = (/^[(,]$/.test(before) || isAfterComma) && /^[),]$/.test(after);
      for (const outer of calls) outer.uses.push({ index: outer.index, isWhole: isWhole && outer === call });
      treatment.isQuoted ||= before === "#";
      treatment.isPastedBefore ||= before === "##" && !isAfterComma;
      treatment.isPastedAfter ||= after === "##";
      treatment.isOtherName ||= /^(?:\.|->|struct|union|enum|goto)$/.test(before);
      treatment.isBesideString ||= before !== "#" && (before.endsWith('"') || after.endsWith('"'));
    }
  }

  private precedenceOfBodies(node: Node): Precedence {
    const bodies = this.macros
      .usedBy(node)
      .flatMap(({ content }) => (content && isExpressionType(content.type) ? content : []));
    return Math.min(Precedence.Postfix, ...bodies.flatMap((body) => [precedenceOf(body), this.precedenceOfUses(body)]));
  }
}

function inherit(treatment: Treatment, inner: Treatment): void {
  for (const key of ["isQuoted", "isPastedBefore", "isPastedAfter", "isOtherName", "isBesideString", "isBody"] as const)
    treatment[key] ||= inner[key];
  treatment.isExpansionQuoted ||= inner.isExpansionQuoted;
  treatment.lowest = Math.max(treatment.lowest, inner.lowest);
  treatment.places = [...new Set([...treatment.places, ...inner.places])];
}

function notePlaces(treatment: Treatment, { links, content }: Macro, parameter: string): void {
  for (const node of links.keys()) {
    if (!/^(?:Identifier|TypedefName)$/.test(node.type) || nameOf(node) !== parameter) continue;
    treatment.places.push({ node, links });
    if (node === content) treatment.isBody = true;
    else treatment.lowest = Math.max(treatment.lowest, placeOf(node, links).lowest);
  }
}
