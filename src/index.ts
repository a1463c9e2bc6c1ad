export { type Resolved, type ResolveOptions, type ResolveResult, resolve } from "./ambiguity/resolve.ts";
export type * from "./ast/nodes.ts";
export type { Guess, Origin, ParseError, Role } from "./ast/results.ts";
export { visitorKeys } from "./ast/visitor-keys.ts";
export { type Visit, type Visitor, type WalkContext, walk } from "./ast/walk.ts";
export {
  type ItemResult,
  type ParseResult,
  parse,
  parseDeclaration,
  parseEach,
  parseExpression,
  parseStatement,
  parseTypeName,
} from "./parser/index.ts";
export type { ParseOptions } from "./parser/options.ts";
export { type SourceToken, type TokenType, tokenize } from "./parser/tokenize.ts";
export { type PrintOptions, print } from "./print/index.ts";
