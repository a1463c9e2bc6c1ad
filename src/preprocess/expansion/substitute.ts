// Builds one call's replacement: arguments, `#`, `##` and `__VA_OPT__` (C23 6.10.5.1 to 6.10.5.3).
import { Token } from "../../../assembly/shared/tokens.ts";
import { normalName } from "../../wasm/spelling.ts";
import { soleKind } from "../input/source-file.ts";
import {
  BOUNDARY,
  type Expansion,
  escaped,
  isPadding,
  Mark,
  makeToken,
  NO_SPACE,
  PASTED,
  type PpToken,
  SPACE,
  spell,
} from "../input/token.ts";
import type { Preprocessor } from "../preprocessor.ts";
import { compile, type Part } from "./macros.ts";

/** As written, without padding at their ends. Variable arguments that are left out, comma and all, are absent. */
export type Arguments = readonly (readonly PpToken[] | undefined)[];

interface Call {
  readonly pp: Preprocessor;
  readonly expansion: Expansion;
  readonly position: number;
  readonly args: Arguments;
  /** Each argument is expanded at most once, and only if it is needed: `__COUNTER__` shows the difference. */
  readonly expanded: (readonly PpToken[] | undefined)[];
  tokens: PpToken[];
  /** Whether the left operand of a coming `##` is a token, and no placemarker. */
  hasLeft: boolean;
}

const NOTHING: readonly PpToken[] = [];
const NAME_CHARACTERS = /^\w+$/;

/** A token that `##` makes counts against the limit once for this many characters. Each character of `#` counts. */
const CHARACTERS_PER_TOKEN = 8;

export function substitute(pp: Preprocessor, expansion: Expansion, position: number, args: Arguments): PpToken[] {
  const parts = expansion.macro.parts ?? (compile(pp, expansion.macro) as Part[]);
  pp.expander.spend(parts.length + 1);
  const call: Call = { pp, expansion, position, args, expanded: [], tokens: [], hasLeft: false };
  if (expansion.macro.variadic) expandArguments(call, parts);
  appendParts(call, parts, false, false);
  return call.tokens;
}

/** GCC expands arguments in the order of their uses, even inside a `__VA_OPT__` that is then dropped. */
function expandArguments(call: Call, parts: readonly Part[]): void {
  for (const { parameter, optional, stringized, afterPaste, beforePaste } of parts) {
    if (optional !== null) {
      call.pp.expander.spend(optional.length);
      expandArguments(call, optional);
    } else if (parameter >= 0 && !stringized && !afterPaste && !beforePaste) {
      expandedArgument(call, parameter);
    }
  }
}

/** The flags tell of a `##` before and after the whole list, which `__VA_OPT__` may have. */
function appendParts(call: Call, parts: readonly Part[], pastesFirst: boolean, pastesLast: boolean): void {
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index];
    const afterPaste = index === 0 ? pastesFirst : part.afterPaste;
    const beforePaste = index === parts.length - 1 ? pastesLast : part.beforePaste;
    if (!afterPaste) call.hasLeft = false;
    if (part.parameter < 0 && part.optional === null) {
      append(call, makeToken(part.kind, part.marks, part.text, part.word, call.position, call.expansion, part.spelled));
      continue;
    }
    if (index > 0 && !afterPaste) call.tokens.push(part.marks & Mark.Spaced ? SPACE : NO_SPACE);
    if (part.stringized) {
      append(call, stringize(call, part));
    } else if (part.optional !== null) {
      if (hasVariableArguments(call)) appendParts(call, part.optional, afterPaste, beforePaste);
    } else if (part.afterPaste || part.beforePaste) {
      if (part.afterPaste && isCommaBeforeVariableArguments(call, parts[index - 1], part)) {
        if (call.args[part.parameter] === undefined) call.tokens.pop();
        call.hasLeft = false;
      }
      appendAll(call, call.args[part.parameter] ?? NOTHING);
    } else {
      const tokens = expandedArgument(call, part.parameter);
      appendAll(call, afterPaste || beforePaste ? trimmed(tokens) : tokens);
    }
    if (!beforePaste) call.tokens.push(BOUNDARY);
  }
}

/** GNU C's `, ## __VA_ARGS__` pastes nothing, and drops the comma where those arguments are left out. */
function isCommaBeforeVariableArguments(call: Call, left: Part, right: Part): boolean {
  return left.kind === Token.Comma && call.expansion.macro.variadic && right.parameter === lastParameter(call);
}

function lastParameter(call: Call): number {
  return (call.expansion.macro.parameters as string[]).length - 1;
}

function hasVariableArguments(call: Call): boolean {
  return !expandedArgument(call, lastParameter(call)).every(isPadding);
}

function expandedArgument(call: Call, parameter: number): readonly PpToken[] {
  call.expanded[parameter] ??= call.pp.expander.expand(call.args[parameter] ?? NOTHING);
  return call.expanded[parameter];
}

function trimmed(tokens: readonly PpToken[]): readonly PpToken[] {
  const isReal = (token: PpToken) => !isPadding(token);
  return tokens.slice(tokens.findIndex(isReal), tokens.findLastIndex(isReal) + 1);
}

function append(call: Call, token: PpToken): void {
  if (call.hasLeft) paste(call, token);
  else call.tokens.push(token);
  call.hasLeft = true;
}

function appendAll(call: Call, tokens: readonly PpToken[]): void {
  if (tokens.length === 0) return;
  call.pp.expander.spend(tokens.length);
  append(call, tokens[0]);
  for (let index = 1; index < tokens.length; index++) call.tokens.push(tokens[index]);
}

function paste({ pp, tokens, position, expansion }: Call, right: PpToken): void {
  const left = tokens[tokens.length - 1];
  const text = left.text + right.text;
  pp.expander.spend(Math.floor(text.length / CHARACTERS_PER_TOKEN));
  const isName = left.word !== null && (right.word !== null || NAME_CHARACTERS.test(right.text));
  const kind = isName ? Token.Identifier : soleKind(text);
  const word = kind === Token.Identifier ? pp.word(normalName(text)) : null;
  const pasted = makeToken(kind, left.marks & Mark.Spaced, text, word, position, expansion, PASTED);
  if (kind !== Token.End && kind !== Token.Unterminated) {
    tokens[tokens.length - 1] = pasted;
    return;
  }
  // C23's `::` is two tokens to the lexer.
  if (text !== "::") pp.error(pasted, "invalid-paste", left.text, right.text);
  tokens.push(
    makeToken(right.kind, right.marks & ~Mark.Spaced, right.text, right.word, right.position, right.expansion),
  );
}

function stringize(call: Call, part: Part): PpToken {
  const { pp, position, expansion } = call;
  let tokens = call.args[part.parameter] ?? NOTHING;
  if (part.optional !== null && hasVariableArguments(call)) {
    const inner: Call = { ...call, tokens: [], hasLeft: false };
    appendParts(inner, part.optional, false, false);
    tokens = inner.tokens;
  }
  const text = spell(pp.expander.spendText(tokens), (token) =>
    token.kind === Token.String || token.kind === Token.Character ? escaped(token.text) : token.text,
  );
  let end = text.length;
  while (text[end - 1] === "\\") end--;
  const isOpen = (text.length - end) % 2 === 1;
  const string = makeToken(Token.String, 0, `"${isOpen ? text.slice(0, -1) : text}"`, null, position, expansion);
  if (isOpen) pp.warn(string, "invalid-string");
  return string;
}
