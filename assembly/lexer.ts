// One pass from text to token records. A directive's tokens stay in line, closed by an End token, and are listed
// in a side table; so are comments, and mistakes that leave no token of their own.
import { closingBrace, endsFunctionHead } from "./bodies";
import {
  blankRun,
  blockCommentEnd,
  byteAt,
  Char,
  closingQuote,
  isBlank,
  isDigit,
  isLetter,
  isNewline,
  lineEnd,
  nameRun,
  startsWith,
} from "./characters";
import { allocate, allocateZeros, append, field, newList, output, setField, WORD } from "./memory";
import { internName, nameEnd } from "./names";
import { numberEnd, numberKind } from "./numbers";
import {
  depthChange,
  preparePlainTokens,
  scanPlainTokens,
  stopAtBraces,
  stoppedAt,
  stoppedFlags,
} from "./plain-tokens";
import { isEncodingPrefix, rawStringEnd, resetRawStrings } from "./prefixed-strings";
import { lexeme, punctuator, singleKind } from "./punctuators";
import { joinOperator } from "./replacements";
import { DirectiveField, LexFlag, ListField, Note, NoteField, Output, TokenField } from "./shared/layout";
import { isCloser, isOpener, isWord, Token, TokenFlag } from "./shared/tokens";
import { removeSplices, shiftSpans } from "./splices";
import { internShort, isSoft, kindOf, resetSymbols, symbolLength, symbolOf, symbolText } from "./symbols";
import { indexOf, kindAt, linkAt, TOKEN_SIZE, writeToken } from "./token-buffer";
import {
  BYTE_ORDER_MARK,
  codePointAt,
  isCurlyApostrophe,
  isCurlyQuote,
  isOddSpace,
  narrowed,
  sequenceLength,
} from "./unicode";

/** Room after the text for its closing newline and for loads that run past it. */
export const PADDING: usize = 128;

/** What a token's first byte says about it. From Token.OpenParen on, the class is the token's kind. */
const enum Start {
  Other,
  Letter,
  Blank,
  Newline,
  Digit,
  Quote,
  Slash,
  Operator,
  /** An operator that may instead start a directive, a header name, a number or a conflict marker. */
  Special,
}

const STARTS: usize = memory.data(256);

let text: usize = 0;
let textEnd: usize = 0;
let comments: usize = 0;
let problems: usize = 0;
let directives: usize = 0;
let keepsComments = false;
let skipsBodies = false;
let joinsOperators = false;
/** The record of the directive being read, or 0. */
let directive: usize = 0;
let inConflict = false;
/** Set once a search for the end of a comment has failed, which every later one would too. */
let commentsStayOpen = false;

function classify(chars: string, start: i32): void {
  for (let index = 0; index < chars.length; index++) store<u8>(STARTS + chars.charCodeAt(index), start);
}

export function classifyCharacters(): void {
  for (let char = 0; char < Char.FirstNonAscii; char++) {
    const single = singleKind(char);
    const other: i32 = single === Token.Stray ? Start.Other : single;
    store<u8>(STARTS + char, isLetter(char) ? Start.Letter : isDigit(char) ? Start.Digit : other);
  }
  classify(" \t\v\f", Start.Blank);
  classify("\n\r", Start.Newline);
  classify("\"'", Start.Quote);
  classify("/", Start.Slash);
  classify("-+&!*^:", Start.Operator);
  classify("#%<>=|.", Start.Special);
  preparePlainTokens();
}

function note(list: usize, kind: Note, start: usize, end: usize): void {
  const record = append(list, NoteField.Count);
  setField(record, NoteField.Kind, kind);
  setField(record, NoteField.Start, <i32>(start - text));
  setField(record, NoteField.End, <i32>(end - text));
}

function write(token: usize, tag: i32, start: usize, end: usize, link: i32): void {
  writeToken(token, tag, start - text, end - text, link);
}

/** A comment that is never closed ends with its line and the starred lines below, so that the rest is still read. */
function openCommentEnd(start: usize): usize {
  let end = lineEnd(start);
  while (end < textEnd) {
    let next = end + (startsWith(end, "\r\n") ? 2 : 1);
    while (isBlank(byteAt(next))) next++;
    if (byteAt(next) !== Char.Star) break;
    end = lineEnd(next);
  }
  return end;
}

function commentEnd(start: usize): usize {
  const isLine = byteAt(start + 1) === Char.Slash;
  let end = isLine ? lineEnd(start) : commentsStayOpen ? 0 : blockCommentEnd(start + 2, textEnd);
  if (end === 0) {
    commentsStayOpen = true;
    end = openCommentEnd(start);
    note(problems, Note.OpenComment, start, start + 2);
  }
  if (keepsComments) note(comments, isLine ? Note.LineComment : Note.BlockComment, start, end);
  return end;
}

function quotedKind(open: usize, close: usize): Token {
  if (isNewline(byteAt(close))) return Token.Unterminated;
  if (byteAt(open) === Char.Quote) return Token.String;
  return close === open + 1 ? Token.BadNumber : Token.Character;
}

function isNamed(index: i32, word: string, whole: bool): bool {
  if (!isWord(kindAt(index))) return false;
  const length = symbolLength(linkAt(index));
  return (whole ? length === word.length : length >= word.length) && startsWith(symbolText(linkAt(index)), word);
}

/** The length of the `<…>` at `at` where the directive takes a header name there, or 0. */
function headerNameLength(at: usize, index: i32): usize {
  const isOperand = index === field(directive, DirectiveField.First) + 2;
  const takesHeader = isOperand
    ? isNamed(index - 1, "include", false) || isNamed(index - 1, "import", true) || isNamed(index - 1, "embed", true)
    : kindAt(index - 1) === Token.OpenParen &&
      (isNamed(index - 2, "__has_include", false) || isNamed(index - 2, "__has_embed", true));
  if (!takesHeader) return 0;
  let end = at + 1;
  while (byteAt(end) !== Char.Greater) {
    if (isNewline(byteAt(end)) || byteAt(end) === Char.Less) return 0;
    end++;
  }
  return end + 1 - at;
}

/** Seven `<`, `|`, `=` or `>` at the start of a line, as git leaves them. */
function isConflictMarker(at: usize): bool {
  const char = byteAt(at);
  if (char !== Char.Less && !(inConflict && (char === Char.Pipe || char === Char.Equal || char === Char.Greater))) {
    return false;
  }
  for (let index = 1; index < 7; index++) if (byteAt(at + index) !== char) return false;
  if (byteAt(at + 7) > Char.Space) return false;
  inConflict = char !== Char.Greater;
  return true;
}

/** Text in curly quotes stands in for the literal that was meant, so that it costs one error. */
function curlyQuoted(start: usize, code: i32): i32 {
  const isString = isCurlyQuote(code);
  let at = start + 3;
  while (!isNewline(byteAt(at))) {
    const next = codePointAt(at);
    at += sequenceLength(byteAt(at));
    if (isString ? next === Char.Quote || isCurlyQuote(next) : next === Char.Apostrophe || isCurlyApostrophe(next)) {
      note(problems, Note.CurlyQuote, start, start + 3);
      return lexeme(isString ? Token.String : Token.Character, min<usize>(at - start, 0x7fffff));
    }
  }
  return lexeme(Token.Stray, 3);
}

/** A full-width punctuator stands in for the plain one, so that it costs one error. */
function strayOrWide(start: usize, code: i32): i32 {
  const length = sequenceLength(byteAt(start));
  const plain = narrowed(code);
  const kind = plain === 0 ? Token.Stray : plain === Char.Colon ? Token.Colon : singleKind(plain);
  if (kind !== Token.Stray) note(problems, Note.WidePunctuator, start, start + length);
  return lexeme(kind, length);
}

function startDirective(token: usize, depth: i32): void {
  directive = append(directives, DirectiveField.Count);
  setField(directive, DirectiveField.First, indexOf(token));
  setField(directive, DirectiveField.Depth, depth);
}

/** Whether a `#` or `##` in the body of a `#define` precedes the token. */
function followsOperator(index: i32): bool {
  const before = kindAt(index - 1);
  if ((before !== Token.Hash && before !== Token.HashHash) || !joinsOperators) return false;
  const first = field(directive, DirectiveField.First);
  return index > first + (before === Token.Hash ? 3 : 4) && isNamed(first + 1, "define", true);
}

/** Writes tokens from `first` on, and returns the address of the file's End token, or 0 on reaching `limit`. */
function scan(first: usize, limit: usize, softKeywords: usize): usize {
  let token = first;
  let at = text;
  let flags: i32 = TokenFlag.LineStart;
  let depth = 0;
  while (token < limit) {
    if (directive === 0) {
      token = scanPlainTokens(token, limit, text, at, flags, softKeywords);
      at = min(stoppedAt, textEnd);
      flags = stoppedFlags;
      depth += depthChange;
    }
    const char = byteAt(at);
    const start = at;
    let kind: Token = byteAt(STARTS + char);
    let word: usize = 0;
    let found = 0;

    if (kind >= Token.OpenParen) {
      at++;
      const mayBeBody = skipsBodies && kind === Token.OpenBrace && depth === 0 && directive === 0;
      depth += i32(kind <= Token.OpenBrace) * 2 - i32(kind <= Token.CloseBrace);
      const close = mayBeBody && endsFunctionHead(indexOf(token) - 1) ? closingBrace(start, textEnd) : 0;
      if (close !== 0) {
        write(token, kind | flags, start, at, 0);
        token += TOKEN_SIZE;
        at = close;
        flags = TokenFlag.LineStart | TokenFlag.Spaced;
        continue;
      }
    } else {
      switch (<Start>kind) {
        case Start.Letter: {
          const bytes = v128.load(at);
          const length = nameRun(bytes);
          at += length;
          const next = byteAt(at);
          if (length === 16 || next === Char.Backslash || next >= Char.FirstNonAscii) {
            at = nameEnd(start);
            word = internName(start, at);
            flags |= TokenFlag.Escaped;
          } else if ((next === Char.Quote || next === Char.Apostrophe) && isEncodingPrefix(start, length)) {
            const close = closingQuote(at + 1, next);
            kind = quotedKind(at, close);
            at = kind === Token.Unterminated ? close : close + 1;
          } else if (next === Char.Quote && rawStringEnd(start, at, textEnd) !== 0) {
            kind = Token.String;
            at = rawStringEnd(start, at, textEnd);
          } else {
            word = internShort(start, length, bytes);
          }
          break;
        }
        case Start.Blank:
          at += 1 + blankRun(v128.load(at + 1));
          flags |= TokenFlag.Spaced;
          continue;
        case Start.Newline:
          if (directive !== 0) {
            const isUnbalanced = depth !== field(directive, DirectiveField.Depth);
            // A macro may now hide a brace, so the text no longer tells where a body ends.
            if (isUnbalanced) skipsBodies = false;
            write(token, Token.End | (isUnbalanced ? TokenFlag.Unbalanced : 0), at, at, 0);
            setField(directive, DirectiveField.Last, indexOf(token));
            depth = field(directive, DirectiveField.Depth);
            directive = 0;
            token += TOKEN_SIZE;
          }
          if (at >= textEnd) {
            write(token, Token.End | TokenFlag.LineStart, textEnd, textEnd, 0);
            return token;
          }
          at += 1 + blankRun(v128.load(at + 1));
          flags = TokenFlag.LineStart | TokenFlag.Spaced;
          continue;
        case Start.Digit:
          at = numberEnd(start);
          kind = at === start + 1 ? Token.Integer : numberKind(start, at);
          break;
        case Start.Quote: {
          const close = closingQuote(start + 1, char);
          kind = quotedKind(start, close);
          at = kind === Token.Unterminated ? close : close + 1;
          break;
        }
        case Start.Slash:
          if (byteAt(at + 1) !== Char.Star && byteAt(at + 1) !== Char.Slash) {
            found = punctuator(at);
            break;
          }
          at = commentEnd(start);
          flags |= TokenFlag.Spaced;
          continue;
        case Start.Operator:
          found = punctuator(at);
          break;
        case Start.Special:
          if (char === Char.Dot && isDigit(byteAt(at + 1))) {
            at = numberEnd(start);
            kind = numberKind(start, at);
            break;
          }
          found = punctuator(at);
          if (directive !== 0) {
            const length = char === Char.Less ? headerNameLength(at, indexOf(token)) : 0;
            if (length === 0) break;
            found = 0;
            kind = Token.HeaderName;
            at += length;
          } else if (flags & TokenFlag.LineStart) {
            if ((found & 0xff) === Token.Hash) {
              startDirective(token, depth);
            } else if (isConflictMarker(at)) {
              startDirective(token, depth);
              found = 0;
              kind = Token.ConflictMarker;
              at = lineEnd(at);
            }
          }
          break;
        default: {
          at = nameEnd(start);
          if (at !== start) {
            word = internName(start, at);
            flags |= TokenFlag.Escaped;
            break;
          }
          const code = codePointAt(start);
          const length = sequenceLength(char);
          if (code === BYTE_ORDER_MARK || isOddSpace(code)) {
            at += length;
            if (code !== BYTE_ORDER_MARK) note(problems, Note.OddSpace, start, at);
            flags |= TokenFlag.Spaced;
            continue;
          }
          if (code === Char.At && directive === 0) store<i32>(append(softKeywords, 1), indexOf(token));
          found = isCurlyQuote(code) || isCurlyApostrophe(code) ? curlyQuoted(start, code) : strayOrWide(start, code);
          depth += i32(isOpener(found & 0xff)) - i32(isCloser(found & 0xff));
        }
      }
    }

    let link = 0;
    if (word !== 0) {
      kind = kindOf(word);
      link = symbolOf(word);
      if (isSoft(word) && directive === 0) store<i32>(append(softKeywords, 1), indexOf(token));
    } else if (found !== 0) {
      kind = found & 0xff;
      at += found >> 8;
    }
    write(token, kind | flags, start, at, link);
    token = directive !== 0 && followsOperator(indexOf(token)) ? joinOperator(token, text) : token + TOKEN_SIZE;
    flags = 0;
  }
  return 0;
}

function shiftNotes(list: usize): void {
  const starts = <usize>field(list, ListField.Data) + NoteField.Start * WORD;
  shiftSpans(starts, field(list, ListField.Length), NoteField.Count * WORD, 0);
}

/** Lexes `length` bytes at `source`. Returns the number of tokens, or -1 where there are more than `maxTokens`. */
export function lexText(source: usize, length: i32, maxTokens: i32, options: i32): i32 {
  text = source;
  textEnd = removeSplices(text, text + length);
  // DOS editors end a file with Ctrl-Z.
  for (let at = textEnd; at > text && byteAt(at - 1) <= Char.Space; at--) {
    if (byteAt(at - 1) === Char.ControlZ) store<u8>(at - 1, Char.Space);
  }
  memory.fill(textEnd, 0, PADDING);
  store<u8>(textEnd, Char.LineFeed);

  resetSymbols(length);
  keepsComments = (options & LexFlag.Comments) !== 0;
  joinsOperators = (options & LexFlag.JoinsOperators) !== 0;
  // The comments in a body are found only by lexing it.
  skipsBodies = (options & LexFlag.SkipsBodies) !== 0 && !keepsComments;
  stopAtBraces(skipsBodies);
  directive = 0;
  inConflict = false;
  commentsStayOpen = false;
  resetRawStrings();
  comments = newList();
  problems = newList();
  directives = newList();
  const softKeywords = newList();

  // End tokens on both sides make it safe to look a few tokens back and ahead.
  const margin = 4 * TOKEN_SIZE;
  const room = <usize>(min(length + 1, maxTokens) + 1) * TOKEN_SIZE;
  allocateZeros(margin);
  const first = allocate(room + 2 * margin);
  const last = scan(first, first + room, softKeywords);
  if (last === 0) return -1;
  assert(last + TOKEN_SIZE <= first + room + margin, "the tokens overran their buffer");
  memory.fill(last + TOKEN_SIZE, 0, margin);

  const count = indexOf(last - first) + 1;
  shiftSpans(first + TokenField.Start * WORD, count, TOKEN_SIZE, TokenFlag.Escaped);
  shiftNotes(comments);
  shiftNotes(problems);
  output(Output.FirstToken, indexOf(first));
  output(Output.LastToken, indexOf(last));
  output(Output.Directives, directives);
  output(Output.Comments, comments);
  output(Output.Problems, problems);
  output(Output.SoftKeywords, softKeywords);
  return count;
}
