// The share of .c and .h files that parse with no error. Nothing is left out: not C++ headers, nor fragments.
import { readFileSync } from "node:fs";
import { parse } from "ambic";
import { askPeer, percent } from "./sets.js";

export function files({ peer, sets }) {
  return sets().map(({ name, paths }) => {
    let ours = 0;
    let theirs = 0;
    for (const path of paths) {
      const { errors, source } = parse(readFileSync(path));
      if (errors.length === 0) ours++;
      if (!askPeer(peer, source, (tree) => tree.rootNode.hasError)) theirs++;
    }
    const share = percent(ours, paths.length);
    return {
      set: name,
      files: paths.length,
      "error-free %": share,
      "tree-sitter %": percent(theirs, paths.length),
      met: share >= 97,
    };
  });
}
