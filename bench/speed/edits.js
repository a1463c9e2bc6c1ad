// After an edit: Ambic parses the whole file again, and tree-sitter only what has changed.
import { statSync } from "node:fs";
import { parse } from "ambic";
import { Edit } from "web-tree-sitter";
import { cFiles, corpusPath, readText, sample } from "../lib/corpus.js";
import { webTreeSitter } from "../lib/tree-sitter.js";
import { inTurns, timed, timeParsing } from "./measure.js";
import { figure, milliseconds, PEER, printTable } from "./report.js";

const KILOBYTES = [60, 300];
const EDITS = 20;
const INSERTED = " count++;";

/** The source file of Linux's core that is nearest to a size. */
function fileOfSize(bytes) {
  const paths = ["kernel", "mm", "fs", "net"].flatMap((folder) => cFiles(corpusPath("linux", folder)));
  const distance = (path) => Math.abs(statSync(path).size - bytes);
  return paths.filter((path) => path.endsWith(".c")).reduce((a, b) => (distance(b) < distance(a) ? b : a));
}

/** Each adds a statement to another function, after the line of a call. */
function editsOf(text) {
  return sample([...text.matchAll(/^\t\w+\(.*\);$/gm)], EDITS).map(({ index, 0: line }) => {
    const at = index + line.length;
    const position = { row: text.slice(0, at).split("\n").length - 1, column: line.length };
    const edit = new Edit({
      startIndex: at,
      oldEndIndex: at,
      newEndIndex: at + INSERTED.length,
      startPosition: position,
      oldEndPosition: position,
      newEndPosition: { ...position, column: position.column + INSERTED.length },
    });
    // Through bytes, so that the string is flat, as one from an editor or a file is.
    return { edit, text: Buffer.from(text.slice(0, at) + INSERTED + text.slice(at)).toString() };
  });
}

export async function edits({ rounds }) {
  const peer = await webTreeSitter();
  const rows = [];
  for (const kilobytes of KILOBYTES) {
    const path = fileOfSize(1000 * kilobytes);
    const original = readText(path);
    const changes = editsOf(original);
    const texts = changes.map(({ text }) => text);
    const tree = peer.parse(original);
    const reparse = ({ edit, text }) => {
      const old = tree.copy();
      const trees = [old];
      const time = timed(() => {
        old.edit(edit);
        trees.push(peer.parse(text, old));
      });
      for (const each of trees) each.delete();
      return time;
    };
    const contenders = {
      ours: () => timeParsing(texts, parse) / changes.length,
      theirs: () => changes.reduce((sum, change) => sum + reparse(change), 0) / changes.length,
    };
    const { ours, theirs } = await inTurns(contenders, rounds, 1000);
    tree.delete();
    rows.push({
      "": `${path.slice(corpusPath("linux").length + 1)}, ${Math.round(original.length / 1000)} KB`,
      "Ambic's full parse, ms": milliseconds(ours),
      [`${PEER}'s reparse, ms`]: milliseconds(theirs),
      [`× ${PEER}`]: figure(theirs.median / ours.median),
    });
  }
  printTable(`After one statement is added, the mean of ${EDITS} places`, rows);
}
