// Every error's code and wording. A message is formatted only if its problem survives backtracking.
import type { Span } from "../ast/nodes.ts";

/** An error before it has words and a line. */
export interface Problem extends Span {
  code: ErrorCode;
  /** What was expected, or the name or feature that the error is about. */
  subject?: string;
  /** Where it was expected: "after the declaration". */
  context?: string;
  found?: string;
}

type Message = (problem: Problem) => string;

const MESSAGES = {
  "unexpected-token": ({ subject, context, found }) =>
    `expected ${subject}${context ? ` ${context}` : ""}, found ${found}`,
  "unknown-type-name": ({ subject }) => `unknown type name '${subject}'`,
  "unexpected-type-name": ({ subject }) => `expected an expression, found the type name '${subject}'`,
  "not-assignable": () => "the left side of an assignment must be a unary expression",
  "unmatched-brace": () => "this '}' closes nothing: a '{' is missing before it",
  extension: ({ subject, context }) => `${subject} is ${context} extension`,

  "invalid-constant": ({ found }) => `${found} is not a valid constant`,
  "stray-character": ({ found }) => `stray ${found} in the program`,
  "unterminated-literal": ({ subject }) => `missing the closing ${subject} of this literal`,
  "unterminated-comment": () => "this comment is never closed: '*/' is missing",
  "unicode-space": ({ subject }) =>
    `${subject} is not white space in C; use a plain space, here and wherever else it stands in code`,
  "curly-quote": () => "a curly quote is not a quote in C; use \" or ', here and wherever else one stands in code",
  "wide-punctuator": ({ subject }) =>
    `${subject} is a full-width punctuator; use the plain one, here and wherever else one stands in code`,
  "misplaced-storage-class": ({ subject, context }) => `${context} cannot have the storage class '${subject}'`,
  "conflict-marker": () => "merge conflict marker; the first side was read",

  "unexpanded-directive": ({ subject }) => `'#${subject}' in strict mode, which takes preprocessed text`,
  "invalid-directive": ({ subject }) => `unknown or malformed directive '#${subject}'`,
  "unmatched-directive": ({ subject }) => `'#${subject}' has no '#if' to belong to`,
  "unterminated-group": ({ subject }) => `this '#${subject}' has no '#endif'`,

  "unknown-encoding": ({ subject }) =>
    `the bytes are not UTF-8, and were read as ${subject}, which may be wrong; name theirs in the "encoding" option`,
  "binary-file": () => "this is binary data, not C source",
  "objective-c": ({ found }) => `this is Objective-C, not C: found ${found}`,
  cplusplus: ({ found }) => `this is C++, not C: found ${found}`,

  assembly: ({ found }) => `this is assembly, not C: found ${found}`,
  "too-deep": () => "nesting is too deep: the limit is 1,000 levels, or what the stack allows",
  "source-too-large": () => "the source is larger than the limit of 128 MiB",
  "too-many-tokens": () =>
    "the source has too many tokens: the limit is 20 million in one tree, and 40 million for parseEach",
  "out-of-memory": () => "the engine has too little memory for this source",
} satisfies Record<string, Message>;

export type ErrorCode = keyof typeof MESSAGES;

export function formatMessage(problem: Problem): string {
  return MESSAGES[problem.code](problem);
}

/** `U+00A0` */
export function codePointName(character: string): string {
  return `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
}

/** Source text for a message: quoted, cut short, and with nothing that a terminal would act on. */
export function quoted(text: string): string {
  const short = text.length > 40 ? `${text.slice(0, 37)}...` : text;
  return `'${short.replace(/\p{C}/gu, (character) => `<${codePointName(character)}>`)}'`;
}
