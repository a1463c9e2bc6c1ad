import { countWhile, type LineIndex } from "./lines.ts";
import type { LineDirective, Node } from "./nodes.ts";
import type { Origin } from "./results.ts";
import { copied } from "./strings.ts";
import { walk } from "./walk.ts";

/** In source order. */
export function lineDirectives(root: Node): LineDirective[] {
  const directives: LineDirective[] = [];
  walk(root, { LineDirective: (node) => void directives.push(node) });
  return directives.sort((a, b) => a.start - b.start);
}

/** Follows `#line` and line markers back to the file that the text came from. */
export class LineMarkers {
  private readonly markers: { end: number; line: number; file: string }[];
  private readonly lines: LineIndex;

  /** The directives are in source order. */
  constructor(directives: readonly LineDirective[], lines: LineIndex) {
    let file = "";
    this.markers = directives.map(({ end, line, file: named }) => {
      file = named === null ? file : copied(named);
      return { end, line, file };
    });
    this.lines = lines;
  }

  /** Null before the first marker. The file is "" where no marker so far names one. */
  origin(offset: number): Origin | null {
    if (this.markers.length === 0) return null;
    const marker = this.markers[countWhile(this.markers.length, (index) => this.markers[index].end < offset) - 1];
    if (marker === undefined) return null;
    const { line, column } = this.lines.position(offset);
    return { file: marker.file, line: marker.line + line - this.lines.position(marker.end).line - 1, column };
  }
}
