// Macros that stand for whole declarations, members, enumerators or initializers, or that head a function.
import { isSpecifierKeyword, isWord, Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import type { FunctionDefinition, MacroDeclaration, MacroListItem, RawTokens, Specifier } from "../../ast/nodes.ts";
import type { Tokens } from "../../wasm/tokens.ts";
import { functionDefinition } from "../grammar/declarations.ts";
import { trailingAttributes } from "../grammar/declarators.ts";
import { initializer } from "../grammar/initializers.ts";
import { hasOldStyleDeclarations } from "../grammar/parameters.ts";
import { Place } from "../grammar/specifiers.ts";
import type { Parser } from "../parser.ts";
import { expectSemicolon } from "../recovery.ts";
import {
  endsDeclarator,
  holds,
  indentation,
  isIndentedUnder,
  isPointer,
  isSetApart,
  onlyStartsOperand,
  skipCall,
} from "../token-shapes.ts";
import { macroUse } from "./arguments.ts";
import { hasListSpelling, hasRegionSpelling, Spelling } from "./spelling.ts";
import { Likeness, parameterLikeness, skipWords } from "./word-shapes.ts";

/** Whether the name at `word` starts a declarator, so that the line above must hold its type. */
function needsType(parser: Parser, word: number, above: number): boolean {
  const { tokens, names } = parser;
  const end = skipCall(tokens, word);
  const next = tokens.kind(end);
  const aboveIsCall = tokens.kind(above + 1) === Token.OpenParen;
  if (end === word + 1) {
    if (next === Token.Identifier)
      return tokens.kind(end + 2) === Token.OpenParen && tokens.kind(end + 1) === Token.OpenParen;
    return next === Token.OpenBracket || (endsDeclarator(next) && !names.looksLikeMacro(word));
  }
  if (isPointer(tokens.kind(word + 2))) return false;
  if (hasOldStyleDeclarations(tokens, word + 1)) return !isSetApart(tokens, word) || !aboveIsCall;
  const isFunction = parameterLikeness(parser, word + 1) === Likeness.Parameters;
  if (/[a-z]/.test(tokens.name(word)) || names.spelling(word) !== Spelling.Upper)
    return isFunction && !isSpecifierKeyword(next);
  return (
    next === Token.OpenBrace && !aboveIsCall && !isSetApart(tokens, word) && !hasRegionSpelling(tokens.name(above))
  );
}

/** At the start of a declaration or member: whether the name there is a macro that is a whole item without a `;`. */
export function standsAlone(parser: Parser, place: Place): boolean {
  const { tokens, names, position } = parser;
  const end = skipCall(tokens, position);
  const next = tokens.kind(end);
  const isCall = end > position + 1;
  if (!names.mayBeMacro(position)) return false;
  const given = names.givenRole(position);
  if (given !== undefined)
    return given === "declaration" && tokens.kind(skipWords(parser, position)) !== Token.OpenBrace;
  if (next === Token.End || next === Token.CloseBrace) return isCall || names.looksLikeMacro(position);
  if (next === Token.Semicolon) return !isCall && (place === Place.Member || names.looksLikeMacro(position));
  if (!tokens.startsLine(end)) {
    if (!isWord(next)) return false;
    if (
      tokens.kind(skipWords(parser, end)) === Token.CloseBrace &&
      names.looksLikeMacro(position) &&
      names.looksLikeMacro(end)
    )
      return true;
    return (
      names.knownRole(position) === "declaration" ||
      (isCall && next === Token.Identifier && tokens.symbol(end) === tokens.symbol(position))
    );
  }
  if (!isWord(next) || (isCall && hasOldStyleDeclarations(tokens, position + 1))) return false;
  const role = names.knownRole(position);
  if (role === "attribute" || role === "type") return false;
  if (role === "declaration") return true;
  if (next === Token.Identifier) {
    if (needsType(parser, end, position)) return false;
    // `TEST(a)`, then its attributes, then its body.
    const isAttribute = isIndentedUnder(tokens, end, position) || names.spelling(end) === Spelling.Reserved;
    const after = tokens.kind(skipCall(tokens, end));
    if (
      isCall &&
      isAttribute &&
      !isSetApart(tokens, end) &&
      (after === Token.OpenBrace ||
        (tokens.kind(skipWords(parser, end)) === Token.OpenBrace &&
          names.looksLikeMacro(end) &&
          after === Token.Identifier &&
          names.looksLikeMacro(skipCall(tokens, end))))
    )
      return false;
  }
  if (!isCall && !names.looksLikeMacro(position)) return false;
  if (hasRegionSpelling(tokens.name(position))) return true;
  if (isSetApart(tokens, end))
    return !tokens.has(end, TokenFlag.AfterDirective) || isCall || !names.looksLikeAttribute(position);
  if (names.spelling(position) === Spelling.Reserved)
    return (
      isCall &&
      (place === Place.Member || (next === Token.Identifier && tokens.symbol(end) === tokens.symbol(position)))
    );
  return (isCall || place === Place.Member) && !(names.looksLikeAttribute(position) && isSpecifierKeyword(next));
}

/** After specifiers that name no type: whether what follows is a macro, and not the declarator of an implicit int. */
export function startsMacroDeclaration(parser: Parser, place: Place): boolean {
  const { tokens, names, position } = parser;
  if (parser.kind() !== Token.Identifier || !names.mayBeMacro(position)) return false;
  const end = skipCall(tokens, position);
  const next = tokens.kind(end);
  if (end === position + 1)
    return (
      names.looksLikeMacro(position) && (next === Token.Semicolon || next === Token.OpenBrace || next === Token.End)
    );
  if (next === Token.OpenParen || next === Token.OpenBracket || hasOldStyleDeclarations(tokens, position + 1))
    return false;
  if (place === Place.Member || names.spelling(position) === Spelling.Upper || names.isKnownMacro(position))
    return true;
  const likeness = parameterLikeness(parser, position + 1);
  return (
    likeness === Likeness.None ||
    likeness === Likeness.Mixed ||
    (likeness === Likeness.Names && (next !== Token.OpenBrace || startsInitializerList(tokens, end)))
  );
}

/** A `}` alone in a group, at file scope, closes an `extern "C" {` that another group or a macro opened. */
export function closesLinkageBlock({ directives, position }: Parser): boolean {
  const isConditional = (at: number): boolean => directives.before.get(at)?.conditional ?? false;
  return directives.before.has(position) && isConditional(position + 1);
}

/** After `int f(void) STUB_BODY`, where the file defines the last word as a block. */
export function endsInBodyMacro({ tokens, names, position }: Parser): boolean {
  return (
    tokens.kind(position - 1) === Token.Identifier &&
    tokens.kind(position - 2) === Token.CloseParen &&
    names.knownRole(position - 1) === "statement"
  );
}

/** Whether a `{` plainly starts initializers, and not a block. */
function startsInitializerList(tokens: Tokens, open: number): boolean {
  const close = tokens.partner(open);
  if (tokens.kind(open) !== Token.OpenBrace || tokens.kind(close + 1) !== Token.Semicolon) return false;
  if (holds(tokens, open + 1, close, Token.Semicolon)) return false;
  return tokens.kind(open + 1) === Token.Dot || holds(tokens, open + 1, close, Token.Comma);
}

export function headsFunction(parser: Parser): boolean {
  const end = skipWords(parser, parser.position);
  return parser.tokens.kind(end) === Token.OpenBrace && !startsInitializerList(parser.tokens, end);
}

/** `TEST(a, b) { … }` */
export function macroFunction(parser: Parser, start: number, specifiers: Specifier[]): FunctionDefinition {
  const head = macroUse(parser, "MacroDeclarator", "declaration");
  const attributes = trailingAttributes(parser, head, true);
  parser.scopes.rememberParameters(parser.scopes.enter());
  return functionDefinition(parser, start, head.name, specifiers, head, attributes);
}

/** `BEGIN_DECLS`, `PUBLISH(f);`, `static DEFINE_SLOT(int, current) = 0;` */
export function macroDeclaration(parser: Parser, specifiers: Specifier[]): MacroDeclaration {
  const { tokens } = parser;
  const start = specifiers.length > 0 ? specifiers[0].start : parser.start();
  const { name, arguments: list } = macroUse(parser, "MacroStatement", "declaration");
  const { position } = parser;
  const ending = tokens.kind(skipWords(parser, position));
  const hasAttributes =
    (ending === Token.Semicolon || ending === Token.Assign) &&
    (!tokens.startsLine(position) ||
      (isIndentedUnder(tokens, position, parser.itemStart) &&
        !isSetApart(tokens, position) &&
        !hasRegionSpelling(name)));
  const attributes = hasAttributes ? trailingAttributes(parser, null, true) : null;
  const operator = parser.eat(Token.Assign) ? "=" : null;
  const value = operator !== null || startsInitializerList(tokens, parser.position) ? initializer(parser) : null;
  const next = parser.kind();
  const semicolon = next === Token.Semicolon;
  const isWhole =
    value === null &&
    (tokens.startsLine(parser.position) || isWord(next) || next === Token.CloseBrace || next === Token.End);
  if (semicolon || !isWhole) expectSemicolon(parser, "after the declaration");
  return {
    type: "MacroDeclaration",
    start,
    end: parser.end(),
    specifiers,
    name,
    arguments: list,
    attributes,
    operator,
    initializer: value,
    semicolon,
  };
}

/** At the second word of `COLOR_RED COLOR_GREEN,`: names of one family have lost a comma, and others have an attribute. */
export function isNextEnumerator(parser: Parser, previous: string): boolean {
  const family = (name: string): string => name.slice(0, name.indexOf("_") + 1);
  const { tokens, names, position } = parser;
  return (
    parser.peek(1) !== Token.OpenParen &&
    !names.looksLikeAttribute(position) &&
    family(tokens.name(position)) === family(previous)
  );
}

function standsForEnumerators(parser: Parser, end: number): boolean {
  const { tokens, names, position } = parser;
  if (end > position + 1) return tokens.kind(end) !== Token.Assign;
  if (tokens.kind(end) !== Token.Identifier || !tokens.startsLine(end)) return false;
  return (
    names.isKnownMacro(position) || tokens.has(end, TokenFlag.AfterDirective) || hasListSpelling(tokens.name(position))
  );
}

/** An initializer that a macro starts is an expression, unless the next one follows with no comma between. */
function standsForInitializers(parser: Parser, end: number): boolean {
  const { tokens, names, position } = parser;
  const next = tokens.kind(end);
  const isCall = end > position + 1;
  const onNextLine = tokens.startsLine(end);
  const isDesignator = next === Token.Dot && tokens.has(end, TokenFlag.Spaced);
  const isOperand = onlyStartsOperand(next) || next === Token.OpenBrace;
  const mayBeOperator = next === Token.OpenBracket || next === Token.OpenParen || next === Token.Ampersand;
  if (
    !isDesignator &&
    !isOperand &&
    !(mayBeOperator && onNextLine && indentation(tokens, end) === indentation(tokens, position))
  )
    return false;
  if (names.givenRole(position) === "declaration") return true;
  if (!names.looksLikeMacro(position) && !(isCall && onNextLine && names.mayBeMacro(position))) return false;
  if (names.knownRole(position) === "string" || names.knownRole(position) === "value") return false;
  const joinsString = tokens.kind(skipWords(parser, position)) === Token.String;
  return onNextLine ? isCall || !joinsString : !joinsString && (isCall || next !== Token.Identifier);
}

export function listItem(parser: Parser): MacroListItem {
  const { start, end, name, arguments: list } = macroUse(parser, "MacroStatement", "declaration");
  return { type: "MacroListItem", start, end, name, arguments: list, comma: parser.eat(Token.Comma) };
}

/** `ALL_CODES(ROW)` among enumerators, `HEAD_INIT(0) .size = 1` among initializers. Null where there is none. */
export function macroListItem(parser: Parser, amongEnumerators: boolean): MacroListItem | RawTokens | null {
  const { tokens, position } = parser;
  // What an `#include` brings may end without a comma.
  if (tokens.has(position, TokenFlag.AfterDirective) && parser.eat(Token.Comma))
    return parser.textNode<RawTokens>("RawTokens", position, position + 1);
  if (parser.kind() !== Token.Identifier || parser.peek(1) === Token.Comma) return null;
  const end = skipCall(tokens, position);
  if (!(amongEnumerators ? standsForEnumerators(parser, end) : standsForInitializers(parser, end))) return null;
  return listItem(parser);
}
