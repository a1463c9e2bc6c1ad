// Attributes in all their spellings, and what else may stand where they do.

import { isAttributeKeyword, isWord, Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import type {
  Attribute,
  AttributeLike,
  AttributeSpecifier,
  PragmaOperator,
  RawTokens,
  VendorAttribute,
} from "../../ast/nodes.ts";
import { isModifier, skipVendorWord } from "../lenient/vendor-words.ts";
import type { Parser } from "../parser.ts";
import { startsStandardAttribute } from "../token-shapes.ts";
import { constantExpression } from "./expressions.ts";
import { attemptArgument, attributeArguments } from "./macro-arguments.ts";

export function startsAttribute(parser: Parser, kind: Token): boolean {
  return isAttributeKeyword(kind) || (kind === Token.OpenBracket && parser.peek(1) === Token.OpenBracket);
}

export function attributeLike(parser: Parser): AttributeLike {
  const kind = parser.kind();
  if (kind === Token.PragmaOperator) return pragmaOperator(parser);
  if (kind === Token.VendorWord) return vendorAttribute(parser);
  if (kind !== Token.CallingConvention) return attributeSpecifier(parser, kind);
  const start = parser.start();
  const keyword = parser.word();
  return { type: "CallingConvention", start, end: parser.end(), keyword };
}

/** Pushes the attributes that stand here. */
export function pushAttributes(parser: Parser): void {
  while (startsAttribute(parser, parser.kind())) parser.push(attributeLike(parser));
}

export function standardAttributes(parser: Parser): AttributeLike[] | null {
  const base = parser.top;
  while (startsStandardAttribute(parser.tokens, parser.position)) parser.push(attributeLike(parser));
  return parser.takeOrNull(base);
}

// [[ attribute-list ]] | __attribute__ (( attribute-list )) | __declspec ( {attribute} )
function attributeSpecifier(parser: Parser, kind: Token): AttributeSpecifier {
  const start = parser.start();
  const keyword = kind === Token.OpenBracket ? null : parser.word();
  const brackets = kind === Token.Declspec ? 1 : 2;
  for (let count = 0; count < brackets; count++) {
    parser.expect(keyword === null ? Token.OpenBracket : Token.OpenParen, "to start the attributes");
  }
  const base = parser.top;
  do {
    while (isWord(parser.kind())) {
      parser.push(attribute(parser));
      // Elsewhere a second word is a mistake, unless the first is a macro.
      if (kind !== Token.Declspec && !parser.lenient) break;
    }
  } while (parser.eat(Token.Comma));
  const trailingComma = parser.peek(-1) === Token.Comma;
  for (let count = 0; count < brackets; count++) {
    parser.expect(keyword === null ? Token.CloseBracket : Token.CloseParen, "to close the attributes");
  }
  return {
    type: "AttributeSpecifier",
    start,
    end: parser.end(),
    keyword,
    attributes: parser.take(base),
    trailingComma,
  };
}

// [word ::] word [( arguments )]
function attribute(parser: Parser): Attribute {
  const start = parser.start();
  let prefix: string | null = null;
  const hasPrefix = parser.peek(1) === Token.Colon && parser.peek(2) === Token.Colon && isWord(parser.peek(3));
  if (hasPrefix && !parser.tokens.has(parser.position + 2, TokenFlag.Spaced)) {
    prefix = parser.word();
    parser.position += 2;
  }
  const name = parser.word();
  const list = parser.kind() === Token.OpenParen ? attributeArguments(parser) : null;
  return { type: "Attribute", start, end: parser.end(), prefix, name, arguments: list };
}

// _Pragma ( string-literal ) | __pragma ( tokens )
export function pragmaOperator(parser: Parser): PragmaOperator {
  const { tokens } = parser;
  const start = parser.start();
  const keyword = parser.word();
  const open = parser.position;
  parser.expect(Token.OpenParen, `after '${keyword}'`);
  const close = parser.failure === null ? tokens.partner(open) : 0;
  if (close !== 0) parser.position = close;
  parser.expect(Token.CloseParen, `to close '${keyword}'`);
  return { type: "PragmaOperator", start, end: parser.end(), keyword, text: tokens.textBetween(open + 1, close) };
}

function vendorAttribute(parser: Parser): VendorAttribute {
  const { tokens, position } = parser;
  const start = parser.start();
  const last = skipVendorWord(tokens, position);
  const first = isModifier(tokens, position) ? last : position + 1;
  const keyword = tokens.textBetween(position, first);
  parser.position = first;
  const operand = first === last ? null : parser.upTo(last, () => attemptArgument(parser, last, constantExpression));
  if (parser.failure === null) parser.position = last;
  const argument = first === last ? null : (operand ?? parser.textNode<RawTokens>("RawTokens", first, last));
  return { type: "VendorAttribute", start, end: parser.end(), keyword, argument };
}
