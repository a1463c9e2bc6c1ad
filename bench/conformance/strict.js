// On preprocessed text that the compilers accept: strict mode finds no error, children lie in order inside their
// parents, resolving the kept tree gives the strict tree, and so does the default mode.
import { relative } from "node:path";
import { parse, resolve, visitorKeys, walk } from "ambic";
import { firstDifference, misplacedChild } from "../../test/properties/invariants.js";
import { preprocessedSets, readText, root } from "../lib/corpus.js";
import { fullOrSample } from "../lib/full.js";

function firstError({ errors: [error] }) {
  return error ? `${error.line}:${error.column}: ${error.message}` : null;
}

/** The first fault of each kind in one text, or null, and how many ambiguous nodes its kept tree has. */
function check(source) {
  const strict = parse(source, { strict: true });
  const kept = parse(source, { strict: true, ambiguity: "keep" });
  const resolved = resolve(kept.ast, { strict: true, source });
  const lenient = parse(source);
  let ambiguities = 0;
  walk(kept.ast, { enter: ({ type }) => (ambiguities += Number(type.startsWith("Ambiguous"))) });
  const faults = {
    "no error": firstError(strict),
    "in order": misplacedChild(strict.ast, visitorKeys) ?? misplacedChild(kept.ast, visitorKeys),
    "the law": firstError(kept) ?? firstError(resolved) ?? firstDifference(resolved.ast, strict.ast),
    "default = strict": firstError(lenient) ?? firstDifference(lenient.ast, strict.ast),
  };
  return { faults, ambiguities };
}

const table = {};
for (const [name, all] of preprocessedSets()) {
  const paths = fullOrSample(all, 25);
  if (paths.length === 0) throw new Error(`the corpus has no file of ${name}`);
  const row = { files: paths.length, MB: 0, ambiguities: 0 };
  for (const path of paths) {
    const source = readText(path);
    const { faults, ambiguities } = check(source);
    row.MB += Buffer.byteLength(source) / 1e6;
    row.ambiguities += ambiguities;
    for (const [property, fault] of Object.entries(faults)) {
      row[property] = (row[property] ?? 0) + Number(fault === null);
      if (fault === null) continue;
      console.error(`${relative(root, path)}: ${property}: ${fault}`);
      process.exitCode = 1;
    }
  }
  table[name] = { ...row, MB: Number(row.MB.toFixed(1)) };
}
console.log("Preprocessed files, and how many of them have each property:");
console.table(table);
