// The trees that a pattern's text can be. The parser reads it in each kind of place, and keeps its ambiguities.
import type { Declaration, IfGroup, InitializerList, Node, StructOrUnionSpecifier } from "../../ast/nodes.ts";
import type { ParseError } from "../../ast/results.ts";
import { walk } from "../../ast/walk.ts";
import type { ParseResult } from "../../parser/index.ts";
import { parse, parseDeclaration, parseExpression, parseStatement, parseTypeName } from "../../parser/index.ts";
import type { ParseOptions } from "../../parser/options.ts";
import { linksUnder } from "../nodes.ts";
import { type Hole, Sketch } from "./sketch.ts";

/** Each `(a) * b` doubles the readings. */
const MAX_CASTS = 8;

/** `BOOL done = 0` and `VOID stop(IN INT n)` are expressions only if their words are macros of an odd kind. */
const BY_ODD_MACRO = /^Macro(?:Prefix|Suffix)$/;

export type ReadingKind = "expression" | "items" | "type" | "elements" | "directive";

export interface Reading {
  kind: ReadingKind;
  nodes: Node[];
  /** The text that the nodes' spans are in. */
  source: string;
  sketch: Sketch;
  /** Whether the text lacked its last `;`. */
  isOpen: boolean;
  /** The `(a)` of each `(a) * b` that is a cast in this reading; there its node is an AmbiguousCast. */
  casts: string[];
}

/** A kind of place, as the text around a pattern that makes it one. */
interface Context {
  kind: ReadingKind;
  before: string;
  after: string;
  read(source: string, options: ParseOptions): ParseResult<Node>;
  nodesOf(ast: Node): Node[];
}

const itself = (ast: Node): Node[] => [ast];
const bodyOf = (ast: Node): Node[] => (ast as { body: Node[] }).body;

const EXPRESSION: Context = { kind: "expression", before: "", after: "", read: parseExpression, nodesOf: itself };
const TYPE: Context = { kind: "type", before: "", after: "", read: parseTypeName, nodesOf: itself };
const BLOCK: Context = { kind: "items", before: "{\n", after: "\n}", read: parseStatement, nodesOf: bodyOf };
const FILE: Context = { kind: "items", before: "", after: "\n", read: parse, nodesOf: bodyOf };
const MEMBERS: Context = {
  kind: "items",
  before: "struct {\n",
  after: "\n};",
  read: parseDeclaration,
  nodesOf: (ast) => ((ast as Declaration).specifiers[0] as StructOrUnionSpecifier).members ?? [],
};
const ELEMENTS: Context = {
  kind: "elements",
  before: "int $list[] = {\n",
  after: "\n};",
  read: parseDeclaration,
  nodesOf: (ast) => ((ast as Declaration).declarators[0].initializer as InitializerList).elements,
};

const CONDITION: Context = {
  kind: "expression",
  before: "#if ",
  after: "\n#endif\n",
  read: parse,
  nodesOf: (ast) => [(bodyOf(ast)[0] as IfGroup).branches[0].condition ?? []].flat(),
};

/** One line of a group is read inside a whole one. */
function conditionalContext(keyword: string): Context {
  return {
    kind: "directive",
    before: keyword.startsWith("if") ? "" : "#if 1\n",
    after: "\n#endif\n",
    read: parse,
    nodesOf: (ast) => (bodyOf(ast)[0] as { branches: Node[] }).branches.slice(-1),
  };
}

class PatternReader {
  private readonly sketch: Sketch;
  private readonly options: ParseOptions;
  /** The error that lies furthest into the text, which is the one from the reading that was meant. */
  private furthest: { start: number; end: number; message: string } | undefined;

  constructor(sketch: Sketch, { standard, extensions, typedefs, roles }: ParseOptions) {
    this.sketch = sketch;
    this.options = { standard, extensions, typedefs, roles, ambiguity: "keep", macroBodies: true };
  }

  all(): Reading[] {
    const { tokens } = this.sketch;
    const readings = tokens[0].type === "Directive" ? this.directive() : this.code();
    if (readings.length > 0) return readings;
    const { message, ...span } = this.furthest ?? { start: 0, end: 0, message: "it is no C" };
    // A closer in the message may be the context's.
    const isAtEnd = span.start >= (tokens.at(-1)?.end ?? 0);
    throw this.sketch.error(span, isAtEnd ? message.replace(/found '.*'$/, "found the end") : message);
  }

  private directive(): Reading[] {
    const [, word, ...rest] = this.sketch.tokens;
    const isLone = /^(?:if|el)/.test(word?.text) && !rest.some(({ type }) => type === "Directive");
    if (isLone) return this.in(conditionalContext(word.text));
    const inBlock = this.in({ ...BLOCK, kind: "directive" });
    return inBlock.length > 0 ? inBlock : this.in({ ...FILE, kind: "directive" });
  }

  private code(): Reading[] {
    const { sketch } = this;
    const isCondition = sketch.tokens.some(({ text }) => text === "defined") && !/[\r\n]/.test(sketch.code);
    const conditions = isCondition ? this.in(CONDITION).filter(({ nodes }) => nodes[0].type !== "RawTokens") : [];
    const expressions = [...conditions, ...this.in(EXPRESSION)];
    // `row (*)[4]` is a call only of a macro that takes a `*`.
    if (expressions.length > 0 && !holds(expressions, BY_ODD_MACRO))
      return holds(expressions, /^RawTokens$/) ? [...expressions, ...this.in(TYPE)] : expressions;
    const last = sketch.code.at(-1);
    let items = /[;:}]/.test(last ?? "") ? this.items("") : [];
    if (items.length === 0 && last !== ";") items = this.items(";");
    const declares = items.some(({ nodes }) => nodes.length > 1 || !lacksDeclarators(nodes[0]));
    const types = declares || last === ";" ? [] : this.in(TYPE);
    if (types.length > 0) return types;
    const mayBeElements = items.length === 0 || sketch.tokens[0].text === "{";
    const elements = mayBeElements ? this.in(ELEMENTS, "", new Sketch(sketch.subject, sketch.text, true)) : [];
    return [...items, ...expressions, ...elements];
  }

  /** What declares may also do so at file scope, or in a struct. */
  private items(ending: string): Reading[] {
    const inBlock = this.in(BLOCK, ending);
    const isPlain = ({ type }: Node): boolean => /^(?!Ambiguous|MacroControl).*(?:Statement|Label)$/.test(type);
    if (inBlock.length > 0 && inBlock[0].nodes.every(isPlain) && !holds(inBlock, BY_ODD_MACRO)) return inBlock;
    const others = [...this.in(FILE, ending), ...this.in(MEMBERS, ending)];
    return [...inBlock, ...others.filter(({ nodes }) => !nodes.some(({ type }) => type === "IncludedRow"))];
  }

  /** One reading for each way to take the places that may be casts. A second pair of parentheses rules a cast out. */
  private in(context: Context, ending = "", sketch = this.sketch): Reading[] {
    const whole = context.before + sketch.code + ending + context.after;
    const read = (source: string): Reading[] => {
      const { ast, errors } = context.read(source, this.options);
      const error =
        errors[0] ?? strayTokens(ast) ?? (ending ? bareHead(ast, source.length - context.after.length) : undefined);
      if (error) this.note(error, context, sketch);
      const nodes = error ? [] : context.nodesOf(ast);
      const casts = castsIn(nodes).map(({ start, end }) => source.slice(start + 1, end - 1).trim());
      return nodes.length === 0 ? [] : [{ kind: context.kind, nodes, source, sketch, isOpen: ending !== "", casts }];
    };
    const readings = read(whole);
    const sites = castsIn(readings[0]?.nodes ?? []);
    if (sites.length > MAX_CASTS) {
      const { start, end } = sites[MAX_CASTS];
      const place = sketch.placeOf({ start: start - context.before.length, end: end - context.before.length });
      throw sketch.error(place, `over ${MAX_CASTS} places may each be a cast; an operand needs no parentheses`);
    }
    for (let choice = 1; choice < 1 << sites.length; choice++) {
      const operands = sites.filter((_, index) => (choice >> index) & 1);
      const brackets = new Set(operands.flatMap(({ start, end }) => [start, end - 1]));
      readings.push(...read(whole.replace(/[()]/g, (bracket, at) => bracket.repeat(brackets.has(at) ? 2 : 1))));
    }
    return readings;
  }

  private note({ start, end, message }: Failure, { before }: Context, sketch: Sketch): void {
    const place = sketch.placeOf({ start: start - before.length, end: end - before.length });
    if (place.start > (this.furthest?.start ?? -1)) this.furthest = { ...place, message };
  }
}

type Failure = Pick<ParseError, "start" | "end" | "message">;

/** With a `;` added, `if ($C)` would quietly look for an `if` that does nothing. */
function bareHead(ast: Node, end: number): Failure | undefined {
  let failure: Failure | undefined;
  walk(ast, {
    NullStatement(node) {
      if (node.end === end) failure = { start: end, end, message: "expected a statement, such as $S" };
    },
  });
  return failure;
}

/** A macro may take any tokens, so `f($A +)` parses, and would quietly match nothing. */
function strayTokens(ast: Node): Failure | undefined {
  let failure: Failure | undefined;
  walk(ast, {
    RawTokens({ start, end, text }) {
      if (/.\$m\d|\$m\d+\D/s.test(text)) failure ??= { start, end, message: "expected an expression or a type" };
    },
  });
  return failure;
}

function lacksDeclarators(node: Node): boolean {
  return "declarators" in node && node.declarators.length === 0;
}

function holds(readings: Reading[], types: RegExp): boolean {
  const { nodes } = readings[0];
  return [...nodes, ...linksUnder(nodes).keys()].some(({ type }) => types.test(type));
}

function castsIn(nodes: Node[]): Node[] {
  const sites: Node[] = [];
  for (const node of nodes) walk(node, { AmbiguousCast: ({ parenthesized }) => void sites.push(parenthesized) });
  return sites;
}

/** Throws a SyntaxError where there is none. The sketch must have a token. */
export function readingsOf(sketch: Sketch, options: ParseOptions): Reading[] {
  return new PatternReader(sketch, options).all();
}

/** The metavariable that is all of a node's text, whatever the parser took it for. */
export function holeAt(node: Node, { source, sketch }: Reading): Hole | undefined {
  if (source[node.start] !== "$") return undefined;
  const [, name, semicolon] = /^(\$m\d+)(\s*;)?$/.exec(source.slice(node.start, node.end)) ?? [];
  const hole = sketch.holes.get(name);
  // In a block, `$E;` is an expression and its `;`.
  return !semicolon || hole?.isItem || hole?.isList || node.type === "MacroDeclaration" ? hole : undefined;
}
