// One parse from start to end: lexing, the top-level loop, and gathering what is returned beside the tree.

import { Note } from "../../assembly/shared/layout.ts";
import { Token, TokenFlag } from "../../assembly/shared/tokens.ts";
import { countWhile } from "../ast/lines.ts";
import type { Comment, ErrorNode, ExternalItem, InnerDirective, Item, LineDirective } from "../ast/nodes.ts";
import type { Guess, ParseError } from "../ast/results.ts";
import { type LexerNote, lex, type Tokens } from "../wasm/tokens.ts";
import { checkpoint, rewind } from "./checkpoint.ts";
import { extensionTokens } from "./dialect.ts";
import { isConflict } from "./directives/branches.ts";
import { collectInnerDirectives, hasOpenGroup } from "./directives/groups.ts";
import { directiveNode } from "./directives/nodes.ts";
import { directiveProblems } from "./directives/problems.ts";
import { listDirectives, prepareStreams } from "./directives/streams.ts";
import { ErrorLocator } from "./errors.ts";
import { findOtherLanguage, isBinary } from "./foreign.ts";
import { readConditions } from "./grammar/conditions.ts";
import { EXTERNAL_ITEMS } from "./grammar/declarations.ts";
import { placeDirectives } from "./grammar/groups.ts";
import { INCLUDED_STATEMENTS } from "./grammar/included.ts";
import { guardedItem, type ListKind } from "./grammar/lists.ts";
import { replacementContent } from "./grammar/macro-bodies.ts";
import { markOperatorWords } from "./lenient/aliases.ts";
import { holdsStatements } from "./lenient/included.ts";
import { here } from "./lenient/site.ts";
import { markVendorWords } from "./lenient/vendor-words.ts";
import { codePointName, type Problem } from "./messages.ts";
import { type Settings, TreeUse } from "./options.ts";
import { Parser } from "./parser.ts";
import { recoverItem } from "./recovery.ts";
import { settleSoftKeywords } from "./soft-keywords.ts";
import { withinStack } from "./stages.ts";

export const MAX_TREE_TOKENS = 20_000_000;

const TOKENS_PER_STACK = 10_000;

/** Tells the top-level list from those in braces, which go by their first token. */
const TOP_LEVEL = -1;

/**
 * V8 drops the parser's optimized code at any full collection that finds no parser alive, which makes the next parse
 * four times slower. So one of an empty text, with a site for the rules, lives as long as its WASM instance.
 */
const specimens: WeakMap<object, unknown> = /* @__PURE__ */ new WeakMap();

const LEXER_PROBLEMS: Partial<Record<Note, Problem["code"]>> = {
  [Note.OpenComment]: "unterminated-comment",
  [Note.OddSpace]: "unicode-space",
  [Note.CurlyQuote]: "curly-quote",
  [Note.WidePunctuator]: "wide-punctuator",
};

function isTrailing(source: string, start: number): boolean {
  let at = start;
  while (at > 0 && " \t\f\v\ufeff".includes(source[at - 1])) at--;
  return at > 0 && source[at - 1] !== "\n" && source[at - 1] !== "\r";
}

/** A text that cannot be read at all gives this one error. */
function refusal(code: Problem["code"]): ParseError {
  return new ErrorLocator("", () => []).locate({ code, start: 0, end: 0 });
}

export function openReader(
  source: string,
  settings: Settings,
  maxTokens: number,
  isFile: boolean,
  encodingProblem?: Problem,
): Reader | ParseError {
  if (isBinary(source)) return refusal("binary-file");
  const { dialect, comments } = settings;
  const tokens = lex(source, {
    dialect,
    maxTokens,
    comments,
    skipsBodies: isFile && settings.skipBodies,
    joinsOperators: true,
  });
  return typeof tokens === "string" ? refusal(tokens) : new Reader(tokens, settings, encodingProblem);
}

export class Reader {
  readonly parser: Parser;
  private readonly locator: ErrorLocator;
  /** Problems found before parsing, in source order, and how many of them have been handed out. */
  private early: Problem[] = [];
  private earlyTaken = 0;
  private guessesTaken = 0;
  /** Undefined until the first error makes us look. */
  private otherLanguage: Problem | null | undefined = undefined;
  private list: ListKind = EXTERNAL_ITEMS;
  private wasTooDeep = false;
  private renewedAt = 0;
  private bodiesRead = 0;

  constructor(tokens: Tokens, settings: Settings, encodingProblem?: Problem) {
    const parser = new Parser(tokens, settings);
    this.parser = parser;
    this.locator = new ErrorLocator(tokens.source, () => this.lineDirectives());
    const listed = tokens.softKeywords();
    if (listed.length > 0) parser.names.softNames = settleSoftKeywords(tokens, listed);
    if (listed.length > 0 && parser.lenient) {
      markOperatorWords(tokens, listed);
      markVendorWords(tokens, listed);
    }
    listDirectives(parser);
    readConditions(parser);
    prepareStreams(parser, this.early);
    parser.dropsExpressions = settings.use !== TreeUse.Whole;
    parser.problems.length = 0;
    parser.names.forgetGuesses(0);
    parser.names.predeclare(settings);
    const { main, liveEnd } = parser.directives;
    this.early = this.early
      .concat(
        encodingProblem ?? [],
        directiveProblems(parser),
        this.lexerProblems(),
        extensionTokens(tokens, main.first, liveEnd, settings.dialect),
      )
      .sort((a, b) => a.start - b.start);
  }

  close(): void {
    const { tokens } = this.parser;
    this.parser.renewStack();
    tokens.release();
    if (!tokens.isReusable() || specimens.has(tokens.wasm)) return;
    const specimen = openReader("", this.parser.settings, MAX_TREE_TOKENS, true);
    if (!(specimen instanceof Reader)) return;
    specimens.set(tokens.wasm, [specimen, here(specimen.parser)]);
    specimen.parser.tokens.release();
  }

  private lineDirectives(): LineDirective[] {
    const { parser } = this;
    return parser.directives.entries
      .filter((entry) => (entry.keyword === "" || entry.keyword === "line") && !entry.host.dead && !isConflict(entry))
      .map((entry) => directiveNode(parser, entry))
      .filter((node) => node.type === "LineDirective");
  }

  /** Whether an offset is in code that must be C: not in a directive, nor in a dead branch. */
  private isInCode(offset: number): boolean {
    const { tokens, directives } = this.parser;
    const { entries } = directives;
    const entry = entries[countWhile(entries.length, (index) => tokens.start(entries[index].first) <= offset) - 1];
    return entry === undefined || (offset > tokens.start(entry.last) && !entry.stream.dead);
  }

  /** An editor that puts in one odd space or quote puts in many, so each kind is reported once. */
  private lexerProblems(): Problem[] {
    const { tokens } = this.parser;
    const problems = new Map<Note, Problem>();
    for (const { kind, start, end } of tokens.problems()) {
      if (problems.has(kind) || (kind !== Note.OpenComment && !this.isInCode(start))) continue;
      const code = LEXER_PROBLEMS[kind] as Problem["code"];
      const character = tokens.source[start];
      problems.set(kind, {
        code,
        start,
        end,
        subject: `${character === "\u00a0" ? "a no-break space" : "the character"} (${codePointName(character)})`,
      });
    }
    return [...problems.values()];
  }

  item<Result extends Item>(production: (parser: Parser) => Result): Result | ErrorNode {
    const { parser } = this;
    const from = { position: parser.position, top: parser.top, placed: parser.directives.placed.length };
    return withinStack(parser, () => guardedItem(parser, production, false)) ?? recoverItem(parser, from, false);
  }

  private placeDirectives(): void {
    const { parser } = this;
    const { position } = parser;
    if (!parser.tokens.has(position, TokenFlag.AfterDirective)) return;
    placeDirectives(parser, this.list, TOP_LEVEL);
    if (parser.failure === null) return;
    parser.problems.push(parser.failure);
    parser.failure = null;
    parser.position = position;
  }

  /** Pushes the directives before the first item. */
  begin(): void {
    if (this.parser.lenient && holdsStatements(this.parser)) this.list = INCLUDED_STATEMENTS;
    this.placeDirectives();
    this.readMacroBodies();
  }

  /** Pushes the next item and the directives after it, and goes on while a group may still gather what was pushed. */
  advance(): void {
    const { parser } = this;
    while (parser.kind() !== Token.End) {
      const next = parser.focus?.resumeAt(parser.position) ?? parser.position;
      if (next > parser.position) parser.position = next;
      else parser.push(this.item(this.list.item));
      parser.recovery.missingBraces = 0;
      if (parser.attempts.remembered.size > 0) parser.attempts.remembered.clear();
      this.placeDirectives();
      this.readMacroBodies();
      if (!hasOpenGroup(parser, TOP_LEVEL)) return;
    }
  }

  /** Those of the `#define`s so far. Between items, where only the file's names are in view. */
  readMacroBodies(): void {
    const { parser } = this;
    if (!parser.settings.macroBodies) return;
    const { entries } = parser.directives;
    const { position } = parser;
    for (const end = this.offset(); this.bodiesRead < entries.length; this.bodiesRead++) {
      const entry = entries[this.bodiesRead];
      if (parser.tokens.start(entry.first) >= end) break;
      const node = entry.keyword === "define" ? directiveNode(parser, entry) : null;
      if (node?.type !== "DefineDirective" || node.body === null) continue;
      if (parser.focus?.wantsMacro(node) === false) continue;
      const before = checkpoint(parser);
      node.body.content = withinStack(parser, () => replacementContent(parser, entry));
      rewind(parser, before);
      parser.names.leaveMacroBody();
      parser.position = position;
    }
  }

  takeItems(): ExternalItem[] {
    const items = this.parser.take<ExternalItem>(0);
    this.dropItems();
    return items;
  }

  dropItems(): void {
    const { parser } = this;
    parser.top = 0;
    if (parser.position - this.renewedAt > TOKENS_PER_STACK) {
      parser.renewStack();
      this.renewedAt = parser.position;
    }
  }

  private offset(): number {
    return this.parser.kind() === Token.End ? Number.POSITIVE_INFINITY : this.parser.start();
  }

  takeDirectives(): InnerDirective[] {
    const directives: InnerDirective[] = [];
    collectInnerDirectives(this.parser, this.offset(), directives);
    return directives;
  }

  takeGuesses(): Guess[] {
    const { guesses } = this.parser.names;
    const taken = this.guessesTaken;
    this.guessesTaken = guesses.length;
    return taken === guesses.length ? [] : guesses.slice(taken);
  }

  hasErrors(): boolean {
    return this.parser.problems.length > 0 || this.earlyTaken < this.early.length;
  }

  /** The errors in the text read so far, in source order. */
  takeErrors(): ParseError[] {
    const { parser, early } = this;
    if (!this.hasErrors()) return [];
    let problems = parser.problems.splice(0);
    if (problems.length > 0 && this.otherLanguage === undefined) {
      const { main } = parser.directives;
      this.otherLanguage = findOtherLanguage(parser.tokens, main.first, main.last, problems[0].start);
      if (this.otherLanguage !== null) problems = [this.otherLanguage];
    } else if (this.otherLanguage) {
      problems = [];
    }
    const offset = this.offset();
    while (this.earlyTaken < early.length && early[this.earlyTaken].start < offset)
      if (this.otherLanguage) this.earlyTaken++;
      else problems.push(early[this.earlyTaken++]);
    problems.sort((a, b) => a.start - b.start);
    return problems.filter((problem) => this.isNew(problem)).map((problem) => this.locator.locate(problem));
  }

  /** What follows a construct that is too deep is the rest of it, so its errors say nothing more. */
  private isNew(problem: Problem): boolean {
    if (problem.code !== "too-deep") return true;
    const isFirst = !this.wasTooDeep;
    this.wasTooDeep = true;
    return isFirst;
  }

  comments(): Comment[] {
    const { tokens } = this.parser;
    return tokens.comments().map(({ kind, start, end }: LexerNote) => ({
      type: kind === Note.LineComment ? "LineComment" : "BlockComment",
      start,
      end,
      text: tokens.source.slice(start, end),
      trailing: isTrailing(tokens.source, start),
    }));
  }
}
