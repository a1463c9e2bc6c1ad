// All that is known or guessed of the names that the source does not declare.

import { Meaning } from "../../../assembly/shared/layout.ts";
import { Token } from "../../../assembly/shared/tokens.ts";
import type { Guess, Role } from "../../ast/results.ts";
import { BUILTIN_TYPEDEFS } from "../../wasm/keywords.ts";
import type { Tokens } from "../../wasm/tokens.ts";
import type { DirectiveEntry, Directives } from "../directives/directives.ts";
import type { Settings } from "../options.ts";
import type { Scopes } from "../scopes.ts";
import { skipCall } from "../token-shapes.ts";
import type { Definition } from "./definitions.ts";
import { DefinedAs, Definitions, ROLES } from "./definitions.ts";
import { builtinVerdict, type Evidence, INFERENCES, infer, isTypeParameter, type Verdict } from "./inference.ts";
import { hasAttributeSpelling, Spelling, spellingOf } from "./spelling.ts";

// The bits of a symbol's traits.
const SPELLING = 3;
const IS_KNOWN_MACRO = 4;
const ATTRIBUTE_KNOWN = 8;
const ATTRIBUTE_LIKE = 16;
const IS_KEYWORD = 32;

const MAX_USES = 16;

function precedesStatement(tokens: Tokens, use: number): boolean {
  const next = skipCall(tokens, use);
  if (tokens.startsLine(next)) return tokens.startsLine(use);
  return (
    tokens.kind(next) === Token.OpenBrace ||
    (tokens.kind(next) === Token.Identifier && tokens.kind(next + 1) === Token.OpenParen)
  );
}

export class Names {
  /** In the order in which they were made. Backtracking cuts it short. */
  readonly guesses: Guess[] = [];
  private readonly tokens: Tokens;
  private readonly scopes: Scopes;
  private readonly directives: Directives;
  private readonly guessed: Map<number, Role> = new Map();
  private readonly given: Map<number, Role> = new Map();
  private readonly defined: Definitions;
  private readonly verdicts: Map<number, Verdict | null> = new Map();
  private readonly traits: Uint8Array;
  private readonly byLayout: Set<Guess> = new Set();
  private isChained = false;
  /** The symbols of the soft keywords that this file uses as names. */
  softNames: ReadonlySet<number> | null = null;
  /** The End token of the macro's body that is being read, or 0. */
  macroBodyEnd = 0;
  /** Whether that body makes each of the macro's parameters a type. */
  private parameters: Map<number, boolean> | null = null;

  constructor(tokens: Tokens, scopes: Scopes, directives: Directives) {
    this.tokens = tokens;
    this.scopes = scopes;
    this.directives = directives;
    this.defined = new Definitions(tokens, directives);
    this.traits = tokens.traits();
  }

  /** Declares what the compiler and the options do, in a scope outside the file's. */
  predeclare({ roles, typedefs }: Settings): void {
    for (let symbol = 0; symbol < BUILTIN_TYPEDEFS; symbol++) this.scopes.declare(symbol, Meaning.Type);
    for (const [name, role] of roles) {
      const symbol = this.tokens.findSymbol(name);
      if (symbol < 0) continue;
      if (role === "type" || role === "value")
        this.scopes.declare(symbol, role === "type" ? Meaning.Type : Meaning.Value);
      else this.given.set(symbol, role);
    }
    for (const symbol of this.given.keys()) this.traits[symbol] |= IS_KNOWN_MACRO;
    for (const symbol of this.directives.definitions.keys()) this.traits[symbol] |= IS_KNOWN_MACRO;
    for (const name of typedefs) this.declare(name, Meaning.Type);
  }

  declare(name: string, meaning: Meaning): void {
    const symbol = this.tokens.findSymbol(name);
    if (symbol >= 0) this.scopes.declare(symbol, meaning);
  }

  isSoftName(index: number): boolean {
    return this.softNames?.has(this.tokens.symbol(index)) ?? false;
  }

  enterMacroBody(parameters: ReadonlySet<number>, first: number, last: number): void {
    this.macroBodyEnd = last;
    this.parameters = new Map();
    for (const symbol of parameters) {
      const isType = isTypeParameter(this.tokens, symbol, first, last);
      this.parameters.set(symbol, isType);
      this.scopes.declare(symbol, isType ? Meaning.LikelyType : Meaning.Undeclared);
    }
  }

  leaveMacroBody(): void {
    this.macroBodyEnd = 0;
    this.parameters = null;
  }

  /** The kind of macro that the `roles` option says it is. */
  givenRole(index: number): Role | undefined {
    return this.given.size === 0 ? undefined : this.given.get(this.tokens.symbol(index));
  }

  definitions(index: number): DirectiveEntry[] | undefined {
    const symbol = this.tokens.symbol(index);
    return this.traits[symbol] & IS_KNOWN_MACRO ? this.directives.definitions.get(symbol) : undefined;
  }

  /** Whether any of the name's `#define`s passes the test. */
  isDefinedSo(index: number, test: (tokens: Tokens, define: DirectiveEntry) => boolean): boolean {
    return this.definitions(index)?.some((define) => test(this.tokens, define)) ?? false;
  }

  /** By the `roles` option, or else by the file's `#define`s. */
  knownRole(index: number): Role | undefined {
    return this.givenRole(index) ?? ROLES[this.body(index)];
  }

  isDeclared(index: number): boolean {
    return this.scopes.meaning(this.tokens.symbol(index)) >= Meaning.Value;
  }

  isKnownMacro(index: number): boolean {
    return (this.traits[this.tokens.symbol(index)] & IS_KNOWN_MACRO) !== 0;
  }

  mayBeMacro(index: number): boolean {
    return !this.isDeclared(index) || this.isKnownMacro(index);
  }

  looksLikeMacro(index: number): boolean {
    return (this.spelling(index) !== Spelling.Plain && !this.isDeclared(index)) || this.isKnownMacro(index);
  }

  spelling(index: number): Spelling {
    const symbol = this.tokens.symbol(index);
    if ((this.traits[symbol] & SPELLING) === Spelling.Unknown)
      this.traits[symbol] |= spellingOf(this.tokens.name(index));
    return this.traits[symbol] & SPELLING;
  }

  looksLikeAttribute(index: number): boolean {
    const symbol = this.tokens.symbol(index);
    const spelling = this.spelling(index);
    if ((this.traits[symbol] & ATTRIBUTE_KNOWN) === 0) {
      const role = this.knownRole(index) ?? this.verdict(index)?.role;
      const isEmpty = this.definitions(index)?.some(({ first, last }) => last === first + 3);
      const isLike =
        role === "attribute" ||
        (role !== "type" && (isEmpty || hasAttributeSpelling(this.tokens.name(index), spelling)));
      this.traits[symbol] |= ATTRIBUTE_KNOWN | (isLike ? ATTRIBUTE_LIKE : 0);
    }
    return (this.traits[symbol] & ATTRIBUTE_LIKE) !== 0 && this.mayBeMacro(index);
  }

  private definition(index: number): Definition | undefined {
    return this.isKnownMacro(index) ? this.defined.of(this.tokens.symbol(index)) : undefined;
  }

  /** What the file defines the name as. */
  body(index: number): DefinedAs {
    return this.definition(index)?.body ?? DefinedAs.Unknown;
  }

  isOnlyAttributes(index: number): boolean {
    return this.definition(index)?.isOnlyAttributes ?? false;
  }

  private definedVerdict(index: number): Verdict | null {
    const definition = this.definition(index);
    const role = definition && ROLES[definition.body];
    return role ? { role, reason: definition.reason, token: definition.token } : null;
  }

  private chainUses(): void {
    if (!this.isChained) this.tokens.chainUses(this.directives.main.first, this.directives.liveEnd);
    this.isChained = true;
  }

  /** What the whole file says of the name, whatever this use is. */
  private verdict(index: number): Verdict | null {
    const symbol = this.tokens.symbol(index);
    let verdict = this.verdicts.get(symbol);
    if (verdict !== undefined) return verdict;
    verdict = this.definedVerdict(index) ?? builtinVerdict(this.tokens, index);
    if (verdict === null) {
      this.chainUses();
      verdict = infer(this.tokens, index);
    }
    if (this.macroBodyEnd === 0) this.verdicts.set(symbol, verdict);
    return verdict;
  }

  /** Whether the name is a type. With evidence to fall back on, the answer is final and is listed as a guess. */
  isType(index: number, fallback: Evidence | null): boolean {
    const symbol = this.tokens.symbol(index);
    const meaning = this.scopes.meaning(symbol);
    if (meaning !== Meaning.Undeclared) return meaning !== Meaning.Value;
    if (this.parameters?.has(symbol)) return this.parameters.get(symbol) === true;
    const settled = this.givenRole(index) ?? this.guessed.get(symbol);
    if (settled !== undefined) return settled === "type";
    const verdict = this.verdict(index);
    if (fallback === null) return verdict?.role === "type";
    const { role, reason } = verdict ?? INFERENCES[fallback];
    this.record(index, { role, reason, token: verdict?.token ?? index });
    if (verdict === null && INFERENCES[fallback].byLayout) this.byLayout.add(this.guesses[this.guesses.length - 1]);
    return role === "type";
  }

  /** Whether only a use's layout decided a guess, so that an earlier use of the name might have decided otherwise. */
  hasGuessByLayout(): boolean {
    return this.guesses.some((guess) => this.byLayout.has(guess));
  }

  /** Whether one of the name's first uses passes the test. The limit keeps a parse linear. */
  hasUse(index: number, test: (tokens: Tokens, use: number) => boolean): boolean {
    return this.firstUses(index).some((use) => test(this.tokens, use));
  }

  private firstUses(index: number): number[] {
    const { tokens } = this;
    this.chainUses();
    const uses: number[] = [];
    for (let at = tokens.firstUse(tokens.symbol(index)); at !== 0 && uses.length < MAX_USES; at = tokens.nextUse(at))
      uses.push(at);
    return uses;
  }

  /** Whether the next statement follows the name with no `;` between, more than once and more often than not. */
  isSeldomTerminated(index: number): boolean {
    const uses = this.firstUses(index);
    const bare = uses.filter((use) => precedesStatement(this.tokens, use)).length;
    return bare > 1 && bare > uses.length / 2;
  }

  /** Notes a macro that has stood for `struct`, `union` or `enum`. */
  markKeyword(index: number): void {
    this.traits[this.tokens.symbol(index)] |= IS_KEYWORD;
  }

  hasStoodForKeyword(index: number): boolean {
    return (this.traits[this.tokens.symbol(index)] & IS_KEYWORD) !== 0;
  }

  /** Whether the name needs no guess, or has one. */
  isSettled(index: number): boolean {
    return this.guessed.has(this.tokens.symbol(index)) || this.isDeclared(index) || this.givenRole(index) !== undefined;
  }

  /** Lists the role that a use gives a name, unless the name has one already. */
  note(index: number, role: Role, reason: string): void {
    if (this.isSettled(index)) return;
    const verdict = this.verdicts.get(this.tokens.symbol(index)) ?? this.definedVerdict(index);
    this.record(index, verdict?.role === role ? verdict : { role, reason, token: index });
  }

  private record(index: number, { role, reason, token }: Verdict): void {
    const { tokens } = this;
    this.add(tokens.symbol(index), {
      name: tokens.name(index),
      role,
      reason,
      start: tokens.start(token),
      end: tokens.end(token),
    });
  }

  private add(symbol: number, guess: Guess): void {
    this.guesses.push(guess);
    this.guessed.set(symbol, guess.role);
    this.scopes.presume(symbol, guess.role === "type");
  }

  forgetGuesses(count: number): void {
    for (let guess = this.guesses.length - 1; guess >= count; guess--) {
      const symbol = this.tokens.findSymbol(this.guesses[guess].name);
      this.guessed.delete(symbol);
      this.scopes.presume(symbol, false);
      this.guesses.pop();
    }
  }

  restoreGuess(guess: Guess): void {
    const symbol = this.tokens.findSymbol(guess.name);
    if (!this.guessed.has(symbol)) this.add(symbol, guess);
  }
}
