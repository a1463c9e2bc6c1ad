// What a rewrite needs to know of a file beyond its matches. Nothing is worked out before it is asked for.
import { analyzeScopes } from "../../../analysis/analyze-scopes.ts";
import type { Binding, Scopes } from "../../../analysis/scopes/model.ts";
import { expressionType } from "../../../analysis/types/type-of.ts";
import { childrenOf } from "../../../ast/fields.ts";
import type {
  Declaration,
  DefineDirective,
  FunctionDefinition,
  Node,
  Span,
  TranslationUnit,
} from "../../../ast/nodes.ts";
import { parse } from "../../../parser/index.ts";
import type { ParseOptions } from "../../../parser/options.ts";
import { cached } from "../../cached.ts";
import { Macros } from "../../macros.ts";
import { type Call, callOf, type Links, Nearest, nodesUnder } from "../../nodes.ts";
import { contains } from "../../text.ts";
import { Effects } from "./effects.ts";
import { Expansions, type Treatment } from "./expansions.ts";
import { ordinaryNamesIn, type Word, wordsIn } from "./words.ts";

/** An argument that a node is in. */
export interface Argument {
  node: Node;
  call: Call;
  index: number;
}

export class FileContext {
  readonly source: string;
  readonly macros: Macros;
  readonly expansions: Expansions;
  readonly effects = new Effects(this);
  private readonly claims = new Map<string, number>();
  private readonly options: ParseOptions;
  private whole: TranslationUnit | undefined;
  private knownScopes: Scopes | undefined;
  private globals: Map<string, Binding> | undefined;
  private calls: Map<string | null, Call[]> | undefined;
  private macroArguments: Argument[] | undefined;
  private hasVolatile: boolean | undefined;
  private readonly firstMentions = new Map<string, number>();
  private readonly spelledUses = new Map<string, Argument[]>();
  private readonly words = new Map<Node, Word[]>();
  private readonly reached = new Map<string, Set<string>>();
  private readonly declared = new Map<Node, Set<string>>();
  private readonly indexes = new Map<Node, number>();
  private readonly macroFinder = new Nearest(({ type }) => type === "DefineDirective");
  private readonly functionFinder = new Nearest(({ type }) => type === "FunctionDefinition");
  private readonly argumentFinder = new Nearest((node, links) => links.get(node)?.key === "arguments");
  private readonly itemFinder = new Nearest(({ type }) =>
    /(?:Statement|Declaration|Definition|Directive|Label|Assertion|Declarator)$|^(?:Enumerator|IfBranch)$/.test(type),
  );

  constructor(source: string, options: ParseOptions) {
    this.source = source;
    this.options = options;
    this.macros = new Macros(source, options);
    this.expansions = new Expansions(this.macros);
  }

  textOf({ start, end }: Span): string {
    return this.source.slice(start, end);
  }

  /** The `#define` whose body a node is in. */
  macroAround(node: Node, links: Links): DefineDirective | null {
    return this.macroFinder.from(links.get(node)?.parent, links) as DefineDirective | null;
  }

  functionAround(node: Node, links: Links): FunctionDefinition | null {
    return this.functionFinder.from(links.get(node)?.parent, links) as FunctionDefinition | null;
  }

  /** The statements, declarations, declarators and directives that a node is in, from the inside out. */
  itemsAround(node: Node, links: Links): Node[] {
    return this.itemFinder.all(node, links);
  }

  /** From the inside out. */
  argumentsAround(inner: Node, links: Links): Argument[] {
    return this.argumentFinder.all(inner, links).flatMap((node) => {
      const call = callOf(links.get(node)?.parent);
      if (call && !this.indexes.has(node))
        for (const [at, each] of call.arguments.entries()) this.indexes.set(each, at);
      return call ? { node, call, index: this.indexes.get(node) as number } : [];
    });
  }

  wordsOf(node: Node): Word[] {
    return cached(this.words, node, () =>
      Array.from(wordsIn(this.textOf(node)), (word) => ({ ...word, start: word.start + node.start })),
    );
  }

  /** The parameters, variables, typedefs and enumerators of a function. */
  localsOf(node: FunctionDefinition): Set<string> {
    const nameOf = (inner: Node): string[] =>
      /^(?:InitDeclarator|ParameterDeclaration|Enumerator)$/.test(inner.type) ? [(inner as { name: string }).name] : [];
    return cached(this.declared, node, () => new Set(nodesUnder([node]).flatMap(nameOf)));
  }

  /** Where a name is first written, or -1. */
  firstMention(name: string): number {
    return cached(this.firstMentions, name, () => {
      if (this.source.includes(name))
        for (const word of wordsIn(this.source)) if (word.name === name && word.isOrdinary) return word.start;
      return -1;
    });
  }

  /** What the file declares by a name, outside all functions. */
  global(name: string): Binding | undefined {
    if (!this.globals && this.firstMention(name) < 0) return undefined;
    this.globals ??= new Map(
      this.scopes.file.bindings
        .filter(({ namespace, declarations }) => namespace === "ordinary" && declarations.length > 0)
        .map((binding) => [binding.name, binding]),
    );
    return this.globals.get(name);
  }

  /** What a function declares by a name, as seen from an offset. */
  local(name: string, offset: number): Binding | null {
    const binding = this.scopes.lookup(name, offset, "ordinary");
    return binding && binding.scope.kind !== "file" ? binding : null;
  }

  isFunction(name: string | null): boolean {
    return name !== null && !this.macros.has(name) && this.global(name)?.kind === "function";
  }

  /** Any name may be a macro's, but for one that the file declares as a function. */
  mayBeMacro(name: string | null): boolean {
    return name !== null && !this.isFunction(name);
  }

  /** The names that the file's function or macro uses, by itself or through others. */
  reachedFrom(first: string): Set<string> {
    return cached(this.reached, first, () => {
      const names = new Set([first]);
      for (const name of names) {
        const functions = this.global(name)?.declarations.map(({ node }) => node) ?? [];
        const bodies = functions.flatMap((node) => (node.type === "FunctionDefinition" ? this.textOf(node.body) : []));
        for (const text of [...bodies, ...this.macros.named(name).map(({ text }) => text)])
          for (const used of ordinaryNamesIn(text)) if (this.isFunction(used) || this.macros.has(used)) names.add(used);
      }
      return names;
    });
  }

  /** Notes that the match at an offset declares a name in a scope. False where another match has. */
  claim(scope: Span, name: string, offset: number): boolean {
    return cached(this.claims, `${scope.start} ${name}`, () => offset) === offset;
  }

  callsOf(name: string): Call[] {
    return this.callsByName.get(name) ?? [];
  }

  /** The arguments with a name in them that a macro uses as code, and quotes or pastes too. */
  spelledUsesOf(name: string): Argument[] {
    const isSpelledUse = (argument: Argument): boolean => {
      const { isQuoted, isPastedBefore, isPastedAfter, places } = this.treatmentOf(argument) as Treatment;
      const text = this.textOf(argument.node);
      const isSpelled = isQuoted || ((isPastedBefore || isPastedAfter) && text === name);
      return isSpelled && places.length > 0 && ordinaryNamesIn(text).has(name);
    };
    return cached(this.spelledUses, name, () => this.argumentsOfSpellers.filter(isSpelledUse));
  }

  /** An argument of which a string is made once the macro `name` is expanded in it. */
  quotedExpansionOf(name: string): Argument | undefined {
    const expands = (used: string): boolean => this.macros.has(used) && this.reachedFrom(used).has(name);
    return this.argumentsOfSpellers.find(
      (each) => this.treatmentOf(each)?.isExpansionQuoted && [...ordinaryNamesIn(this.textOf(each.node))].some(expands),
    );
  }

  /** Null where an expression gives the function. */
  treatmentOf(argument: Argument | undefined): Treatment | null {
    const name = argument?.call.name;
    return name ? this.expansions.treatmentOf(name, argument.index, argument.call.arguments.length) : null;
  }

  /** The arguments of the file's macros, if any of them quotes or pastes. */
  private get argumentsOfSpellers(): Argument[] {
    if (this.macroArguments) return this.macroArguments;
    const calls = this.macros.maySpell() ? [...this.callsByName] : [];
    this.macroArguments = calls
      .flatMap(([callee, all]) => (this.macros.has(callee) ? all : []))
      .flatMap((call) => call.arguments.map((node, index) => ({ node, call, index })));
    return this.macroArguments;
  }

  private get callsByName(): Map<string | null, Call[]> {
    if (this.calls === undefined) {
      this.calls = new Map();
      for (const call of nodesUnder([this.ast]).map(callOf))
        if (call) cached(this.calls, call.name, (): Call[] => []).push(call);
    }
    return this.calls;
  }

  /** Whether an expression is an object that may change by itself, as far as the file tells. */
  isVolatile(span: Span): boolean {
    this.hasVolatile ??= /volatile|_Atomic/.test(this.source);
    if (!this.hasVolatile) return false;
    const isIt = ({ start, end, type }: Node) =>
      start === span.start && end === span.end && /Expression$|^Identifier$/.test(type);
    const node = this.outermostAround(span, isIt);
    const type = node ? expressionType(node, this.scopes, { followTypedefs: true }) : null;
    return type?.kind !== "array" && /volatile|atomic/i.test(`${type?.qualifiers}`);
  }

  /** The declaration that a binding's declarator is one of. */
  declarationOf(declarator: Node): Declaration | undefined {
    const isIt = (node: Node) => node.type === "Declaration" && node.declarators.some((each) => each === declarator);
    return this.outermostAround(declarator, isIt) as Declaration | undefined;
  }

  private outermostAround(span: Span, test: (node: Node) => boolean): Node | undefined {
    let node: Node | undefined = this.ast;
    while (node && !test(node)) node = childrenOf(node).find((child) => contains(child, span));
    return node;
  }

  /** A search's tree has only the items that may match. */
  private get ast(): TranslationUnit {
    this.whole ??= parse(this.source, {
      ...this.options,
      ambiguity: "resolve",
      bodies: "parse",
      macroBodies: true,
    }).ast;
    return this.whole;
  }

  private get scopes(): Scopes {
    this.knownScopes ??= analyzeScopes(this.ast);
    return this.knownScopes;
  }
}
