// Macro definitions. Most macros of a header are never used, so a body is only compiled when it is first needed.
import { Token } from "../../../assembly/shared/tokens.ts";
import type { Inclusion } from "../directives/inclusion.ts";
import type { SourceFile } from "../input/source-file.ts";
import { Mark, type PpToken, type Word } from "../input/token.ts";
import type { Preprocessor } from "../preprocessor.ts";

/** Gives the token that replaces `name`, and reads any operands itself. */
export type Builtin = (pp: Preprocessor, name: PpToken) => PpToken;

export interface Macro {
  readonly name: string;
  /** Null for an object-like macro. */
  readonly parameters: readonly string[] | null;
  readonly variadic: boolean;
  readonly builtin: Builtin | null;
  readonly inclusion: Inclusion;
  readonly nameIndex: number;
  readonly bodyIndex: number;
  parts: readonly Part[] | null;
  /** Whether its replacement is being rescanned. */
  active: boolean;
}

/** A token of a replacement list, a parameter, or `__VA_OPT__(…)`. `#` and `##` are folded into their operands. */
export interface Part {
  readonly kind: Token;
  readonly marks: number;
  readonly text: string;
  readonly word: Word | null;
  readonly spelled: number;
  /** An index among the parameters, or -1. */
  readonly parameter: number;
  readonly optional: readonly Part[] | null;
  readonly stringized: boolean;
  readonly afterPaste: boolean;
  beforePaste: boolean;
}

const NO_PARAMETERS: ReadonlyMap<string, number> = /* @__PURE__ */ new Map();

export function newMacro(
  name: string,
  parameters: readonly string[] | null,
  variadic: boolean,
  builtin: Builtin | null,
  inclusion: Inclusion,
  nameIndex: number,
  bodyIndex: number,
): Macro {
  return { name, parameters, variadic, builtin, inclusion, nameIndex, bodyIndex, parts: null, active: false };
}

/** The name that a directive is about, or null after an error. */
export function macroName(pp: Preprocessor, index: number): Word | null {
  if (pp.input.file.kinds[index] === Token.Identifier) return pp.wordAt(pp.input, index);
  return pp.expected(pp.tokenAt(index), "a macro's name");
}

/** The same for `#define` and `#undef`, which C23 6.10.10.1 keeps from `defined`. */
export function definableName(pp: Preprocessor, index: number): Word | null {
  const word = macroName(pp, index);
  return word?.name === "defined" ? pp.error(pp.tokenAt(index), "reserved-macro-name", word.name) : word;
}

// # define identifier replacement-list
// # define identifier( parameters ) replacement-list
export function define(pp: Preprocessor, nameIndex: number): void {
  const word = definableName(pp, nameIndex);
  if (word === null || word.poisoned) return;
  const macro = readMacro(pp, word.name, nameIndex);
  if (macro === null) return;
  const old = word.macro;
  if (old !== null && !pp.input.system && !isSame(old, macro)) {
    const { file, line } = pp.macroOrigin(old);
    pp.warn(pp.tokenAt(nameIndex), "macro-redefined", word.name, `${file}:${line}`);
  }
  word.macro = macro;
}

/** The macro that a `#define` of the file being read gives. Null after an error. */
export function readMacro(pp: Preprocessor, name: string, nameIndex: number): Macro | null {
  const macro = hasParameters(pp.input.file, nameIndex)
    ? functionLike(pp, name, nameIndex)
    : newMacro(name, null, false, null, pp.input, nameIndex, nameIndex + 1);
  return macro === null || (mayBeMalformed(macro) && compile(pp, macro) === null) ? null : macro;
}

export function hasParameters({ kinds, marks }: SourceFile, nameIndex: number): boolean {
  return kinds[nameIndex + 1] === Token.OpenParen && !(marks[nameIndex + 1] & Mark.Spaced);
}

function functionLike(pp: Preprocessor, name: string, nameIndex: number): Macro | null {
  const { file } = pp.input;
  const { kinds } = file;
  const parameters = new Set<string>();
  let variadic = false;
  let index = nameIndex + 2;
  while (parameters.size > 0 || kinds[index] !== Token.CloseParen) {
    const named = kinds[index] === Token.Identifier;
    if (!named && kinds[index] !== Token.Ellipsis) return pp.expected(pp.tokenAt(index), "a parameter's name");
    const parameter = named ? file.name(index) : "__VA_ARGS__";
    if (parameters.has(parameter)) return pp.error(pp.tokenAt(index), "duplicate-parameter", parameter);
    parameters.add(parameter);
    if (named) index++;
    variadic = kinds[index] === Token.Ellipsis;
    if (variadic) index++;
    if (kinds[index] === Token.CloseParen) break;
    if (variadic || kinds[index] !== Token.Comma)
      return pp.expected(pp.tokenAt(index), variadic ? "')'" : "',' or ')'");
    index++;
  }
  return newMacro(name, [...parameters], variadic, null, pp.input, nameIndex, index + 1);
}

/** Only `#`, `##` and `__VA_OPT__` can be misplaced, and that must be reported even if the macro is never used. */
function mayBeMalformed({ inclusion, bodyIndex, variadic }: Macro): boolean {
  const { kinds } = inclusion.file;
  for (let index = bodyIndex; kinds[index] !== Token.End; index++) {
    if (kinds[index] === Token.Hash || kinds[index] === Token.HashHash) return true;
  }
  return variadic;
}

export function bodyText(macro: Macro): string {
  return macro.inclusion.file.lineText(macro.bodyIndex);
}

/** As they are written: a variadic macro's last one is `...` or `rest...`. */
export function writtenParameters({ parameters, variadic }: Macro): string[] | null {
  if (parameters === null) return null;
  const last = variadic ? parameters.length - 1 : -1;
  return parameters.map((name, index) => (index !== last ? name : name === "__VA_ARGS__" ? "..." : `${name}...`));
}

function isSame(one: Macro, other: Macro): boolean {
  if (one.builtin !== null || writtenParameters(one)?.join() !== writtenParameters(other)?.join()) return false;
  const [left, right] = [one.inclusion.file, other.inclusion.file];
  for (let a = one.bodyIndex, b = other.bodyIndex; left.spelling(a) === right.spelling(b); a++, b++) {
    if (left.kinds[a] === Token.End) return true;
    if (a > one.bodyIndex && (left.marks[a] ^ right.marks[b]) & Mark.Spaced) break;
  }
  return false;
}

/** Null after an error, which only `define` can meet. */
export function compile(pp: Preprocessor, macro: Macro): readonly Part[] | null {
  const parameters = macro.parameters ? new Map(macro.parameters.map((name, index) => [name, index])) : NO_PARAMETERS;
  const last = macro.inclusion.file.lineEnd(macro.bodyIndex);
  macro.parts = compileRange(pp, macro, parameters, macro.bodyIndex, last);
  return macro.parts;
}

function compileRange(
  pp: Preprocessor,
  macro: Macro,
  parameters: ReadonlyMap<string, number>,
  first: number,
  last: number,
): Part[] | null {
  const { file } = macro.inclusion;
  const { kinds } = file;
  const parts: Part[] = [];
  for (let index = first; index < last; index++) {
    const previous = parts.at(-1);
    if (kinds[index] === Token.HashHash) {
      if (previous === undefined || index + 1 === last) return pp.error(pp.tokenAt(index), "paste-at-edge");
      previous.beforePaste = true;
      continue;
    }
    const marks = previous === undefined && first === macro.bodyIndex ? 0 : file.marks[index] & Mark.Spaced;
    const stringized = kinds[index] === Token.Hash && macro.parameters !== null;
    if (stringized) index++;
    const kind = kinds[index];
    const word = kind === Token.Identifier ? pp.wordAt(macro.inclusion, index) : null;
    const text = word?.name ?? file.spelling(index);
    const parameter = word === null ? -1 : (parameters.get(text) ?? -1);
    let optional: Part[] | null = null;
    if (macro.variadic && text === "__VA_OPT__") {
      if (first !== macro.bodyIndex) return pp.error(pp.tokenAt(index), "nested-va-opt");
      const close = closingParenthesis(pp, index + 1);
      optional = close === null ? null : compileRange(pp, macro, parameters, index + 2, close);
      if (close === null || optional === null) return null;
      index = close;
    } else if (stringized && parameter < 0) {
      return pp.expected(pp.tokenAt(index), "a parameter's name after '#'");
    }
    const afterPaste = previous?.beforePaste ?? false;
    const spelled = macro.inclusion.position(index);
    parts.push({ kind, marks, text, word, spelled, parameter, optional, stringized, afterPaste, beforePaste: false });
  }
  return parts;
}

function closingParenthesis(pp: Preprocessor, open: number): number | null {
  const { kinds } = pp.input.file;
  if (kinds[open] !== Token.OpenParen) return pp.expected(pp.tokenAt(open), "'(' after __VA_OPT__");
  for (let index = open, depth = 0; ; index++) {
    if (kinds[index] === Token.End) return pp.expected(pp.tokenAt(index), "')' to close __VA_OPT__");
    if (kinds[index] === Token.OpenParen) depth++;
    else if (kinds[index] === Token.CloseParen && --depth === 0) return index;
  }
}
