import type { AmbiguousCast, AmbiguousTypeOrExpression } from "./ambiguities.ts";
import type { ErrorNode, Identifier, Span } from "./common.ts";
import type { Designator, InitializerList, TypeName } from "./declarations.ts";
import type { MacroExpression, MacroPrefix, MacroString, MacroSuffix } from "./macros.ts";
import type { CompoundStatement } from "./statements.ts";

export type Expression =
  | Identifier
  | IntegerConstant
  | FloatingConstant
  | CharacterConstant
  | PredefinedConstant
  | StringLiteral
  | ConcatenatedString
  | ParenthesizedExpression
  | GenericSelection
  | SubscriptExpression
  | CallExpression
  | MemberExpression
  | UpdateExpression
  | CompoundLiteral
  | UnaryExpression
  | SizeofExpression
  | AlignofExpression
  | CastExpression
  | BinaryExpression
  | ConditionalExpression
  | AssignmentExpression
  | CommaExpression
  | StatementExpression
  | LabelAddress
  | BuiltinExpression
  | OffsetofExpression
  | BlockLiteral
  | DefinedExpression
  | MacroExpression
  | MacroPrefix
  | MacroSuffix
  | AmbiguousCast
  | ErrorNode;

/** What `sizeof`, `typeof` and `_Alignas` take. */
export type TypeOrExpression = TypeName | Expression | AmbiguousTypeOrExpression;

/** `0x1fULL` */
export interface IntegerConstant extends Span {
  type: "IntegerConstant";
  raw: string;
}

/** `1.5e-3f` */
export interface FloatingConstant extends Span {
  type: "FloatingConstant";
  raw: string;
}

/** `L'\n'` */
export interface CharacterConstant extends Span {
  type: "CharacterConstant";
  raw: string;
}

/** `nullptr` */
export interface PredefinedConstant extends Span {
  type: "PredefinedConstant";
  keyword: "true" | "false" | "nullptr";
}

/** `u8"text"` */
export interface StringLiteral extends Span {
  type: "StringLiteral";
  raw: string;
}

/** `"%" PRIu64 "\n"`: two or more adjacent pieces. */
export interface ConcatenatedString extends Span {
  type: "ConcatenatedString";
  pieces: (StringLiteral | MacroString)[];
}

/** `(a + b)` */
export interface ParenthesizedExpression extends Span {
  type: "ParenthesizedExpression";
  expression: Expression;
}

/** `_Generic(x, int: 1, default: 0)` */
export interface GenericSelection extends Span {
  type: "GenericSelection";
  /** A type name as C2y and clang allow. */
  control: Expression | TypeName;
  associations: GenericAssociation[];
}

/** `int: 1`; `typeName` is null for `default`. */
export interface GenericAssociation extends Span {
  type: "GenericAssociation";
  typeName: TypeName | null;
  value: Expression;
}

/** `v[i]` */
export interface SubscriptExpression extends Span {
  type: "SubscriptExpression";
  object: Expression;
  index: Expression;
}

/** `f(a, b)` */
export interface CallExpression extends Span {
  type: "CallExpression";
  callee: Expression;
  arguments: Expression[];
}

/** `p->next` */
export interface MemberExpression extends Span {
  type: "MemberExpression";
  operator: "." | "->";
  object: Expression;
  property: Identifier | ErrorNode;
}

/** `i++`, `--n` */
export interface UpdateExpression extends Span {
  type: "UpdateExpression";
  operator: "++" | "--";
  prefix: boolean;
  argument: Expression;
}

/** `(struct point){ 1, 2 }` */
export interface CompoundLiteral extends Span {
  type: "CompoundLiteral";
  typeName: TypeName;
  initializer: InitializerList;
  /** Present where a macro brings the parentheses too: `LITERAL(Color){ 1, 2 }`. */
  bare?: true;
}

export type UnaryOperator =
  "&" | "*" | "+" | "-" | "~" | "!" | "__extension__" | "__real__" | "__real" | "__imag__" | "__imag";

/** `-x`, `__real__ z` */
export interface UnaryExpression extends Span {
  type: "UnaryExpression";
  operator: UnaryOperator;
  argument: Expression;
}

/** `sizeof(int)`, `sizeof x`. The parentheses of `sizeof(x)` are a ParenthesizedExpression. */
export interface SizeofExpression extends Span {
  type: "SizeofExpression";
  argument: TypeOrExpression;
}

/** `_Alignof(long)`, `__alignof__ x` */
export interface AlignofExpression extends Span {
  type: "AlignofExpression";
  keyword: string;
  argument: TypeOrExpression;
}

/** `(unsigned char) c` */
export interface CastExpression extends Span {
  type: "CastExpression";
  typeName: TypeName;
  argument: Expression;
}

export type BinaryOperator =
  "*" | "/" | "%" | "+" | "-" | "<<" | ">>" | "<" | ">" | "<=" | ">=" | "==" | "!=" | "&" | "^" | "|" | "&&" | "||";

/** `a + b`, `a && b` */
export interface BinaryExpression extends Span {
  type: "BinaryExpression";
  operator: BinaryOperator;
  left: Expression;
  right: Expression;
}

/** `a ? b : c`; `consequent` is null in GNU's `a ?: c`. */
export interface ConditionalExpression extends Span {
  type: "ConditionalExpression";
  test: Expression;
  consequent: Expression | null;
  alternate: Expression;
}

export type AssignmentOperator = "=" | "*=" | "/=" | "%=" | "+=" | "-=" | "<<=" | ">>=" | "&=" | "^=" | "|=";

/** `a += b` */
export interface AssignmentExpression extends Span {
  type: "AssignmentExpression";
  operator: AssignmentOperator;
  left: Expression;
  right: Expression;
}

/** `a, b` */
export interface CommaExpression extends Span {
  type: "CommaExpression";
  left: Expression;
  right: Expression;
}

/** `({ int t = a; t * t; })` */
export interface StatementExpression extends Span {
  type: "StatementExpression";
  body: CompoundStatement;
}

/** `&&done` */
export interface LabelAddress extends Span {
  type: "LabelAddress";
  label: Identifier;
}

/** `__builtin_va_arg(ap, int)`: a builtin that takes a type. */
export interface BuiltinExpression extends Span {
  type: "BuiltinExpression";
  keyword: string;
  arguments: (Expression | TypeName)[];
}

/** `__builtin_offsetof(struct s, in.v[2])`: `member` is `in`, and the designators are `.v` and `[2]`. */
export interface OffsetofExpression extends Span {
  type: "OffsetofExpression";
  typeName: TypeName;
  member: Identifier;
  designators: Designator[];
}

/** `^int(int x) { return x; }`. In `^(int x) { … }` the type name has no specifiers; in `^{ … }` it is null. */
export interface BlockLiteral extends Span {
  type: "BlockLiteral";
  typeName: TypeName | null;
  body: CompoundStatement;
}

/** `defined(NAME)`, in the condition of an `#if`. */
export interface DefinedExpression extends Span {
  type: "DefinedExpression";
  name: string;
  parenthesized: boolean;
}
