import type { AmbiguousDeclarator } from "./ambiguities.ts";
import type { ErrorNode, Identifier, RawTokens, Span } from "./common.ts";
import type { Directive, IfGroup, IncludeDirective, InnerDirective, PragmaOperator } from "./directives.ts";
import type { Expression } from "./expressions.ts";
import type { MacroDeclaration, MacroDeclarator, MacroListItem } from "./macros.ts";
import type { AttributeLike, Specifier, StorageClassSpecifier, TypeQualifier } from "./specifiers.ts";
import type { AsmStatement, BlockItem, CompoundStatement } from "./statements.ts";

/** A whole file. */
export interface TranslationUnit extends Span {
  type: "TranslationUnit";
  body: ExternalItem[];
  /** Directives inside a construct, and the text of branches that were not read, in source order. */
  directives: InnerDirective[];
}

export type ExternalItem =
  | FunctionDefinition
  | Declaration
  | StaticAssertion
  | EmptyDeclaration
  | AsmStatement
  | PragmaOperator
  | MacroDeclaration
  | MacroListItem
  | IncludedRow
  | IncludedStatement
  | Directive
  | IfGroup<ExternalItem>
  | RawTokens
  | ErrorNode;

/** `int twice(int n) { return 2 * n; }` */
export interface FunctionDefinition extends Span {
  type: "FunctionDefinition";
  name: string;
  specifiers: Specifier[];
  declarator: Declarator;
  /** What follows the declarator. */
  attributes: (AttributeLike | AsmLabel)[] | null;
  /** An old-style definition's parameter declarations: the `char *s;` of `f(s) char *s; { }`. */
  declarations: Declaration[] | null;
  body: CompoundStatement | SkippedBody;
}

/** A function's `{ … }` under `bodies: "skip"`. */
export interface SkippedBody extends Span {
  type: "SkippedBody";
}

/** `static int a = 1, *b;` */
export interface Declaration extends Span {
  type: "Declaration";
  specifiers: Specifier[];
  declarators: InitDeclarator[];
}

/** `*b = 0` */
export interface InitDeclarator extends Span {
  type: "InitDeclarator";
  name: string;
  declarator: Declarator;
  /** What follows the declarator. */
  attributes: (AttributeLike | AsmLabel)[] | null;
  /** An `#include` where that is all that stands after the `=`. */
  initializer: Initializer | IncludeDirective | null;
}

/** The `__asm__("open64")` after a declarator. */
export interface AsmLabel extends Span {
  type: "AsmLabel";
  keyword: string;
  label: Expression;
}

/** `_Static_assert(sizeof(int) == 4, "int");` */
export interface StaticAssertion extends Span {
  type: "StaticAssertion";
  keyword: string;
  condition: Expression;
  message: Expression | null;
}

/** A lone `;` at file scope or among members. */
export interface EmptyDeclaration extends Span {
  type: "EmptyDeclaration";
}

/** `unsigned a : 1, b;` in a struct or union. */
export interface MemberDeclaration extends Span {
  type: "MemberDeclaration";
  specifiers: Specifier[];
  declarators: MemberDeclarator[];
}

/** `a : 1` */
export interface MemberDeclarator extends Span {
  type: "MemberDeclarator";
  name: string | null;
  declarator: Declarator | null;
  width: Expression | null;
  /** What follows the width, or the declarator where there is no width. */
  attributes: AttributeLike[] | null;
}

/** `const char *s` in a parameter list. */
export interface ParameterDeclaration extends Span {
  type: "ParameterDeclaration";
  /** Null where the parameter has no name, and where its declarator is ambiguous. */
  name: string | null;
  specifiers: Specifier[];
  declarator: Declarator | AmbiguousDeclarator | null;
  /** What follows the declarator. */
  attributes: AttributeLike[] | null;
}

/** `int (*)[3]` */
export interface TypeName extends Span {
  type: "TypeName";
  specifiers: Specifier[];
  declarator: Declarator | null;
}

/**
 * Declarators nest as the grammar does: `*p[3]` is a pointer declarator around `p[3]`.
 * An abstract declarator has null where the name would be.
 */
export type Declarator =
  | Identifier
  | PointerDeclarator
  | ArrayDeclarator
  | FunctionDeclarator
  | ParenthesizedDeclarator
  | AttributedDeclarator
  | MacroDeclarator;

/** `*const p`; `^p` is a block pointer. */
export interface PointerDeclarator extends Span {
  type: "PointerDeclarator";
  operator: "*" | "^";
  qualifiers: (TypeQualifier | AttributeLike)[] | null;
  declarator: Declarator | null;
}

/** `v[static const 3]`; `star` is true for `v[*]`. */
export interface ArrayDeclarator extends Span {
  type: "ArrayDeclarator";
  declarator: Declarator | null;
  qualifiers: (TypeQualifier | StorageClassSpecifier | AttributeLike)[] | null;
  size: Expression | null;
  star: boolean;
}

/** `f(int n, ...)`. The parameters of an old-style definition are Identifiers. */
export interface FunctionDeclarator extends Span {
  type: "FunctionDeclarator";
  declarator: Declarator | null;
  /** The macro that wraps the list: the `OF` of `f OF((int))`. */
  macro: string | null;
  parameters: (ParameterDeclaration | Identifier | ErrorNode)[];
  variadic: boolean;
}

/** `(*p)` */
export interface ParenthesizedDeclarator extends Span {
  type: "ParenthesizedDeclarator";
  declarator: Declarator;
  /** Only for `resolve`, and no child: what the parentheses of a kept `f(a[2]);` hold where `f` is no type. */
  parameters?: FunctionDeclarator["parameters"];
}

/** Attributes inside a declarator: `before` it in `(__cdecl *f)`, or `after` it in `v [[maybe_unused]] [3]`. */
export interface AttributedDeclarator extends Span {
  type: "AttributedDeclarator";
  before: (AttributeLike | TypeQualifier)[] | null;
  declarator: Declarator | null;
  after: AttributeLike[] | null;
}

export type Initializer = Expression | InitializerList;

export type InitializerItem =
  Initializer | DesignatedInitializer | MacroListItem | Directive | IfGroup<InitializerItem> | RawTokens;

/** `{ 1, [4] = 2, }` */
export interface InitializerList extends Span {
  type: "InitializerList";
  elements: InitializerItem[];
  /** Whether a comma follows the last element that stands directly in the list. */
  trailingComma: boolean;
}

/**
 * `{ "a", 1 },` at file scope, in a file that is meant to be included in a table. `comma` tells whether one follows.
 */
export interface IncludedRow extends Span {
  type: "IncludedRow";
  value: Initializer | DesignatedInitializer;
  comma: boolean;
}

/** A statement or a label at file scope, in a file that is meant to be included in a function. */
export interface IncludedStatement extends Span {
  type: "IncludedStatement";
  body: BlockItem;
}

/** `.in.v[2] = 1`; GNU's old forms are `a: 1` (`operator` is ":") and `[5] 1` (null). */
export interface DesignatedInitializer extends Span {
  type: "DesignatedInitializer";
  designators: Designator[];
  operator: "=" | ":" | null;
  value: Initializer;
}

export type Designator = MemberDesignator | IndexDesignator;

/** `.x` */
export interface MemberDesignator extends Span {
  type: "MemberDesignator";
  member: Identifier | MacroDeclarator;
}

/** `[2]`, or with `last` the range `[0 ... 3]`. */
export interface IndexDesignator extends Span {
  type: "IndexDesignator";
  index: Expression;
  last: Expression | null;
}
