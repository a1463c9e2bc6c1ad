// Token kinds and operator precedence. Both compilers read this folder, so it keeps to what the two languages share.

/** The order matters: the predicates below test ranges. */
export const enum Token {
  /** Ends the file, a directive, and each branch that is read on its own. */
  End,
  Identifier,
  Integer,
  Floating,
  Character,
  String,
  /** A preprocessing number that is no constant, such as `1.2.3`, or the empty `''`. */
  BadNumber,
  /** A quote that its line does not close, with the rest of that line. */
  Unterminated,
  /** A character that starts no token: `@`. */
  Stray,
  HeaderName,
  ConflictMarker,

  OpenParen,
  OpenBracket,
  OpenBrace,
  CloseParen,
  CloseBracket,
  CloseBrace,
  Dot,
  Arrow,
  Increment,
  Decrement,
  Tilde,
  Not,
  Star,
  Slash,
  Percent,
  Plus,
  Minus,
  ShiftLeft,
  ShiftRight,
  Less,
  Greater,
  LessEqual,
  GreaterEqual,
  Equal,
  NotEqual,
  Ampersand,
  Caret,
  Pipe,
  And,
  Or,
  Assign,
  StarAssign,
  SlashAssign,
  PercentAssign,
  PlusAssign,
  MinusAssign,
  ShiftLeftAssign,
  ShiftRightAssign,
  AmpersandAssign,
  CaretAssign,
  PipeAssign,
  Question,
  Colon,
  Semicolon,
  Comma,
  Ellipsis,
  Hash,
  HashHash,

  // Keywords that play one part in the grammar share a kind; the symbol tells them apart.
  BasicType,
  Struct,
  Union,
  Enum,
  Typeof,
  BitInt,
  Atomic,
  Qualifier,
  Typedef,
  StorageClass,
  FunctionSpecifier,
  Alignas,
  CallingConvention,
  Attribute,
  Declspec,
  /** `interrupt 1`, `@ 0x20`: the parser gives this kind where a word is an embedded compiler's. */
  VendorWord,
  PragmaOperator,

  Extension,
  StaticAssert,
  Asm,
  Sizeof,
  Alignof,
  Generic,
  Predefined,
  ComplexPart,
  Builtin,
  Offsetof,
  /** A macro that the file defines as a cast. */
  CastMacro,
  /** Only in the condition of an `#if`. */
  Defined,

  If,
  Switch,
  While,
  Do,
  For,
  Goto,
  Continue,
  Break,
  Return,
  Try,
  Leave,
  Case,
  Default,
  LocalLabel,
  Else,
  Except,
  Finally,
}

export const enum TokenFlag {
  LineStart = 0x100,
  /** White space or a comment precedes it. */
  Spaced = 0x200,
  /** Directives were taken out just before it. */
  AfterDirective = 0x400,
  /** It starts an argument that is known to be no expression. */
  OddArgument = 0x800,
  /** Its text may hold a splice or a `\u` escape. */
  Escaped = 0x1000,
  /** A macro that has been given the kind of the token which it stands for. */
  Alias = 0x2000,
  /** On the End of a directive that opens more brackets than it closes, or fewer. */
  Unbalanced = 0x4000,
}

export const enum Precedence {
  None,
  Comma,
  Assignment,
  Conditional,
  LogicalOr,
  LogicalAnd,
  BitwiseOr,
  BitwiseXor,
  BitwiseAnd,
  Equality,
  Relational,
  Shift,
  Additive,
  Multiplicative,
  Cast,
  Unary,
  Postfix,
}

export function binaryPrecedence(kind: Token): Precedence {
  switch (kind) {
    case Token.Star:
    case Token.Slash:
    case Token.Percent:
      return Precedence.Multiplicative;
    case Token.Plus:
    case Token.Minus:
      return Precedence.Additive;
    case Token.ShiftLeft:
    case Token.ShiftRight:
      return Precedence.Shift;
    case Token.Less:
    case Token.Greater:
    case Token.LessEqual:
    case Token.GreaterEqual:
      return Precedence.Relational;
    case Token.Equal:
    case Token.NotEqual:
      return Precedence.Equality;
    case Token.Ampersand:
      return Precedence.BitwiseAnd;
    case Token.Caret:
      return Precedence.BitwiseXor;
    case Token.Pipe:
      return Precedence.BitwiseOr;
    case Token.And:
      return Precedence.LogicalAnd;
    case Token.Or:
      return Precedence.LogicalOr;
    default:
      return Precedence.None;
  }
}

export function isOpener(kind: Token): boolean {
  return kind >= Token.OpenParen && kind <= Token.OpenBrace;
}

export function isCloser(kind: Token): boolean {
  return kind >= Token.CloseParen && kind <= Token.CloseBrace;
}

export function isPunctuator(kind: Token): boolean {
  return kind >= Token.OpenParen && kind <= Token.HashHash;
}

export function isBinaryOperator(kind: Token): boolean {
  return kind >= Token.Star && kind <= Token.Or;
}

export function isAssignmentOperator(kind: Token): boolean {
  return kind >= Token.Assign && kind <= Token.PipeAssign;
}

export function isKeyword(kind: Token): boolean {
  return kind >= Token.BasicType;
}

/** An identifier or a keyword: a token that has a symbol. */
export function isWord(kind: Token): boolean {
  return kind === Token.Identifier || kind >= Token.BasicType;
}

export function isTypeKeyword(kind: Token): boolean {
  return kind >= Token.BasicType && kind <= Token.BitInt;
}

export function isAttributeKeyword(kind: Token): boolean {
  return kind >= Token.CallingConvention && kind <= Token.PragmaOperator;
}

export function isSpecifierKeyword(kind: Token): boolean {
  return kind >= Token.BasicType && kind <= Token.PragmaOperator;
}

/** A keyword that starts a statement, a label or a `__label__` declaration. */
export function isStatementKeyword(kind: Token): boolean {
  return kind >= Token.If && kind <= Token.LocalLabel;
}
