// The tokens that any match must have, by which most text is ruled out before it has a tree.
import { Token } from "../../../assembly/shared/tokens.ts";
import type { Span } from "../../ast/nodes.ts";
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
  isInParentheses: boolean;
}

function piecesOf({ tokens, holes }: Sketch): Piece[] {
  const holeAt = new Map([...holes.values()].map((hole) => [hole.start, hole]));
  const pieces: Piece[] = [];
  let piece: Piece = { steps: [], after: null, isInParentheses: false };
  let depth = 0;
  for (const [index, { type, text, start }] of tokens.entries()) {
    if (text === "(" || text === ")") {
      depth += text === "(" ? 1 : -1;
      continue;
    }
    const hole = holeAt.get(start);
    const isMember = hole?.isList === false && tokens[index - 1]?.text === "->";
    const kind = type === "Punctuator" && !OPTIONAL.test(text) ? punctuatorKind(text) : Token.End;
    const step = type === "Keyword" ? text : isMember ? Token.Identifier : kind >= Token.OpenParen ? kind : null;
    if (step !== null && piece.steps.length === 0) pieces.push(Object.assign(piece, { isInParentheses: depth > 0 }));
    if (step !== null) piece.steps.push(step);
    // A list may end in a comma.
    if (step === null || /^[{}]$/.test(tokens[index + 1]?.text) || /^[{}]$/.test(text))
      piece = { steps: [], after: hole && step === null && !hole.isList ? hole.name : null, isInParentheses: false };
  }
  return pieces;
}

export class Needs {
  /** The pattern's words that can be looked for in plain text, the likely rarest first. */
  readonly names: string[];
  /** Those that are no keywords, for which a macro may stand. */
  readonly identifiers: string[];
  /** In their order. Where the pattern may reach over a `;`, only the longest. */
  readonly pieces: Piece[];
  private readonly punctuators: string[];

  constructor(sketch: Sketch, isExpression: boolean) {
    const { tokens } = sketch;
    const wordsOf = (types: RegExp): string[] => {
      const words = tokens.filter(({ type, text }) => types.test(type) && /^\w+$/.test(text));
      return [...new Set(words.map(({ text }) => text))].sort((a, b) => b.length - a.length);
    };
    this.names = wordsOf(/^(?:Identifier|Keyword|Directive)$/);
    this.identifiers = wordsOf(/^Identifier$/);
    this.punctuators = tokens.flatMap(({ type, text }) => (type === "Punctuator" && !/[(),;#]/.test(text) ? text : []));
    const pieces = tokens.some(({ type }) => type === "Directive") ? [] : piecesOf(sketch);
    const isInOneStatement = isExpression && !tokens.some(({ text }) => text === "{") && !pieces[0]?.isInParentheses;
    this.pieces = isInOneStatement ? pieces : pieces.sort((a, b) => b.steps.length - a.steps.length).slice(0, 1);
  }

  /** False only where the text cannot have a match. */
  mayBeIn(text: string): boolean {
    return this.names.every((name) => mayHaveName(text, name));
  }

  /** For text with no tree: whether a match could lie in it, or with `inPart` reach into it. */
  standIn(source: string, span: Span, inPart = false): boolean {
    const names = inPart && this.identifiers.length > 0 ? this.identifiers : this.names;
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
