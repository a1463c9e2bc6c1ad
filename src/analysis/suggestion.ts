// "Did you mean …?", for a command, a flag, a node type or a key of a rule.
import leven from "leven";

/** A shorter word says too little about which name it is a part of. */
const MIN_PART = 3;

/** The end of a message, or "" where no name is near. Case does not count. */
export function suggestion(typed: string, names: readonly string[], prefix = ""): string {
  const word = typed.toLowerCase();
  const ranked = names
    .map((name) => ({ name, lower: name.toLowerCase(), edits: leven(word, name.toLowerCase()) }))
    .sort((a, b) => a.edits - b.edits);
  const byParts = word.length >= MIN_PART ? ranked : [];
  const near =
    // Cut short: `conf`
    byParts.find(({ lower }) => lower.startsWith(word)) ??
    // Mistyped: `chekc`
    ranked.find(({ edits }) => edits <= Math.ceil(word.length / 3)) ??
    // Another part of it, or run on: `missing` for `skip-missing`, `parenthesize-everything`
    byParts.find(({ lower }) => lower.includes(word) || word.startsWith(lower));
  return near ? `; did you mean '${prefix}${near.name}'?` : "";
}
