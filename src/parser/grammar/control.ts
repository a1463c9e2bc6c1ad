// Selection and iteration statements. Each is a scope: `if (sizeof(enum { T }))` hides a T until the statement ends.

import { Token } from "../../../assembly/shared/tokens.ts";
import type {
  Expression,
  ForStatement,
  IfStatement,
  Statement,
  SwitchStatement,
  WhileStatement,
} from "../../ast/nodes.ts";
import type { Parser } from "../parser.ts";
import { Place } from "../places.ts";
import { enclosed, expectCloser, expectSemicolon } from "../recovery.ts";
import { declaration, staticAssertion } from "./declarations.ts";
import { expression } from "./expressions.ts";
import { macroCondition, macroDoStatement, macroForClauses } from "./macro-statements.ts";
import { compoundStatement, expressionStatement, itemAtName, secondaryBlock, startsDeclaration } from "./statements.ts";

// ( expression )
export function condition(parser: Parser, keyword: string): Expression {
  if (parser.eat(Token.OpenParen)) {
    const test = enclosed(parser, expression);
    expectCloser(parser, Token.CloseParen, "to close the condition");
    return test;
  }
  const macro = parser.lenient ? macroCondition(parser) : null;
  if (macro !== null) return macro;
  parser.fail(parser.missing(Token.OpenParen, `after '${keyword}'`));
  return parser.nothing();
}

/** A statement that an `else` may follow. */
export function consequent(parser: Parser): Statement {
  const { awaitsElse } = parser;
  parser.awaitsElse = true;
  const body = secondaryBlock(parser);
  parser.awaitsElse = awaitsElse;
  return body;
}

// if ( expression ) statement [else statement]
export function ifStatement(parser: Parser): IfStatement {
  const scope = parser.scopes.enter();
  const base = parser.top;
  let alternate: Statement | null = null;
  // A loop, because a chain of `else if` is long and not deep.
  while (true) {
    const start = parser.start();
    parser.position++;
    const test = condition(parser, "if");
    // Straight to a block: with two more frames a level, a thousand levels would not fit the stack.
    const isBlock = parser.kind() === Token.OpenBrace;
    const body = isBlock ? compoundStatement(parser) : consequent(parser);
    const end = isBlock ? parser.end() : body.end;
    const arm: IfStatement = { type: "IfStatement", start, end, test, consequent: body, alternate: null };
    const hasElse = parser.eat(Token.Else);
    if (!hasElse && parser.top === base) {
      parser.scopes.leave(scope);
      return arm;
    }
    parser.push(arm);
    if (!hasElse) break;
    if (parser.kind() === Token.If) continue;
    alternate = secondaryBlock(parser);
    break;
  }
  parser.scopes.leave(scope);
  const { end } = alternate ?? parser.stack[parser.top - 1];
  while (parser.top > base) {
    const arm = parser.stack[--parser.top] as IfStatement;
    arm.end = end;
    arm.alternate = alternate;
    alternate = arm;
  }
  return alternate as IfStatement;
}

// switch ( expression ) statement
export function switchStatement(parser: Parser): SwitchStatement {
  const start = parser.start();
  const scope = parser.scopes.enter();
  parser.position++;
  const discriminant = condition(parser, "switch");
  const body = secondaryBlock(parser);
  parser.scopes.leave(scope);
  return { type: "SwitchStatement", start, end: body.end, discriminant, body };
}

// while ( expression ) statement
export function whileStatement(parser: Parser): WhileStatement {
  const start = parser.start();
  const scope = parser.scopes.enter();
  parser.position++;
  const test = condition(parser, "while");
  const body = secondaryBlock(parser);
  parser.scopes.leave(scope);
  return { type: "WhileStatement", start, end: body.end, test, body };
}

// do statement while ( expression ) ;
export function doStatement(parser: Parser): Statement {
  const start = parser.start();
  const scope = parser.scopes.enter();
  parser.position++;
  const body = secondaryBlock(parser);
  const macro = parser.lenient ? macroDoStatement(parser, start, body) : null;
  if (macro !== null) {
    parser.scopes.leave(scope);
    return macro;
  }
  let test: Expression;
  if (parser.eat(Token.While)) {
    test = condition(parser, "while");
    expectSemicolon(parser, "after the loop");
  } else {
    test = parser.nothing();
    parser.report({ ...parser.unexpected("'while'", "after the loop's body"), start: test.start, end: test.end });
  }
  parser.scopes.leave(scope);
  return { type: "DoWhileStatement", start, end: parser.end(), body, test };
}

// declaration | [expression] ;
function firstClause(parser: Parser): ForStatement["init"] {
  const kind = parser.kind();
  if (parser.eat(Token.Semicolon)) return null;
  if (kind === Token.StaticAssert) return staticAssertion(parser);
  const isDeclaration = kind !== Token.Identifier && startsDeclaration(parser, parser.position);
  const node =
    kind === Token.Identifier
      ? itemAtName(parser, true)
      : isDeclaration
        ? declaration(parser, Place.Block)
        : expressionStatement(parser);
  if (node.type === "ExpressionStatement") return node.expression;
  if (node.type === "Declaration" || node.type === "MacroDeclaration" || node.type === "AmbiguousStatement")
    return node;
  parser.fail(parser.missing(Token.Semicolon, "after the loop's first clause"));
  return null;
}

type Clauses = Pick<ForStatement, "init" | "test" | "update">;

function forClauses(parser: Parser): Clauses {
  const macro = parser.lenient ? macroForClauses(parser) : null;
  if (macro !== null) return { init: macro, test: null, update: null };
  const init = firstClause(parser);
  const test = parser.kind() === Token.Semicolon ? null : expression(parser);
  parser.expect(Token.Semicolon, "after the loop's condition");
  return { init, test, update: parser.kind() === Token.CloseParen ? null : expression(parser) };
}

// for ( first-clause [expression] ; [expression] ) statement
export function forStatement(parser: Parser): ForStatement {
  const start = parser.start();
  const scope = parser.scopes.enter();
  parser.position++;
  parser.expect(Token.OpenParen, "after 'for'");
  const clauses = enclosed(parser, forClauses);
  const { init, test, update }: Clauses = "type" in clauses ? { init: clauses, test: null, update: null } : clauses;
  expectCloser(parser, Token.CloseParen, "to close the loop's clauses");
  const body = secondaryBlock(parser);
  parser.scopes.leave(scope);
  return { type: "ForStatement", start, end: body.end, init, test, update, body };
}
