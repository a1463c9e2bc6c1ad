// The changes that would not keep the meaning of a match, or would be no C in its place.
import { applied, tokenKey } from "../../text.ts";
import type { Change } from "../change.ts";
import { EFFECT_REFUSALS } from "./effects.ts";
import { MACRO_REFUSALS } from "./macros.ts";
import { NAME_REFUSALS } from "./names.ts";
import { PLACE_REFUSALS } from "./places.ts";
import type { Refusal } from "./refusal.ts";
import { TYPE_REFUSALS } from "./types.ts";

/** The first that applies gives the reason. Risks come last, so that `unsafe` is suggested only where it would help. */
export const REFUSALS: readonly Refusal[] = [
  ...MACRO_REFUSALS,
  ...TYPE_REFUSALS,
  ...NAME_REFUSALS,
  ...PLACE_REFUSALS,
  ...EFFECT_REFUSALS,
].sort((a, b) => Number(a.isRisk ?? false) - Number(b.isRisk ?? false));

export function refusalOf(change: Change, isUnsafe: boolean): { rule: Refusal; reason: string } | null {
  for (const rule of REFUSALS) {
    const reason = !(isUnsafe && rule.isRisk) && rule.reason(change);
    if (reason) return { rule, reason };
  }
  return null;
}

/** Whether the template spells the match's own tokens, so that leaving the match is all that was asked. */
export function changesNothing(change: Change): boolean {
  const { template, form, captures, file } = change;
  const edits = form.slots.map(({ hole, name }) => ({ ...hole, text: ` ${file.textOf(captures.get(name) ?? hole)} ` }));
  const [old, now] = [file.textOf(change), applied(template.text, edits)].map(tokenKey);
  return old === now || `${old},;` === now;
}
