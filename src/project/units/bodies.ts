// Finds the bodies of functions among a file's tokens, so that those which nobody asks about need not be expanded.
import { Token } from "../../../assembly/shared/tokens.ts";
import { DIRECTIVE } from "../../preprocess/input/source-file.ts";
import { Mark } from "../../preprocess/input/token.ts";
import { keywordOf } from "./preprocessor.ts";
import { bracketStep, GroupDepths, type Line, Role, type Source } from "./source.ts";

/** Follows tokens far enough to tell whether a `{` starts a function's body. */
export class HeadWatcher {
  /** The brackets that are open. */
  depth = 0;
  #last = Token.End;
  #hasAssignment = false;
  /** The names and stars since `struct`. With fewer than two, a `) {` is `struct ALIGNED(8) {`. */
  #sinceTag = Infinity;

  get isAfterHead(): boolean {
    return this.depth === 0 && this.#last === Token.CloseParen && !this.#hasAssignment && this.#sinceTag >= 2;
  }

  /** `kind` is a keyword's own. Returns whether the token ends an item of the file. */
  take(kind: Token): boolean {
    this.depth = Math.max(0, this.depth + bracketStep(kind));
    this.#last = kind;
    if (this.depth > 0) return false;
    if (kind === Token.Struct || kind === Token.Union || kind === Token.Enum) this.#sinceTag = 0;
    else if (kind === Token.Identifier || kind === Token.Star) this.#sinceTag++;
    else if (kind === Token.Assign) this.#hasAssignment = true;
    else if (kind === Token.Semicolon || kind === Token.CloseBrace) {
      this.#hasAssignment &&= kind === Token.CloseBrace;
      this.#sinceTag = Infinity;
      return true;
    }
    return false;
  }
}

/**
 * The `}` that closes a body, or -1 where that is in doubt: a group cuts through its braces, it includes a file, or
 * the brace stands neither on the first line nor at the start of one, as when a macro holds another.
 */
export function bodyEnd(source: Source, open: number): number {
  const { kinds, marks, starts, text, last } = source.file;
  const groups = new GroupDepths();
  let isOneLine = true;
  for (let index = open + 1, depth = 1; index < last; index++) {
    const kind = kinds[index];
    isOneLine &&= !(marks[index] & Mark.LineStart);
    if (kind === DIRECTIVE) {
      const line = source.lineBefore(index) as Line;
      const leavesGroup = groups.openGroups === 0 && (line.role === Role.Else || line.role === Role.Endif);
      if (leavesGroup || line.role === Role.Include) return -1;
      depth = groups.after(line, depth);
      index = source.file.lineEnd(index);
    } else if (kind === Token.OpenBrace) depth++;
    else if (kind === Token.CloseBrace && --depth === 0)
      return groups.openGroups === 0 && (isOneLine || text[starts[index] - 1] === "\n") ? index : -1;
  }
  return -1;
}

/** The indices of a file's tokens, but for the bodies that have no directive. */
export function* outsideOfBodies(source: Source): Generator<number> {
  const { file } = source;
  const watcher = new HeadWatcher();
  for (let index = 0; index < file.last; index++) {
    if (file.kinds[index] === DIRECTIVE) {
      for (; file.kinds[index] !== Token.End; index++) yield index;
    } else {
      const end = file.kinds[index] === Token.OpenBrace && watcher.isAfterHead ? bodyEnd(source, index) : -1;
      if (end >= 0 && source.lineBefore(index) === source.lineBefore(end)) {
        watcher.take(Token.OpenBrace);
        index = end;
      }
      watcher.take(keywordOf(file.name(index))?.kind ?? file.kinds[index]);
    }
    yield index;
  }
}

/** All of a file that can matter to another. */
export function interfaceOf(source: Source): string {
  const { file } = source;
  return Array.from(outsideOfBodies(source), (at) => (file.marks[at] & Mark.Spaced) + file.spelling(at)).join(" ");
}
