// The precedence loop. It reads a whole expression with an explicit stack and writes postfix records.
// Where it needs a type name, a statement or a decision it pauses; TypeScript builds the records so far, parses the
// hole (which may start the loop again, higher on the same stack) and resumes it.
import { byteAt, Char } from "./characters";
import { allocate, allocateZeros, allocationMark, field, output, setField } from "./memory";
import { Build, Limit, Meaning, Output, Pause, PauseBits, RecordField, Resume } from "./shared/layout";
import {
  binaryPrecedence,
  isAssignmentOperator,
  isBinaryOperator,
  isSpecifierKeyword,
  Precedence,
  Token,
  TokenFlag,
} from "./shared/tokens";
import { symbolCount, symbolLength, symbolText } from "./symbols";
import { endAt, kindAt, linkAt, startAt, tagAt } from "./token-buffer";

/** A pending operator, or an open bracket, whose precedence is None. */
const enum FrameField {
  Precedence,
  /** An operator's record tag, or a bracket's Bracket. */
  Tag,
  Token,
  /** The offset at which its node will start. */
  Start,
  /** Where a call's current argument starts; for the base, the lowest precedence that the expression may have. */
  Extra,
  Count,
}

/** A call's tag also counts its commas, in the bits above. */
const enum Bracket {
  Base,
  Group,
  Call,
  Subscript,
  Question,
}

const FRAME_SIZE: usize = FrameField.Count * 4;
const RECORD_SIZE: usize = RecordField.Count * 4;

let meanings: usize = 0;
let records: usize = 0;
let nextRecord: usize = 0;
let bottom: usize = 0;
let top: usize = 0;
let nesting = 0;
/** The offset at which the last operand starts. */
let operandStart = 0;
let keepsAmbiguity = false;
let isLenient = false;

/** Every frame and record takes a token, so this room never runs out and memory never moves during a parse. */
export function prepareLoop(tokenCount: i32): void {
  meanings = allocateZeros(symbolCount());
  records = allocate(<usize>(tokenCount + 4) * RECORD_SIZE);
  bottom = allocate(<usize>(tokenCount + 4 * Limit.Nesting) * FRAME_SIZE);
  resetLoop();
  output(Output.Meanings, meanings);
  output(Output.Records, records);
}

export function resetLoop(): void {
  top = bottom;
  nesting = 0;
}

export function setMode(keep: bool, lenient: bool): void {
  keepsAmbiguity = keep;
  isLenient = lenient;
}

/** Free memory for any other stack, while the loop is not running. */
export function spareStack(): usize {
  return top + FRAME_SIZE;
}

function meaningAt(index: i32): Meaning {
  return load<u8>(meanings + linkAt(index));
}

/** Writes the node that starts at `operandStart` and ends with the token `last`. */
function emit(tag: i32, token: i32, last: i32): void {
  const record = nextRecord;
  assert(record + RECORD_SIZE <= bottom, "the records run into the stack");
  setField(record, RecordField.Tag, tag);
  setField(record, RecordField.Start, operandStart);
  setField(record, RecordField.End, endAt(last));
  setField(record, RecordField.Token, token);
  nextRecord = record + RECORD_SIZE;
}

function emitOperand(tag: i32, token: i32): void {
  operandStart = startAt(token);
  emit(tag, token, token);
}

/** For an operator or bracket that follows an operand. */
function push(precedence: Precedence, tag: i32, token: i32): void {
  const frame = top + FRAME_SIZE;
  assert(frame + FRAME_SIZE <= allocationMark(), "the stack is full");
  setField(frame, FrameField.Precedence, precedence);
  setField(frame, FrameField.Tag, tag);
  setField(frame, FrameField.Token, token);
  setField(frame, FrameField.Start, operandStart);
  top = frame;
}

function pushPrefix(tag: i32, token: i32): void {
  operandStart = startAt(token);
  push(Precedence.Unary, tag, token);
}

/** Returns false where that is one level too deep. */
function open(bracket: Bracket, token: i32): bool {
  if (bracket === Bracket.Group) operandStart = startAt(token);
  push(Precedence.None, bracket, token);
  setField(top, FrameField.Extra, token + 1);
  return ++nesting <= Limit.Nesting;
}

/** Takes the top frame off, as the node that ends with the token `last`. */
function pop(tag: i32, token: i32, last: i32): void {
  assert(top > bottom, "the stack is empty");
  operandStart = field(top, FrameField.Start);
  top -= FRAME_SIZE;
  emit(tag, token, last);
}

function bracketOf(frame: usize): Bracket {
  return field(frame, FrameField.Tag) & 0xff;
}

function isBracket(frame: usize, bracket: Bracket): bool {
  return field(frame, FrameField.Precedence) === Precedence.None && bracketOf(frame) === bracket;
}

/** Finishes the pending operators that bind at least as tightly as the one at `at`. Returns the last's precedence. */
function reduce(precedence: Precedence, at: i32): Precedence {
  let last = Precedence.Postfix;
  while (field(top, FrameField.Precedence) >= precedence) {
    last = field(top, FrameField.Precedence);
    pop(field(top, FrameField.Tag), field(top, FrameField.Token), at - 1);
  }
  return last;
}

/** Closes the bracket on top of the stack; `last` is its last token. */
function close(last: i32): void {
  const bracket = bracketOf(top);
  const call = Build.Call | (((field(top, FrameField.Tag) >> 8) + 1) << 8);
  pop(bracket === Bracket.Call ? call : bracket === Bracket.Group ? Build.Parenthesized : Build.Subscript, last, last);
  nesting--;
}

function startAlternate(): void {
  setField(top, FrameField.Precedence, Precedence.Conditional);
  setField(top, FrameField.Tag, Build.Conditional);
  nesting--;
}

function pause(reason: Pause, position: i32): i32 {
  output(Output.Position, position);
  return reason | ((<i32>((nextRecord - records) / RECORD_SIZE)) << PauseBits.Width);
}

function stop(position: i32): i32 {
  reduce(Precedence.Comma, position);
  if (bracketOf(top) !== Bracket.Base) return pause(Pause.Unclosed, position);
  top -= FRAME_SIZE;
  return pause(Pause.Done, position);
}

/** Whether what the `(` before `index` holds may be a type name or a block. */
function mayStartHole(index: i32): bool {
  const kind = kindAt(index);
  if (kind !== Token.Identifier) return kind === Token.OpenBrace || isSpecifierKeyword(kind);
  const next = kindAt(index + 1);
  if (next === Token.Arrow || next === Token.Dot) return false;
  return keepsAmbiguity || meaningAt(index) !== Meaning.Value;
}

function isOddArgument(index: i32): bool {
  if (tagAt(index) & TokenFlag.OddArgument) return true;
  if (kindAt(index) !== Token.Identifier || keepsAmbiguity || meaningAt(index) >= Meaning.Value) return false;
  if (kindAt(index + 1) !== Token.Comma && kindAt(index + 1) !== Token.CloseParen) return false;
  const end = symbolText(linkAt(index)) + symbolLength(linkAt(index));
  return meaningAt(index) === Meaning.LikelyType || (byteAt(end - 2) === Char.Underscore && byteAt(end - 1) === Char.T);
}

function run(from: i32, expectsOperand: bool): i32 {
  let at = from;
  let needsOperand = expectsOperand;
  while (true) {
    const kind = kindAt(at);
    if (needsOperand) {
      if (kind === Token.Identifier) {
        if (meaningAt(at) === Meaning.Type && !keepsAmbiguity) return pause(Pause.Hole, at);
        emitOperand(Build.Identifier, at++);
        needsOperand = false;
        continue;
      }
      switch (kind) {
        case Token.Integer:
        case Token.Floating:
        case Token.Character:
        case Token.String:
          emitOperand(Build.Integer + (kind - Token.Integer), at);
          needsOperand = false;
          break;
        case Token.Predefined:
          emitOperand(Build.Predefined, at);
          needsOperand = false;
          break;
        case Token.OpenParen:
          if (mayStartHole(at + 1)) return pause(Pause.Hole, at);
          if (!open(Bracket.Group, at)) return pause(Pause.TooDeep, at);
          break;
        case Token.Ampersand:
        case Token.Star:
        case Token.Plus:
        case Token.Minus:
        case Token.Tilde:
        case Token.Not:
        case Token.Extension:
        case Token.ComplexPart:
          pushPrefix(Build.Unary | (kind << 8), at);
          break;
        case Token.Increment:
        case Token.Decrement:
          pushPrefix(Build.Prefix | (kind << 8), at);
          break;
        case Token.Sizeof:
        case Token.Alignof:
          pushPrefix(Build.Sizeof, at);
          break;
        default:
          return pause(Pause.Hole, at);
      }
      at++;
      continue;
    }

    switch (kind) {
      case Token.Dot:
      case Token.Arrow:
        if (kindAt(++at) !== Token.Identifier) return pause(Pause.MissingMember, at);
        emit(Build.Member | (kind << 8), at, at);
        break;
      case Token.Increment:
      case Token.Decrement:
        emit(Build.Postfix | (kind << 8), at, at);
        break;
      case Token.OpenParen:
        if (kindAt(at + 1) === Token.CloseParen) {
          at++;
          emit(Build.Call, at, at);
          break;
        }
        if (!open(Bracket.Call, at)) return pause(Pause.TooDeep, at);
        if (isLenient && isOddArgument(at + 1)) return pause(Pause.OddArgument, at + 1);
        needsOperand = true;
        break;
      case Token.OpenBracket:
        if (!open(Bracket.Subscript, at)) return pause(Pause.TooDeep, at);
        needsOperand = true;
        break;
      case Token.CloseParen:
        reduce(Precedence.Comma, at);
        if (bracketOf(top) !== Bracket.Call && bracketOf(top) !== Bracket.Group) return stop(at);
        close(at);
        break;
      case Token.CloseBracket:
        reduce(Precedence.Comma, at);
        if (bracketOf(top) !== Bracket.Subscript) return stop(at);
        close(at);
        break;
      case Token.Comma:
        reduce(Precedence.Comma, at);
        if (bracketOf(top) === Bracket.Call) {
          setField(top, FrameField.Tag, field(top, FrameField.Tag) + (1 << 8));
          setField(top, FrameField.Extra, at + 1);
          if (isLenient && isOddArgument(at + 1)) return pause(Pause.OddArgument, at + 1);
        } else if (bracketOf(top) === Bracket.Base && field(top, FrameField.Extra) > Precedence.Comma) {
          return stop(at);
        } else {
          push(Precedence.Comma, Build.Comma, at);
        }
        needsOperand = true;
        break;
      case Token.Question:
        reduce(Precedence.LogicalOr, at);
        if (kindAt(at + 1) === Token.Colon) push(Precedence.Conditional, Build.ConditionalWithoutMiddle, at++);
        else if (!open(Bracket.Question, at)) return pause(Pause.TooDeep, at);
        needsOperand = true;
        break;
      case Token.Colon:
        reduce(Precedence.Comma, at);
        if (bracketOf(top) !== Bracket.Question) return stop(at);
        startAlternate();
        needsOperand = true;
        break;
      case Token.Integer:
      case Token.Floating:
      case Token.Character:
        return isLenient ? pause(Pause.Juxtaposed, at) : stop(at);
      case Token.OpenBrace:
        return isLenient && kindAt(at - 1) === Token.CloseParen ? pause(Pause.Juxtaposed, at) : stop(at);
      case Token.String:
      case Token.Identifier:
        return pause(Pause.Juxtaposed, at);
      default:
        if (isBinaryOperator(kind)) {
          const precedence = binaryPrecedence(kind);
          reduce(precedence, at);
          push(precedence, Build.Binary | (kind << 8), at);
        } else if (isAssignmentOperator(kind)) {
          const left = reduce(Precedence.Conditional, at);
          if (isBracket(top, Bracket.Base) && field(top, FrameField.Extra) > Precedence.Assignment) return stop(at);
          if (left < Precedence.Unary) return pause(Pause.NotAssignable, at);
          push(Precedence.Assignment, Build.Assignment | (kind << 8), at);
        } else {
          return stop(at);
        }
        needsOperand = true;
    }
    at++;
  }
}

/** Starts an expression whose operators bind at least as tightly as `lowest`. */
export function startExpression(position: i32, lowest: Precedence): i32 {
  nextRecord = records;
  push(Precedence.None, Bracket.Base, position);
  setField(top, FrameField.Extra, lowest);
  return run(position, true);
}

/** `start` is the offset of the node on top of TypeScript's stack. */
export function resumeExpression(position: i32, how: Resume, start: i32): i32 {
  operandStart = start;
  nextRecord = records;
  const kind = kindAt(position);
  switch (how) {
    case Resume.AfterCast:
      push(Precedence.Cast, Build.Cast, position);
      return run(position, true);
    case Resume.AfterSizeofType:
      pop(Build.Sizeof, field(top, FrameField.Token), position - 1);
      return isPostfixOperator(kind) ? stop(position) : run(position, false);
    case Resume.Operand:
      return run(position, true);
    case Resume.Group:
      return open(Bracket.Group, position) ? run(position + 1, true) : pause(Pause.TooDeep, position);
    case Resume.Stop:
      return stop(position);
    case Resume.Assign:
      push(Precedence.Assignment, Build.Assignment | (kind << 8), position);
      return run(position + 1, true);
    case Resume.Close:
      if (bracketOf(top) === Bracket.Question) {
        startAlternate();
        return run(position, true);
      }
      close(position - 1);
      return run(position, false);
    default:
      return run(position, false);
  }
}

function isPostfixOperator(kind: Token): bool {
  return kind === Token.OpenParen || kind === Token.OpenBracket || (kind >= Token.Dot && kind <= Token.Decrement);
}

/** The token of the bracket or `?` that an Unclosed pause is about. Negative for the `(` of a call. */
export function openBracket(): i32 {
  const token = field(top, FrameField.Token);
  return bracketOf(top) === Bracket.Call ? -token : token;
}

/** The frame of the innermost open call below `frame` (0: below the top), or 0 where this expression has none. */
export function enclosingCall(frame: usize): usize {
  for (let at = frame === 0 ? top : frame - FRAME_SIZE; !isBracket(at, Bracket.Base); at -= FRAME_SIZE) {
    if (isBracket(at, Bracket.Call)) return at;
  }
  return 0;
}

export function callParenthesis(frame: usize): i32 {
  return field(frame, FrameField.Token);
}

export function argumentStart(frame: usize): i32 {
  return field(frame, FrameField.Extra);
}

/** Drops what is pending above a call's frame. With 0, drops the whole expression. */
export function unwindTo(frame: usize): void {
  for (; top !== frame && !isBracket(top, Bracket.Base); top -= FRAME_SIZE) {
    if (field(top, FrameField.Precedence) === Precedence.None) nesting--;
  }
  if (frame === 0) top -= FRAME_SIZE;
  assert(top >= bottom, "unwound past the stack's bottom");
}
