// Obeys one directive. The file has already been moved past its line, so a directive that jumps just moves it again.
import { Token } from "../../../assembly/shared/tokens.ts";
import { definableName, define, macroName } from "../expansion/macros.ts";
import { destringized, isPadding, type PpToken, spell } from "../input/token.ts";
import type { Preprocessor } from "../preprocessor.ts";
import { noteUndefined } from "./assumptions.ts";
import { evaluate } from "./conditions.ts";
import { embed } from "./embed.ts";
import { include } from "./include.ts";
import type { Group } from "./inclusion.ts";
import { expandLine, lineTokens, readLine } from "./line.ts";
import { pragma } from "./pragmas.ts";

/** Takes the index of the token after the directive's name. */
type Handler = (pp: Preprocessor, operand: number) => void;
type Test = (pp: Preprocessor, operand: number) => boolean;

const HANDLERS: ReadonlyMap<string, Handler> = /* @__PURE__ */ new Map<string, Handler>([
  ["define", (pp, operand) => define(pp, operand)],
  ["undef", undefine],
  ["if", (pp, operand) => openGroup(pp, operand, isTrue)],
  ["ifdef", (pp, operand) => openGroup(pp, operand, isDefined)],
  ["ifndef", (pp, operand) => openGroup(pp, operand, isUndefined)],
  ["elif", (pp, operand) => nextBranch(pp, operand, isTrue)],
  ["elifdef", (pp, operand) => nextBranch(pp, operand, isDefined)],
  ["elifndef", (pp, operand) => nextBranch(pp, operand, isUndefined)],
  ["else", (pp, operand) => nextBranch(pp, operand, null)],
  ["endif", closeGroup],
  ["include", (pp, operand) => include(pp, operand, "include")],
  ["include_next", (pp, operand) => include(pp, operand, "include_next")],
  ["import", (pp, operand) => include(pp, operand, "import")],
  ["line", (pp, operand) => renumber(pp, operand, false)],
  ["error", (pp, operand) => pp.error(pp.tokenAt(operand - 1), "error-directive", wholeLine(pp, operand))],
  ["warning", (pp, operand) => pp.warn(pp.tokenAt(operand - 1), "warning-directive", wholeLine(pp, operand))],
  [
    "pragma",
    (pp, operand) =>
      pp.expander.limited(pp.tokenAt(operand - 1), () => pragma(pp, pp.tokenAt(operand - 2), lineTokens(pp, operand))),
  ],
  ["ident", ident],
  ["sccs", ident],
]);

/** Returns the tokens that stand for the directive, which only `#embed` has. */
export function runDirective(pp: Preprocessor): PpToken[] | null {
  const { input } = pp;
  const { file } = input;
  const hash = input.index;
  input.index = file.lineEnd(hash) + 1;
  const name = file.name(hash + 1);
  if (pp.hasPoison) refusePoisoned(pp, name, hash + 2);
  const handler = HANDLERS.get(name);
  if (handler !== undefined) handler(pp, hash + 2);
  else if (name === "embed") return embed(pp, hash + 2);
  else if (file.kinds[hash + 1] === Token.Integer) renumber(pp, hash + 1, true);
  else if (file.kinds[hash + 1] !== Token.End)
    pp.error(pp.tokenAt(hash + 1), "unknown-directive", file.spelling(hash + 1));
  // The lexer lists a merge conflict's marker among the directives. It is the parser's to report.
  else if (!/^(#|%:)$/.test(file.spelling(hash))) pp.output.line(file.spelling(hash), pp.tokenAt(hash));
  return null;
}

/** A name may be poisoned twice, and GCC lets it pass in an `#elif`. */
function refusePoisoned(pp: Preprocessor, directive: string, operand: number): void {
  if (directive === "pragma" || directive.startsWith("elif")) return;
  for (const token of lineTokens(pp, operand)) if (token.word?.poisoned) pp.error(token, "poisoned-name", token.text);
}

function wholeLine(pp: Preprocessor, operand: number): string {
  return `#${pp.input.file.lineText(operand - 1)}`;
}

/** Warns unless the directive whose operand starts at `operand` ends at `index`. */
function checkEnd(pp: Preprocessor, operand: number, index: number): void {
  const { file, system } = pp.input;
  if (file.kinds[index] !== Token.End && !system) pp.warn(pp.tokenAt(index), "extra-tokens", file.name(operand - 1));
}

function undefine(pp: Preprocessor, operand: number): void {
  const word = definableName(pp, operand);
  if (word === null) return;
  word.macro = null;
  checkEnd(pp, operand, operand + 1);
}

function isTrue(pp: Preprocessor, operand: number): boolean {
  return Boolean(readLine(pp, operand, () => evaluate(pp)));
}

function isDefined(pp: Preprocessor, operand: number): boolean {
  const word = macroName(pp, operand);
  if (word === null) return false;
  checkEnd(pp, operand, operand + 1);
  if (word.macro === null) noteUndefined(pp, pp.tokenAt(operand));
  return word.macro !== null;
}

function isUndefined(pp: Preprocessor, operand: number): boolean {
  return !isDefined(pp, operand) && pp.input.file.kinds[operand] === Token.Identifier;
}

function skipBranch({ input }: Preprocessor, operand: number): void {
  input.index = input.file.links[operand - 2];
}

function openGroup(pp: Preprocessor, operand: number, test: Test): void {
  const taken = test(pp, operand);
  pp.input.groups.push({ opener: operand - 2, taken, hasElse: false });
  if (!taken) skipBranch(pp, operand);
}

function currentGroup(pp: Preprocessor, operand: number): Group | null {
  const { groups, file } = pp.input;
  return groups.at(-1) ?? pp.error(pp.tokenAt(operand - 1), "unmatched-conditional", file.name(operand - 1));
}

/** `#else` has no test. After a branch that was taken, a condition is not even read. */
function nextBranch(pp: Preprocessor, operand: number, test: Test | null): void {
  const group = currentGroup(pp, operand);
  if (group === null) return;
  if (group.hasElse) pp.error(pp.tokenAt(operand - 1), "branch-after-else", pp.input.file.name(operand - 1));
  if (test === null) {
    group.hasElse = true;
    checkEnd(pp, operand, operand);
  }
  if (!group.taken && (test === null || test(pp, operand))) group.taken = true;
  else skipBranch(pp, operand);
}

function closeGroup(pp: Preprocessor, operand: number): void {
  if (currentGroup(pp, operand) === null) return;
  pp.input.groups.pop();
  checkEnd(pp, operand, operand);
}

// # line digit-sequence "name"
// # digit-sequence "name" flags
function renumber(pp: Preprocessor, operand: number, isMarker: boolean): void {
  const end = pp.input.file.lineEnd(operand);
  const tokens = expandLine(pp, operand)?.filter((token) => !isPadding(token));
  if (tokens === undefined) return;
  const [number = pp.tokenAt(end), name, ...flags] = tokens;
  if (!/^\d[\d']{0,14}$/.test(number.text)) {
    pp.expected(number, "a line number");
  } else if (name !== undefined && !(name.kind === Token.String && name.text[0] === '"')) {
    pp.expected(name, "a file's name in quotes");
  } else {
    pp.input.renumber(
      pp.input.file.starts[end],
      Number(number.text.replaceAll("'", "")),
      name && destringized(name.text),
    );
    if (!isMarker && flags.length > 0) pp.warn(flags[0], "extra-tokens", "line");
  }
}

function ident(pp: Preprocessor, operand: number): void {
  const tokens = expandLine(pp, operand);
  if (tokens !== null) pp.output.line(`#ident ${spell(tokens)}`, pp.tokenAt(operand - 2));
}
