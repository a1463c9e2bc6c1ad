// The calls and macros after which a function does not go on.
import { childrenOf } from "../../ast/fields.ts";
import type { Node } from "../../ast/nodes.ts";
import { type Macro, Macros, parameterNames } from "../macros.ts";
import type { Tree } from "../match/tree.ts";
import { withoutParentheses } from "../nodes.ts";

/** Those of the C library and of compilers, and the names that kernels agree on. */
const NEVER_RETURN =
  /^(?:_?exit|_Exit|quick_exit|abort|_?(?:sig)?longjmp|(?:thrd|pthread)_exit|v?errx?|(?:__builtin_)?unreachable|__builtin_trap|panic|BUG)$/;

/** Macros that name one another this deep are taken to go on. */
const MAX_DEPTH = 32;

/** The labels that a statement goes to: none where it leaves the function. Null where it may go on. */
export type Exit = readonly string[] | null;

export class Exits {
  readonly #tree: Tree;
  readonly #macros: Macros;
  readonly #declared: Set<string>;
  readonly #known = new Map<Macro, Exit>();

  constructor(tree: Tree) {
    this.#tree = tree;
    this.#macros = new Macros(tree.source, {});
    // From the text, since a search leaves most declarations unparsed.
    const heads = tree.source.match(/^.*noreturn.*(?:\r?\n[^\s{].*)?/gim) ?? [];
    const nameIn = (head: string) => /\b(?!__attribute|__declspec)(\w+)\s*\((?!\()/.exec(head.replace(/\/[*/].*/, ""));
    this.#declared = new Set(heads.flatMap((head) => nameIn(head)?.[1] ?? []));
  }

  of(statement: Node, depth = 0): Exit {
    const call = withoutParentheses(statement.type === "ExpressionStatement" ? statement.expression : statement);
    const named = call.type === "CallExpression" ? call.callee : call;
    if (named.type === "BuiltinExpression") return NEVER_RETURN.test(named.keyword) ? [] : null;
    if (named.type !== "Identifier" && named.type !== "MacroStatement") return null;
    if (this.#neverReturns(named.name)) return [];
    const macros = depth < MAX_DEPTH ? this.#macros.usedBy(call) : [];
    const exits = macros.map((macro) => {
      // A macro may name itself.
      if (!this.#known.has(macro)) this.#known.set(macro, null).set(macro, this.#ofMacro(macro, depth));
      return this.#known.get(macro) as Exit;
    });
    return exits.length > 0 && exits.every((exit) => exit !== null) ? [...new Set(exits.flat())] : null;
  }

  /** `#define FAIL(why) do { message = why; goto failed; } while (0)` */
  #ofMacro({ content, text, parameters }: Macro, depth: number): Exit {
    let last = content ?? undefined;
    while (last && /^(?:CompoundStatement|MacroBlockArgument|DoWhileStatement)$/.test(last.type))
      last = last.type === "DoWhileStatement" ? last.body : childrenOf(last).at(-1);
    if (!last || /\b(?:break|continue)\b/.test(text)) return null;
    if (last.type !== "GotoStatement") return last.type === "ReturnStatement" ? [] : this.of(last, depth + 1);
    const { name } = last.label;
    return /^\w+$/.test(name) && !parameterNames({ parameters }).includes(name) ? [name] : null;
  }

  #neverReturns(name: string): boolean {
    if (NEVER_RETURN.test(name) || this.#declared.has(name)) return true;
    return this.#tree.outside?.("ordinary", name).some(saysNoreturn) ?? false;
  }
}

/** As a keyword, an attribute, or a macro that is spelled so. */
function saysNoreturn(node: Node): boolean {
  if (node.type === "FunctionSpecifier") return /noreturn/i.test(node.keyword);
  if (node.type === "Attribute" || node.type === "MacroAttribute") return /noreturn/i.test(node.name);
  const isHead = /^(?:Declaration|FunctionDefinition|InitDeclarator)$|Attribute/.test(node.type);
  return isHead && childrenOf(node).some(saysNoreturn);
}
