import type { Node } from "../ast/nodes.ts";
import type { ParseError } from "../ast/results.ts";
import { parse, parseTypeName } from "../parser/index.ts";
import type { ParseOptions } from "../parser/options.ts";
import { analyzeScopes } from "./analyze-scopes.ts";
import { describeType } from "./types/english.ts";
import type { CType } from "./types/model.ts";
import { typeOf } from "./types/type-of.ts";

export interface Explanation {
  /** Null for a type name. */
  name: string | null;
  type: CType;
  english: string;
}

export interface ExplainResult {
  /** One for each declared name; empty where there are errors. */
  explanations: Explanation[];
  errors: ParseError[];
}

/** Puts a type name, or declarations, into English. The last `;` may be left out. */
export function explain(text: string, options: ParseOptions = {}): ExplainResult {
  if (typeof text !== "string") throw new TypeError("text must be a string");
  const declarations = parse(`${text}\n;`, options);
  const declared = declarations.ast.body.flatMap(declaredBy);
  const isDeclaration = declarations.errors.length === 0 && declared.length > 0;
  // `char c` is also a type name with a macro, and `size_t` also declares an implicit int: take the likelier reading.
  if (isDeclaration && declarations.ast.body.some(namesType)) return explained(declarations.ast, declared);
  const typeName = parseTypeName(text.replace(/;\s*$/, ""), options);
  if (typeName.errors.length === 0) return explained(typeName.ast, [typeName.ast]);
  if (isDeclaration) return explained(declarations.ast, declared);
  if (declarations.errors.length === 0) return { explanations: [], errors: typeName.errors };
  // The errors must lie in the user's text, and not on the line that was added.
  return { explanations: [], errors: parse(text, options).errors.slice(0, declarations.errors.length) };
}

function namesType(item: Node): boolean {
  return (
    "specifiers" in item && item.specifiers.some(({ type }) => /Type(Specifier|defName)$|^(Struct|Enum)/.test(type))
  );
}

function declaredBy(item: Node): Node[] {
  if (item.type === "FunctionDefinition") return [item];
  return item.type === "Declaration" ? item.declarators : [];
}

function explained(root: Node, nodes: readonly Node[]): ExplainResult {
  const scopes = analyzeScopes(root);
  const explanations = nodes.map((node) => {
    const type = typeOf(node, scopes) as CType;
    return { name: "name" in node ? node.name : null, type, english: describeType(type) };
  });
  return { explanations, errors: [] };
}
