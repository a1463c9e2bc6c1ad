import type { Node, Span } from "../ast/nodes.ts";
import { decodeSource } from "../parser/decode.ts";
import { searchFile } from "./file-search.ts";
import type { Found } from "./match/find.ts";
import { nodesOf } from "./match/matcher.ts";
import type { Capture, Match, Pattern, PatternOptions, SearchResult } from "./model.ts";
import { patternOfCall } from "./pattern/compile.ts";

export function matchOf(found: Found): Match {
  const { source } = found.tree;
  const capture = ({ start, end }: Span, nodes: Node[]): Capture => ({
    start,
    end,
    text: source.slice(start, end),
    nodes,
  });
  const captures: Match["captures"] = {};
  for (const binding of found.bindings)
    if (binding.hole.name !== null) captures[binding.hole.name] ??= capture(binding, nodesOf(binding));
  return { ...capture(found, found.nodes), captures };
}

/** Finds a pattern in a file: in its code, its macros' bodies and every branch of its `#if` groups. */
export function search(input: string | Uint8Array, pattern: string | Pattern, options?: PatternOptions): SearchResult {
  const [compiled, parseOptions] = patternOfCall(pattern, options);
  const source = decodeSource(input, parseOptions.encoding);
  const { found, unsearched } = searchFile(source, compiled, parseOptions);
  return { matches: found.map(matchOf), unsearched, source };
}
