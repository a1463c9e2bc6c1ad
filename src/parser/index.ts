// The parser's entry points. parser.ts says how to read the rest, grammar/ has the productions,
// and lenient/ decides what undeclared names and macros are.

import { Token } from "../../assembly/shared/tokens.ts";
import type {
  BlockItem,
  Comment,
  ErrorNode,
  Expression,
  ExternalItem,
  InnerDirective,
  Item,
  Span,
  TranslationUnit,
  TypeName,
} from "../ast/nodes.ts";
import type { Guess, ParseError } from "../ast/results.ts";
import { type Decoded, decode } from "./decode.ts";
import { externalItem } from "./grammar/declarations.ts";
import { expression } from "./grammar/expressions.ts";
import { typeName } from "./grammar/specifiers.ts";
import { blockItem, startsLabel, statement } from "./grammar/statements.ts";
import { type ParseOptions, readOptions, type Settings, TreeUse } from "./options.ts";
import type { Parser } from "./parser.ts";
import { MAX_TREE_TOKENS, openReader, Reader } from "./reader.ts";

export interface ParseResult<Tree = TranslationUnit> {
  ast: Tree;
  errors: ParseError[];
  guesses: Guess[];
  /** The text that the offsets refer to. */
  source: string;
  /** Present with `comments: true`. */
  comments?: Comment[];
}

/** One top-level item, with what belongs to it. */
export interface ItemResult {
  ast: ExternalItem;
  errors: ParseError[];
  guesses: Guess[];
  /** Its share of `TranslationUnit.directives`. */
  directives: InnerDirective[];
  /** Present with `comments: true`: those since the item before. */
  comments?: Comment[];
}

/** No tree holds the whole text, so only the WASM memory bounds it. */
const MAX_STREAMED_TOKENS = 2 * MAX_TREE_TOKENS;

/** Stands for a text that has errors and no item. */
function emptyItem(): ErrorNode {
  return { type: "ErrorNode", start: 0, end: 0, text: "" };
}

function run<Tree>(
  input: string | Uint8Array,
  settings: Settings,
  read: (reader: Reader, source: string) => Tree,
  refused: (source: string) => Tree,
): ParseResult<Tree> {
  const { text: source, problem } = decode(input, settings.encoding);
  const reader = openReader(source, settings, MAX_TREE_TOKENS, read === readUnit, problem);
  if (!(reader instanceof Reader)) {
    return { ast: refused(source), errors: [reader], guesses: [], source, ...(settings.comments && { comments: [] }) };
  }
  // Before the result is made: one that aged during the parse would keep a dropped tree's young nodes alive.
  const ast = read(reader, source);
  const result: ParseResult<Tree> = {
    ast,
    errors: reader.takeErrors(),
    guesses: reader.takeGuesses(),
    source,
  };
  if (settings.comments) result.comments = reader.comments();
  reader.close();
  return result;
}

function unit(source: string, body: ExternalItem[], directives: InnerDirective[]): TranslationUnit {
  return { type: "TranslationUnit", start: 0, end: source.length, body, directives };
}

function readUnit(reader: Reader, source: string): TranslationUnit {
  reader.begin();
  while (reader.parser.kind() !== Token.End) reader.advance();
  return unit(source, reader.takeItems(), reader.takeDirectives());
}

/** Parses a file. Bad C never throws: it gives `errors` and the best tree. */
export function parse(source: string | Uint8Array, options?: ParseOptions): ParseResult {
  return parseFor(TreeUse.Whole, source, options);
}

export function parseFor(use: TreeUse, source: string | Uint8Array, options?: ParseOptions): ParseResult {
  return parseWith(readOptions(options, use), source);
}

export function parseWith(settings: Settings, source: string | Uint8Array): ParseResult {
  const result = run(source, settings, readUnit, (text) => unit(text, [], []));
  if (result.ast.body.length === 0 && result.errors.length > 0) result.ast.body.push(emptyItem());
  return result;
}

/** The errors that `parseEach` gives, for less work. */
export function syntaxErrors(
  input: string | Uint8Array,
  options?: ParseOptions,
): Pick<ParseResult, "errors" | "source"> {
  const settings = readOptions(options, TreeUse.Nothing);
  const { text: source, problem } = decode(input, settings.encoding);
  const reader = openReader(source, settings, MAX_STREAMED_TOKENS, true, problem);
  if (!(reader instanceof Reader)) return { errors: [reader], source };
  const errors: ParseError[] = [];
  reader.begin();
  do {
    reader.advance();
    reader.dropItems();
    if (reader.hasErrors()) for (const error of reader.takeErrors()) errors.push(error);
  } while (reader.parser.kind() !== Token.End);
  reader.close();
  return { errors, source };
}

function fragment<Tree>(production: (parser: Parser) => Tree): (reader: Reader) => Tree | ErrorNode {
  return (reader) => {
    const { parser } = reader;
    const node = reader.item(production as (parser: Parser) => Item);
    if (parser.kind() !== Token.End && parser.problems.length === 0)
      parser.problems.push(parser.unexpected("the end of the input"));
    parser.position = parser.directives.main.last;
    reader.readMacroBodies();
    return node as Tree | ErrorNode;
  };
}

/** `a + f(b)` */
export function parseExpression(source: string | Uint8Array, options?: ParseOptions): ParseResult<Expression> {
  return run(source, readOptions(options), fragment(expression), emptyItem);
}

/** `int (*)[3]` */
export function parseTypeName(source: string | Uint8Array, options?: ParseOptions): ParseResult<TypeName | ErrorNode> {
  return run(source, readOptions(options), fragment(typeName), emptyItem);
}

/** One declaration or function definition, as at file scope. */
export function parseDeclaration(source: string | Uint8Array, options?: ParseOptions): ParseResult<ExternalItem> {
  return run(source, readOptions(options), fragment(externalItem), emptyItem);
}

/** One statement, or a declaration as in a block. */
export function parseStatement(source: string | Uint8Array, options?: ParseOptions): ParseResult<BlockItem> {
  const item = (parser: Parser): BlockItem => {
    parser.depth++;
    const node = startsLabel(parser) ? statement(parser) : blockItem(parser);
    parser.depth--;
    return node;
  };
  return run(source, readOptions(options), fragment(item), emptyItem);
}

/** Yields the items that `parse` gives, one by one, so that no whole tree is held. */
export function parseEach(source: string | Uint8Array, options?: ParseOptions): Generator<ItemResult, void, undefined> {
  // Not in the generator, so that a wrong argument throws here.
  const settings = readOptions(options);
  return eachItem(decode(source, settings.encoding), settings);
}

function itemResult(ast: ExternalItem, settings: Settings): ItemResult {
  const result: ItemResult = { ast, errors: [], guesses: [], directives: [] };
  if (settings.comments) result.comments = [];
  return result;
}

/** Gives each entry to the first result whose item does not end before it, and the rest to the last. */
function share<Entry extends Span>(
  entries: readonly Entry[],
  results: ItemResult[],
  listOf: (result: ItemResult) => Entry[] | undefined,
): void {
  let index = 0;
  for (const entry of entries) {
    while (index < results.length - 1 && results[index].ast.end < entry.start + Number(entry.end > entry.start))
      index++;
    listOf(results[index])?.push(entry);
  }
}

function* eachItem({ text, problem }: Decoded, settings: Settings): Generator<ItemResult, void, undefined> {
  const reader = openReader(text, settings, MAX_STREAMED_TOKENS, true, problem);
  if (!(reader instanceof Reader)) {
    yield { ...itemResult(emptyItem(), settings), errors: [reader] };
    return;
  }
  try {
    const comments = reader.comments();
    let commentsTaken = 0;
    reader.begin();
    for (let isLast = false; !isLast; ) {
      reader.advance();
      isLast = reader.parser.kind() === Token.End;
      const items = reader.takeItems();
      const errors = reader.takeErrors();
      if (items.length === 1 && !settings.comments) {
        yield { ast: items[0], errors, guesses: reader.takeGuesses(), directives: reader.takeDirectives() };
        continue;
      }
      const results = items.map((item) => itemResult(item, settings));
      if (results.length === 0 && errors.length > 0) results.push(itemResult(emptyItem(), settings));
      if (results.length === 0) continue;
      share(errors, results, (result) => result.errors);
      share(reader.takeGuesses(), results, (result) => result.guesses);
      share(reader.takeDirectives(), results, (result) => result.directives);
      const firstComment = commentsTaken;
      while (
        commentsTaken < comments.length &&
        (isLast || comments[commentsTaken].start < results[results.length - 1].ast.end)
      )
        commentsTaken++;
      if (commentsTaken > firstComment)
        share(comments.slice(firstComment, commentsTaken), results, (result) => result.comments);
      for (const result of results) yield result;
    }
  } finally {
    reader.close();
  }
}
