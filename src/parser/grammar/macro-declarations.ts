// Reads the macros that lenient/ has found in a declaration or a list, or in the place of one.

import { isWord, Token, TokenFlag } from "../../../assembly/shared/tokens.ts";
import type {
  Declarator,
  EnumSpecifier,
  FunctionDeclarator,
  FunctionDefinition,
  IncludeDirective,
  IncludedRow,
  MacroDeclaration,
  MacroDeclarator,
  MacroListItem,
  MacroTypeSpecifier,
  RawTokens,
  Specifier,
  StructOrUnionSpecifier,
} from "../../ast/nodes.ts";
import { directiveNode } from "../directives/nodes.ts";
import { TRAILS } from "../lenient/declarators.ts";
import { ENUMERATES, INITIALIZES } from "../lenient/elements.ts";
import { startsRow } from "../lenient/included.ts";
import { closesTable, endsInBodyMacro, startsInitializerList } from "../lenient/items.ts";
import { here } from "../lenient/site.ts";
import { hasRegionSpelling } from "../lenient/spelling.ts";
import { AFTER_KEYWORD, isNoName, keywordOf, TagWord } from "../lenient/tags.ts";
import { skipWords } from "../lenient/word-shapes.ts";
import type { Parser } from "../parser.ts";
import { type Naming, Place } from "../places.ts";
import { expectSemicolon } from "../recovery.ts";
import { isIndentedUnder, isSetApart, skipCall } from "../token-shapes.ts";
import { pushAttributes } from "./attributes.ts";
import { functionDefinition } from "./declarations.ts";
import { trailingAttributes } from "./declarators.ts";
import { designatedInitializer, initializer } from "./initializers.ts";
import { macroBrace, macroUse } from "./macro-arguments.ts";
import { functionDeclarator } from "./parameters.ts";
import { enumAfterKeyword, recordAfterKeyword } from "./tags.ts";

/** `BEGIN_DECLS`, `PUBLISH(f);`, `static DEFINE_SLOT(int, current) = 0;` */
export function macroDeclaration(parser: Parser, specifiers: Specifier[], reason: string): MacroDeclaration {
  const { tokens } = parser;
  const start = specifiers.length > 0 ? specifiers[0].start : parser.start();
  const { name, arguments: list } = macroUse(parser, "MacroStatement", "declaration", reason);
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
    value === null
      ? tokens.startsLine(parser.position) || isWord(next) || next === Token.CloseBrace || next === Token.End
      : closesTable(parser);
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

/** `TEST(a, b) { … }` */
export function macroFunction(
  parser: Parser,
  start: number,
  specifiers: Specifier[],
  reason: string,
): FunctionDefinition {
  const head = macroUse(parser, "MacroDeclarator", "declaration", reason);
  const attributes = trailingAttributes(parser, head, true);
  parser.scopes.rememberParameters(parser.scopes.enter());
  return functionDefinition(parser, start, head.name, specifiers, head, attributes);
}

/** At file scope, a macro that opens a block brings the head of a function too. */
export function functionInMacro(parser: Parser): FunctionDefinition {
  const { position } = parser;
  const { start, end, name, arguments: list } = macroBrace(parser);
  const head: MacroDeclarator = { type: "MacroDeclarator", start, end, name: name ?? "", arguments: list };
  if (parser.failure === null) parser.position = position;
  parser.scopes.rememberParameters(parser.scopes.enter());
  const node = functionDefinition(parser, start, head.name, [], head, null);
  node.body.start = end;
  if (node.body.type === "CompoundStatement")
    node.body.body[0] = { type: "MacroBrace", start: end, end, brace: "{", name: null, arguments: null };
  return node;
}

/** Pushes the macros after a declarator or an enumerator, and says whether there were any. */
export function pushTrailingMacros(parser: Parser, afterFunction: boolean): boolean {
  const { position } = parser;
  while (parser.kind() === Token.Identifier) {
    const reason = TRAILS.why(here(parser, afterFunction ? Place.AfterFunction : Place.Block));
    if (reason === null) break;
    parser.push(macroUse(parser, "MacroAttribute", "attribute", reason));
    if (endsInBodyMacro(parser)) break;
  }
  return parser.position !== position;
}

// macro (( parameters ))
export function wrappedParameters(
  parser: Parser,
  start: number,
  inner: Declarator,
  naming: Naming,
): FunctionDeclarator {
  parser.names.note(parser.position, "attribute", "it wraps a list of parameters");
  const macro = parser.word();
  parser.position++;
  const node = functionDeclarator(parser, start, inner, naming, macro);
  parser.expect(Token.CloseParen, "to close the macro");
  node.end = parser.end();
  return node;
}

/** Pushes the macros between `struct` and its tag. Returns the tag, if a macro makes it. */
export function pushTagMacros(parser: Parser): MacroTypeSpecifier | null {
  while (parser.kind() === Token.Identifier) {
    // Most are `struct tag name` or `struct tag {`.
    const mayHaveMacro = parser.peek(2) === Token.OpenBrace || parser.names.looksLikeMacro(parser.position);
    const rule = mayHaveMacro ? AFTER_KEYWORD.decide(here(parser)) : null;
    if (rule === null || rule.answer === TagWord.Tag) break;
    if (rule.answer === TagWord.Maker) return macroUse(parser, "MacroTypeSpecifier", "type", rule.reason);
    parser.push(macroUse(parser, "MacroAttribute", "attribute", rule.reason));
    pushAttributes(parser);
  }
  return null;
}

/** The `ALIGNED` of `struct cell ALIGNED {` joins the attributes before the tag. */
export function pushMacroAfterTag(parser: Parser): void {
  if (parser.kind() === Token.Identifier && isNoName(here(parser)))
    parser.push(macroUse(parser, "MacroAttribute", "attribute", "it stands between a tag and its body"));
}

/** `PACKED_STRUCT tag { … }`, `PACKED(struct tag) { … }` */
export function macroTagSpecifier(
  parser: Parser,
  place: Place,
  reason: string,
): StructOrUnionSpecifier | EnumSpecifier {
  const kind = keywordOf(parser);
  if (parser.peek(1) === Token.Identifier) parser.names.markKeyword(parser.position);
  const macro = macroUse(parser, "MacroAttribute", "attribute", reason);
  const node =
    kind === Token.Enum
      ? enumAfterKeyword(parser, macro.start, place)
      : recordAfterKeyword(parser, macro.start, kind === Token.Union ? "union" : "struct");
  const [argument] = macro.arguments ?? [];
  const inner = argument?.type === "TypeName" ? argument.specifiers[0] : null;
  if (inner?.type === node.type) node.name ??= inner.name;
  node.attributes = [macro, ...(node.attributes ?? [])];
  node.keywordInMacro = true;
  return node;
}

function listItem(parser: Parser, reason: string): MacroListItem {
  const { start, end, name, arguments: list } = macroUse(parser, "MacroStatement", "declaration", reason);
  return { type: "MacroListItem", start, end, name, arguments: list, comma: parser.eat(Token.Comma) };
}

/** `ALL_CODES(ROW)` among enumerators, `HEAD_INIT(0) .size = 1` among initializers. Null where there is none. */
export function macroListItem(parser: Parser, amongEnumerators: boolean): MacroListItem | RawTokens | null {
  const { tokens, position } = parser;
  // What an `#include` brings may end without a comma.
  if (tokens.has(position, TokenFlag.AfterDirective) && parser.eat(Token.Comma))
    return parser.textNode<RawTokens>("RawTokens", position, position + 1);
  if (parser.kind() !== Token.Identifier || (parser.peek(1) === Token.Comma && !parser.names.isKnownMacro(position)))
    return null;
  const reason = (amongEnumerators ? ENUMERATES : INITIALIZES).why(here(parser));
  return reason === null ? null : listItem(parser, reason);
}

/** `ROW(a, 1),` or `{ "a", 1 },`. Null where there is none. */
export function includedRow(parser: Parser): MacroListItem | IncludedRow | null {
  const { tokens, position } = parser;
  if (parser.kind() === Token.Identifier) {
    const end = skipCall(tokens, position);
    const isRow =
      tokens.kind(end) === Token.Comma && tokens.startsLine(end + 1) && parser.names.looksLikeMacro(position);
    return isRow ? listItem(parser, "it is a row of a table") : null;
  }
  // After a declaration it is more likely the rest of a table that has lost its head.
  if (parser.peek(-1) === Token.Semicolon || !startsRow(parser)) return null;
  const value = parser.kind() === Token.OpenBracket ? designatedInitializer(parser) : initializer(parser);
  return { type: "IncludedRow", start: value.start, end: value.end, value, comma: parser.eat(Token.Comma) };
}

/** After an `=` that only an `#include` follows. */
export function includedInitializer(parser: Parser): IncludeDirective | null {
  const entry =
    parser.kind() === Token.Semicolon && parser.lenient ? parser.directives.before.get(parser.position) : undefined;
  const node = entry?.next === null ? directiveNode(parser, entry) : null;
  if (entry === undefined || node?.type !== "IncludeDirective") return null;
  parser.directives.placed.push(entry);
  return node;
}
