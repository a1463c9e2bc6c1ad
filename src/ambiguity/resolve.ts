import { checkNode } from "../ast/fields.ts";
import type { Declaration, Declarator, Expression, Node, NodeOf, TypeName } from "../ast/nodes.ts";
import { lineDirectives } from "../ast/origins.ts";
import type { Guess, ParseError, Role } from "../ast/results.ts";
import { ErrorLocator } from "../parser/errors.ts";
import { checkOptions, PARSE_OPTION_RULES, type ParseOptions, readOptions, STRING } from "../parser/options.ts";
import { BUILTIN_TYPEDEFS, KEYWORDS } from "../wasm/keywords.ts";
import { Names } from "./names.ts";
import { Resolver } from "./resolver.ts";
import { resolvingRules } from "./rules.ts";
import { plansOf } from "./scope-reader.ts";

const PLANS = /* @__PURE__ */ plansOf(resolvingRules);

/** The options that the tree was parsed with may be passed again; `strict`, `typedefs` and `roles` count. */
export interface ResolveOptions extends ParseOptions {
  /** The text that was parsed, to give errors their lines. Without it the whole text counts as line 1. */
  source?: string;
}

/** What a node may become. An expression may be regrouped under another operator. */
export type Resolved<T extends Node> = T extends Expression
  ? Expression
  : T extends NodeOf<"AmbiguousTypeOrExpression">
    ? TypeName | Expression
    : T extends NodeOf<"AmbiguousDeclarator">
      ? Declarator
      : T extends NodeOf<"AmbiguousStatement">
        ? Declaration | NodeOf<"ExpressionStatement">
        : T;

export interface ResolveResult<T extends Node> {
  /** It shares with the kept tree the subtrees that needed no change. */
  ast: Resolved<T>;
  errors: ParseError[];
  guesses: Guess[];
}

/** Settles a tree that was parsed with `ambiguity: "keep"`, which it leaves unchanged. */
export function resolve<T extends Node>(ast: T, options: ResolveOptions = {}): ResolveResult<T> {
  checkNode(ast);
  checkOptions(options, { ...PARSE_OPTION_RULES, source: STRING });
  const { source = "", ...parseOptions } = options;
  const { strict, typedefs, roles } = readOptions(parseOptions);
  const types = [...KEYWORDS.slice(0, BUILTIN_TYPEDEFS).map(({ word }) => word), ...typedefs];
  const names = new Names([...roles, ...types.map((name): [string, Role] => [name, "type"])], strict);
  let resolver = new Resolver(PLANS, names, strict);
  let resolved = resolver.resolve(ast);
  // What shows a name to be a type may come after the place where that mattered.
  if (names.changedItsMind()) {
    names.startAgain();
    resolver = new Resolver(PLANS, names, strict);
    resolved = resolver.resolve(ast);
  }
  const { problems } = resolver;
  const locator = new ErrorLocator(source, () => (source === "" ? [] : lineDirectives(ast)));
  const errors = problems.sort((a, b) => a.start - b.start).map((problem) => locator.locate(problem));
  return { ast: resolved as Resolved<T>, errors, guesses: names.guesses() };
}
