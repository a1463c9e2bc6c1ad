// The share of .c and .h files that parse with no error. Only "of C %" leaves any out: those that are reported
// as another language. Templates and fragments count.
import { readFileSync } from "node:fs";
import { parse } from "ambic";
import { askPeer, percent } from "./sets.js";

const OTHER_LANGUAGES = ["cplusplus", "objective-c", "assembly", "binary-file"];

export function files({ peer, sets }) {
  return sets().map(({ name, paths }) => {
    let ours = 0;
    let theirs = 0;
    let foreign = 0;
    let flooded = 0;
    for (const path of paths) {
      const { errors, source } = parse(readFileSync(path));
      if (errors.length === 0) ours++;
      else if (errors.some(({ code }) => OTHER_LANGUAGES.includes(code))) foreign++;
      else if (errors.length > 20) flooded++;
      if (!askPeer(peer, source, (tree) => tree.rootNode.hasError)) theirs++;
    }
    const share = percent(ours, paths.length);
    return {
      set: name,
      files: paths.length,
      "error-free %": share,
      "tree-sitter %": percent(theirs, paths.length),
      "of C %": percent(ours, paths.length - foreign),
      "over 20 errors": flooded,
      met: percent(ours, paths.length - foreign) >= 98,
    };
  });
}
