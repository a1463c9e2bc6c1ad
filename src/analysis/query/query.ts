import { checkNode } from "../../ast/fields.ts";
import type { Node } from "../../ast/nodes.ts";
import { OnePass, suitsOnePass } from "./one-pass.ts";
import { parseSelector, type Selector } from "./selector.ts";
import { matchSets } from "./sets.ts";

/** A program asks the same few selectors of many trees. */
const MAX_KEPT = 64;
const compiled = /* @__PURE__ */ new Map<string, { selector: Selector; onePass: OnePass | null }>();

/** The nodes at or under `root` that a selector matches, each once, in source order. */
export function query(root: Node, selector: string): Node[] {
  checkNode(root);
  let plan = compiled.get(selector);
  if (!plan) {
    const parsed = parseSelector(selector);
    plan = { selector: parsed, onePass: suitsOnePass(parsed) ? new OnePass(parsed) : null };
    if (compiled.size === MAX_KEPT) compiled.clear();
    compiled.set(selector, plan);
  }
  const matches = plan.onePass?.run(root) ?? matchSets(root, plan.selector);
  // The directives inside constructs, and second readings, are reached later than they stand.
  return matches.sort((a, b) => a.start - b.start);
}
