import { Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import type {
  DesignatedInitializer,
  Designator,
  Initializer,
  InitializerItem,
  InitializerList,
  IntegerConstant,
} from "../../ast/nodes.ts";
import type { Tokens } from "../../wasm/tokens.ts";
import type { Parser } from "../parser.ts";
import { expectCloser } from "../recovery.ts";
import { assignmentExpression, constantExpression } from "./expressions.ts";
import { finishElement, hasTrailingComma, type ListKind, readBraced } from "./lists.ts";
import { nameOrMacro } from "./macro-arguments.ts";
import { macroListItem } from "./macro-declarations.ts";

export const ELEMENTS: ListKind = { item: element, commas: true, closing: "to close the initializer" };

// assignment-expression | braced-initializer
export function initializer(parser: Parser): Initializer {
  return parser.kind() === Token.OpenBrace ? initializerList(parser) : assignmentExpression(parser);
}

// { [[designation] initializer {, [designation] initializer} [,]] }
export function initializerList(parser: Parser): InitializerList {
  const start = parser.start();
  const base = parser.top;
  readBraced(parser, ELEMENTS);
  const elements = parser.take<InitializerItem>(base);
  const trailingComma = hasTrailingComma(parser, elements, parser.position - 2);
  return { type: "InitializerList", start, end: parser.end(), elements, trailingComma };
}

function isLoneConstant(tokens: Tokens, index: number): boolean {
  return tokens.kind(index) === Token.Integer && tokens.kind(index + 1) === Token.Comma;
}

/** Pushes a run of lone constants, but for the last, which it returns. */
function constantRun(parser: Parser): IntegerConstant {
  const { tokens } = parser;
  for (let at = parser.position; ; at += 2) {
    const node: IntegerConstant = {
      type: "IntegerConstant",
      start: tokens.start(at),
      end: tokens.end(at),
      raw: tokens.text(at),
    };
    if (
      !isLoneConstant(tokens, at + 2) ||
      tokens.has(at + 2, TokenFlag.AfterDirective) ||
      parser.recovery.missingBraces > 0
    ) {
      parser.position = at + 2;
      return node;
    }
    parser.push(node);
  }
}

function element(parser: Parser): InitializerItem {
  const { tokens, position } = parser;
  const kind = parser.kind();
  // Tables are mostly lone constants, which are not worth a call into WASM.
  if (isLoneConstant(tokens, position)) return constantRun(parser);
  const macro =
    parser.lenient && (kind === Token.Identifier || kind === Token.Comma) ? macroListItem(parser, false) : null;
  if (macro !== null) return macro;
  const isDesignated =
    kind === Token.Dot || kind === Token.OpenBracket || (kind === Token.Identifier && parser.peek(1) === Token.Colon);
  const node = isDesignated ? designatedInitializer(parser) : initializer(parser);
  finishElement(parser, "initializer");
  return node;
}

// designator {designator} = initializer, and GNU's old `name : initializer` and `[index] initializer`
export function designatedInitializer(parser: Parser): DesignatedInitializer {
  const { position } = parser;
  const start = parser.start();
  const base = parser.top;
  let operator: DesignatedInitializer["operator"] = "=";
  if (parser.kind() === Token.Identifier) {
    const member = parser.identifier();
    parser.push({ type: "MemberDesignator", start, end: member.end, member });
    parser.expect(Token.Colon, "after the member's name");
    operator = ":";
  } else {
    while (parser.kind() === Token.Dot || parser.kind() === Token.OpenBracket) parser.push(designator(parser));
    const isLoneIndex = parser.top === base + 1 && parser.peek(-1) === Token.CloseBracket;
    if (isLoneIndex && parser.kind() !== Token.Assign) operator = null;
    else parser.expect(Token.Assign, "after the designator");
  }
  if (operator !== "=") parser.useGnu("a designator without '='", position);
  const designators = parser.take<Designator>(base);
  const value = initializer(parser);
  return { type: "DesignatedInitializer", start, end: value.end, designators, operator, value };
}

// . identifier | [ constant-expression [... constant-expression] ]
export function designator(parser: Parser): Designator {
  const start = parser.start();
  if (parser.eat(Token.Dot)) {
    const member = nameOrMacro(parser);
    return { type: "MemberDesignator", start, end: member.end, member };
  }
  parser.eat(Token.OpenBracket);
  const index = constantExpression(parser);
  if (parser.kind() === Token.Ellipsis) parser.useGnu("a range of indices", parser.position);
  const last = parser.eat(Token.Ellipsis) ? constantExpression(parser) : null;
  expectCloser(parser, Token.CloseBracket, "to close the designator");
  return { type: "IndexDesignator", start, end: parser.end(), index, last };
}
