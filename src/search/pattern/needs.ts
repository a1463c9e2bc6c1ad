// The tokens that any match must have, by which most text is ruled out before it has a tree.
import { isWord, Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import type { Span } from "../../ast/nodes.ts";
import { mayHaveName, normalName, punctuatorKind } from "../../wasm/spelling.ts";
import type { Tokens } from "../../wasm/tokens.ts";
import { tokensIn } from "../text.ts";
import type { Sketch } from "./sketch.ts";

/** A match may lack these: parentheses may be redundant, a list empty, and a macro's last statement open. */
const OPTIONAL = /^[(),;#]$/;

export class Needs {
  /** The pattern's words that can be looked for in plain text, the likely rarest first. */
  readonly names: string[];
  private readonly identifiers: string[];
  /** In order: words, and the kinds of punctuators. */
  private readonly steps: (string | Token)[] = [];
  private readonly punctuators: string[] = [];
  private readonly isInOneStatement: boolean;

  constructor({ tokens }: Sketch, isExpression: boolean) {
    const words = tokens.filter(
      ({ type, text }) => /^(?:Identifier|Keyword|Directive)$/.test(type) && /^\w+$/.test(text),
    );
    this.names = [...new Set(words.map(({ text }) => text))].sort((a, b) => b.length - a.length);
    this.identifiers = words.filter(({ type }) => type === "Identifier").map(({ text }) => text);
    for (const token of tokens) {
      const kind = token.type === "Punctuator" && !OPTIONAL.test(token.text) ? punctuatorKind(token.text) : Token.End;
      if (words.includes(token)) this.steps.push(token.text);
      if (kind < Token.OpenParen) continue;
      this.steps.push(kind);
      this.punctuators.push(token.text);
    }
    this.isInOneStatement = isExpression && !tokens.some(({ text }) => text === "{");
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

  /** A test of whether the tokens from `first` up to `last` have all the steps in their order. */
  inTokens(tokens: Tokens): (first: number, last: number) => boolean {
    // A word is its symbol, below zero.
    const steps = Int32Array.from(this.steps, (step) =>
      typeof step === "string" ? -2 - tokens.findSymbol(step) : step,
    );
    return (first, last) => {
      let next = 0;
      let depth = 0;
      let restarts = this.isInOneStatement;
      for (let at = first; at < last && next < steps.length; at++) {
        // The tokens of other branches lie elsewhere.
        if (at > first && tokens.has(at, TokenFlag.AfterDirective))
          return this.mayBeIn(tokens.textBetween(first, last));
        const kind = tokens.kind(at);
        const step = steps[next];
        if (step >= 0 ? kind === step : isWord(kind) && tokens.symbol(at) === -2 - step) next++;
        // An expression has a `;` only in parentheses, or in a block literal.
        if (kind === Token.OpenParen) depth++;
        else if (kind === Token.CloseParen) depth--;
        else if (kind === Token.Caret) restarts = false;
        else if (kind === Token.Semicolon && depth === 0 && restarts) next = 0;
      }
      return next === steps.length;
    };
  }
}
