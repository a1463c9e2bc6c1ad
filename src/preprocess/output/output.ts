// The preprocessed text, and the table that leads from it back to where it was written.
import { Token } from "../../../assembly/shared/tokens.ts";
import { countWhile } from "../../ast/lines.ts";
import type { Macro } from "../expansion/macros.ts";
import { type Expansion, Mark, type PpToken } from "../input/token.ts";

/** A stretch of the output that comes from one place. */
const enum Segment {
  Offset,
  Position,
  /** An expansion's id, doubled; plus one where the text is a copy, so that positions advance with offsets. */
  Source,
  Size,
}

/** Short strings cost more than their characters, so they are joined this many at a time. */
const PIECES_PER_CHUNK = 4096;

const NEWLINE = 10;
const BLANK = 32;
const TAB = 9;

/** The last character of one token and the first of the next, where together they would be read otherwise. */
const JOINING_PAIRS = "++ -- -> << >> <= >= == != && || *= /= %= += -= &= ^= |= ## .. // /* <: :> <% %> %: :%";

function isNameCharacter(char: number): boolean {
  const letter = char | 32;
  return (letter >= 97 && letter <= 122) || isDigit(char) || char === 95 || char === 36 || char === 92 || char > 127;
}

function isDigit(char: number): boolean {
  return char >= 48 && char <= 57;
}

function pair(left: number, right: number): number {
  return (left << 16) | right;
}

export class Output {
  length = 0;
  private readonly chunks: string[] = [];
  private pieces: string[] = [];
  private segments = new Int32Array(256 * Segment.Size);
  private used = 0;
  private lastCharacter = NEWLINE;
  private lastKind: Token = Token.End;
  /** By an expansion's id. */
  private readonly macros: (Macro | null)[] = [null];
  private readonly parents: number[] = [0];
  private readonly joiningPairs = new Set(
    JOINING_PAIRS.split(" ").map((two) => pair(two.charCodeAt(0), two.charCodeAt(1))),
  );
  private saved = { pieces: 0, length: 0, used: 0, lastCharacter: NEWLINE };

  startLine(): void {
    if (this.lastCharacter !== NEWLINE) this.append("\n");
  }

  space(): void {
    const last = this.lastCharacter;
    if (last !== BLANK && last !== NEWLINE && last !== TAB) this.append(" ");
  }

  /** Writes text as it stands in a file. Its last token is of the kind `lastKind`. */
  copy(text: string, position: number, lastKind: Token): void {
    if (this.wouldJoin(text.charCodeAt(0))) this.append(" ");
    this.startSegment(position, 1);
    this.append(text);
    this.lastKind = lastKind;
  }

  token(token: PpToken): void {
    if (this.wouldJoin(token.text.charCodeAt(0))) this.append(" ");
    this.startSegment(token.position, this.idOf(token.expansion) * 2 + (token.marks & Mark.Written ? 1 : 0));
    this.append(token.text);
    this.lastKind = token.kind;
  }

  /** Writes a directive that the compiler is to see. */
  line(text: string, place: PpToken): void {
    this.startLine();
    this.startSegment(place.position, this.idOf(place.expansion) * 2);
    this.append(`${text}\n`);
  }

  /** Makes all so far final. */
  commit(): void {
    if (this.pieces.length >= PIECES_PER_CHUNK) {
      this.chunks.push(this.pieces.join(""));
      this.pieces = [];
    }
    const { saved } = this;
    saved.pieces = this.pieces.length;
    saved.length = this.length;
    saved.used = this.used;
    saved.lastCharacter = this.lastCharacter;
  }

  /** Takes back what was written since `commit`. */
  rollBack(): void {
    this.pieces.length = this.saved.pieces;
    this.length = this.saved.length;
    this.used = this.saved.used;
    this.lastCharacter = this.saved.lastCharacter;
  }

  finish(): string {
    this.startLine();
    return this.chunks.splice(0).concat(this.pieces.splice(0).join("")).join("");
  }

  /** Where the text at an offset comes from; null where there is no text. */
  trace(offset: number): { position: number; advance: number; macros: Macro[] } | null {
    const { segments } = this;
    if (this.used === 0) return null;
    const count = countWhile(this.used / Segment.Size, (index) => segments[index * Segment.Size] <= offset);
    const segment = Math.max(count - 1, 0) * Segment.Size;
    const source = segments[segment + Segment.Source];
    const macros: Macro[] = [];
    for (let id = source >> 1; id !== 0; id = this.parents[id]) macros.push(this.macros[id] as Macro);
    return {
      position: segments[segment + Segment.Position],
      advance: source & 1 ? Math.max(offset - segments[segment + Segment.Offset], 0) : 0,
      macros: macros.reverse(),
    };
  }

  private append(text: string): void {
    this.pieces.push(text);
    this.length += text.length;
    this.lastCharacter = text.charCodeAt(text.length - 1);
  }

  private wouldJoin(next: number): boolean {
    const last = this.lastCharacter;
    if (last <= BLANK) return false;
    const kind = this.lastKind;
    const afterNumber = kind === Token.Integer || kind === Token.Floating || kind === Token.BadNumber;
    // `.`, `+` and `-` go on a number; quotes make a prefix of a name.
    if (afterNumber && (next === 46 || next === 43 || next === 45)) return true;
    if (afterNumber || isNameCharacter(last)) return isNameCharacter(next) || next === 34 || next === 39;
    return (last === 46 && isDigit(next)) || this.joiningPairs.has(pair(last, next));
  }

  private startSegment(position: number, source: number): void {
    const { used } = this;
    const previous = used - Segment.Size;
    const continues =
      used > 0 &&
      (source & 1) === 0 &&
      this.segments[previous + Segment.Source] === source &&
      this.segments[previous + Segment.Position] === position;
    if (continues) return;
    if (used === this.segments.length) {
      const larger = new Int32Array(used * 2);
      larger.set(this.segments);
      this.segments = larger;
    }
    this.segments[used + Segment.Offset] = this.length;
    this.segments[used + Segment.Position] = position;
    this.segments[used + Segment.Source] = source;
    this.used += Segment.Size;
  }

  /** Numbers an expansion and its ancestors. The objects themselves can then die young. */
  private idOf(expansion: Expansion | null): number {
    if (expansion === null) return 0;
    for (let link: Expansion | null = expansion; link !== null && link.id === 0; link = link.parent) {
      link.id = this.macros.push(link.macro) - 1;
      // A parent without a number gets the next one.
      this.parents.push(link.parent === null ? 0 : link.parent.id || link.id + 1);
    }
    return expansion.id;
  }
}
