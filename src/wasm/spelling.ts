import { Token } from "../../assembly/shared/tokens.ts";

// In the order of their kinds, from Token.OpenParen on.
const PUNCTUATORS =
  "( [ { ) ] } . -> ++ -- ~ ! * / % + - << >> < > <= >= == != & ^ | && || " +
  "= *= /= %= += -= <<= >>= &= ^= |= ? : ; , ... # ##";

// Property keys are interned strings, which users' comparisons with literals settle by identity.
const SPELLINGS: readonly string[] = /* @__PURE__ */ Object.keys(
  /* @__PURE__ */ Object.fromEntries(/* @__PURE__ */ PUNCTUATORS.split(" ").map((spelling) => [spelling, 0])),
);

/** A punctuator's usual spelling, also where a digraph was written. */
export function punctuatorSpelling(kind: Token): string {
  return SPELLINGS[kind - Token.OpenParen];
}

export function punctuatorKind(spelling: string): Token {
  return SPELLINGS.indexOf(spelling) + Token.OpenParen;
}

export function withoutSplices(text: string): string {
  return text.includes("\\") ? text.replace(/\\[ \t]*(?:\r\n?|\n)/g, "") : text;
}

/** A name as it is compared: without splices, and with its universal character names decoded. */
export function normalName(text: string): string {
  if (text.includes("##")) return withoutSplices(text).replace(/\s+/g, "");
  if (!text.includes("\\")) return text;
  return withoutSplices(text).replace(/\\u[\da-fA-F]{4}|\\U[\da-fA-F]{8}|\\[uU]\{[\da-fA-F]+\}/g, (name) =>
    String.fromCodePoint(Number.parseInt(name.slice(name[2] === "{" ? 3 : 2), 16)),
  );
}

/** False only where no token of the text can be the ASCII name, even with a splice in it. */
export function mayHaveName(text: string, name: string): boolean {
  if (text.includes(name)) return true;
  for (let at = text.indexOf("\\"); at >= 0; at = text.indexOf("\\", at + 1)) {
    SPLICES_IN_WORD.lastIndex = at;
    if (at > 0 && name.includes(text[at - 1]) && SPLICES_IN_WORD.test(text)) return true;
  }
  return false;
}

const SPLICES_IN_WORD = /\\[ \t]*(?:\r\n?|\n)[\w\\]/y;
