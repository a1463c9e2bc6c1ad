// Finds macro calls in a stream of tokens and rescans their replacements (C23 6.10.5.4).
// Replacements wait on a stack above the file, and a macro cannot expand while its own is there.
import { Token } from "../../../assembly/shared/tokens.ts";
import {
  BOUNDARY,
  END,
  type Expansion,
  foldPadding,
  isPadding,
  Mark,
  makeToken,
  NO_SPACE,
  type PpToken,
  SPACE,
} from "../input/token.ts";
import type { Preprocessor } from "../preprocessor.ts";
import { CallAbandoned, Limit } from "../setup/limits.ts";
import type { Macro } from "./macros.ts";
import { type Arguments, substitute } from "./substitute.ts";

interface Context {
  readonly tokens: readonly PpToken[];
  index: number;
  readonly macro: Macro | null;
  /** What follows the last token for ever, in an argument or a directive. Null where reading goes on below. */
  readonly end: PpToken | null;
  /** The position of the outermost macro that is being rescanned, or -1. */
  readonly site: number;
  readonly below: Context | null;
}

const NO_ARGUMENTS: Arguments = [];

export class Expander {
  /** The position that `__LINE__` has throughout the call, or -1. */
  fixedSite = -1;
  /** Told of each name that is replaced. */
  onExpansion: ((name: PpToken, macro: Macro, args: Arguments) => void) | null = null;
  private readonly pp: Preprocessor;
  private readonly limit: number;
  private top: Context | null = null;
  private depth = 0;
  /** The name in the file whose expansion is under way. */
  private outermost = END;
  private spent = 0;
  private ceiling = 0;

  constructor(pp: Preprocessor, limit: number) {
    this.pp = pp;
    this.limit = limit;
  }

  get isIdle(): boolean {
    return this.top === null;
  }

  /** Starts the count towards the limit on all calls anew. */
  forgetSpent(): void {
    this.spent = 0;
  }

  /** Where `__LINE__` takes its line from. As in GCC, an argument has its own until it is substituted. */
  lineSite(name: PpToken): number {
    if (this.fixedSite >= 0) return this.fixedSite;
    return this.top !== null && this.top.site >= 0 ? this.top.site : name.position;
  }

  /**
   * Does the work of one call or directive in the file, within the limits. Gives null where it passes them.
   * The stack is empty before and after, even for a directive among a call's arguments.
   */
  limited<Result>(name: PpToken, work: () => Result): Result | null {
    const { outermost, ceiling, depth, fixedSite } = this;
    this.outermost = name;
    this.ceiling = Math.min(this.spent + this.limit, this.limit * Limit.FullCalls);
    this.fixedSite = -1;
    try {
      return work();
    } catch (error) {
      if (error instanceof CallAbandoned) return null;
      // Firefox has its own class for a full stack.
      if (!(error instanceof RangeError) && (error as Error).name !== "InternalError") throw error;
      return this.pp.error(name, "too-deep");
    } finally {
      while (this.top !== null) this.pop(this.top);
      this.outermost = outermost;
      this.ceiling = ceiling;
      this.depth = depth;
      this.fixedSite = fixedSite;
    }
  }

  spend(tokens: number): void {
    this.spent += tokens;
    if (this.spent <= this.ceiling) return;
    const total = this.limit * Limit.FullCalls;
    if (this.spent - tokens <= total && this.ceiling < total) {
      this.spent = this.ceiling;
      this.pp.error(this.outermost, "expansion-too-large", this.outermost.text, this.limit);
      throw new CallAbandoned();
    }
    this.pp.fatal(this.outermost, "too-much-expansion", total);
  }

  /** Counts the characters of tokens that are about to become one string. */
  spendText(tokens: readonly PpToken[]): readonly PpToken[] {
    for (const { text } of tokens) this.spend(text.length);
    return tokens;
  }

  /** Enters a level of recursion; `ascend` leaves it. */
  descend(): void {
    if (++this.depth <= Limit.Nesting) return;
    this.pp.error(this.outermost, "too-deep");
    throw new CallAbandoned();
  }

  ascend(): void {
    this.depth--;
  }

  /** Makes tokens the next to be read. With `end`, nothing is read past them. */
  push(tokens: readonly PpToken[], end: PpToken | null = null, macro: Macro | null = null, position = -1): void {
    const below = this.top;
    const site = below !== null && below.site >= 0 ? below.site : position;
    this.top = { tokens, index: 0, macro, end, site, below };
    if (macro !== null) macro.active = true;
  }

  /** The next token as it is. One that comes from the file is counted to `expansion`. */
  read(expansion: Expansion | null = null): PpToken {
    const context = this.top;
    if (context === null) return this.pp.readFromFile(expansion);
    if (context.index < context.tokens.length) return context.tokens[context.index++];
    if (context.end !== null) return context.end;
    this.pop(context);
    return BOUNDARY;
  }

  /** The next token that no macro replaces, or padding. */
  next(): PpToken {
    const token = this.read();
    const macro = token.word === null ? null : token.word.macro;
    if (macro === null || token.marks & Mark.Painted) return token;
    if (macro.active) return painted(token);
    if (macro.builtin !== null) return this.runBuiltin(macro, token);
    if (macro.parameters !== null && !this.takeOpenParen()) return token;
    const expansion: Expansion = { macro, parent: token.expansion, id: 0 };
    const args = macro.parameters === null ? NO_ARGUMENTS : this.collect(token, expansion, macro.parameters.length);
    if (args === null) return token;
    this.push(substitute(this.pp, expansion, token.position, args), null, macro, token.position);
    this.onExpansion?.(token, macro, args);
    return token.marks & Mark.Spaced ? SPACE : NO_SPACE;
  }

  /** The next token that is no padding. */
  operand(expand = true): PpToken {
    let token: PpToken;
    do token = expand ? this.next() : this.read();
    while (isPadding(token));
    return token;
  }

  /** Expands tokens as if they were all the rest of the file. */
  expand(tokens: readonly PpToken[]): readonly PpToken[] {
    if (!tokens.some(namesMacro)) return tokens;
    this.descend();
    this.push(tokens, END);
    const expanded: PpToken[] = [];
    for (let token = this.next(); token !== END; token = this.next()) expanded.push(token);
    this.pop(this.top as Context);
    this.ascend();
    return expanded;
  }

  private pop(context: Context): void {
    if (context.macro !== null) context.macro.active = false;
    this.top = context.below;
  }

  private runBuiltin(macro: Macro, name: PpToken): PpToken {
    this.descend();
    const token = (macro.builtin as NonNullable<Macro["builtin"]>)(this.pp, name);
    this.ascend();
    if (token === name) return name;
    const expansion: Expansion = { macro, parent: name.expansion, id: 0 };
    return makeToken(token.kind, token.marks, token.text, null, token.position, expansion);
  }

  /** Looks past the ends of replacements, but not past a directive or the end of a file. */
  takeOpenParen(): boolean {
    let padding: PpToken | null = null;
    while (true) {
      const context = this.top;
      if (context === null) {
        const { input } = this.pp;
        if (input.file.kinds[input.index] !== Token.OpenParen) break;
        input.index++;
        return true;
      }
      const token = context.index < context.tokens.length ? context.tokens[context.index] : (context.end ?? BOUNDARY);
      if (token.kind !== Token.OpenParen && !isPadding(token)) break;
      this.read();
      if (token.kind === Token.OpenParen) return true;
      padding = foldPadding(padding ?? BOUNDARY, token);
    }
    if (padding !== null) this.push([padding]);
    return false;
  }

  /** Reads a call's arguments, after its `(`. Null after an error. */
  private collect(name: PpToken, expansion: Expansion, wanted: number): Arguments | null {
    const { variadic } = expansion.macro;
    const args: PpToken[][] = [];
    let argument: PpToken[] = [];
    let copied = 0;
    for (let depth = 0; ; ) {
      if (this.top !== null) copied++;
      let token = this.read(expansion);
      const { kind, word } = token;
      if (kind === Token.End) return this.pp.error(name, "unterminated-call", name.text);
      if (word !== null) {
        // Its macro's replacement may have ended by the time that the argument is expanded.
        if (word.macro?.active) token = painted(token);
      } else if (kind === Token.OpenParen) {
        depth++;
      } else if (kind === Token.CloseParen && depth > 0) {
        depth--;
      } else if (
        kind === Token.CloseParen ||
        (kind === Token.Comma && depth === 0 && !(variadic && args.length + 1 === wanted))
      ) {
        while (argument.length > 0 && isPadding(argument[argument.length - 1])) argument.pop();
        args.push(argument);
        if (kind === Token.CloseParen) break;
        argument = [];
        continue;
      }
      if (argument.length > 0 || !isPadding(token)) argument.push(token);
    }
    this.spend(copied);
    const isEmpty = args.length === 1 && argument.length === 0;
    // `f()` is no argument for `f(...)` in GNU C, which decides whether `, ## __VA_ARGS__` loses its comma.
    if (isEmpty && (wanted === 0 || (wanted === 1 && variadic && this.pp.gnu))) return NO_ARGUMENTS;
    if (args.length === wanted || (variadic && args.length === wanted - 1)) return args;
    return this.pp.error(name, "argument-count", name.text, variadic ? wanted - 1 : wanted, variadic, args.length);
  }
}

function namesMacro(token: PpToken): boolean {
  return token.word !== null && token.word.macro !== null;
}

function painted({ kind, marks, text, word, position, expansion, spelled }: PpToken): PpToken {
  return makeToken(kind, marks | Mark.Painted, text, word, position, expansion, spelled);
}
