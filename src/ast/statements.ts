import type { AmbiguousStatement } from "./ambiguities.ts";
import type { ErrorNode, Identifier, RawTokens, Span } from "./common.ts";
import type { Declaration, FunctionDefinition, StaticAssertion } from "./declarations.ts";
import type { Directive, IfGroup, PragmaOperator } from "./directives.ts";
import type { Expression } from "./expressions.ts";
import type {
  MacroBrace,
  MacroControlStatement,
  MacroDeclaration,
  MacroDeclarator,
  MacroDoStatement,
  MacroLabel,
  MacroStatement,
} from "./macros.ts";
import type { AttributeLike } from "./specifiers.ts";

export type Statement =
  | CompoundStatement
  | ExpressionStatement
  | NullStatement
  | LabeledStatement
  | AttributedStatement
  | IfStatement
  | SwitchStatement
  | WhileStatement
  | DoWhileStatement
  | ForStatement
  | GotoStatement
  | ComputedGotoStatement
  | ContinueStatement
  | BreakStatement
  | ReturnStatement
  | AsmStatement
  | MsvcAsmStatement
  | TryStatement
  | LeaveStatement
  | MacroStatement
  | MacroControlStatement
  | MacroDoStatement
  | IfGroup<BlockItem>
  | ErrorNode;

/** As in C23, a label is an item of its block, beside the statements and not around them. */
export type BlockItem =
  | Statement
  | Label
  | Declaration
  | StaticAssertion
  | FunctionDefinition
  | LocalLabelDeclaration
  | PragmaOperator
  | MacroDeclaration
  | MacroBrace
  | AmbiguousStatement
  | Directive
  | RawTokens;

export type Label = NamedLabel | CaseLabel | DefaultLabel | MacroLabel;

/** `{ … }` */
export interface CompoundStatement extends Span {
  type: "CompoundStatement";
  body: BlockItem[];
}

/** `x = 1;` */
export interface ExpressionStatement extends Span {
  type: "ExpressionStatement";
  expression: Expression;
}

/** `;` */
export interface NullStatement extends Span {
  type: "NullStatement";
}

/** `done:` */
export interface NamedLabel extends Span {
  type: "NamedLabel";
  name: string;
  identifier: Identifier;
}

/** `case 1:`, or with `last` the range `case 1 ... 5:` */
export interface CaseLabel extends Span {
  type: "CaseLabel";
  value: Expression;
  last: Expression | null;
}

/** `default:` */
export interface DefaultLabel extends Span {
  type: "DefaultLabel";
}

/** Labels where there is no block to hold them: the body of `if (a) again: step();` */
export interface LabeledStatement extends Span {
  type: "LabeledStatement";
  labels: Label[];
  body: Statement;
}

/** `[[fallthrough]];`, `[[likely]] case 1:` */
export interface AttributedStatement extends Span {
  type: "AttributedStatement";
  attributes: AttributeLike[];
  body: Statement | Label;
}

/** `if (a) b; else c;` */
export interface IfStatement extends Span {
  type: "IfStatement";
  test: Expression;
  consequent: Statement;
  alternate: Statement | null;
}

/** `switch (k) { … }` */
export interface SwitchStatement extends Span {
  type: "SwitchStatement";
  discriminant: Expression;
  body: Statement;
}

/** `while (n) n--;` */
export interface WhileStatement extends Span {
  type: "WhileStatement";
  test: Expression;
  body: Statement;
}

/** `do n--; while (n);` */
export interface DoWhileStatement extends Span {
  type: "DoWhileStatement";
  body: Statement;
  test: Expression;
}

/**
 * `for (int i = 0; i < n; i++) step();` A declaration in `init` includes its `;`, and a macro there is all three
 * clauses.
 */
export interface ForStatement extends Span {
  type: "ForStatement";
  init: Declaration | StaticAssertion | MacroDeclaration | MacroStatement | Expression | AmbiguousStatement | null;
  test: Expression | null;
  update: Expression | null;
  body: Statement;
}

/** `goto done;` */
export interface GotoStatement extends Span {
  type: "GotoStatement";
  label: Identifier | MacroDeclarator;
}

/** `goto *table[op];` */
export interface ComputedGotoStatement extends Span {
  type: "ComputedGotoStatement";
  target: Expression;
}

/** `continue;` */
export interface ContinueStatement extends Span {
  type: "ContinueStatement";
}

/** `break;` */
export interface BreakStatement extends Span {
  type: "BreakStatement";
}

/** `return n;` */
export interface ReturnStatement extends Span {
  type: "ReturnStatement";
  argument: Expression | null;
}

/** `__label__ out, again;` */
export interface LocalLabelDeclaration extends Span {
  type: "LocalLabelDeclaration";
  labels: Identifier[];
}

/**
 * `asm volatile("mov %1, %0" : "=r"(to) : "r"(from) : "memory");`, in a block or at file scope.
 * A list is null where its colon is not written. An Expression among the operands is a macro that stands for some.
 */
export interface AsmStatement extends Span {
  type: "AsmStatement";
  keyword: string;
  qualifiers: string[];
  template: Expression;
  outputs: (AsmOperand | Expression | RawTokens)[] | null;
  inputs: (AsmOperand | Expression | RawTokens)[] | null;
  clobbers: (Expression | RawTokens)[] | null;
  labels: Identifier[] | null;
}

/** `[count] "r"(n + 1)` */
export interface AsmOperand extends Span {
  type: "AsmOperand";
  symbolicName: string | null;
  constraint: Expression;
  value: Expression;
}

/**
 * `__asm { mov eax, 1 }`, or `__asm int 3` to the end of the line. The body includes the braces, or SDCC's `__endasm;`.
 */
export interface MsvcAsmStatement extends Span {
  type: "MsvcAsmStatement";
  keyword: string;
  body: RawTokens;
}

/** `__try { … } __except (filter) { … }`; `filter` is null where the handler is a `__finally`. */
export interface TryStatement extends Span {
  type: "TryStatement";
  body: CompoundStatement;
  filter: Expression | null;
  handler: CompoundStatement;
}

/** `__leave;` */
export interface LeaveStatement extends Span {
  type: "LeaveStatement";
}
