// The records that WASM writes and TypeScript reads. Fields are 32-bit words.

/** A token's index is its address divided by its size, so tokens may lie anywhere in memory. */
export const enum TokenField {
  /** The kind in the low byte, and TokenFlags above it. */
  Tag,
  Start,
  End,
  /** A word's symbol, or a bracket's partner (0 where it has none). */
  Link,
  Count,
}

/** Tokens and the loop's records both have four words. Unlike a product, a shift needs no check for overflow. */
export const enum Shift {
  Record = 2,
}

export const enum DirectiveField {
  /** The index of its `#`. */
  First,
  /** The index of its End token. */
  Last,
  /** Opening minus closing brackets in all the code before it. */
  Depth,
  Count,
}

/** A comment, or a problem that left no token of its own. */
export const enum NoteField {
  Kind,
  Start,
  End,
  Count,
}

export const enum Note {
  LineComment,
  BlockComment,
  OpenComment,
  OddSpace,
  CurlyQuote,
  WidePunctuator,
}

/** The head of a list that grows. */
export const enum ListField {
  Data,
  Length,
  Capacity,
  Count,
}

/** Results that do not fit a return value, at the address that `outputs()` gives. */
export const enum Output {
  FirstToken,
  /** The index of the file's End token. */
  LastToken,
  SymbolCount,
  /** A free run of tokens, for the streams that the parser reads. */
  SpareTokens,
  Directives,
  Comments,
  Problems,
  SoftKeywords,
  Meanings,
  Traits,
  FirstUses,
  NextUses,
  Records,
  /** Where the precedence loop stopped. */
  Position,
  StrayBraces,
  Count,
}

/** What a name means at the point being parsed; one byte for each symbol. */
export const enum Meaning {
  Undeclared,
  /** Undeclared, and inferred to be a type. */
  LikelyType,
  Value,
  Type,
}

/** The precedence loop's output, in postfix order. */
export const enum RecordField {
  /** The Build in the low byte; above it an operator's Token, or a call's argument count. */
  Tag,
  /** The node's span. */
  Start,
  End,
  /** The operand or operator itself, a member's name, or the closing bracket. */
  Token,
  Count,
}

export const enum Build {
  Identifier,
  Integer,
  Floating,
  Character,
  String,
  Predefined,
  Parenthesized,
  Call,
  Subscript,
  Member,
  Postfix,
  Prefix,
  Unary,
  Sizeof,
  Cast,
  Binary,
  Assignment,
  Conditional,
  ConditionalWithoutMiddle,
  Comma,
}

/** Why the precedence loop returned. The number of records is in the bits above. */
export const enum Pause {
  Done,
  /** An operand that TypeScript must parse, or a token that starts none. */
  Hole,
  /** A literal, a name or a `{` directly after an operand. */
  Juxtaposed,
  /** An argument that is marked as odd, or that is a lone name which looks like a type. */
  OddArgument,
  MissingMember,
  NotAssignable,
  /** A bracket or `?` is open at a token that cannot go on. */
  Unclosed,
  TooDeep,
}

export const enum PauseBits {
  Width = 3,
  Mask = 7,
}

/** How the precedence loop goes on. */
export const enum Resume {
  /** TypeScript has pushed an operand. */
  AfterOperand,
  /** TypeScript has pushed a cast's type; its operand comes next. */
  AfterCast,
  /** TypeScript has pushed the parenthesized type of a `sizeof`, which takes no postfix operator. */
  AfterSizeofType,
  /** An operand starts here after all. */
  Operand,
  /** The `(` here starts a parenthesized expression. */
  Group,
  /** The token here is not part of the expression. */
  Stop,
  /** Take the assignment operator here, whatever stands on its left. */
  Assign,
  /** Go on as if the innermost bracket were closed here. */
  Close,
}

export const enum Limit {
  Nesting = 1000,
}

/** What `lex` is asked for, as bits. */
export const enum LexFlag {
  Comments = 1,
  SkipsBodies = 2,
  /** In a `#define`, `a ## b` is one name or number, and `#a` one string. */
  JoinsOperators = 4,
}
