import { resolve } from "../../src/ambiguity/resolve.ts";
import { walk } from "../../src/ast/walk.ts";
import { parse } from "../../src/parser/index.ts";

/** Each node as `Type: text`, parents first. */
export function listNodes(ast, source) {
  const nodes = [];
  walk(ast, { enter: ({ type, start, end }) => nodes.push(`${type}: ${source.slice(start, end)}`) });
  return nodes;
}

/** Parses with both readings kept, and resolves. The errors are those of both steps. */
export function keepAndResolve(source, options) {
  const kept = parse(source, { ...options, ambiguity: "keep" });
  const resolved = resolve(kept.ast, { ...options, source });
  return { ...resolved, errors: [...kept.errors, ...resolved.errors] };
}
