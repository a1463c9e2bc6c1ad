// Where `##` makes a name. No file need spell it, so the search goes by the pieces that it could be made of.
import type { Place } from "../model.ts";
import type { Meaning } from "../names/meanings.ts";
import { macrosWith, type Names, Users } from "../names/names.ts";

/** The place is that of the name of the macro whose call makes it. */
export interface PastedPlace extends Place, Meaning {}

/** Of a search that need not be thorough, so many files are resolved. */
const MAX_FILES = 24;
const NEAR_HEADERS = 32;

/** `isThorough` also looks for pieces that are handed to a macro which pastes its arguments, as `JOIN(net_, open)`. */
export function pastedPlaces(names: Names, name: string, within: Iterable<string>, isThorough: boolean): PastedPlace[] {
  const { catalog, library } = names;
  const reach = new Set(within);
  const focus = new Set([name]);
  const files = new Set<string>();
  for (const [piece, rests] of splitsOf(name, catalog.pasteOperands, isThorough)) {
    const gives = (file: string) => isArgumentIn(library.store.text(file), rests);
    let given: Set<string> | undefined;
    // A table, or a macro that is one, may stand in a header.
    const includesGiver = (user: string) => {
      if (!isThorough) return first(catalog.includedBy(user), NEAR_HEADERS).some(gives);
      given ??= new Set(catalog.filesWith(rests, reach).filter(gives));
      return given.size > 0 && catalog.reaches(user, given);
    };
    const isEdged = isThorough && /^_|_$/.test(piece);
    for (const file of isEdged ? catalog.filesWith([piece], reach) : (catalog.pasteOperands.get(piece) ?? [])) {
      if (!reach.has(file)) continue;
      const macros = macrosWith(library.source(file), piece);
      // Most such macros serve one source.
      const users =
        isThorough || !file.endsWith(".c")
          ? names.usersOf(file, macros, isThorough ? Users.All : Users.Few)
          : { macros, files: [] };
      const meant = [file, ...users.files].filter(
        (user) => reach.has(user) && (gives(user) || ((isThorough || user === file) && includesGiver(user))),
      );
      for (const user of meant) files.add(user);
      if (meant.length > 0) for (const word of [...rests, ...users.macros]) focus.add(word);
    }
  }
  const places = new Map<number, PastedPlace>();
  for (const user of [...files].slice(0, isThorough ? Infinity : MAX_FILES)) {
    for (const pasted of names.resolutions(user, focus).flatMap((it) => it.pasted)) {
      if (pasted.name !== name || (places.get(pasted.position)?.use ?? -1) >= pasted.use) continue;
      const { file, start } = library.placeOf(pasted.position);
      const length = /^[\w$]*/.exec(library.store.text(file).slice(start, start + 256))?.[0].length ?? 0;
      places.set(pasted.position, { ...pasted, file, start, end: start + length });
    }
  }
  return [...places.values()];
}

/** Each piece that a macro may hold, with what its arguments would have to bring. */
function splitsOf(name: string, operands: ReadonlyMap<string, unknown>, isThorough: boolean): Map<string, string[]> {
  const splits = new Map<string, string[]>();
  const add = (piece: string, ...rests: string[]) => splits.set(piece, [...(splits.get(piece) ?? []), ...rests]);
  const isPiece = (piece: string, edge: string) => operands.has(piece) || (isThorough && edge === "_");
  for (let cut = 1; cut < name.length; cut++) {
    const [head, tail] = [name.slice(0, cut), name.slice(cut)];
    if (isPiece(tail, tail[0])) add(tail, head);
    if (!isPiece(head, head[cut - 1])) continue;
    add(head, tail);
    for (let end = 1; end < tail.length; end++) if (operands.has(tail.slice(end))) add(head, tail.slice(0, end));
  }
  // `a ## _to_ ## b`
  for (const { 0: piece, index } of name.matchAll(isThorough ? /(?<=.)_(?=.)/g : /$^/g)) {
    for (let end = name.indexOf(piece, index); end >= 0; end = name.indexOf(piece, end + 1))
      if (operands.has(name.slice(index, end + 1)))
        add(name.slice(index, end + 1), name.slice(0, index), name.slice(end + 1));
  }
  return new Map([...splits].filter(([piece, rests]) => /^\w+$/.test(piece + rests.join(""))));
}

function isArgumentIn(text: string, words: readonly string[]): boolean {
  const word = `(?:${words.join("|")})`;
  return new RegExp(`[(,][\\s\\\\]*${word}\\s*[,)]|#\\s*define\\s+\\w+\\s+${word}\\s`).test(text);
}

function first<Item>(items: Iterable<Item>, count: number): Item[] {
  const taken: Item[] = [];
  for (const item of items) if (taken.push(item) === count) break;
  return taken;
}
