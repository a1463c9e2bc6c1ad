// `#pragma` and `_Pragma`. Those that concern the preprocessor are obeyed; the rest go to the output.
import { Token } from "../../../assembly/shared/tokens.ts";
import { lexFile } from "../input/source-file.ts";
import { destringized, Mark, makeToken, type PpToken, spell, texts, type Word } from "../input/token.ts";
import type { Preprocessor } from "../preprocessor.ts";
import { balancedTokens } from "./line.ts";

/** Takes the tokens after the pragma's name. */
type Handler = (pp: Preprocessor, place: PpToken, operands: readonly PpToken[]) => void;

const HANDLERS: ReadonlyMap<string, Handler> = /* @__PURE__ */ new Map<string, Handler>([
  ["once", (pp) => pp.once.add(pp.files.realPath(pp.input.path))],
  ["push_macro", pushMacro],
  ["pop_macro", popMacro],
  ["GCC poison", poison],
  ["GCC system_header", markSystemHeader],
  ["clang system_header", markSystemHeader],
  ["GCC warning", (pp, place, operands) => pp.warn(place, "warning-directive", messageOf(operands))],
  ["GCC error", (pp, place, operands) => pp.error(place, "error-directive", messageOf(operands))],
  // It only compares the dates of files.
  ["GCC dependency", () => {}],
]);

/** The pragmas whose operands `gcc -E` expands. */
const EXPANDED = ["message", "redefine_extname"];

export function pragma(pp: Preprocessor, place: PpToken, tokens: readonly PpToken[]): void {
  const first = tokens[0]?.text;
  const length = first === "GCC" || first === "clang" ? 2 : 1;
  const name = texts(tokens.slice(0, length)).join(" ");
  const handler = HANDLERS.get(name);
  if (handler !== undefined) {
    handler(pp, place, tokens.slice(length));
    return;
  }
  // Clang and MSVC expand the operands of `pack` only as they compile, when they still have the macros.
  const packs =
    name === "pack" && pp.options.target !== undefined && ["__clang__", "_MSC_VER"].some((it) => pp.isDefined(it));
  const isExpanded = packs || EXPANDED.includes(name) || (name === "omp" && pp.isDefined("_OPENMP"));
  const { expander } = pp;
  const written = expander.spendText(isExpanded ? [tokens[0], ...expander.expand(tokens.slice(1))] : tokens);
  // Blanks everywhere keep expanded tokens apart.
  const text = isExpanded ? texts(written).join(" ") : spell(written);
  pp.output.line(`#pragma ${text}`.trimEnd(), place);
}

// _Pragma ( string-literal )
export function pragmaOperator(pp: Preprocessor, name: PpToken): void {
  const operands = pp.expander.takeOpenParen() ? balancedTokens(pp, name, true) : [];
  if (operands === null) return;
  if (operands.length !== 1 || operands[0].kind !== Token.String) {
    pp.error(name, "malformed-operand", name.text, "one string in parentheses");
    return;
  }
  pp.expander.spend(operands[0].text.length);
  const file = lexFile(`#pragma ${destringized(operands[0].text)}`);
  if (typeof file === "string") pp.fatal(name, file);
  const tokens: PpToken[] = [];
  for (let index = 2; file.kinds[index] !== Token.End; index++) {
    const word = file.kinds[index] === Token.Identifier ? pp.word(file.name(index)) : null;
    const marks = file.marks[index] & Mark.Spaced;
    tokens.push(makeToken(file.kinds[index], marks, file.spelling(index), word, name.position, name.expansion));
  }
  pragma(pp, name, tokens);
}

function messageOf(operands: readonly PpToken[]): string {
  const strings = operands.filter(({ kind }) => kind === Token.String);
  return strings.length > 0 ? strings.map(({ text }) => destringized(text)).join("") : spell(operands);
}

function markSystemHeader(pp: Preprocessor): void {
  if (pp.input.parent !== null) pp.input.system = true;
}

function poison(pp: Preprocessor, _place: PpToken, operands: readonly PpToken[]): void {
  for (const token of operands) {
    if (token.word === null) {
      pp.expected(token, "a name to poison");
      return;
    }
    token.word.macro = null;
    token.word.poisoned = true;
    pp.hasPoison = true;
  }
}

// ( "name" )
function namedMacro(pp: Preprocessor, place: PpToken, [open, name, close]: readonly PpToken[]): Word | null {
  if (open?.kind === Token.OpenParen && name?.kind === Token.String && close?.kind === Token.CloseParen) {
    return pp.word(destringized(name.text));
  }
  return pp.error(place, "malformed-operand", "the pragma", "a macro's name, in quotes and parentheses");
}

function pushMacro(pp: Preprocessor, place: PpToken, operands: readonly PpToken[]): void {
  const word = namedMacro(pp, place, operands);
  if (word === null) return;
  const stack = pp.pushed.get(word) ?? [];
  stack.push(word.macro);
  pp.pushed.set(word, stack);
}

function popMacro(pp: Preprocessor, place: PpToken, operands: readonly PpToken[]): void {
  const word = namedMacro(pp, place, operands);
  const saved = word === null ? undefined : pp.pushed.get(word)?.pop();
  if (word !== null && saved !== undefined) word.macro = saved;
}
