// The tokens that any match must have, by which most text is ruled out before it has a tree.
import { Token } from "../../../assembly/shared/tokens.ts";
import type { Span } from "../../ast/nodes.ts";
import type { SourceToken } from "../../parser/tokenize.ts";
import { mayHaveName, normalName, punctuatorKind } from "../../wasm/spelling.ts";
import { tokensIn } from "../text.ts";
import type { Sketch } from "./sketch.ts";

/** A match may lack these: a list may be empty, and a macro's last statement open. */
const OPTIONAL = /^[,;#]$/;

/** A keyword, the kind of a punctuator, or with `Token.Identifier` any member's name. */
export type Step = string | Token;

/** Tokens that stand in a row in every match, but for parentheses. */
export interface Piece {
  steps: Step[];
  /** The metavariable just before it. Each use of that ends in the same token. */
  after: string | null;
  /** That is all that stands between it and the piece before. */
  isAfterOne: boolean;
  isInParentheses: boolean;
  endsStatement: boolean;
}

/** A type may be spelled without these: `unsigned` is `unsigned int`. */
const IMPLIED = /^(?:int|signed)$/;
/** Under `equivalent`, a match may lack these too, and have its operands in another order. */
const RESPELLED = /^(?:NULL|nullptr)$/;
const NO_SPECIFIER = /^(?:if|else|switch|while|do|for|goto|continue|break|return|case|default|sizeof)$/;

function piecesOf({ tokens, holes }: Sketch, isExpression: boolean): Piece[] {
  const holeAt = new Map([...holes.values()].map((hole) => [hole.start, hole]));
  const pieces: Piece[] = [];
  const code = tokens.filter(({ text }) => text !== "(" && text !== ")");
  /** The tokens since the last step. */
  let gap: SourceToken[] = [];
  let isInSpecifiers = false;
  for (const [index, token] of code.entries()) {
    const { type, text, start } = token;
    const isMember = holeAt.get(start)?.isList === false && code[index - 1]?.text === "->";
    const kind = type === "Punctuator" && !OPTIONAL.test(text) ? punctuatorKind(text) : Token.End;
    const step = type === "Keyword" ? text : isMember ? Token.Identifier : kind >= Token.OpenParen ? kind : null;
    // Specifiers come in any order, so only one of a row can be looked for, and that alone.
    const isSpecifier = type === "Keyword" && !NO_SPECIFIER.test(text);
    if (step === null || (isSpecifier && (isInSpecifiers || IMPLIED.test(text)))) {
      gap.push(token);
      continue;
    }
    // A list may end in a comma, and attributes may follow a declarator.
    const standsApart = isSpecifier || isInSpecifiers || text === "}" || (!isExpression && /^[={:]$/.test(text));
    isInSpecifiers = isSpecifier;
    if (index === 0 || gap.length > 0 || standsApart) {
      const hole = holeAt.get(gap.at(-1)?.start ?? -1);
      const count = (bracket: string): number =>
        tokens.filter((other) => other.start < start && other.text === bracket).length;
      const after = hole && !hole.isList && !isSpecifier ? hole.name : null;
      pieces.push({
        steps: [],
        after,
        isAfterOne: gap.length === 1,
        isInParentheses: count("(") > count(")"),
        endsStatement: false,
      });
    }
    const piece = pieces[pieces.length - 1];
    piece.steps.push(step);
    piece.endsStatement = !isSpecifier && code[index + 1]?.text === ";";
    gap = [];
  }
  return pieces;
}

function keywordsAlone(piece: Piece): Piece[] {
  const keywords = piece.steps.filter((step) => typeof step === "string" && !RESPELLED.test(step));
  return keywords.map((step) => ({ ...piece, steps: [step] }));
}

export class Needs {
  /** The pattern's words that can be looked for in plain text, the likely rarest first. */
  readonly names: string[];
  /** Those that are no keywords, for which a macro may stand. */
  readonly identifiers: string[];
  /** In their order. Where the pattern may reach over a `;`, only the longest. */
  readonly pieces: Piece[];
  /** With those that a match may lack, but as a rule has. */
  private readonly words: string[];
  private readonly punctuators: string[];

  constructor(sketch: Sketch, isExpression: boolean, equivalent: boolean) {
    const tokens = sketch.tokens.filter(({ text }) => !(equivalent && RESPELLED.test(text)));
    const wordsOf = (types: RegExp): string[] => {
      const words = tokens.filter(({ type, text }) => types.test(type) && /^\w+$/.test(text));
      return [...new Set(words.map(({ text }) => text))].sort((a, b) => b.length - a.length);
    };
    this.words = wordsOf(/^(?:Identifier|Keyword|Directive)$/);
    this.names = this.words.filter((word) => !IMPLIED.test(word));
    this.identifiers = wordsOf(/^Identifier$/);
    this.punctuators = tokens.flatMap(({ type, text }) =>
      type === "Punctuator" && !equivalent && !/[(),;#]/.test(text) ? text : [],
    );
    const all = tokens.some(({ type }) => type === "Directive") ? [] : piecesOf(sketch, isExpression);
    const pieces = equivalent ? all.flatMap(keywordsAlone) : all;
    const isInOneStatement =
      isExpression && !equivalent && !tokens.some(({ text }) => text === "{") && !pieces[0]?.isInParentheses;
    this.pieces = isInOneStatement ? pieces : pieces.sort((a, b) => b.steps.length - a.steps.length).slice(0, 1);
  }

  /** False only where the text cannot have a match. */
  mayBeIn(text: string): boolean {
    return this.names.every((name) => mayHaveName(text, name));
  }

  /** For text with no tree: whether a match could lie in it, or with `inPart` reach into it. */
  standIn(source: string, span: Span, inPart = false): boolean {
    const names = inPart && this.identifiers.length > 0 ? this.identifiers : this.words;
    const has = (test: (name: string) => boolean): boolean =>
      names === this.identifiers ? names.some(test) : names.every(test);
    const text = source.slice(span.start, span.end);
    if (!has((name) => mayHaveName(text, name))) return false;
    // In prose, an apostrophe makes one invalid token of the rest of its line.
    const found = new Set(
      tokensIn(source, span).flatMap(({ type, text }) => (type === "Invalid" ? text.split(/\b/) : normalName(text))),
    );
    if (names.length > 0) return has((name) => found.has(name));
    return /\w/.test(text) && this.punctuators.every((punctuator) => found.has(punctuator));
  }
}
