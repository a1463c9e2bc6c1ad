import type { ErrorNode, RawTokens, Span } from "./common.ts";
import type { ExternalItem, InitializerItem, ParameterDeclaration, TypeName } from "./declarations.ts";
import type { Expression } from "./expressions.ts";
import type { MacroBlockArgument } from "./macros.ts";
import type { EnumeratorItem, Member } from "./specifiers.ts";
import type { BlockItem } from "./statements.ts";

/** A directive spans from its `#` to its last token. */
export type Directive =
  | IncludeDirective
  | DefineDirective
  | UndefDirective
  | ConditionalDirective
  | LineDirective
  | PragmaDirective
  | OtherDirective;

/**
 * An entry of `TranslationUnit.directives`. `precedes` is the text of the next token that was read,
 * which places it among tokens that have no node, such as commas and `else`.
 */
export type InnerDirective = (Directive | RawTokens | ErrorNode) & { precedes: string };

/** `#include <stdio.h>` */
export interface IncludeDirective extends Span {
  type: "IncludeDirective";
  keyword: "include" | "include_next" | "import" | "embed";
  /** Without its delimiters; null where a macro computes it. */
  path: string | null;
  /** True for `<…>`. */
  system: boolean;
  /** What follows the path (the parameters of `#embed`), or the whole operand where there is no path. */
  text: string;
}

/** `#define MAX(a, b) ((a) > (b) ? (a) : (b))` */
export interface DefineDirective extends Span {
  type: "DefineDirective";
  name: string;
  /** Null for an object-like macro. A variadic macro's last one is `...` or `rest...`. */
  parameters: string[] | null;
  body: ReplacementList | null;
}

/** Several items are a MacroBlockArgument. In any of these, `a##b` is one name and `#a` a StringLiteral. */
export type ReplacementContent = Item | TypeName | ParameterDeclaration | MacroBlockArgument;

/** A macro's body. */
export interface ReplacementList extends Span {
  type: "ReplacementList";
  text: string;
  /** Present with `macroBodies: true`: what the text is, or null where it is no C on its own. */
  content?: ReplacementContent | null;
}

/** `#undef MAX` */
export interface UndefDirective extends Span {
  type: "UndefDirective";
  name: string;
}

export type ConditionalKeyword = "if" | "ifdef" | "ifndef" | "elif" | "elifdef" | "elifndef" | "else" | "endif";

/** One line of an include guard, or of a group that cuts through a construct: `#ifndef LIST_H`, `#endif` */
export interface ConditionalDirective extends Span {
  type: "ConditionalDirective";
  keyword: ConditionalKeyword;
  /** An Identifier after `#ifdef` and its kin; null after `#else` and `#endif`. */
  condition: Expression | RawTokens | null;
}

/** `#line 30 "a.c"`, or with `marker` the preprocessor's `# 30 "a.c" 1 3`. */
export interface LineDirective extends Span {
  type: "LineDirective";
  marker: boolean;
  line: number;
  file: string | null;
  flags: number[] | null;
}

/** `#pragma pack(push, 1)` */
export interface PragmaDirective extends Span {
  type: "PragmaDirective";
  text: string;
}

/** `#error no`, `#warning`, `#ident`, and any directive that fits no other node. The keyword of a lone `#` is "". */
export interface OtherDirective extends Span {
  type: "OtherDirective";
  keyword: string;
  text: string;
}

/** `_Pragma("once")`, `__pragma(warning(push))`; `text` is what the parentheses hold. */
export interface PragmaOperator extends Span {
  type: "PragmaOperator";
  keyword: string;
  text: string;
}

/** Anything that a branch can hold. */
export type Item = ExternalItem | BlockItem | Member | EnumeratorItem | InitializerItem;

/** `#if A … #else … #endif`, where the branches hold whole items of the list that the group stands in. */
export interface IfGroup<T = Item> extends Span {
  type: "IfGroup";
  branches: IfBranch<T>[];
}

/** `#elif B` and its items. A branch that is no C, such as prose under `#if 0`, holds RawTokens and directives. */
export interface IfBranch<T = Item> extends Span {
  type: "IfBranch";
  keyword: Exclude<ConditionalKeyword, "endif">;
  condition: Expression | RawTokens | null;
  body: T[];
  /** Among enumerators and initializers: whether a comma follows the last one that stands directly in the branch. */
  trailingComma: boolean;
}
