// The operands that the precedence loop leaves to TypeScript, because they hold types, statements or initializers.

import { Meaning, Resume } from "../../../assembly/shared/layout.ts";
import { isSpecifierKeyword, isWord, Token } from "../../../assembly/shared/tokens.ts";
import type {
  BlockLiteral,
  BuiltinExpression,
  DefinedExpression,
  Designator,
  Expression,
  GenericAssociation,
  GenericSelection,
  LabelAddress,
  OffsetofExpression,
  TypeName,
} from "../../ast/nodes.ts";
import type { Parser } from "../parser.ts";
import { Naming } from "../places.ts";
import { expectCloser } from "../recovery.ts";
import { declarator } from "./declarators.ts";
import { assignmentExpression } from "./expressions.ts";
import { designator } from "./initializers.ts";
import { castMacro } from "./macro-operands.ts";
import { readParenthesis, typeOrExpression } from "./parentheses.ts";
import { typeName } from "./specifiers.ts";
import { compoundStatement } from "./statements.ts";

/** Pushes the operand that starts here, and says how the loop goes on. Null where none does. */
export function readHole(parser: Parser): Resume | null {
  const kind = parser.kind();
  if (kind === Token.CastMacro) {
    parser.push(castMacro(parser));
    return Resume.AfterCast;
  }
  const production = kind === Token.OpenParen ? null : productionFor(parser, kind);
  if (kind !== Token.OpenParen && production === null) return null;
  parser.descend();
  let how = Resume.AfterOperand;
  if (production === null) how = readParenthesis(parser);
  else parser.push(production(parser));
  parser.depth--;
  return how;
}

function productionFor(parser: Parser, kind: Token): ((parser: Parser) => Expression) | null {
  switch (kind) {
    case Token.Generic:
      return genericSelection;
    case Token.Builtin:
      return builtinExpression;
    case Token.Offsetof:
      return offsetofExpression;
    case Token.Defined:
      return definedExpression;
    case Token.And:
      return parser.peek(1) === Token.Identifier ? labelAddress : null;
    case Token.Caret:
      return isWord(parser.peek(1)) || parser.peek(1) === Token.OpenParen || parser.peek(1) === Token.OpenBrace
        ? blockLiteral
        : null;
    default:
      return null;
  }
}

// _Generic ( (assignment-expression | type-name) , generic-association {, generic-association} )
function genericSelection(parser: Parser): GenericSelection {
  const start = parser.start();
  parser.eat(Token.Generic);
  parser.expect(Token.OpenParen, "after '_Generic'");
  const isType =
    isSpecifierKeyword(parser.kind()) ||
    (parser.kind() === Token.Identifier && !parser.keep && parser.meaning(parser.position) === Meaning.Type);
  const control = isType ? typeName(parser) : assignmentExpression(parser);
  const base = parser.top;
  parser.expect(Token.Comma, "after the controlling expression");
  do parser.push(genericAssociation(parser));
  while (parser.eat(Token.Comma));
  expectCloser(parser, Token.CloseParen, "to close '_Generic'");
  return { type: "GenericSelection", start, end: parser.end(), control, associations: parser.take(base) };
}

// (type-name | default) : assignment-expression
function genericAssociation(parser: Parser): GenericAssociation {
  const start = parser.start();
  const associated = parser.eat(Token.Default) ? null : typeName(parser);
  parser.expect(Token.Colon, "after the association's type");
  const value = assignmentExpression(parser);
  return { type: "GenericAssociation", start, end: value.end, typeName: associated, value };
}

type Argument = (parser: Parser) => Expression | TypeName;

function builtinArguments(keyword: string): [Argument, Argument] {
  if (keyword === "__builtin_types_compatible_p") return [typeName, typeName];
  if (keyword === "__builtin_bit_cast") return [typeName, assignmentExpression];
  if (keyword !== "__builtin_has_attribute") return [assignmentExpression, typeName];
  const either: Argument = (parser) => {
    const argument = typeOrExpression(parser, Token.Comma);
    return argument.type === "AmbiguousTypeOrExpression" ? argument.expression : argument;
  };
  return [either, assignmentExpression];
}

// __builtin_va_arg ( assignment-expression , type-name ), and its kin
function builtinExpression(parser: Parser): BuiltinExpression {
  const start = parser.start();
  const keyword = parser.failure === null ? parser.word() : "";
  const [readFirst, readSecond] = builtinArguments(keyword);
  parser.expect(Token.OpenParen, `after '${keyword}'`);
  const first = readFirst(parser);
  parser.expect(Token.Comma, "between the arguments");
  const second = readSecond(parser);
  expectCloser(parser, Token.CloseParen, "to close the call");
  return { type: "BuiltinExpression", start, end: parser.end(), keyword, arguments: [first, second] };
}

// __builtin_offsetof ( type-name , identifier {designator} )
function offsetofExpression(parser: Parser): OffsetofExpression {
  const start = parser.start();
  parser.eat(Token.Offsetof);
  parser.expect(Token.OpenParen, "after '__builtin_offsetof'");
  const aggregate = typeName(parser);
  parser.expect(Token.Comma, "after the type");
  const member = parser.identifier();
  const base = parser.top;
  while (parser.kind() === Token.Dot || parser.kind() === Token.OpenBracket) parser.push(designator(parser));
  expectCloser(parser, Token.CloseParen, "to close the call");
  const designators = parser.take<Designator>(base);
  return { type: "OffsetofExpression", start, end: parser.end(), typeName: aggregate, member, designators };
}

// defined identifier | defined ( identifier )
function definedExpression(parser: Parser): DefinedExpression {
  const start = parser.start();
  parser.eat(Token.Defined);
  const parenthesized = parser.eat(Token.OpenParen);
  const { name } = parser.identifier();
  if (parenthesized) parser.expect(Token.CloseParen, "after the name");
  return { type: "DefinedExpression", start, end: parser.end(), name, parenthesized };
}

// && identifier
function labelAddress(parser: Parser): LabelAddress {
  const start = parser.start();
  parser.useGnu("the address of a label", parser.position);
  parser.eat(Token.And);
  const label = parser.identifier();
  return { type: "LabelAddress", start, end: label.end, label };
}

// ^ [type-name | ( parameters )] compound-statement
function blockLiteral(parser: Parser): BlockLiteral {
  const start = parser.start();
  parser.useGnu("a block", parser.position);
  parser.eat(Token.Caret);
  const scope = parser.scopes.enter();
  let signature: TypeName | null = null;
  if (parser.kind() === Token.OpenParen) {
    const parameters = declarator(parser, Naming.Abstract);
    signature = {
      type: "TypeName",
      start: parameters?.start ?? start,
      end: parser.end(),
      specifiers: [],
      declarator: parameters,
    };
  } else if (parser.kind() !== Token.OpenBrace) {
    signature = typeName(parser);
  }
  let inner = signature?.declarator ?? null;
  while (inner?.type === "PointerDeclarator") inner = inner.declarator;
  for (const parameter of inner?.type === "FunctionDeclarator" ? inner.parameters : []) {
    if (parameter.type === "ParameterDeclaration" && parameter.name !== null)
      parser.names.declare(parameter.name, Meaning.Value);
  }
  const body = compoundStatement(parser);
  parser.scopes.leave(scope);
  return { type: "BlockLiteral", start, end: body.end, typeName: signature, body };
}
