// Uses of macros, recognised by where they stand and left unexpanded.

import type { RawTokens, Span } from "./common.ts";
import type {
  AsmLabel,
  DesignatedInitializer,
  ExternalItem,
  Initializer,
  InitializerItem,
  ParameterDeclaration,
  TypeName,
} from "./declarations.ts";
import type { Expression } from "./expressions.ts";
import type { AttributeLike, Member, Specifier } from "./specifiers.ts";
import type { BlockItem, Statement } from "./statements.ts";

export type MacroArgument =
  Initializer | DesignatedInitializer | TypeName | ParameterDeclaration | MacroBlockArgument | RawTokens;

/** A macro's name and its arguments, which are null where it has no parentheses. */
export interface MacroUse extends Span {
  name: string;
  arguments: MacroArgument[] | null;
}

/** The `API` and the `PRINTF(1, 2)` of `API int say(const char *, ...) PRINTF(1, 2);` */
export interface MacroAttribute extends MacroUse {
  type: "MacroAttribute";
}

/** The `LIST_HEAD(jobs, job)` of `LIST_HEAD(jobs, job) waiting;` */
export interface MacroTypeSpecifier extends MacroUse {
  type: "MacroTypeSpecifier";
}

/** A macro where a declared name belongs: `TEST(a, b) { … }`, `int PREFIXED(open)(void);` */
export interface MacroDeclarator extends MacroUse {
  type: "MacroDeclarator";
}

/** A macro that stands for declarations or members: `BEGIN_DECLS`, `static DEFINE_SLOT(int, current) = 0;` */
export interface MacroDeclaration extends MacroUse {
  type: "MacroDeclaration";
  specifiers: Specifier[];
  attributes: (AttributeLike | AsmLabel)[] | null;
  /** Null also where the macro brings the `=`: `MACHINE(a) { .id = 1 };` */
  operator: "=" | null;
  initializer: Initializer | null;
  semicolon: boolean;
}

/** A statement with no `;` of its own: `UNUSED(fd)`. With a `;` it is an ExpressionStatement. */
export interface MacroStatement extends MacroUse {
  type: "MacroStatement";
}

/** `for_each(p, list) use(p);`; `alternate` is what follows an `else`. */
export interface MacroControlStatement extends MacroUse {
  type: "MacroControlStatement";
  body: Statement;
  alternate: Statement | null;
}

/** `do { … } while_each(p);`: a macro in place of the `while (…)`. */
export interface MacroDoStatement extends MacroUse {
  type: "MacroDoStatement";
  body: Statement;
}

/** `TARGET(add):` */
export interface MacroLabel extends MacroUse {
  type: "MacroLabel";
}

/** `va_arg(ap, char *)`: a call with an argument that is no expression. Other calls are CallExpressions. */
export interface MacroExpression extends MacroUse {
  type: "MacroExpression";
  arguments: MacroArgument[];
}

/** `TEXT_CAST name`: a macro that leads to the operand after it, as a cast does. */
export interface MacroPrefix extends MacroUse {
  type: "MacroPrefix";
  argument: Expression;
}

/** `16 KB`: a macro that goes on from the operand before it. */
export interface MacroSuffix extends MacroUse {
  type: "MacroSuffix";
  argument: Expression;
}

/** The `PRIu64` of `"%" PRIu64` */
export interface MacroString extends MacroUse {
  type: "MacroString";
}

/** A macro that stands for enumerators or initializers: `ALL_CODES(ROW)`. `comma` tells whether one follows it. */
export interface MacroListItem extends MacroUse {
  type: "MacroListItem";
  comma: boolean;
}

/**
 * Statements or members as an argument: `RETRY(if (a) break; b++)`.
 * `open` is true where the last statement leaves its `;` to the macro.
 */
export interface MacroBlockArgument extends Span {
  type: "MacroBlockArgument";
  /** Initializers only as the content of a ReplacementList. */
  body: (BlockItem | Member | ExternalItem | InitializerItem)[];
  open: boolean;
}

/**
 * The first or last item of a block whose brace the file's own macro brings: `BEGIN`, `UNLOCKED(m)`.
 * `name` is null where that macro is also the head of the function, and so its declarator.
 */
export interface MacroBrace extends Span {
  type: "MacroBrace";
  brace: "{" | "}";
  name: string | null;
  arguments: MacroArgument[] | null;
}
