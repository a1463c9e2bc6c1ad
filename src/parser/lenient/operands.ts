// Macros that stand directly before or after an operand.

import { isBinaryOperator, isCloser, Token } from "../../../assembly/shared/tokens.ts";
import type { Expression } from "../../ast/nodes.ts";
import type { Parser } from "../parser.ts";
import { holds } from "../token-shapes.ts";
import { awaitsOperand, followsOperand, leavesOperandOpen } from "./definitions.ts";
import { always, Rules } from "./rules.ts";
import type { Site } from "./site.ts";
import { Likeness } from "./word-shapes.ts";

/** The token of the name, where the operand just read is a name or a call of one; otherwise 0. */
export function nameOfOperand({ tokens, position }: Parser, operand: Expression): number {
  const isCall = operand.type === "CallExpression" || operand.type === "MacroExpression";
  if (!isCall && operand.type !== "Identifier") return 0;
  const word = isCall ? tokens.partner(position - 1) - 1 : position - 1;
  return word > 0 && tokens.kind(word) === Token.Identifier && tokens.start(word) === operand.start ? word : 0;
}

function hasTypeAsArgument(it: Site): boolean {
  return (
    it.isCall &&
    it.likeness === Likeness.Parameters &&
    it.at(2) !== Token.CloseParen &&
    it.at(3) !== Token.Identifier &&
    !holds(it.tokens, it.word + 2, it.end, Token.Comma)
  );
}

/** Is the macro before an operand on its line one that leads to it? */
export const LEADS = /* @__PURE__ */ new Rules<boolean, Site>([
  {
    reason: "it is defined as a cast, or to end in an operator",
    example: "#define PLUS_ONE 1 +\nn = PLUS_ONE m;",
    applies: (it) => it.names.isDefinedSo(it.word, leavesOperandOpen),
    answer: true,
  },
  {
    reason: "its argument ends in an operator",
    example: "if (IF_FAST(a &&) b) ;",
    applies: (it) => it.isCall && awaitsOperand(it.after(-2)),
    answer: true,
  },
  {
    reason: "its argument is a type",
    example: "n = NARROW (char) 300;",
    applies: hasTypeAsArgument,
    answer: true,
  },
  {
    reason: "it is named as a cast",
    example: "f(TEXT_CAST name);",
    applies: (it) => /(?:^|_)CAST(?:_|$)/.test(it.name),
    answer: true,
  },
  {
    reason: "a comma or an operator is missing",
    example: "n = SIZE 2;",
    mistake: true,
    applies: always,
    answer: false,
  },
]);

function mayBeUnary(kind: Token): boolean {
  return kind === Token.Star || kind === Token.Ampersand || kind === Token.Minus;
}

function isUnit(it: Site): boolean {
  const followsNumber = it.at(-1) === Token.Integer || it.at(-1) === Token.Floating;
  return followsNumber && !it.isCall && !it.startsLine && !it.likeAttribute;
}

/** Is the macro after an operand one that goes on from it? */
export const GOES_ON = /* @__PURE__ */ new Rules<boolean, Site>([
  {
    reason: "it is defined to start with an operator",
    example: "#define DOUBLED << 1\nn = m DOUBLED;",
    applies: (it) => it.names.isDefinedSo(it.word, followsOperand),
    answer: true,
  },
  {
    reason: "it starts the next statement",
    example: "n = m\nFREE(*p);",
    mistake: true,
    applies: (it) => it.isCall && it.startsLine && mayBeUnary(it.at(2)),
    answer: false,
  },
  {
    reason: "its argument starts with an operator",
    example: "n = a IF_FAST(&& b);",
    applies: (it) => it.isCall && (isBinaryOperator(it.at(2)) || it.at(2) === Token.Comma),
    answer: true,
  },
  {
    reason: "it is the unit of a number",
    example: "n = 16 KB;",
    before: (next) => isCloser(next) || next === Token.Comma || next === Token.Semicolon || isBinaryOperator(next),
    applies: isUnit,
    answer: true,
  },
  {
    reason: "a comma or an operator is missing",
    example: "n = m SIZE;",
    mistake: true,
    applies: always,
    answer: false,
  },
]);
