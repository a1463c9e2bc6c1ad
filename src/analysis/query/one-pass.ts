// Matches most selectors in one walk: only nodes of the rightmost type are tested, and from each the test looks up.
// It gives up where looking up or down again would not take linear time, and sets.ts takes over.

import { childrenOf, type Field, type FieldSink, factsOf, isList, Pending } from "../../ast/fields.ts";
import type { Node, NodeType } from "../../ast/nodes.ts";
import { visitorKeys } from "../../ast/visitor-keys.ts";
import { attributeTest, type Combinator, needsParent, type Selector, typesNamed } from "./selector.ts";

/** `path[depth - 1]` is the node's parent. */
type Test = (node: Node, depth: number) => boolean;

/** Steps up, down or along that a walk may take, for each character of the source and beyond those. */
const STEPS = { perCharacter: 4, spare: 10_000 };

const MAX_DEPTH = 500;

/** Whether the selector asks only about a node and what it holds. */
function isLocal(selector: Selector): boolean {
  if ("left" in selector || needsParent(selector)) return false;
  return !("selectors" in selector) || selector.type === "has" || selector.selectors.every(isLocal);
}

function startsAtSelf(selector: Selector): selector is Extract<Selector, { left: Selector }> {
  return selector.type === "child" && selector.left.type === "exactNode";
}

export function suitsOnePass(selector: Selector): boolean {
  if (selector.subject || selector.type === "exactNode") return false;
  if ("left" in selector) return suitsOnePass(selector.left) && suitsOnePass(selector.right);
  if (selector.type === "field") return !selector.name.includes(".");
  if (!("selectors" in selector)) return true;
  if (selector.type !== "has") return selector.selectors.every(suitsOnePass);
  const inside = selector.selectors.map((part) => (startsAtSelf(part) ? part.right : part));
  return inside.every((part) => isLocal(part) && suitsOnePass(part));
}

/** The types that a match can have; null for any. */
function typesOf(selector: Selector): NodeType[] | null {
  if ("left" in selector) return typesOf(selector.right);
  if (selector.type === "identifier" || selector.type === "class") return typesNamed(selector);
  if (selector.type === "compound") return selector.selectors.map(typesOf).find((types) => types !== null) ?? null;
  if (selector.type !== "matches") return null;
  const lists = selector.selectors.map(typesOf);
  return lists.includes(null) ? null : (lists as NodeType[][]).flat();
}

export class OnePass implements FieldSink {
  readonly #test: Test;
  readonly #types: NodeType[] | null;
  /** By the number of a type, whether a match can have it. */
  readonly #isCandidate: boolean[] = [];
  readonly #path: Node[] = [];
  readonly #matches: Node[] = [];
  #steps = 0;

  constructor(selector: Selector) {
    this.#test = this.#compile(selector);
    this.#types = typesOf(selector);
  }

  /** Null where it gave up. */
  run(root: Node): Node[] | null {
    this.#steps = STEPS.spare + (STEPS.perCharacter * (root.end - root.start) || 0);
    try {
      this.#visit(root);
      return this.#steps < 0 ? null : this.#matches.slice();
    } finally {
      this.#matches.length = this.#path.length = 0;
    }
  }

  field(value: Field): void {
    if (isList(value)) for (let index = 0; index < value.length; index++) this.#visit(value[index]);
    else if (value !== null && value !== undefined) this.#visit(value);
  }

  #visit(node: Node): void {
    const { number, type, read, isAmbiguous } = factsOf(node);
    const path = this.#path;
    this.#isCandidate[number] ??= this.#types?.includes(type) ?? true;
    if (this.#isCandidate[number] && this.#test(node, path.length)) this.#matches.push(node);
    if (read === null) return;
    // A subtree that two readings share has more ancestors than one path shows.
    if (isAmbiguous || path.length === MAX_DEPTH) this.#steps = -1;
    if (this.#steps < 0) return;
    path.push(node);
    read(node, this);
    path.pop();
  }

  #compile(selector: Selector): Test {
    const parts = (selectors: Selector[]) => selectors.map((part) => this.#compile(part));
    switch (selector.type) {
      case "identifier":
      case "class": {
        const types = typesNamed(selector);
        const set = new Set(types);
        return types.length === 1 ? (node) => node.type === types[0] : (node) => set.has(node.type);
      }
      case "attribute":
        return attributeTest(selector);
      case "field":
        return (node, depth) => depth > 0 && this.#placeIn(fieldOf(this.#path[depth - 1], selector.name), node) >= 0;
      case "nth-child":
      case "nth-last-child":
        return (node, depth) => {
          const { list, index } = this.#siblings(node, depth);
          return (
            index >= 0 && (selector.type === "nth-child" ? index + 1 : list.length - index) === selector.index.value
          );
        };
      case "compound":
        return parts(selector.selectors).reduce((a, b) => (node, depth) => a(node, depth) && b(node, depth));
      case "matches":
        return parts(selector.selectors).reduce(either);
      case "not": {
        const test = parts(selector.selectors).reduce(either);
        return (node, depth) => !test(node, depth);
      }
      case "has":
        return selector.selectors.map((part) => this.#has(part)).reduce(either);
      case "wildcard":
      case "exactNode":
        return () => true;
      default: {
        const right = this.#compile(selector.right);
        const left = this.#before(this.#compile(selector.left), selector.type);
        return (node, depth) => right(node, depth) && left(node, depth);
      }
    }
  }

  /** Whether a node that the combinator reaches back to passes the test. */
  #before(test: Test, combinator: Combinator): Test {
    const reach = combinator === "child" || combinator === "adjacent" ? 1 : Infinity;
    if (combinator === "child" || combinator === "descendant") {
      return (_, depth) => {
        for (let at = depth - 1; at >= 0 && at >= depth - reach && --this.#steps >= 0; at--) {
          if (test(this.#path[at], at)) return true;
        }
        return false;
      };
    }
    return (node, depth) => {
      const { list, index } = this.#siblings(node, depth);
      for (let at = index - 1; at >= 0 && at >= index - reach && --this.#steps >= 0; at--) {
        if (test(list[at], depth)) return true;
      }
      return false;
    };
  }

  #has(selector: Selector): Test {
    if (startsAtSelf(selector)) {
      const test = this.#compile(selector.right);
      return (node) => childrenOf(node).some((child) => --this.#steps >= 0 && test(child, 0));
    }
    const test = this.#compile(selector);
    return (root) => {
      const pending = new Pending();
      for (let node: Node | undefined = root; node && --this.#steps >= 0; node = pending.stack.pop()) {
        if (test(node, 0)) return true;
        factsOf(node).read?.(node, pending);
      }
      return false;
    };
  }

  /** The list that holds a node, and its index there; -1 where it stands in none. */
  #siblings(node: Node, depth: number): { list: readonly Node[]; index: number } {
    const parent = this.#path[depth - 1];
    for (const key of parent ? visitorKeys[parent.type] : []) {
      const list = fieldOf(parent, key);
      const index = isList(list) ? this.#placeIn(list, node) : -1;
      if (index >= 0) return { list: list as Node[], index };
    }
    return { list: [], index: -1 };
  }

  #placeIn(field: Field, node: Node): number {
    if (!isList(field)) return field === node ? 0 : -1;
    const index = field.indexOf(node);
    // `indexOf` is much faster than a test.
    this.#steps -= (index < 0 ? field.length : index) >> 3;
    return index;
  }
}

function either(a: Test, b: Test): Test {
  return (node, depth) => a(node, depth) || b(node, depth);
}

function fieldOf(node: Node, key: string): Field {
  return (node as unknown as Record<string, Field>)[key];
}
