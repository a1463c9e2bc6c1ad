import { decodeSource } from "../parser/decode.ts";
import { searchFile } from "./file-search.ts";
import { type Binding, nodesOf, spellingOf, wholeText } from "./match/bindings.ts";
import type { Found } from "./match/find.ts";
import type { Capture, Match, Pattern, PatternOptions, SearchResult } from "./model.ts";
import { patternOfCall } from "./pattern/compile.ts";

/** A declaration's type is reported with its storage class, and its text also has what follows the name. */
function captureOf(binding: Binding, source: string): Capture {
  const nodes = nodesOf(binding);
  const start =
    binding.typeName && !binding.spelling ? Math.min(nodes[0]?.start ?? binding.start, binding.start) : binding.start;
  const text = source.slice(start, binding.start) + wholeText(spellingOf(binding, source));
  return { start, end: binding.end, text, nodes };
}

export function matchOf({ start, end, nodes, bindings, tree: { source } }: Found): Match {
  const captures: Match["captures"] = {};
  for (const binding of bindings)
    if (binding.hole.name !== null) captures[binding.hole.name] ??= captureOf(binding, source);
  return { start, end, text: source.slice(start, end), nodes, captures };
}

/** Finds a pattern in a file: in its code, its macros' bodies and every branch of its `#if` groups. */
export function search(input: string | Uint8Array, pattern: string | Pattern, options?: PatternOptions): SearchResult {
  const [compiled, parseOptions] = patternOfCall(pattern, options);
  const source = decodeSource(input, parseOptions.encoding);
  const { found, unsearched } = searchFile(source, compiled, parseOptions);
  return { matches: found.map(matchOf), unsearched, source };
}
