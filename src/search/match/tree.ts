// One parse of a file, with the parents of its nodes for those who ask.
import type { Outside } from "../../analysis/scopes/analyze.ts";
import type { Node, Span, TranslationUnit } from "../../ast/nodes.ts";
import { cached } from "../cached.ts";
import { type Link, linksUnder } from "../nodes.ts";

export class Tree {
  readonly ast: TranslationUnit;
  readonly source: string;
  /** It reads a group along another branch than the first parse of the file did. */
  isDetour = false;
  /** What other files declare for it. */
  outside: Outside | null = null;
  /** Where it is known: the places without one of which an item is not worth a look. */
  landmarks: { areIn(span: Span): boolean } | null = null;
  private answers: Map<unknown, unknown> | undefined;
  private known: Map<Node, Link> | undefined;

  constructor(ast: TranslationUnit, source: string) {
    this.ast = ast;
    this.source = source;
  }

  /** For what all the tries on this tree share. */
  once<Value>(key: unknown, make: () => Value): Value {
    this.answers ??= new Map();
    return cached(this.answers, key, make) as Value;
  }

  get links(): Map<Node, Link> {
    this.known ??= linksUnder([this.ast]);
    return this.known;
  }
}
