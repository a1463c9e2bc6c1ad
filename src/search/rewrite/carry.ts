// The comments and directives in a match, of which none may be lost.
import type { Span } from "../../ast/nodes.ts";
import type { SourceToken } from "../../parser/tokenize.ts";
import type { Binding } from "../match/bindings.ts";
import { blanksAfter, contains, skipBlanks, tokensIn } from "../text.ts";

export interface Carried {
  /** For a capture that has comments beside it: its span with them. */
  widened: Map<Binding, Span>;
  /** From `keptGaps`. */
  gaps: Map<number, Span>;
  /** Comments that go before the new code. */
  loose: string[];
}

const GROUP_DEPTH: Readonly<Record<string, number>> = { if: 1, ifdef: 1, ifndef: 1, endif: -1 };

function hasWholeGroups(keywords: SourceToken[]): boolean {
  let depth = 0;
  for (const { text } of keywords) {
    if (depth === 0 && /^(?:el|endif)/.test(text)) return false;
    depth += GROUP_DEPTH[text] ?? 0;
  }
  return depth === 0;
}

/** In `{ a();⏎#if X⏎} else {⏎#endif⏎b(); }` the group decides where the capture ends, and what it is. */
function isShapedByGroup(tokens: SourceToken[], { hole }: Binding): boolean {
  const groups: number[] = [];
  let depth = 0;
  for (const { type, text } of tokens) {
    if (type === "Punctuator") depth += Number("([{".includes(text)) - Number(")]}".includes(text));
    else if (type === "Directive" && GROUP_DEPTH[text] === 1) groups.push(depth);
    else if (type === "Directive" && text === "endif") groups.pop();
    else if (type === "Directive" && text.startsWith("el")) depth = groups[groups.length - 1];
    if (groups.length > 0 && depth < Number(!hole.isList)) return true;
  }
  return false;
}

function lostDirective(tokens: SourceToken[], kept: Binding[]): string | null {
  const keywords = tokens.filter(({ type, text }) => type === "Directive" && text !== "#");
  const lost = keywords.find((keyword) => !kept.some((binding) => contains(binding, keyword)));
  if (lost) return `the #${lost.text} in it would be lost`;
  const isWhole = kept.every((binding) => hasWholeGroups(keywords.filter((keyword) => contains(binding, keyword))));
  if (!isWhole) return "it holds part of an #if group";
  const tokensOf = (binding: Binding): SourceToken[] => tokens.filter((token) => contains(binding, token));
  const differs = keywords.length > 0 && kept.some((binding) => isShapedByGroup(tokensOf(binding), binding));
  return differs ? "an #if group may give it another shape" : null;
}

/** A line comment goes with its line end. */
function endOf({ text, end }: SourceToken, source: string): number {
  return text.startsWith("//") ? blanksAfter(source, end + (source.startsWith("\r\n", end) ? 2 : 1)) : end;
}

/** `kept` are the captures that the new code has. Returns why the match must stay, where it must. */
export function carry(
  source: string,
  span: Span,
  all: Binding[],
  kept: Binding[],
  gaps: Map<number, Span>,
  mayHoldDirectives: boolean,
  copied: Span[] = [],
): Carried | string {
  const carried: Carried = { widened: new Map(), gaps, loose: [] };
  if (!/\/[*/]|#|%:/.test(source.slice(span.start, span.end))) return carried;
  const tokens = tokensIn(source, span, true);
  const lost = mayHoldDirectives ? lostDirective(tokens, kept) : null;
  if (lost) return lost;
  const spanOf = (binding: Binding): Span => carried.widened.get(binding) ?? binding;
  for (const comment of tokens) {
    if (comment.type !== "Comment" || kept.some((binding) => contains(spanOf(binding), comment))) continue;
    if ([...gaps.values(), ...copied].some((gap) => contains(gap, comment))) continue;
    if (all.some((binding) => !kept.includes(binding) && contains(binding, comment)))
      return "a comment is in code that the replacement drops";
    const follows = (binding: Binding, gap: RegExp): boolean =>
      spanOf(binding).end <= comment.start && gap.test(source.slice(spanOf(binding).end, comment.start));
    const next = skipBlanks(source, comment.start);
    const onLine = kept.find((binding) => follows(binding, /^[ \t]*$/));
    const after = onLine ? undefined : kept.find((binding) => binding.start === next);
    const before = onLine ?? kept.find((binding) => follows(binding, /^\s*$/));
    if (after) carried.widened.set(after, { start: comment.start, end: spanOf(after).end });
    else if (before) carried.widened.set(before, { start: spanOf(before).start, end: endOf(comment, source) });
    else carried.loose.push(comment.text);
  }
  return carried;
}
