// What `ambiguity: "keep"` leaves in the tree. Readings may share subtrees.
import type { Span } from "./common.ts";
import type { Declaration, Declarator, TypeName } from "./declarations.ts";
import type { Expression } from "./expressions.ts";
import type { ExpressionStatement } from "./statements.ts";

/**
 * `sizeof(a)`, `_Alignas(a[2])`, `typeof(a(b))`. After `sizeof` and in an AmbiguousCast the node spans the
 * parentheses, and `expression` is a ParenthesizedExpression.
 */
export interface AmbiguousTypeOrExpression extends Span {
  type: "AmbiguousTypeOrExpression";
  typeName: TypeName;
  expression: Expression;
}

/**
 * `(a) * b`, `(a) ++ - b`, `(a)(b)`. It holds parts and not readings, because the choice regroups the operators
 * around it. In `(a)(b)[c]` the operator is null and the operand is `(b)[c]`.
 */
export interface AmbiguousCast extends Span {
  type: "AmbiguousCast";
  parenthesized: AmbiguousTypeOrExpression;
  increments: Punctuator<"++" | "--">[];
  operator: Punctuator<"*" | "+" | "-" | "&" | "&&"> | null;
  operand: Expression;
}

/** An operator of an AmbiguousCast, whose role is not yet known. */
export interface Punctuator<Value extends string = string> extends Span {
  type: "Punctuator";
  value: Value;
}

/** The `(a)` of `void f(int (a));`: it declares `a`, or it is a function that takes an `a`. */
export interface AmbiguousDeclarator extends Span {
  type: "AmbiguousDeclarator";
  named: Declarator;
  abstract: Declarator;
}

/** `a * b;`, `a(b);`, also as the first clause of a `for`. */
export interface AmbiguousStatement extends Span {
  type: "AmbiguousStatement";
  declaration: Declaration;
  statement: ExpressionStatement;
}
