import { isTypeKeyword, Token } from "../../../assembly/shared/tokens.ts";
import type { Declarator, InitDeclarator, ParameterDeclaration } from "../../ast/nodes.ts";
import type { Parser } from "../parser.ts";
import { Naming, Place } from "../places.ts";
import { endsDeclarator, skipCall, startsStandardAttribute } from "../token-shapes.ts";
import { DefinedAs } from "./definitions.ts";
import { always, oneOf, Rules } from "./rules.ts";
import { here, type Site } from "./site.ts";
import { Spelling } from "./spelling.ts";
import {
  endsPrototype,
  hasDoubleParentheses,
  Likeness,
  mayBeMisread,
  parameterLikeness,
  startsTypedParameter,
} from "./word-shapes.ts";
import { planWords } from "./words.ts";

/** For a name after the `*` or `(` of a declarator: `char *__user p`, `(CALLBACK *hook)`. */
export function isMacroInDeclarator(parser: Parser, naming: Naming): boolean {
  const place =
    naming === Naming.Abstract
      ? Place.TypeName
      : naming === Naming.Optional
        ? Place.Parameter
        : parser.atFileScope()
          ? Place.File
          : Place.Block;
  const plan = planWords(parser, true, place, true);
  return (
    plan !== null && plan.name !== parser.position && (plan.name !== 0 || !isTypeKeyword(parser.tokens.kind(plan.end)))
  );
}

/** Are the name and `(` that stand where a declared name belongs a macro that makes one? */
export const MAKES_NAME = /* @__PURE__ */ new Rules<boolean, Site>([
  {
    reason: "parameters or a value follow its arguments",
    example: "int prefixed(open)(void);",
    before: oneOf(Token.OpenParen, Token.Assign),
    applies: (it) => !it.endsLine || it.likeMacro,
    answer: true,
  },
  {
    reason: "an array's size follows its arguments",
    example: "int prefixed(table)[2];",
    before: oneOf(Token.OpenBracket),
    applies: (it) => !startsStandardAttribute(it.tokens, it.end),
    answer: true,
  },
  {
    reason: "it is an ordinary word",
    example: "int sum(1);",
    mistake: true,
    applies: (it) => !it.likeMacro || (it.spelling === Spelling.Plain && it.at(2) !== Token.Identifier),
    answer: false,
  },
  {
    reason: "its arguments are no parameters",
    example: "int SLOT(1);",
    applies: (it) => it.likeness === Likeness.None,
    answer: true,
  },
  {
    reason: "it is in capitals, and its arguments are names",
    example: "int PREFIXED(count);",
    applies: (it) => it.likeness === Likeness.Names && it.spelling === Spelling.Upper && !it.isOldStyleHead,
    answer: true,
  },
  {
    reason: "it is a function",
    example: "int __open(handle);",
    applies: always,
    answer: false,
  },
]);

export function makesName(parser: Parser): string | null {
  const { tokens, names, position } = parser;
  const close = tokens.partner(position + 1);
  // Most are a prototype.
  const isPrototype = endsPrototype(tokens.kind(close + 1)) && startsTypedParameter(parser, position + 2);
  if (close === 0 || (isPrototype && !names.isKnownMacro(position)) || !names.mayBeMacro(position)) return null;
  return MAKES_NAME.why(here(parser));
}

/** At the `OF` of `int f OF((int));` */
export function wrapsParameters(parser: Parser, inner: Declarator): boolean {
  const { tokens, position } = parser;
  if (!hasDoubleParentheses(tokens, position) || inner.type === "FunctionDeclarator") return false;
  const likeness = parameterLikeness(parser, position + 2);
  return likeness >= Likeness.Mixed || (likeness === Likeness.Names && !parser.names.looksLikeAttribute(position));
}

function followsFunction(it: Site): boolean {
  return it.place === Place.AfterFunction;
}

function mayEndDeclarator(it: Site): boolean {
  return !it.isPlain && (endsDeclarator(it.ending) || it.ending === Token.Asm);
}

function endsLineOfFunctionHead(it: Site): boolean {
  return !it.startsLine && followsFunction(it) && (endsDeclarator(it.ending) || it.ending === Token.OpenBrace);
}

function precedesFunctionBody(it: Site): boolean {
  return (
    followsFunction(it) &&
    it.ending === Token.OpenBrace &&
    (it.isIndented || !it.isPlain || it.at(1) === Token.OpenBrace)
  );
}

function isAloneBeforeSemicolon(it: Site): boolean {
  return (
    it.at(1) === Token.Semicolon && it.parser.atFileScope() && ((it.isIndented && followsFunction(it)) || !it.isPlain)
  );
}

/**
 * Is the name after a declarator or an enumerator a macro that belongs to it, and not the start of what follows a
 * missing `;`?
 */
export const TRAILS = /* @__PURE__ */ new Rules<boolean, Site>([
  {
    reason: "the file seems to declare it, but more likely misread it there",
    example: "int __cold; int f(void) __cold;",
    applies: (it) => !it.mayBeMacro && !it.startsLine && mayBeMisread(it.parser, it.word),
    answer: true,
  },
  {
    reason: "the file declares it",
    example: "int n; int f(void) n;",
    mistake: true,
    applies: (it) => !it.mayBeMacro,
    answer: false,
  },
  {
    reason: "it is defined as the function's body",
    example: "#define STUB { return 0; }\nint f(void)\nSTUB\nint n;",
    applies: (it) => it.body === DefinedAs.Statement && followsFunction(it) && it.parser.atFileScope(),
    answer: true,
  },
  {
    reason: "it stands between parameters and their ';' or body",
    example: "int f OF((void)) internal;",
    applies: endsLineOfFunctionHead,
    answer: true,
  },
  {
    reason: "it follows a declarator on its line, and is spelled like a macro",
    example: "int n[2] SHARED = { 0 };",
    applies: (it) => !it.startsLine && !it.isPlain,
    answer: true,
  },
  {
    reason: "it stands between parameters and their body",
    example: "int f(void)\n  acquires(m)\n{ }",
    applies: precedesFunctionBody,
    answer: true,
  },
  {
    reason: "it is alone before the ';' of a declaration in the file",
    example: "int n[2]\nSHARED;",
    applies: isAloneBeforeSemicolon,
    answer: true,
  },
  {
    reason: "it is indented under the declaration, or ends a parameter",
    example: "int n[2]\n  SECTION(1) = { 0 };",
    applies: (it) => mayEndDeclarator(it) && (it.isIndented || it.ending === Token.CloseParen),
    answer: true,
  },
  {
    reason: "it is spelled like a compiler's word",
    example: "int n[2]\n__aligned(8);",
    applies: (it) => mayEndDeclarator(it) && it.spelling === Spelling.Reserved,
    answer: true,
  },
  {
    reason: "it follows parameters, and is no call of another macro",
    example: "int f(void)\nNONNULL(1);",
    applies: (it) => mayEndDeclarator(it) && followsFunction(it) && (!it.isCall || it.likeAttribute),
    answer: true,
  },
  {
    reason: "a ';' is missing before it",
    example: "int f(void)\nPUBLISH(f);",
    mistake: true,
    applies: always,
    answer: false,
  },
]);

/** At the `ALIGNED` of `int v ALIGNED[2]`, where the file defines it as attributes. */
export function precedesSize({ tokens, names, position, lenient }: Parser): boolean {
  return lenient && tokens.kind(skipCall(tokens, position)) === Token.OpenBracket && names.isOnlyAttributes(position);
}

/** `v[AT_LEAST 3]` */
export function isMacroBeforeSize(parser: Parser): boolean {
  const next = parser.peek(1);
  return (next === Token.Identifier || next === Token.Integer) && parser.names.looksLikeMacro(parser.position);
}

export function isMadeByMacro(node: Declarator): boolean {
  let inner: Declarator | null = node;
  while (inner !== null && inner.type !== "Identifier" && inner.type !== "MacroDeclarator") inner = inner.declarator;
  return inner?.type === "MacroDeclarator";
}

/** At the `...` of `IN ...` */
export function followsAnnotation({ stack, top }: Parser): boolean {
  const { specifiers, declarator } = stack[top - 1] as ParameterDeclaration;
  return declarator === null && specifiers.every(({ type }) => type === "MacroAttribute");
}

/** Before a body: `int HANDLER(open) { … }`, `int main ARGUMENTS { … }`. */
export function hidesParameters(
  parser: Parser,
  inner: Declarator,
  named: number,
  attributes: InitDeclarator["attributes"],
): boolean {
  const isMacro =
    isMadeByMacro(inner) || attributes?.[0].type === "MacroAttribute" || parser.names.looksLikeMacro(named);
  if (isMacro) parser.scopes.rememberParameters(parser.scopes.enter());
  return isMacro && parser.atFileScope();
}
