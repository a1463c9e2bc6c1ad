import { Token } from "../../../assembly/shared/tokens.ts";
import type { Problem } from "../messages.ts";
import type { Parser } from "../parser.ts";
import type { DirectiveEntry } from "./directives.ts";
import { directiveNode, isMalformed } from "./nodes.ts";

/** What a preprocessor leaves in its output. */
const IN_PREPROCESSED_TEXT = ["", "line", "pragma", "ident"];

function problemWith({ tokens }: Parser, code: Problem["code"], { first, last, keyword }: DirectiveEntry): Problem {
  return { code, start: tokens.start(first), end: tokens.end(last - 1), subject: keyword };
}

/** Whether a directive is of the two commonest kinds and plainly well-formed, so that no node need be built to ask. */
function isPlain({ tokens }: Parser, { keyword, first }: DirectiveEntry): boolean {
  if (keyword === "define")
    return tokens.kind(first + 2) === Token.Identifier && tokens.kind(first + 3) !== Token.OpenParen;
  return keyword === "" && tokens.kind(first + 1) === Token.Integer;
}

export function directiveProblems(parser: Parser): Problem[] {
  const entries = parser.directives.entries.filter(({ first }) => parser.tokens.kind(first) !== Token.ConflictMarker);
  // One error is enough to say that the text was not preprocessed.
  const unexpanded = parser.lenient
    ? undefined
    : entries.find(({ keyword }) => !IN_PREPROCESSED_TEXT.includes(keyword));
  if (unexpanded !== undefined) return [problemWith(parser, "unexpanded-directive", unexpanded)];
  // A group that is skipped may hold anything, and another compiler's directives are kept in such groups.
  const mustBeValid = (entry: DirectiveEntry): boolean =>
    entry.group === null
      ? !entry.conditional && !entry.inAssembly && !/^(?:end)?asm$/.test(entry.keyword)
      : !entry.host.dead;
  return entries
    .filter((entry) => mustBeValid(entry) && !isPlain(parser, entry) && isMalformed(directiveNode(parser, entry)))
    .map((entry) => problemWith(parser, "invalid-directive", entry));
}
