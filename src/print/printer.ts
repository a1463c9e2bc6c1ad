// Expands layouts into text.

import { Precedence } from "../../assembly/shared/tokens.ts";
import { checkNode } from "../ast/fields.ts";
import type { Comment, InnerDirective, Node } from "../ast/nodes.ts";
import { DECLARATIONS, SPECIFIERS } from "./declarations.ts";
import { DIRECTIVES } from "./directives.ts";
import { EXPRESSIONS } from "./expressions.ts";
import { InnerDirectives } from "./inner-directives.ts";
import { MACROS } from "./macros.ts";
import { type Context, Format, type Layout, type Layouts, type Part } from "./parts.ts";
import { operatorPrecedence } from "./precedence.ts";
import { STATEMENTS } from "./statements.ts";
import { Writer } from "./writer.ts";

const MAX_RECURSION = 600;

let layouts: ReadonlyMap<string, Layout> | undefined;

function layoutOf(node: Node): Layout {
  // A node type without a layout is a compile error here.
  layouts ??= new Map(
    Object.entries({
      ...EXPRESSIONS,
      ...SPECIFIERS,
      ...DECLARATIONS,
      ...STATEMENTS,
      ...DIRECTIVES,
      ...MACROS,
    } satisfies Layouts) as [string, Layout][],
  );
  const layout = layouts.get(node.type);
  if (!layout) checkNode(node);
  return layout as Layout;
}

export class Printer {
  readonly #writer: Writer;
  readonly #context: { -readonly [Key in keyof Context]: Context[Key] };
  readonly #inner: InnerDirectives | null;
  #literalDepth = 0;

  /** With no `indent`, all goes on one line. */
  constructor(context: Context, indent: string | null, directives: readonly InnerDirective[]) {
    this.#writer = new Writer(indent);
    this.#context = context;
    this.#inner = directives.length > 0 ? new InnerDirectives(directives, (node) => this.#layout(node)) : null;
  }

  print(root: Part): string {
    this.#write(root, 0);
    return this.#writer.text();
  }

  /** Recursion is the fastest, as long as it is shallow. */
  #write(part: Part, depth: number): void {
    if (typeof part === "string") this.#writer.token(part);
    else if (typeof part === "number") this.#format(part);
    else if (!part) return;
    else if (depth > MAX_RECURSION) this.#writeDeep(part);
    else if (Array.isArray(part)) for (let index = 0; index < part.length; index++) this.#write(part[index], depth + 1);
    else this.#write(this.#expand(part as Node | Comment), depth + 1);
  }

  #writeDeep(root: Part): void {
    const stack: Part[] = [root];
    while (stack.length > 0) {
      const part = stack.pop();
      if (typeof part !== "object" || part === null) this.#write(part, 0);
      else if (Array.isArray(part)) for (let index = part.length - 1; index >= 0; index--) stack.push(part[index]);
      else stack.push(this.#expand(part as Node | Comment));
    }
  }

  #format(format: Format): void {
    if (format === Format.LiteralStart) this.#literalDepth++;
    else if (format === Format.LiteralEnd) this.#literalDepth--;
    else this.#writer.format(format);
  }

  #expand(node: Node | Comment): Part {
    const { type } = node;
    if (type === "Identifier" && typeof node.name === "string") return node.name;
    if (type === "LineComment" || type === "BlockComment") {
      this.#writer.comment(node);
      return null;
    }
    const layout = this.#layout(node as Node);
    const parts = this.#inner ? this.#inner.insert(node as Node, layout) : layout;
    return this.#takesBrackets(node as Node) ? ["(", parts, ")"] : parts;
  }

  #layout(node: Node): Part {
    const layout = layoutOf(node);
    this.#context.atFileScope = this.#writer.depth === 0;
    let parts: Part;
    try {
      parts = layout(node, this.#context);
    } catch (cause) {
      if (!(cause instanceof TypeError)) throw cause;
      throw new TypeError(`cannot print this ${node.type}: a field is missing or of the wrong kind`, { cause });
    }
    if (parts === undefined) throw new TypeError(`cannot print this ${node.type}: its text is missing`);
    return parts;
  }

  #takesBrackets(node: Node): boolean {
    const { unbracketed } = this.#context;
    if (unbracketed === null || this.#literalDepth > 0 || operatorPrecedence(node) === Precedence.None) return false;
    return !unbracketed.has(node) && !this.#inner?.cuts(node);
  }
}
