// How often, and in what order, a piece of code evaluates some of its parts. The same rules serve a match, a template
// and the body of a macro.
import { childrenOf } from "../../../ast/fields.ts";
import type { Node } from "../../../ast/nodes.ts";
import { type Macro, type Macros, parameterAt } from "../../macros.ts";
import { callOf, isShortCircuit, isUnevaluated, type Links, nameOf } from "../../nodes.ts";

export interface Times {
  least: number;
  most: number;
}

const NEVER: Times = { least: 0, most: 0 };
const ONCE: Times = { least: 1, most: 1 };
const ANY: Times = { least: 0, most: Infinity };
const AT_LEAST_ONCE: Times = { least: 1, most: Infinity };

function sum(all: Times[]): Times {
  return all.reduce((a, b) => ({ least: a.least + b.least, most: a.most + b.most }), NEVER);
}

function oneOf(all: Times[]): Times {
  return { least: Math.min(...all.map(({ least }) => least)), most: Math.max(...all.map(({ most }) => most)) };
}

function product(a: Times, b: Times): Times {
  return a.most === 0 || b.most === 0 ? NEVER : { least: a.least * b.least, most: a.most * b.most };
}

/** `isPart` gives true for a part to count, false for a node that holds none, and null to look inside. */
export function timesIn(
  roots: readonly Node[],
  isPart: (node: Node) => boolean | null,
  macros: Macros,
  ofParameters: Map<string, Times> = new Map(),
): Times {
  const inBody = (macro: Macro, index: number): Times => {
    const parameter = parameterAt(macro, index);
    if (!macro.tokens.some(({ text }) => text === parameter)) return NEVER;
    const key = `${macro.start} ${parameter}`;
    if (macro.content && !ofParameters.has(key)) {
      const isUse = (node: Node): true | null => (!callOf(node) && nameOf(node) === parameter) || null;
      // Inside itself, a macro is a function.
      ofParameters.set(key, ONCE).set(key, timesIn([macro.content], isUse, macros, ofParameters));
    }
    return ofParameters.get(key) ?? ONCE;
  };
  const of = (node: Node | null): Times => {
    const known = node && isPart(node);
    if (node === null || known !== null) return known ? ONCE : NEVER;
    switch (node.type) {
      case "BinaryExpression":
        return sum([of(node.left), isShortCircuit(node) ? oneOf([NEVER, of(node.right)]) : of(node.right)]);
      case "ConditionalExpression":
      case "IfStatement":
        return sum([of(node.test), oneOf([of(node.consequent), of(node.alternate)])]);
      case "SwitchStatement":
        return sum([of(node.discriminant), oneOf([NEVER, of(node.body)])]);
      case "GenericSelection":
        return oneOf(node.associations.map(of));
      case "WhileStatement":
        return sum([product(of(node.test), AT_LEAST_ONCE), product(of(node.body), ANY)]);
      case "ForStatement":
        return sum([
          of(node.init),
          product(of(node.test), AT_LEAST_ONCE),
          product(sum([of(node.update), of(node.body)]), ANY),
        ]);
      case "DoWhileStatement":
        return product(sum([of(node.body), of(node.test)]), runsOnce(node) ? ONCE : AT_LEAST_ONCE);
      default:
        return isUnevaluated(node) ? NEVER : sum(childrenOf(node).map((child) => product(of(child), by(node, child))));
    }
  };
  const by = (node: Node, child: Node): Times => {
    const definitions = macros.usedBy(node);
    const index = definitions.length > 0 ? (callOf(node)?.arguments.indexOf(child) ?? -1) : -1;
    return index < 0 ? ONCE : oneOf(definitions.map((macro) => inBody(macro, index)));
  };
  return sum(roots.map(of));
}

function runsOnce(node: Node): boolean {
  if (node.type !== "DoWhileStatement") return false;
  return node.test.type === "IntegerConstant" ? node.test.raw === "0" : "keyword" in node.test;
}

/** `sequenced`: the first in the text is done before the other begins. `apart`: they are in two arms of a choice. */
export type Order = "sequenced" | "unsequenced" | "apart";

export function orderOf(a: Node, b: Node, links: Links): Order {
  const [first, second] = a.start < b.start ? [a, b] : [b, a];
  let link = links.get(first);
  while (link && link.parent.end < second.end) link = links.get(link.parent);
  if (!link) return "sequenced";
  const { parent, key } = link;
  if (key === "consequent" || key === "associations") return "apart";
  const isOrdered = /Statement$|^(?:CommaExpression|ConditionalExpression|Declaration|MacroBlockArgument)$/;
  return isOrdered.test(parent.type) || isShortCircuit(parent) ? "sequenced" : "unsequenced";
}
