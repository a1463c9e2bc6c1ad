// Reads the macros that are statements, head them, or stand in the heads of others.

import { Token } from "../../../assembly/shared/tokens.ts";
import type {
  Expression,
  MacroControlStatement,
  MacroDoStatement,
  MacroLabel,
  MacroStatement,
  Statement,
} from "../../ast/nodes.ts";
import { attempt } from "../checkpoint.ts";
import { endsInCase, expandsToIf } from "../lenient/definitions.ts";
import type { Rule } from "../lenient/rules.ts";
import type { Site } from "../lenient/site.ts";
import { here } from "../lenient/site.ts";
import { hasLoopSpelling } from "../lenient/spelling.ts";
import { NameStarts } from "../lenient/statements.ts";
import type { Parser } from "../parser.ts";
import { expectSemicolon } from "../recovery.ts";
import { skipCall } from "../token-shapes.ts";
import { asmStatement } from "./asm.ts";
import { consequent } from "./control.ts";
import { constantExpression, expression } from "./expressions.ts";
import { macroUse } from "./macro-arguments.ts";
import { expressionStatement, secondaryBlock } from "./statements.ts";

/** At the `unlikely` of `if unlikely(x) …`, which brings the parentheses. */
export function macroCondition(parser: Parser): Expression | null {
  const { tokens, names, position } = parser;
  if (parser.kind() !== Token.Identifier || !names.mayBeMacro(position)) return null;
  const end = skipCall(tokens, position);
  const isMacro = tokens.kind(end) !== Token.CloseParen && (end > position + 1 || names.looksLikeMacro(position));
  return isMacro ? parser.upTo(end, expression) : null;
}

/** After the body of `do { … } UNTIL(done);` */
export function macroDoStatement(parser: Parser, start: number, body: Statement): MacroDoStatement | null {
  const it = parser.kind() === Token.Identifier ? here(parser) : null;
  if (!it?.mayBeMacro || (it.startsLine && !it.likeMacro && !hasLoopSpelling(it.name))) return null;
  const { name, arguments: list } = macroUse(
    parser,
    "MacroStatement",
    "statement",
    "it stands for the end of a do statement",
  );
  expectSemicolon(parser, "after the loop");
  return { type: "MacroDoStatement", start, end: parser.end(), body, name, arguments: list };
}

/** At the `each` of `for (each(p, list)) …` */
export function macroForClauses(parser: Parser): MacroStatement | null {
  const { tokens, position } = parser;
  if (parser.kind() !== Token.Identifier || tokens.kind(skipCall(tokens, position)) !== Token.CloseParen) return null;
  const it = here(parser);
  const isMacro = it.mayBeMacro && (it.isCall || it.likeMacro);
  return isMacro
    ? macroUse(parser, "MacroStatement", "statement", "it stands for the clauses of a for statement")
    : null;
}

/** `TARGET(add)`, or `when 1` where the file defines `when` to end in `case`. The caller takes the `:`. */
export function macroLabel(parser: Parser): MacroLabel {
  const isCase = parser.names.isDefinedSo(parser.position, endsInCase);
  const node = macroUse(parser, "MacroLabel", "statement", "it stands for a label", !isCase);
  if (isCase) node.arguments = [constantExpression(parser)];
  return node;
}

function macroControlStatement(parser: Parser, reason: string): MacroControlStatement {
  const isIf = parser.names.isDefinedSo(parser.position, expandsToIf);
  const scope = parser.scopes.enter();
  const { start, name, arguments: list } = macroUse(parser, "MacroStatement", "control", reason);
  const isWhole = parser.kind() === Token.Else;
  const body: Statement = isWhole
    ? { type: "NullStatement", start: parser.end(), end: parser.end() }
    : isIf
      ? consequent(parser)
      : secondaryBlock(parser);
  // An `else` that no `if` is waiting for can only be the macro's.
  const alternate = (isIf || !parser.awaitsElse) && parser.eat(Token.Else) ? secondaryBlock(parser) : null;
  parser.scopes.leave(scope);
  return { type: "MacroControlStatement", start, end: (alternate ?? body).end, name, arguments: list, body, alternate };
}

/** The statement that a rule has found a macro to start. */
export function macroStatement(parser: Parser, { answer, reason }: Rule<NameStarts, Site>): Statement {
  if (answer === NameStarts.Control) return macroControlStatement(parser, reason);
  if (answer === NameStarts.Asm) return attempt(parser, asmStatement) ?? expressionStatement(parser);
  return macroUse(parser, "MacroStatement", "statement", reason, !parser.tokens.startsLine(parser.position + 1));
}
