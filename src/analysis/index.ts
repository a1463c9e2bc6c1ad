// `ambic/analysis`: queries, positions, comments, scopes, types, values and layouts.

export { analyzeScopes } from "./analyze-scopes.ts";
export type { Parsed } from "./arguments.ts";
export { type DocComment, docComments } from "./comments.ts";
export { type ExplainResult, type Explanation, explain } from "./explain.ts";
export { layoutOf } from "./layout/layout-of.ts";
export type { Layout, MemberLayout, NoLayout } from "./layout/model.ts";
export type { Target } from "./machine/machines.ts";
export { type OutlineEntry, outline } from "./outline/outline.ts";
export { type Locator, locate, nodeAt, pathAt } from "./positions.ts";
export { query } from "./query/query.ts";
export type * from "./scopes/model.ts";
export { describeType } from "./types/english.ts";
export type * from "./types/model.ts";
export { expressionType, type TypeOptions, typeOf } from "./types/type-of.ts";
export { codeUnitsOf, evaluate, type Value } from "./values/values.ts";
