// Reading a directive's operands, with macros expanded.
import { Token } from "../../../assembly/shared/tokens.ts";
import { type PpToken, spell } from "../input/token.ts";
import type { Preprocessor } from "../preprocessor.ts";

export interface HeaderName {
  name: string;
  /** `<name>` rather than `"name"`. */
  angled: boolean;
  place: PpToken;
}

/** From `first` to the end of the directive. */
export function lineTokens(pp: Preprocessor, first: number): PpToken[] {
  const tokens: PpToken[] = [];
  for (let index = first; pp.input.file.kinds[index] !== Token.End; index++) tokens.push(pp.tokenAt(index));
  return tokens;
}

/** Lets `read` take the rest of a directive from the expander. Null where a limit was passed. */
export function readLine<Result>(pp: Preprocessor, first: number, read: () => Result): Result | null {
  const tokens = lineTokens(pp, first);
  const end = pp.tokenAt(first + tokens.length);
  return pp.expander.limited(tokens[0] ?? end, () => {
    pp.expander.push(tokens, end);
    return read();
  });
}

export function expandLine(pp: Preprocessor, first: number): readonly PpToken[] | null {
  return pp.expander.limited(pp.tokenAt(first), () => pp.expander.spendText(pp.expander.expand(lineTokens(pp, first))));
}

/** Reads a token that must be of one kind. Null after an error. */
export function expect(pp: Preprocessor, kind: Token, description: string, expand = true): PpToken | null {
  const token = pp.expander.operand(expand);
  return token.kind === kind ? token : pp.expected(token, description);
}

/** The tokens up to the `)` that closes a `(` just read. Null after an error. */
export function balancedTokens(pp: Preprocessor, place: PpToken, expand: boolean): PpToken[] | null {
  const tokens: PpToken[] = [];
  for (let depth = 0; ; ) {
    const token = pp.expander.operand(expand);
    if (token.kind === Token.End) return pp.error(place, "unterminated-call", place.text);
    if (token.kind === Token.OpenParen) depth++;
    else if (token.kind === Token.CloseParen && depth-- === 0) return tokens;
    tokens.push(token);
  }
}

/** `<name>`, `"name"`, or macros that give one of them. Null after an error. */
export function headerName(pp: Preprocessor): HeaderName | null {
  const place = pp.expander.operand();
  let { text } = place;
  if (place.kind === Token.Less) {
    const tokens = [place];
    while (tokens[tokens.length - 1].kind !== Token.Greater) {
      const token = pp.expander.next();
      if (token.kind === Token.End) return pp.error(place, "expected-token", "'>' to close the header's name", "");
      tokens.push(token);
    }
    text = `<${spell(pp.expander.spendText(tokens.slice(1, -1)))}>`;
  } else if (place.kind !== Token.HeaderName && !(place.kind === Token.String && text[0] === '"')) {
    return pp.expected(place, "a header's name in quotes or angle brackets");
  }
  if (text.length === 2) return pp.expected(place, "a header's name that is not empty");
  return { name: text.slice(1, -1), angled: text[0] === "<", place };
}
