// The tree's types in one place. Each area of the grammar has its own file.
import type { AmbiguousDeclarator, AmbiguousTypeOrExpression, Punctuator } from "./ambiguities.ts";
import type {
  AsmLabel,
  Declarator,
  Designator,
  InitDeclarator,
  MemberDeclarator,
  SkippedBody,
  TranslationUnit,
} from "./declarations.ts";
import type { IfBranch, IfGroup, Item, ReplacementList } from "./directives.ts";
import type { GenericAssociation } from "./expressions.ts";
import type { MacroArgument, MacroString } from "./macros.ts";
import type { Attribute, Specifier } from "./specifiers.ts";
import type { AsmOperand } from "./statements.ts";

export type * from "./ambiguities.ts";
export type * from "./common.ts";
export type * from "./declarations.ts";
export type * from "./directives.ts";
export type * from "./expressions.ts";
export type * from "./macros.ts";
export type * from "./specifiers.ts";
export type * from "./statements.ts";

/** Any node. Later releases may add to this union. */
export type Node =
  | TranslationUnit
  | Item
  | Specifier
  | Declarator
  | Designator
  | MacroArgument
  | AmbiguousDeclarator
  | AmbiguousTypeOrExpression
  | AsmLabel
  | AsmOperand
  | Attribute
  | GenericAssociation
  | IfBranch
  | IfGroup
  | InitDeclarator
  | MacroString
  | MemberDeclarator
  | Punctuator
  | ReplacementList
  | SkippedBody;

export type NodeType = Node["type"];

/** The node of a given type: `NodeOf<"CallExpression">`. */
export type NodeOf<Type extends NodeType> = Extract<Node, { type: Type }>;
