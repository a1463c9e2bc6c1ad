// Reads the expression of an `#if` from the expander, and gives its tree to the evaluator that the parser uses too.
import { binaryPrecedence, Precedence, Token } from "../../../assembly/shared/tokens.ts";
import { decodeCharacter } from "../../analysis/constants.ts";
import type {
  BinaryExpression,
  BinaryOperator,
  CharacterConstant,
  ConditionalExpression,
  Expression,
  IntegerConstant,
  UnaryOperator,
} from "../../ast/nodes.ts";
import {
  type Environment,
  evaluate as evaluateTree,
  type Fault,
  type Operand,
  truth,
  type Value,
  wrapped,
} from "../../parser/directives/evaluate.ts";
import { punctuatorSpelling } from "../../wasm/spelling.ts";
import { bodyText } from "../expansion/macros.ts";
import type { PpToken } from "../input/token.ts";
import type { Preprocessor } from "../preprocessor.ts";
import { CallAbandoned, Limit } from "../setup/limits.ts";
import { noteUndefined } from "./assumptions.ts";
import { expect } from "./line.ts";

/** `__STDC_VERSION__` in C17. From the next standard on, `true` is 1 in a condition. */
const C17 = 201710;

/** Reads an expression from the expander, up to the end of its line. After an error it abandons the directive. */
export function evaluate(pp: Preprocessor, closer: Token.End | Token.CloseParen = Token.End): bigint {
  const reader = new ConditionReader(pp);
  const tree = reader.expression();
  if (reader.token.kind !== closer) reader.fail(closer === Token.End ? "an operator" : "')'");
  const value = evaluateTree(tree, new AllMacros(pp, reader.tokens));
  if (value !== null) return value.number;
  pp.error(reader.tokens[0], "too-deep");
  throw new CallAbandoned();
}

/** Expanded tokens lie in no one text, so a node's span is that of its operator, as an index of `tokens`. */
class ConditionReader {
  token: PpToken;
  readonly tokens: PpToken[] = [];
  private readonly pp: Preprocessor;

  constructor(pp: Preprocessor) {
    this.pp = pp;
    this.token = pp.expander.operand();
  }

  fail(expected: string): never {
    this.pp.expected(this.token, expected);
    throw new CallAbandoned();
  }

  // conditional-expression { , conditional-expression }
  expression(): Expression {
    let left = this.conditional();
    while (this.token.kind === Token.Comma) {
      const start = this.advance();
      left = { type: "CommaExpression", start, end: start + 1, left, right: this.conditional() };
    }
    return left;
  }

  /** Takes a token, and returns its index. */
  private advance(): number {
    this.tokens.push(this.token);
    this.token = this.pp.expander.operand();
    return this.tokens.length - 1;
  }

  private take(kind: Token): void {
    if (this.token.kind !== kind) this.fail(`'${punctuatorSpelling(kind)}'`);
    this.advance();
  }

  // { binary-expression ? expression : } binary-expression
  private conditional(): Expression {
    const links: ConditionalExpression[] = [];
    let last = this.binary(Precedence.LogicalOr);
    while (this.token.kind === Token.Question) {
      const start = this.advance();
      this.pp.expander.descend();
      const consequent = this.expression();
      this.pp.expander.ascend();
      this.take(Token.Colon);
      const alternate = this.binary(Precedence.LogicalOr);
      links.push({ type: "ConditionalExpression", start, end: start + 1, test: last, consequent, alternate });
      last = alternate;
    }
    for (let index = 1; index < links.length; index++) links[index - 1].alternate = links[index];
    return links[0] ?? last;
  }

  private binary(lowest: Precedence): Expression {
    let left = this.unary();
    while (binaryPrecedence(this.token.kind) >= lowest) {
      const { kind } = this.token;
      const start = this.advance();
      const operator = punctuatorSpelling(kind) as BinaryOperator;
      const right = this.binary(binaryPrecedence(kind) + 1);
      left = { type: "BinaryExpression", start, end: start + 1, operator, left, right };
    }
    return left;
  }

  private unary(): Expression {
    const { kind, text } = this.token;
    const start = this.tokens.length;
    const end = start + 1;
    if (kind === Token.Identifier && text === "defined") return this.defined();
    if (kind === Token.Identifier) return { type: "Identifier", start: this.advance(), end, name: text };
    if (kind === Token.Character) return { type: "CharacterConstant", start: this.advance(), end, raw: text };
    if (kind === Token.Integer) return { type: "IntegerConstant", start: this.advance(), end, raw: text };
    if (kind === Token.Floating || kind === Token.BadNumber) invalid(this.pp, this.token);
    if (![Token.OpenParen, Token.Not, Token.Minus, Token.Plus, Token.Tilde].includes(kind)) this.fail("an operand");
    this.advance();
    this.pp.expander.descend();
    const argument = kind === Token.OpenParen ? this.expression() : this.unary();
    this.pp.expander.ascend();
    if (kind !== Token.OpenParen)
      return { type: "UnaryExpression", start, end, operator: punctuatorSpelling(kind) as UnaryOperator, argument };
    this.take(Token.CloseParen);
    return argument;
  }

  // defined identifier
  // defined ( identifier )
  private defined(): Expression {
    const { expander } = this.pp;
    this.token = expander.operand(false);
    const parenthesized = this.token.kind === Token.OpenParen;
    if (parenthesized) this.token = expander.operand(false);
    const { word } = this.token;
    if (word === null) this.fail("a macro's name after 'defined'");
    if (parenthesized && !expect(this.pp, Token.CloseParen, "')'", false)) throw new CallAbandoned();
    const start = this.advance();
    return { type: "DefinedExpression", start, end: start + 1, name: word.name, parenthesized };
  }
}

function invalid(pp: Preprocessor, token: PpToken): never {
  pp.error(token, "invalid-constant", token.text);
  throw new CallAbandoned();
}

/** Every macro has been expanded, so each name that is left is 0. */
class AllMacros implements Environment {
  /** A level of the reader's may hold an operator and a `?:`. */
  readonly maxDepth = 2 * Limit.Nesting;
  private readonly pp: Preprocessor;
  private readonly tokens: readonly PpToken[];

  constructor(pp: Preprocessor, tokens: readonly PpToken[]) {
    this.pp = pp;
    this.tokens = tokens;
  }

  operand(node: Operand): Value {
    if (node.type === "CharacterConstant") return this.character(node);
    const isDefined = this.pp.isDefined(node.name);
    if (!isDefined) noteUndefined(this.pp, this.tokens[node.start]);
    if (node.type === "DefinedExpression") return truth(isDefined);
    return truth(node.name === "true" && Number.parseInt(this.macroText("__STDC_VERSION__"), 10) > C17);
  }

  tolerates(fault: Fault, node: IntegerConstant | BinaryExpression): boolean {
    const token = this.tokens[node.start];
    if (fault === "invalid-constant") invalid(this.pp, token);
    if (fault === "division-by-zero") this.pp.error(token, fault);
    else this.pp.warn(token, fault, token.text);
    return true;
  }

  private character({ raw, start }: CharacterConstant): Value {
    const isCharUnsigned = this.pp.isDefined("__CHAR_UNSIGNED__");
    const { prefix, value } = decodeCharacter(raw, !isCharUnsigned) ?? invalid(this.pp, this.tokens[start]);
    if (prefix === "") return wrapped(value, isCharUnsigned && value >= 0n && value < 256n);
    const isSigned = prefix === "L" && !this.macroText("__WCHAR_TYPE__").includes("unsigned");
    return isSigned ? wrapped(BigInt.asIntN(32, value), false) : wrapped(value, true);
  }

  private macroText(name: string): string {
    const { macro } = this.pp.word(name);
    return macro === null ? "" : bodyText(macro);
  }
}
