// The arithmetic of `#if` (C23 6.10.2): every value is a signed or an unsigned integer of 64 bits.
import { binaryPrecedence, Precedence, Token } from "../../../assembly/shared/tokens.ts";
import { decodeCharacter, decodeInteger } from "../../analysis/constants.ts";
import { bodyText } from "../expansion/macros.ts";
import type { PpToken } from "../input/token.ts";
import type { Preprocessor } from "../preprocessor.ts";
import { CallAbandoned } from "../setup/limits.ts";
import { expect } from "./line.ts";

interface Value {
  readonly number: bigint;
  readonly unsigned: boolean;
}

const TRUE: Value = { number: 1n, unsigned: false };
const FALSE: Value = { number: 0n, unsigned: false };

/** `__STDC_VERSION__` in C17. From the next standard on, `true` is 1 in a condition. */
const C17 = 201710;

/** Reads an expression from the expander, up to the end of its line. After an error it abandons the directive. */
export function evaluate(pp: Preprocessor, closer: Token.End | Token.CloseParen = Token.End): bigint {
  const condition = new Condition(pp);
  const { number } = condition.expression(true);
  if (condition.token.kind !== closer) condition.fail(closer === Token.End ? "an operator" : "')'");
  return number;
}

function wrapped(number: bigint, unsigned: boolean): Value {
  return { number: unsigned ? BigInt.asUintN(64, number) : BigInt.asIntN(64, number), unsigned };
}

function truth(holds: boolean): Value {
  return holds ? TRUE : FALSE;
}

/** As in GCC, a negative count shifts the other way. */
function shifted({ number, unsigned }: Value, leftwards: bigint): Value {
  return wrapped(number << (leftwards > 64n ? 64n : leftwards < -64n ? -64n : leftwards), unsigned);
}

/** A division by zero gives the dividend. */
function operate(operator: Token, left: Value, right: Value): Value {
  const unsigned = left.unsigned || right.unsigned;
  const a = unsigned ? BigInt.asUintN(64, left.number) : left.number;
  const b = unsigned ? BigInt.asUintN(64, right.number) : right.number;
  // biome-ignore format: one row for each operator
  switch (operator) {
    case Token.Star: return wrapped(a * b, unsigned);
    case Token.Slash: return wrapped(b === 0n ? a : a / b, unsigned);
    case Token.Percent: return wrapped(b === 0n ? a : a % b, unsigned);
    case Token.Plus: return wrapped(a + b, unsigned);
    case Token.Minus: return wrapped(a - b, unsigned);
    case Token.ShiftLeft: return shifted(left, right.number);
    case Token.ShiftRight: return shifted(left, -right.number);
    case Token.Less: return truth(a < b);
    case Token.Greater: return truth(a > b);
    case Token.LessEqual: return truth(a <= b);
    case Token.GreaterEqual: return truth(a >= b);
    case Token.Equal: return truth(a === b);
    case Token.NotEqual: return truth(a !== b);
    case Token.Ampersand: return wrapped(a & b, unsigned);
    case Token.Caret: return wrapped(a ^ b, unsigned);
    case Token.Pipe: return wrapped(a | b, unsigned);
    case Token.And: return truth(a !== 0n && b !== 0n);
    default: return truth(a !== 0n || b !== 0n);
  }
}

/** In each method, `live` is false inside an operand that `&&`, `||` or `?:` does not evaluate. */
class Condition {
  token: PpToken;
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
  expression(live: boolean): Value {
    let value = this.conditional(live);
    while (this.eat(Token.Comma)) value = this.conditional(live);
    return value;
  }

  private advance(): PpToken {
    const { token } = this;
    this.token = this.pp.expander.operand();
    return token;
  }

  private eat(kind: Token): boolean {
    if (this.token.kind !== kind) return false;
    this.advance();
    return true;
  }

  // { binary-expression ? expression : } binary-expression
  private conditional(live: boolean): Value {
    let chosen: Value | undefined;
    let unsigned = false;
    while (true) {
      const isOpen = live && chosen === undefined;
      const value = this.binary(Precedence.LogicalOr, isOpen);
      if (!this.eat(Token.Question)) return wrapped((chosen ?? value).number, unsigned || value.unsigned);
      this.pp.expander.descend();
      const middle = this.expression(isOpen && value.number !== 0n);
      this.pp.expander.ascend();
      if (!this.eat(Token.Colon)) this.fail("':'");
      unsigned ||= middle.unsigned;
      if (value.number !== 0n) chosen ??= middle;
    }
  }

  private binary(lowest: Precedence, live: boolean): Value {
    let left = this.unary(live);
    while (binaryPrecedence(this.token.kind) >= lowest) {
      const operator = this.advance();
      const { kind } = operator;
      const isSettled = kind === (left.number === 0n ? Token.And : Token.Or);
      const right = this.binary(binaryPrecedence(kind) + 1, live && !isSettled);
      if (live && right.number === 0n && (kind === Token.Slash || kind === Token.Percent)) {
        this.pp.error(operator, "division-by-zero");
      }
      left = operate(kind, left, right);
    }
    return left;
  }

  private unary(live: boolean): Value {
    const { kind, text } = this.token;
    if (kind === Token.Identifier && text === "defined") return this.defined();
    if (kind === Token.Identifier) return truth(this.advance().text === "true" && this.hasBooleans());
    if (kind === Token.Character) return this.character();
    if (kind === Token.Integer || kind === Token.Floating || kind === Token.BadNumber) return this.integer();
    if (![Token.OpenParen, Token.Not, Token.Minus, Token.Plus, Token.Tilde].includes(kind)) this.fail("an operand");
    this.advance();
    this.pp.expander.descend();
    const { number, unsigned } = kind === Token.OpenParen ? this.expression(live) : this.unary(live);
    this.pp.expander.ascend();
    if (kind === Token.OpenParen && !this.eat(Token.CloseParen)) this.fail("')'");
    if (kind === Token.Not) return truth(number === 0n);
    return wrapped(kind === Token.Minus ? -number : kind === Token.Tilde ? ~number : number, unsigned);
  }

  // defined identifier
  // defined ( identifier )
  private defined(): Value {
    const { expander } = this.pp;
    this.token = expander.operand(false);
    const isParenthesized = this.token.kind === Token.OpenParen;
    if (isParenthesized) this.token = expander.operand(false);
    const { word } = this.token;
    if (word === null) this.fail("a macro's name after 'defined'");
    if (isParenthesized && !expect(this.pp, Token.CloseParen, "')'", false)) throw new CallAbandoned();
    this.advance();
    return truth(word.macro !== null);
  }

  private integer(): Value {
    const token = this.advance();
    const decoded = token.kind === Token.Integer ? decodeInteger(token.text) : null;
    if (decoded === null) return this.invalid(token);
    const number = BigInt.asUintN(64, decoded.value);
    if (number !== decoded.value) this.pp.warn(token, "constant-too-large", token.text);
    return { number, unsigned: decoded.unsigned || decoded.value >> 63n === 1n };
  }

  private character(): Value {
    const token = this.advance();
    const isCharUnsigned = this.pp.isDefined("__CHAR_UNSIGNED__");
    const decoded = decodeCharacter(token.text, !isCharUnsigned);
    if (decoded === null) return this.invalid(token);
    const { prefix, value } = decoded;
    if (prefix === "") return wrapped(value, isCharUnsigned && value >= 0n && value < 256n);
    const isSigned = prefix === "L" && !this.macroText("__WCHAR_TYPE__").includes("unsigned");
    return isSigned ? wrapped(BigInt.asIntN(32, value), false) : wrapped(value, true);
  }

  private invalid(token: PpToken): never {
    this.pp.error(token, "invalid-constant", token.text);
    throw new CallAbandoned();
  }

  private hasBooleans(): boolean {
    return Number.parseInt(this.macroText("__STDC_VERSION__"), 10) > C17;
  }

  private macroText(name: string): string {
    const { macro } = this.pp.word(name);
    return macro === null ? "" : bodyText(macro);
  }
}
