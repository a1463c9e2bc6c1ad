// What a call, or the use of a macro, does to the flow of its function.
import { childrenOf } from "../../ast/fields.ts";
import { leafItems } from "../../ast/items.ts";
import type { FunctionDefinition, Node } from "../../ast/nodes.ts";
import { parse } from "../../parser/index.ts";
import { cached } from "../cached.ts";
import { type Macro, Macros } from "../macros.ts";
import type { Tree } from "../match/tree.ts";
import { callOf, isExpressionType, nameOf, withoutParentheses } from "../nodes.ts";
import { ANY_LABEL, type Exit, FlowGraph } from "./graph.ts";

/** Those of ISO C, POSIX and compilers. */
const NEVER_RETURN =
  /^(?:_?exit|_Exit|quick_exit|abort|_?(?:sig)?longjmp|(?:thrd|pthread)_exit|(?:__builtin_)?unreachable|__builtin_trap)$/;
/** BSD's, and those that kernels agree on. A file may have a use of its own for these names. */
const SELDOM_RETURN = /^(?:v?errx?|panic|BUG)$/;
const NORETURN = /no_?return/i;

/** Macros and functions that call one another this deep are taken to go on. */
const MAX_DEPTH = 32;

const GOES_ON: Exit = { goesOn: true, returns: false, labels: [] };
const STOPS: Exit = { ...GOES_ON, goesOn: false };

export class Exits {
  readonly #tree: Tree;
  readonly #macros: Macros;
  /** The file's declarations of each name, in every branch. */
  readonly #declared = new Map<string, Node[]>();
  /** One in a group may stand in for a function of another file, so it is not here. */
  readonly #defined = new Map<string, FunctionDefinition>();
  readonly #known = new Map<Macro | string, Exit>();
  #depth = 0;

  constructor(tree: Tree) {
    this.#tree = tree;
    this.#macros = new Macros(tree.source, {});
    const { body } = tree.ast;
    for (const item of body) if (item.type === "FunctionDefinition") this.#defined.set(item.name, item);
    for (const item of leafItems(body)) {
      const parts = item.type === "Declaration" ? item.declarators : item.type === "FunctionDefinition" ? [item] : [];
      for (const { name } of parts) cached(this.#declared, name, (): Node[] => []).push(item);
    }
  }

  /** For a simple statement or an expression. */
  of(node: Node): Exit {
    const use = lastPartOf(node);
    if (use.type === "BuiltinExpression") return NEVER_RETURN.test(use.keyword) ? STOPS : GOES_ON;
    if (use.type === "AsmStatement") return { ...GOES_ON, labels: use.labels?.map(({ name }) => name) ?? [] };
    const call = callOf(use);
    const name = call || node.type.endsWith("Statement") ? nameOf(use) : null;
    if (name === null) return GOES_ON;
    if (NEVER_RETURN.test(name)) return STOPS;
    const macros = this.#macros.usedBy(use);
    if (macros.length === 0) return this.#once(name, () => (this.#neverReturns(name) ? STOPS : GOES_ON));
    const exits = macros.map((macro) => this.#once(macro, () => this.#ofMacro(macro)));
    const labels = exits.flatMap(({ labels }, index) => labels.map((label) => passed(label, macros[index], use)));
    return {
      goesOn: exits.some(({ goesOn }) => goesOn),
      returns: exits.some(({ returns }) => returns),
      labels: [...new Set(labels)],
    };
  }

  #once(key: Macro | string, find: () => Exit): Exit {
    if (!this.#known.has(key) && this.#depth < MAX_DEPTH) {
      this.#depth++;
      // It may name itself.
      this.#known.set(key, GOES_ON).set(key, find());
      this.#depth--;
    }
    return this.#known.get(key) ?? GOES_ON;
  }

  /** `#define TRY(call) do { if (call) goto failed; } while (0)` */
  #ofMacro({ content, text }: Macro): Exit {
    if (content === null) return GOES_ON;
    const { start, end } = content;
    const body = isExpressionType(content.type)
      ? ({ type: "ExpressionStatement", start, end, expression: content } as Node)
      : content;
    return new FlowGraph(body, text, this).exit();
  }

  #neverReturns(name: string): boolean {
    const says = (item: Node): boolean => this.#saysNoreturn(item, name);
    if (this.#declared.get(name)?.some(says)) return true;
    const definition = this.#defined.get(name);
    if (definition) return this.#neverEnds(definition);
    return SELDOM_RETURN.test(name) || (this.#tree.outside?.("ordinary", name).some(says) ?? false);
  }

  /** `static void usage(void) { puts(HELP); exit(2); }`. A search has skipped its body. */
  #neverEnds({ start, end }: FunctionDefinition): boolean {
    const text = this.#tree.source.slice(start, end);
    // In any case of letters, since a header's macro may hold one.
    if (/return/i.test(text)) return false;
    const { ast, errors } = parse(text);
    const [definition] = ast.body;
    if (errors.length > 0 || definition?.type !== "FunctionDefinition") return false;
    const { goesOn, returns } = new FlowGraph(definition.body, text, this).exit();
    return !goesOn && !returns;
  }

  /** As a keyword, an attribute, or a macro that is spelled or defined so. */
  #saysNoreturn(node: Node, name: string): boolean {
    if (node.type === "FunctionSpecifier") return NORETURN.test(node.keyword);
    if (node.type === "Attribute" || node.type === "MacroAttribute")
      return NORETURN.test(node.name) || this.#macros.named(node.name).some(({ text }) => NORETURN.test(text));
    const isHead =
      node.type === "InitDeclarator"
        ? node.name === name
        : /^(?:Declaration|FunctionDefinition)$|Attribute/.test(node.type);
    return isHead && childrenOf(node).some((child) => this.#saysNoreturn(child, name));
  }
}

/** The `exit(1)` of `(void)(flush(), exit(1));` */
function lastPartOf(node: Node): Node {
  let part = withoutParentheses(node.type === "ExpressionStatement" ? node.expression : node);
  while (part.type === "CastExpression" || part.type === "CommaExpression")
    part = withoutParentheses(part.type === "CastExpression" ? part.argument : part.right);
  return part;
}

/** A label of the macro's body, as one use makes it. */
function passed(label: string, { parameters }: Macro, use: Node): string {
  if (!parameters?.includes(label)) return label;
  const argument = callOf(use)?.arguments[parameters.indexOf(label)];
  return argument?.type === "Identifier" ? argument.name : ANY_LABEL;
}
