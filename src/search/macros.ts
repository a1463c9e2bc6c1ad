// A file's own macros. A search leaves most definitions unparsed, so each is read here when its name is first asked for.
import type { DefineDirective, Node } from "../ast/nodes.ts";
import { parse } from "../parser/index.ts";
import type { ParseOptions } from "../parser/options.ts";
import type { SourceToken } from "../parser/tokenize.ts";
import { cached } from "./cached.ts";
import { callOf, type Links, linksUnder, nameOf } from "./nodes.ts";
import { tokensIn } from "./text.ts";

const SPLICE = /\\[ \t]*\r?\n/.source;
const COMMENT = /\/\*[^*]*\*+(?:[^*/][^*]*\*+)*\//.source;
const LITERAL = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/.source;
const BLANK = `(?:[ \\t]|${SPLICE}|${COMMENT})`;
const DEFINITION = `#${BLANK}*define${BLANK}+([\\w$]+)(?:${SPLICE}|${COMMENT}|${LITERAL}|[^\\r\\n])*`;
/** Comments and literals are taken only to be passed over. */
const DEFINITIONS = new RegExp(`${COMMENT}|//[^\\r\\n]*|${LITERAL}|${DEFINITION}`, "gs");

/** Its nodes and tokens have their places in `text`. */
export interface Macro {
  /** Where it is in the file. */
  start: number;
  text: string;
  parameters: string[] | null;
  isVariadic: boolean;
  content: Node | null;
  links: Links;
  tokens: SourceToken[];
}

/** `__VA_ARGS__` for `...`, and `rest` for `rest...`. */
export function parameterNames({ parameters }: Pick<DefineDirective, "parameters">): string[] {
  return parameters?.map((name) => name.replace(/\.\.\.$/, "") || "__VA_ARGS__") ?? [];
}

export function parameterAt({ parameters, isVariadic }: Macro, index: number): string | undefined {
  return parameters?.[index] ?? (isVariadic ? parameters?.at(-1) : undefined);
}

export class Macros {
  private readonly source: string;
  private readonly options: ParseOptions;
  private knownLines: Map<string, RegExpExecArray[]> | undefined;
  private readonly read = new Map<string, Macro[]>();

  constructor(source: string, { standard, extensions, typedefs, roles }: ParseOptions) {
    this.source = source;
    this.options = { standard, extensions, typedefs, roles, macroBodies: true };
  }

  /** Its definitions in all branches. */
  named(name: string | null): Macro[] {
    const lines = name === null ? undefined : this.lines.get(name);
    return lines ? cached(this.read, name as string, () => lines.flatMap((line) => this.macroOf(line))) : [];
  }

  has(name: string | null): boolean {
    return this.named(name).length > 0;
  }

  /** The definitions that a node is a use of. */
  usedBy(node: Node): Macro[] {
    const isCall = callOf(node) !== null;
    return this.named(nameOf(node)).filter(({ parameters }) => (parameters !== null) === isCall);
  }

  /** False only where no macro quotes or pastes. */
  maySpell(): boolean {
    return [...this.lines.values()].flat().some(([text]) => text.includes("#", 1));
  }

  private get lines(): Map<string, RegExpExecArray[]> {
    if (this.knownLines) return this.knownLines;
    this.knownLines = new Map();
    for (const line of this.source.includes("define") ? this.source.matchAll(DEFINITIONS) : [])
      if (line[1]) cached(this.knownLines, line[1], (): RegExpExecArray[] => []).push(line);
    return this.knownLines;
  }

  private macroOf({ 0: text, index: start }: RegExpExecArray): Macro[] {
    const [node] = parse(text, this.options).ast.body;
    if (node?.type !== "DefineDirective") return [];
    const parameters = node.parameters && parameterNames(node);
    const isVariadic = node.parameters?.at(-1)?.endsWith("...") ?? false;
    const tokens = node.body ? tokensIn(text, node.body) : [];
    const content = node.body?.content ?? null;
    return [{ start, text, parameters, isVariadic, content, links: linksUnder([node]), tokens }];
  }
}
