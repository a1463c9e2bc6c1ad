// After an edit: Ambic parses the whole file again, and tree-sitter only what has changed.
import { statSync } from "node:fs";
import { parse } from "ambic";
import { Edit } from "web-tree-sitter";
import { askPeer } from "../as-written/sets.js";
import { cFiles, corpusPath, readText, sample } from "../lib/corpus.js";
import { webTreeSitter } from "../lib/tree-sitter.js";
import { inTurns, timed, timeParsing } from "./measure.js";
import { figure, milliseconds, PEER, printTable } from "./report.js";

const KILOBYTES = [60, 300];
const EDITS = 20;
const INSERTED = " count++;";

/** The source files of Linux nearest to each size in which the peer finds errors, and none. It reuses no node with an error. */
function chooseFiles(peer) {
  const paths = cFiles(corpusPath("linux")).filter((path) => path.endsWith(".c"));
  const sizes = new Map(paths.map((path) => [path, statSync(path).size]));
  return KILOBYTES.flatMap((kilobytes) => {
    const distance = (path) => Math.abs(sizes.get(path) - 1000 * kilobytes);
    const nearest = paths.toSorted((a, b) => distance(a) - distance(b));
    return [true, false].map((hasError) =>
      nearest.find((path) => {
        const text = readText(path);
        return editsOf(text).length === EDITS && askPeer(peer, text, (tree) => tree.rootNode.hasError) === hasError;
      }),
    );
  });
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
  for (const path of chooseFiles(peer)) {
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
    const { hasError } = tree.rootNode;
    tree.delete();
    rows.push({
      "": `${path.slice(corpusPath("linux").length + 1)}, ${Math.round(original.length / 1000)} KB`,
      [`errors in ${PEER}`]: hasError ? "yes" : "no",
      "Ambic's full parse, ms": milliseconds(ours),
      [`${PEER}'s reparse, ms`]: milliseconds(theirs),
      [`× ${PEER}`]: figure(theirs.median / ours.median),
    });
  }
  printTable(`After one statement is added, the mean of ${EDITS} places`, rows);
}
