// A replacement, read as a pattern is, to learn what it is and what each of its metavariables' places asks for.
import { Precedence } from "../../../assembly/shared/tokens.ts";
import type { Node } from "../../ast/nodes.ts";
import { type SourceToken, tokenize } from "../../parser/tokenize.ts";
import { cached } from "../cached.ts";
import { callOf, isExpressionType, type Links, linksUnder, nameOf } from "../nodes.ts";
import type { CompiledPattern } from "../pattern/compile.ts";
import { holeAt, type Reading, type ReadingKind, readingsOf } from "../pattern/readings.ts";
import { type Hole, Sketch } from "../pattern/sketch.ts";
import { ordinaryNamesIn } from "./context/words.ts";
import { type Place, placeOf, precedenceOf } from "./places.ts";

/** What a piece of code is. A `list` has items with commas between them. */
export type CodeKind = "expression" | "items" | "type" | "list" | "other";

export interface Slot {
  hole: Hole;
  name: string;
  /** Null where the metavariable is all of the template, so that the match's own place decides. */
  place: Place | null;
  /** Its declaration has several declarators, of which a `*` would go to the first alone. */
  isShared: boolean;
  /** It is an operator's operand, which no type can be. */
  needsValue: boolean;
  /** It names a member, a tag or a label. */
  needsName: boolean;
  isDeclarator: boolean;
  /** It is a type of a cast or a `sizeof`, and declares nothing. */
  isTypeName: boolean;
  /** The call whose argument it is, or is an operand in, with no parentheses of its own. */
  argument: { callee: string; index: number; count: number } | null;
  /** What the template declares, and is in scope here. */
  declaredBefore: string[];
  node: Node | undefined;
}

export interface Form {
  kind: CodeKind;
  precedence: Precedence;
  slots: Slot[];
  nodes: Node[];
  links: Links;
  /** The ordinary names that it spells and does not declare. */
  usedNames: string[];
  /** Those of them that it calls. */
  callees: string[];
  /** How many items or elements it has. */
  count: number;
  /** Whether it lacks its last `;`. */
  isOpen: boolean;
}

const KINDS: Readonly<Record<ReadingKind, CodeKind>> = {
  expression: "expression",
  items: "items",
  directive: "items",
  type: "type",
  elements: "list",
};

const TAKES_VALUES = /^(?:Binary|Unary|Update|Assignment|Conditional|Comma|Subscript|Member)Expression$/;

const UNKNOWN_PLACE: Place = { role: "operand", lowest: Precedence.Comma, isBeforeElse: false };

const NOTHING: Form = {
  kind: "items",
  precedence: Precedence.Postfix,
  slots: [],
  nodes: [],
  links: new Map(),
  usedNames: [],
  callees: [],
  count: 0,
  isOpen: false,
};

const DECLARES_NAME = /^(?:InitDeclarator|MemberDeclarator|ParameterDeclaration|FunctionDefinition|Enumerator)$/;

function argumentOf(inner: Node, links: Links): Slot["argument"] {
  for (let node = inner, link = links.get(node); link; node = link.parent, link = links.get(node)) {
    if (link.parent.type === "ParenthesizedExpression") break;
    const call = link.key === "arguments" ? callOf(link.parent) : null;
    if (call === null) continue;
    const { name, arguments: all } = call;
    return name ? { callee: name, index: all.indexOf(node), count: all.length } : null;
  }
  return null;
}

function declaredBefore(node: Node, links: Links): string[] {
  return [...links].flatMap(([declarator, { parent }]) => {
    if (declarator.type !== "InitDeclarator" || declarator.declarator.end > node.start) return [];
    return (links.get(parent)?.parent.end ?? Infinity) >= node.end ? declarator.name : [];
  });
}

function namesOf(nodes: Node[], { tokens, text }: Sketch): Pick<Form, "usedNames" | "callees"> {
  const declared = nodes.flatMap((node) =>
    DECLARES_NAME.test(node.type) || node.type === "NamedLabel" ? (node as { name: string }).name : [],
  );
  const isDirective = tokens[0].type === "Directive";
  const isUsed = (name: string): boolean =>
    !name.startsWith("$") &&
    !declared.includes(name) &&
    tokens.some((each) => each.type === "Identifier" && each.text === name);
  const usedNames = isDirective ? [] : [...ordinaryNamesIn(text)].filter(isUsed);
  return {
    usedNames,
    callees: usedNames.filter((name) => nodes.some((node) => callOf(node) && nameOf(node) === name)),
  };
}

function formOf(reading: Reading): Form {
  const { nodes, sketch, kind, isOpen } = reading;
  const links = linksUnder(nodes);
  // The outermost node that is only the metavariable. An expression's reading comes last, and wins.
  const nodeOf = new Map<Hole, Node>();
  for (const node of [...nodes, ...links.keys()]) {
    const hole =
      holeAt(node, reading) ?? (node.type === "ExpressionStatement" ? holeAt(node.expression, reading) : undefined);
    const isWrapped = hole !== undefined && nodeOf.has(hole) && links.get(node)?.parent.start === node.start;
    const isType = node.type === "TypedefName" && nodeOf.get(hole as Hole)?.type === "Identifier";
    if (hole && !isWrapped && !isType) nodeOf.set(hole, node);
  }
  const slots = [...new Set(sketch.holes.values())].map((hole): Slot => {
    const node = nodeOf.get(hole);
    const parent = node && links.get(node)?.parent;
    const key = (node && links.get(node)?.key) ?? "";
    const isAll = sketch.tokens.length === 1;
    return {
      hole,
      name: hole.name as string,
      place: isAll ? null : node && (parent || kind === "items") ? placeOf(node, links) : UNKNOWN_PLACE,
      isShared: !!parent && "declarators" in parent && parent.declarators.length > 1,
      needsValue: !!parent && TAKES_VALUES.test(parent.type),
      needsName: /^(?:property|member|tag|label)$/.test(key),
      isDeclarator: /^(?:declarators?|identifier|parameters)$/.test(key),
      isTypeName:
        parent?.type === "TypeName" ||
        node?.type === "TypeName" ||
        (!!node && key !== "specifiers" && isExpressionType(node.type)),
      argument: node ? argumentOf(node, links) : null,
      declaredBefore: node ? declaredBefore(node, links) : [],
      node,
    };
  });
  const isOne = kind === "elements" && nodes.length === 1;
  const precedence = nodes[0].type === "AmbiguousCast" ? Precedence.Cast : precedenceOf(nodes[0]);
  const names = namesOf([...nodes, ...links.keys()], sketch);
  return {
    kind: isOne ? "other" : KINDS[kind],
    precedence,
    slots,
    nodes,
    links,
    ...names,
    count: nodes.length,
    isOpen,
  };
}

export class Template {
  readonly text: string;
  /** Where its last token ends. */
  readonly end: number;
  readonly metavariables: readonly string[];
  readonly hasLineComment: boolean;
  readonly endsInLineComment: boolean;
  /** The metavariables whose captures have become parts of its names. */
  readonly joined: readonly string[];
  /** None for an empty one. */
  readonly readings: Reading[];
  private readonly forms = new Map<Reading, Form>();

  /** Throws a SyntaxError for one that is no C, or that uses a name which the pattern lacks. */
  constructor(
    text: string,
    pattern: Pick<CompiledPattern, "metavariables" | "parseOptions">,
    joined: readonly string[] = [],
  ) {
    this.joined = joined;
    this.text = text.trim();
    const sketch = new Sketch("replacement", this.text);
    for (const hole of sketch.holes.values()) {
      if (hole.name !== null && pattern.metavariables.includes(hole.name)) continue;
      const spelled = this.text.slice(hole.start, hole.end);
      throw sketch.error(hole, hole.name ? `the pattern has no ${spelled}` : `${spelled} captures nothing`);
    }
    this.metavariables = [...sketch.holes.values()].map(({ name }) => name as string);
    this.end = sketch.tokens.at(-1)?.end ?? 0;
    const isLineComment = ({ type, text }: SourceToken): boolean => type === "Comment" && text.startsWith("//");
    const tokens = tokenize(this.text, { comments: true });
    this.hasLineComment = tokens.some(isLineComment);
    this.endsInLineComment = tokens.slice(-1).some(isLineComment);
    this.readings = this.end === 0 ? [] : readingsOf(sketch, pattern.parseOptions);
  }

  /** `($A) - $B` is a cast where `$A` is a type, and `(size_t) - $B` always. */
  formFor(isType: (name: string) => boolean): Form {
    if (this.readings.length === 0) return NOTHING;
    const [first] = this.readings;
    const casts = first.casts.filter((text) => {
      const hole = first.sketch.holes.get(text);
      return !hole || isType(hole.name as string);
    });
    const reading = this.readings.find((candidate) => `${candidate.casts}` === `${casts}`) ?? first;
    return cached(this.forms, reading, () => formOf(reading));
  }
}
