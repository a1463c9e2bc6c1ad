// What a refusal is, and the questions that several of them ask of a change.
import type { Node, Span } from "../../../ast/nodes.ts";
import { type Binding, nodesOf } from "../../match/bindings.ts";
import { bySpan } from "../../text.ts";
import type { Change } from "../change.ts";
import { placedText } from "../edits.ts";
import { fill } from "../fill.ts";
import type { Code } from "../fit.ts";
import type { Slot } from "../template.ts";

export interface Refusal {
  name: string;
  /** A match that this rule, and none before it, leaves. */
  example: [pattern: string, replacement: string, source: string];
  /** The new code is C that someone may want, so `unsafe` makes it. */
  isRisk?: true;
  /** Why the match must stay. Anything false where it need not. */
  reason(change: Change): string | false | null | undefined;
}

/** A reason that is about the first capture which would not do in its new place. */
export function misfit(
  reason: string,
  applies: (slot: Slot, binding: Binding, change: Change) => unknown,
): Refusal["reason"] {
  return (change) => {
    const slot = change.form.slots.find((each) => applies(each, change.captures.get(each.name) as Binding, change));
    return slot && `${change.template.text.slice(slot.hole.start, slot.hole.end)} ${reason}`;
  };
}

export function textOf(span: Span, { file }: Change): string {
  return file.textOf(span);
}

export function onlyNode(binding: Binding): Node | undefined {
  return binding.to - binding.from === 1 ? nodesOf(binding)[0] : undefined;
}

/** The match without its captures: what the pattern itself spells. */
export function ownText(change: Change): string {
  let text = "";
  let at = change.start;
  for (const { start, end } of change.found.bindings.toSorted(bySpan)) {
    text += `${change.file.source.slice(at, Math.max(at, start))} 0 `;
    at = Math.max(at, end);
  }
  return text + change.file.source.slice(at, change.end);
}

/** The new code, and its text in its place, without the changes inside it. */
export function draftOf(change: Change): Code & { placed: string } {
  const code = fill(change);
  return { ...code, placed: placedText({ ...change, code }) };
}
