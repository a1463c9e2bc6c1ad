// Reads a selector with esquery's parser, and refuses what could never match a C tree.
// No other file imports esquery, and this one is built as a chunk of its own, so that a bundler can leave both out.
import esquery from "esquery";
import type { Node, NodeType } from "../../ast/nodes.ts";
import { visitorKeys } from "../../ast/visitor-keys.ts";
import { suggestion } from "../suggestion.ts";

/** What esquery's parser gives. Its published types lack the node that `:has(> a)` starts with. */
export type Selector = { subject?: boolean } & (
  | { type: "wildcard" | "exactNode" }
  | { type: "identifier"; value: string }
  | { type: "class"; name: string }
  | { type: "field" | "attribute"; name: string }
  | { type: "nth-child" | "nth-last-child"; index: { value: number } }
  | { type: "compound" | "matches" | "not" | "has"; selectors: Selector[] }
  | { type: Combinator; left: Selector; right: Selector }
);

export type Combinator = "child" | "descendant" | "sibling" | "adjacent";

const CLASSES: Readonly<Record<string, RegExp>> = {
  statement: /Statement$/,
  expression:
    /^(?!AmbiguousType).*(Expression|Constant|Literal)$|^(Identifier|ConcatenatedString|GenericSelection|LabelAddress|MacroPrefix|MacroSuffix|AmbiguousCast)$/,
  declaration: /Declaration$|^FunctionDefinition$/,
  function: /^(FunctionDefinition|BlockLiteral)$/,
};

/** Throws a SyntaxError that says what is wrong with the selector. */
export function parseSelector(text: string): Selector {
  if (typeof text !== "string") throw new TypeError("selector must be a string");
  try {
    const selector = esquery.parse(text) as Selector | undefined;
    if (!selector) throw new Error("it is empty");
    checkNames(selector);
    return selector;
  } catch (error) {
    throw new SyntaxError(`bad selector '${text}': ${reason(error as ParserError)}`);
  }
}

/** `[callee.name="free"]` */
export function attributeTest(selector: Selector): (node: Node) => boolean {
  const { name, operator, value } = selector as esquery.Attribute;
  if (operator !== "=" || value?.type !== "literal")
    return (node) => esquery.matches(node as never, selector as esquery.Attribute);
  // The commonest form, which esquery takes several times as long over.
  const path = name.split(".");
  const text = `${value.value}`;
  return (node) => {
    let found: unknown = node;
    for (const key of path) if (found !== null && found !== undefined) found = (found as Record<string, unknown>)[key];
    return `${found}` === text;
  };
}

type ParserError = Error & { found?: string | null; location?: { start: { offset: number } } };

function reason({ message, found, location }: ParserError): string {
  if (!location) return message;
  return found ? `unexpected '${found}' at column ${location.start.offset + 1}` : "it ends too soon";
}

function checkNames(selector: Selector): void {
  if (selector.type === "identifier" || selector.type === "class") typesNamed(selector);
  else if ("selectors" in selector) selector.selectors.forEach(checkNames);
  else if ("left" in selector) [selector.left, selector.right].forEach(checkNames);
}

/** The node types that `CallExpression` or `:statement` stands for. As in esquery, case does not matter. */
export function typesNamed(selector: { value: string } | { name: string }): NodeType[] {
  const types = Object.keys(visitorKeys) as NodeType[];
  if ("name" in selector) {
    const name = selector.name.toLowerCase();
    if (Object.hasOwn(CLASSES, name)) return types.filter((type) => CLASSES[name].test(type));
    throw new Error(`:${selector.name} is no class; the classes are :${Object.keys(CLASSES).join(", :")}`);
  }
  const named = types.filter((type) => type.toLowerCase() === selector.value.toLowerCase());
  if (named.length > 0) return named;
  throw new Error(`${selector.value} is no node type${suggestion(selector.value, types)}`);
}

export function needsParent(part: Selector): boolean {
  if (part.type === "compound") return part.selectors.some(needsParent);
  return part.type === "field" || part.type === "nth-child" || part.type === "nth-last-child";
}

/** Names that the text must have for anything in it to match. */
export function requiredNames(selector: Selector): string[] {
  if ("left" in selector) return [selector.left, selector.right].flatMap(requiredNames);
  if (selector.type === "compound" || (selector.type === "has" && selector.selectors.length === 1))
    return selector.selectors.flatMap(requiredNames);
  if (selector.type !== "attribute") return [];
  const { name, operator, value } = selector as esquery.Attribute;
  const isName = /(^|\.)name$/.test(name) && operator === "=" && value?.type === "literal";
  // A node that has no name matches these two words.
  return isName && /^(?!null$|undefined$)\w+$/.test(`${value.value}`) ? [`${value.value}`] : [];
}
