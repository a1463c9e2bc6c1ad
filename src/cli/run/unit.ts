// Reads a file into a Unit.
import { locate } from "../../analysis/positions.ts";
import { itemAround } from "../../ast/items.ts";
import type { RawTokens, TranslationUnit } from "../../ast/nodes.ts";
import type { Origin } from "../../ast/results.ts";
import { parseFor, parseWith } from "../../parser/index.ts";
import { type ParseOptions, readOptions, TreeUse } from "../../parser/options.ts";
import type { Input, Unit } from "./command.ts";

/** `defaults` are options that the command wants unless the call says otherwise. */
export function readUnit(
  { file, bytes, request, preprocessor, headers }: Input,
  defaults: ParseOptions = {},
  use = TreeUse.Whole,
  text: string | Uint8Array = bytes,
): Unit {
  const options = Object.assign(defaults, request.parse);
  if (preprocessor) {
    const expansion = preprocessor.parse(options);
    return {
      ast: expansion.ast,
      source: expansion.source,
      guesses: expansion.guesses,
      problems: preprocessor.problemsOf(expansion),
      expansion,
      originOf(offset) {
        const { file, line, column } = expansion.locate(offset);
        return preprocessor.shown({ file, line, column });
      },
      isInMainFile: (offset) => expansion.locate(offset).main,
    };
  }

  const alone = parseFor(use, text, options);
  const parsed = headers && alone.errors.length > 0 ? headers.parse(options) : alone;
  const locator = locate(parsed);
  function originOf(offset: number): Origin {
    const origin = locator.origin(offset);
    const { line, column } = origin ?? locator.position(offset);
    return { file: origin?.file || file, line, column };
  }
  // A compiler's output starts with a marker that names the main file. Other text is all its own, `#line` or not.
  const [first] = parsed.ast.body;
  const mainFile = first?.type === "LineDirective" && first.marker ? first.file : null;
  return {
    ast: parsed.ast,
    source: parsed.source,
    guesses: parsed.guesses,
    comments: parsed.comments,
    problems: { errors: parsed.errors, source: parsed.source },
    locator,
    originOf,
    isInMainFile: (offset) => mainFile === null || originOf(offset).file === mainFile,
  };
}

const MAX_OTHER_BRANCHES = 3;
/** A branch that was set aside declares something only if it has one of these. */
const MAY_DECLARE = /[{;]/;

/** The trees along the other branches of the groups that cut through an item, as two heads of one function do. */
export function* otherBranches(
  { ast, source, expansion }: Unit,
  { request }: Input,
  use = TreeUse.Whole,
): Generator<TranslationUnit> {
  if (expansion || ast.directives.length === 0) return;
  const isInBody = (offset: number) => {
    const item = itemAround(ast.body, { start: offset, end: offset });
    return item?.type === "FunctionDefinition" && item.body.start < offset && /[ \t]/.test(source[offset - 1]);
  };
  let unread = setAside(ast)
    .filter(({ text, start }) => (MAY_DECLARE.test(text) || text.endsWith(")")) && !isInBody(start))
    .map(({ start }) => start);
  for (let count = 0; unread.length > 0 && count < MAX_OTHER_BRANCHES; count++) {
    const settings = readOptions({ bodies: "skip", ...request.parse }, use);
    const other = parseWith({ ...settings, throughBranches: unread }, source);
    if (other.errors.length === 0) yield other.ast;
    const stillAside = new Set(setAside(other.ast).map(({ start }) => start));
    const left = unread.filter((start) => stillAside.has(start));
    unread = left.length < unread.length ? left : [];
  }
}

function setAside({ directives }: TranslationUnit): RawTokens[] {
  return directives.filter((node) => node.type === "RawTokens");
}
