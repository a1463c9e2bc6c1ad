// The parser's state, and the few helpers that every production uses.
//
// Nothing throws. `fail` notes the problem and moves to a place where every token is End, so that each production
// on the stack falls through its own checks and returns. The nearest list, or the nearest `attempt`, then takes over.
// `report` is for a mistake with an obvious repair, such as a missing `;`: parsing goes on where it is.

import { Limit, type Meaning } from "../../assembly/shared/layout.ts";
import { Token } from "../../assembly/shared/tokens.ts";
import type { ErrorNode, Identifier, Node, RawTokens } from "../ast/nodes.ts";
import { PrecedenceLoop } from "../wasm/loop.ts";
import { punctuatorSpelling } from "../wasm/spelling.ts";
import { NOWHERE, type Tokens } from "../wasm/tokens.ts";
import { Directives } from "./directives/directives.ts";
import { Names } from "./lenient/names.ts";
import { type Problem, quoted } from "./messages.ts";
import type { Settings } from "./options.ts";
import { Scopes } from "./scopes.ts";
import type { Focus } from "./state.ts";
import { Attempts, type OpenArgument, Recovery, Stages } from "./state.ts";

const BAD_TOKENS: ReadonlyMap<Token, Problem["code"]> = /* @__PURE__ */ new Map([
  [Token.BadNumber, "invalid-constant"],
  [Token.Stray, "stray-character"],
  [Token.Unterminated, "unterminated-literal"],
]);

export class Parser {
  readonly tokens: Tokens;
  readonly settings: Settings;
  readonly loop: PrecedenceLoop;
  readonly scopes: Scopes;
  readonly directives: Directives;
  readonly names: Names;
  readonly keep: boolean;
  /** Whether undeclared names and macros are read. */
  lenient: boolean;
  /** Whether nobody will look at expressions, so that a stand-in with the span will do. */
  dropsExpressions = false;

  position: number = NOWHERE;

  /** Operands, and the elements of lists being read: one stack, so that each list is allocated once, at its size. */
  stack: Node[] = [];
  top = 0;

  readonly problems: Problem[] = [];
  failure: Problem | null = null;
  readonly recovery: Recovery = new Recovery();
  readonly attempts: Attempts = new Attempts();
  readonly stages: Stages = new Stages();

  depth = 0;
  /** How much of the depth is `#else` branches at file scope. */
  fileDepth = 0;
  /** The first token of the innermost statement, declaration or element. */
  itemStart = 0;

  /** Whether an `else` here would belong to an enclosing `if`. */
  awaitsElse = false;
  /** The argument or body of a macro whose statements are being read. */
  argument: OpenArgument | null = null;
  /** Null where all of the text is wanted. */
  focus: Focus | null = null;

  constructor(tokens: Tokens, settings: Settings) {
    this.tokens = tokens;
    this.settings = settings;
    this.keep = settings.keep;
    this.lenient = !settings.strict;
    this.loop = new PrecedenceLoop(tokens);
    this.loop.setMode(this.keep, this.lenient);
    this.scopes = new Scopes(tokens.meanings());
    this.directives = new Directives();
    this.names = new Names(tokens, this.scopes, this.directives);
  }

  kind(): Token {
    return this.tokens.kind(this.position);
  }

  peek(distance: number): Token {
    return this.tokens.kind(this.position + distance);
  }

  /** The offset at which the next token starts. */
  start(): number {
    return this.tokens.start(this.position);
  }

  /** The offset at which the last token ended. */
  end(): number {
    return this.tokens.end(this.position - 1);
  }

  meaning(index: number): Meaning {
    return this.scopes.meaning(this.tokens.symbol(index));
  }

  eat(kind: Token): boolean {
    if (this.kind() !== kind) return false;
    this.position++;
    return true;
  }

  /** Takes a punctuator, or fails. */
  expect(kind: Token, context: string): void {
    if (!this.eat(kind)) this.fail(this.missing(kind, context));
  }

  /** Takes a word whose kind the caller has checked, and returns its name. */
  word(): string {
    return this.tokens.name(this.position++);
  }

  identifier(): Identifier {
    const { tokens, position } = this;
    if (tokens.kind(position) !== Token.Identifier) {
      this.fail(this.unexpected("an identifier"));
      return { type: "Identifier", start: 0, end: 0, name: "" };
    }
    this.position++;
    return {
      type: "Identifier",
      start: tokens.start(position),
      end: tokens.end(position),
      name: tokens.name(position),
    };
  }

  /** Runs a production as if the text ended at the token `last`. */
  upTo<Result>(last: number, production: (parser: Parser) => Result): Result {
    const kind = this.tokens.kind(last);
    this.tokens.setKind(last, Token.End);
    try {
      return production(this);
    } finally {
      this.tokens.setKind(last, kind);
    }
  }

  push(node: Node): void {
    this.stack[this.top++] = node;
  }

  /** Pops what was pushed since `top` was `base`. */
  take<Element extends Node>(base: number): Element[] {
    const stack = this.stack as Element[];
    const { top } = this;
    this.top = base;
    // Several times cheaper than `slice`, and most lists are this short.
    switch (top - base) {
      case 0:
        return [];
      case 1:
        return [stack[base]];
      case 2:
        return [stack[base], stack[base + 1]];
      case 3:
        return [stack[base], stack[base + 1], stack[base + 2]];
      default:
        return stack.slice(base, top);
    }
  }

  /** An array that has aged keeps the young nodes in it alive, even as garbage, and each store into it has a cost. */
  renewStack(): void {
    (this.stack as unknown[]).fill(null);
    this.stack = [];
  }

  takeOrNull<Element extends Node>(base: number): Element[] | null {
    return this.top === base ? null : this.take(base);
  }

  /** The tokens from `first` up to `last`, as text. An empty run lies at the end of the token before it. */
  textNode<Kind extends RawTokens | ErrorNode>(type: Kind["type"], first: number, last: number): Kind {
    const end =
      first < last || this.tokens.kind(first - 1) !== Token.End ? this.tokens.end(last - 1) : this.tokens.start(first);
    const start = first < last ? this.tokens.start(first) : end;
    return { type, start, end, text: this.tokens.source.slice(start, end) } as Kind;
  }

  /** Stands where a node is missing. */
  nothing(): ErrorNode {
    return this.textNode("ErrorNode", this.position, this.position);
  }

  /** Counts a level of nesting; the caller takes it off `depth` again. */
  descend(): void {
    if (this.depth++ > Limit.Nesting) this.fail(this.problemAt("too-deep", this.position));
  }

  /** Whether the production that starts here must go through `nextStage`. */
  endsStage(): boolean {
    return this.depth >= this.stages.limit && this.failure === null;
  }

  atFileScope(): boolean {
    return this.depth === this.fileDepth;
  }

  problemAt(code: Problem["code"], index: number, subject?: string): Problem {
    return { code, start: this.tokens.start(index), end: this.tokens.end(index), subject };
  }

  /** The next token is not the `expected` one. If it is no token of C at all, that is the error. */
  unexpected(expected: string, context?: string): Problem {
    const { tokens, position } = this;
    const kind = tokens.kind(position);
    const text = tokens.text(position);
    const found = text === "" ? "the end of the input" : quoted(text);
    const code = BAD_TOKENS.get(text === "@" ? Token.Stray : kind) ?? "unexpected-token";
    const subject = kind === Token.Unterminated ? /["']/.exec(text)?.[0] : expected;
    const problem: Problem = {
      code,
      start: tokens.start(position),
      end: tokens.end(position),
      subject,
      context,
      found,
    };
    return text === "" ? this.afterLastToken(problem) : problem;
  }

  /** A missing punctuator is reported where it belongs, which may be lines before the token that shows it. */
  missing(kind: Token, context: string): Problem {
    const problem = this.unexpected(`'${punctuatorSpelling(kind)}'`, context);
    return problem.code === "unexpected-token" ? this.afterLastToken(problem) : problem;
  }

  private afterLastToken(problem: Problem): Problem {
    problem.start = problem.end = this.nothing().end;
    return problem;
  }

  fail(problem: Problem): void {
    if (this.failure === null) {
      this.failure = problem;
      this.recovery.isUnderWay ||= this.position === this.recovery.errorToken && !this.attempts.isUnderWay;
      this.recovery.errorToken = this.position;
    }
    this.position = NOWHERE;
  }

  report(problem: Problem): void {
    if (this.attempts.isUnderWay || this.failure !== null) {
      this.fail(problem);
      return;
    }
    if (!this.recovery.isUnderWay && this.position !== this.recovery.errorToken) this.problems.push(problem);
    this.recovery.isUnderWay = true;
    this.recovery.errorToken = this.position;
  }

  /** Notes a use of GNU C, which is an error where the options leave GNU C out. */
  useGnu(feature: string, index: number): void {
    if (this.settings.dialect.gnu || this.failure !== null) return;
    this.problems.push({ ...this.problemAt("extension", index, feature), context: "a GNU" });
  }
}
