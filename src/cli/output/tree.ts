// The tree for people to read, a line for each node.
import type { Node } from "../../ast/nodes.ts";
import { visitorKeys } from "../../ast/visitor-keys.ts";
import { childrenOf } from "./repetition.ts";
import { abridged, type Paint } from "./terminal-text.ts";

/** Deeper nodes show their depth as a number, or a long chain of operators would need quadratic space. */
const MAX_INDENT = 48;
const MAX_TEXT = 60;
/** These fields say what they are without a label. */
const UNLABELLED = new Set(["name", "keyword", "operator", "raw", "value", "text", "path"]);

interface Frame {
  children: [string, Node][];
  next: number;
  indent: string;
}

export function* treeLines(root: Node, placeOf: (node: Node) => string, paint: Paint): Generator<string> {
  const describe = (node: Node) => `${paint("type", node.type)}${fields(node, paint)} ${paint("dim", placeOf(node))}\n`;
  yield describe(root);
  const stack: Frame[] = [{ children: childrenOf(root), next: 0, indent: "" }];
  for (let frame = stack.at(-1); frame; frame = stack.at(-1)) {
    if (frame.next === frame.children.length) {
      stack.pop();
      continue;
    }
    const [key, node] = frame.children[frame.next++];
    const isLast = frame.next === frame.children.length;
    const tooDeep = stack.length > MAX_INDENT;
    const branch = tooDeep ? `[${stack.length}] ` : isLast ? "└─ " : "├─ ";
    yield `${paint("dim", `${frame.indent}${branch}${key}:`)} ${describe(node)}`;
    const indent = tooDeep ? frame.indent : frame.indent + (isLast ? "   " : "│  ");
    stack.push({ children: childrenOf(node), next: 0, indent });
  }
}

/** The fields that hold no nodes, leaving out those that are null, false or empty. */
function fields(node: Node, paint: Paint): string {
  const childKeys: readonly string[] = visitorKeys[node.type];
  let text = "";
  for (const [key, value] of Object.entries(node)) {
    if (key === "type" || key === "start" || key === "end" || childKeys.includes(key)) continue;
    if (value === null || value === false || value === "") continue;
    const shown = paint("name", abridged(Array.isArray(value) ? `(${value.join(", ")})` : String(value), MAX_TEXT));
    text += value === true ? ` ${key}` : UNLABELLED.has(key) ? ` ${shown}` : ` ${key}=${shown}`;
  }
  return text;
}
