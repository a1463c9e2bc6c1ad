// Extensions that a single token shows. Those of the grammar are noted where they are parsed, with `useGnu`.
import { isKeyword, Token, TokenFlag } from "../../assembly/shared/tokens.ts";
import { type Dialect, hasKeyword, KEYWORDS } from "../wasm/keywords.ts";
import type { Tokens } from "../wasm/tokens.ts";
import { type Problem, quoted } from "./messages.ts";

const VENDORS: Readonly<Record<string, string>> = { gnu: "a GNU", msvc: "an MSVC", both: "a GNU and MSVC" };

/** The vendor of the token, where the dialect lacks it. */
function lackingVendor(tokens: Tokens, index: number, dialect: Dialect): string | undefined {
  const kind = tokens.kind(index);
  if (isKeyword(kind) && kind !== Token.VendorWord && !tokens.has(index, TokenFlag.Alias)) {
    const keyword = KEYWORDS[tokens.symbol(index)];
    return hasKeyword(dialect, keyword) ? undefined : VENDORS[keyword.source];
  }
  if (kind === Token.Integer && /i\d+$/i.test(tokens.text(index))) return dialect.msvc ? undefined : VENDORS.msvc;
  const isGnuNumber =
    (kind === Token.Integer && /[ij]/i.test(tokens.text(index))) ||
    (kind === Token.Floating && /[ijqw]/i.test(tokens.text(index)));
  return isGnuNumber && !dialect.gnu ? VENDORS.gnu : undefined;
}

export function extensionTokens(tokens: Tokens, first: number, last: number, dialect: Dialect): Problem[] {
  const problems: Problem[] = [];
  if (dialect.gnu && dialect.msvc) return problems;
  for (let index = first; index < last; index++) {
    const context = lackingVendor(tokens, index, dialect);
    if (context === undefined) continue;
    const subject = quoted(tokens.text(index));
    problems.push({ code: "extension", start: tokens.start(index), end: tokens.end(index), subject, context });
  }
  return problems;
}
