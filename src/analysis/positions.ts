// From offsets to lines, original files and nodes.
import { checkNode, childrenOf } from "../ast/fields.ts";
import { LineIndex, type Position } from "../ast/lines.ts";
import type { Node } from "../ast/nodes.ts";
import { LineMarkers, lineDirectives } from "../ast/origins.ts";
import type { Origin } from "../ast/results.ts";
import { checkInteger, checkParsed, type Parsed } from "./arguments.ts";

export interface Locator {
  /** The line and column, both from 1, in the text that was parsed. */
  position(offset: number): Position;
  /** The other way round; null for a place that the text does not have. */
  offset(line: number, column: number): number | null;
  /** The place according to `#line` and line markers; null before the first of them. */
  origin(offset: number): Origin | null;
}

/** What follows the `#`. A comment or a splice may stand before the directive's name. */
const MARKER = /[ \t\f\v]*(?:li|l?\\|[\d/])/y;

/** Prose such as "see #12" has a word or a bracket before its `#`. */
function mayStartLine(source: string, offset: number): boolean {
  let before = offset - 1;
  while (source[before] === " " || source[before] === "\t") before--;
  return before < 0 || !/[!-.0-~]/.test(source[before]);
}

/** Spares most files a walk. */
function mayHaveMarkers(source: string): boolean {
  return ["#", "%:"].some((hash) => {
    for (let at = source.indexOf(hash); at >= 0; at = source.indexOf(hash, at + 1)) {
      MARKER.lastIndex = at + hash.length;
      if (MARKER.test(source) && mayStartLine(source, at)) return true;
    }
    return false;
  });
}

/** Indexes the lines once, so that each question after that is a binary search. */
export function locate(parsed: Parsed): Locator {
  checkParsed(parsed);
  const { ast, source } = parsed;
  const lines = new LineIndex(source);
  let markers: LineMarkers | undefined;
  return {
    position(offset) {
      checkInteger(offset, "offset");
      return lines.position(offset);
    },
    offset(line, column) {
      checkInteger(line, "line");
      checkInteger(column, "column");
      const offset = (lines.start(line) ?? Infinity) + column - 1;
      return column > 0 && offset < (lines.start(line + 1) ?? source.length + 1) ? offset : null;
    },
    origin(offset) {
      checkInteger(offset, "offset");
      markers ??= new LineMarkers(mayHaveMarkers(source) ? lineDirectives(ast) : [], lines);
      return markers.origin(offset);
    },
  };
}

/** The nodes whose text holds the character at an offset, from `root` down. Of two readings it takes the first. */
export function pathAt(root: Node, offset: number): Node[] {
  checkNode(root);
  checkInteger(offset, "offset");
  const holds = ({ start, end }: Node) => start <= offset && offset < end;
  const path: Node[] = [];
  for (let node = holds(root) ? root : undefined; node; ) {
    path.push(node);
    // A directive inside a construct lies within that construct's span as well.
    node = (node.type === "TranslationUnit" && node.directives.find(holds)) || childrenOf(node).find(holds);
  }
  return path;
}

/** The innermost node at an offset; null outside `root`. */
export function nodeAt(root: Node, offset: number): Node | null {
  return pathAt(root, offset).at(-1) ?? null;
}
