// Has every record the layout that clang gives it, on each target? Usage: [seed] [definitions]
import { readFileSync } from "node:fs";
import { parse, walk } from "ambic";
import { analyzeScopes, layoutOf } from "ambic/analysis";
import { runClang, TRIPLES } from "../lib/clang.js";
import { corpusPath, filesIn } from "../lib/corpus.js";
import { randomRecords } from "../lib/random-records.js";

const [seed = 1, count = 3000] = process.argv.slice(2).map(Number);
const LINUX = TRIPLES.filter((triple) => triple.includes("linux"));
const FOREIGN = TRIPLES.filter((triple) => !LINUX.includes(triple));

function texts(part, pattern) {
  return filesIn(corpusPath(part), pattern).map((path) => readFileSync(path, "latin1").replace(/^# \d.*/gm, ""));
}

/** A name, the texts, and the targets. Those that have no glibc read x86-64's text, where clang lets them. */
const sets = [["random", [randomRecords(seed, count)], TRIPLES]];
if (process.argv.length <= 2) {
  for (const set of ["glibc", "linux"]) {
    sets.push([set, texts("headers", new RegExp(`^${set}-clang`)), [LINUX[0], ...FOREIGN]]);
    for (const triple of LINUX.slice(1)) sets.push([set, texts("cross", new RegExp(`^${set}-${triple}`)), [triple]]);
  }
  // `clang -E` leaves this macro in `#pragma pack`.
  const windows = texts("headers", /^windows/).map((text) => text.replaceAll("_CRT_PACKING", "8"));
  sets.push(["windows.h", windows, ["x86_64-windows-msvc"]]);
}

const rows = [];
for (const [set, sources, targets] of sets) {
  const tallies = targets.map((target) => ({ set, target, texts: 0, records: 0, members: 0, differ: 0, none: 0 }));
  for (const source of sources) {
    const unit = readUnit(source);
    for (const tally of tallies) compare(unit, tally);
  }
  rows.push(...tallies.map((tally) => ({ ...tally, texts: `${tally.texts} of ${sources.length}` })));
}
console.table(rows);
process.exitCode = rows.every(({ records, differ, none }) => records > 0 && differ + none === 0) ? 0 : 1;

/** Clang lays out only what is measured. Its copy of the text has a tag for each record, and takes its size. */
function readUnit(source) {
  const { ast, errors } = parse(source, { strict: true });
  if (errors.length > 0) throw new Error(`line ${errors[0].line} does not parse: ${errors[0].message}`);
  const records = [];
  const insertions = [];
  walk(ast, {
    StructOrUnionSpecifier(node, { parent, ancestors }) {
      const isAnonymous = !node.tag && parent.type === "MemberDeclaration" && parent.declarators.length === 0;
      if (!node.members || isAnonymous) return;
      const title = `${node.keyword} ${node.name ?? `ambic_${records.length}`}`;
      const brace = source.indexOf("{", node.attributes?.at(-1).end ?? node.start);
      if (!node.tag) insertions.push([brace, title.slice(node.keyword.length)]);
      const statement = ancestors.findLast((_, index) => /^(Comp|Transl)/.test(ancestors[index - 1]?.type));
      insertions.push([statement.end, `extern char ambic_size_${records.length}[sizeof(${title})];`]);
      records.push({ node, title });
    },
  });
  insertions.sort(([a], [b]) => a - b);
  const pieces = insertions.map(([at, text], index) => source.slice(insertions[index - 1]?.[0] ?? 0, at) + text);
  return {
    source,
    records,
    scopes: analyzeScopes(ast),
    measured: pieces.join("") + source.slice(insertions.at(-1)?.[0] ?? 0),
  };
}

function compare({ source, records, scopes, measured }, tally) {
  const { set, target } = tally;
  const flags = [
    `--target=${target}`,
    "-fsyntax-only",
    "-undef",
    "-fno-ms-compatibility",
    "-ferror-limit=0",
    "-Xclang",
    "-fdump-record-layouts",
  ];
  const { stdout, stderr } = runClang(flags, measured);
  // These concern functions, and leave the records as they are.
  const ignored = /error: (definition of builtin|.* asm|.*needs target feature|conflicting types for '_)/;
  const errors = (stderr.match(/.*error: .*/g) ?? []).filter((line) => !ignored.test(line));
  if (errors.length > 0 && set !== "random" && FOREIGN.includes(target)) return;
  if (errors.length > 0) throw new Error(`clang refuses ${set} for ${target}:\n${errors.slice(0, 5).join("\n")}`);
  const dumps = readDumps(stdout);
  tally.texts++;
  for (const { node, title } of records) {
    const layout = layoutOf(node, scopes, { target });
    const places = layout.reason ? [] : placesOf(layout.members);
    const ours = layout.reason ?? `${places.join(" ")} sizeof=${layout.size}, align=${layout.alignment}`;
    const theirs = dumps.get(title) ?? [];
    tally.records++;
    tally.members += places.length;
    if (theirs.includes(ours)) continue;
    tally[layout.reason ? "none" : "differ"]++;
    if (tally.none + tally.differ > 3) continue;
    console.log(`${target}: ${source.slice(node.start, node.end + 60)}\n  ours:  ${ours}\n  clang: ${theirs}`);
  }
}

/** As clang writes them: `8` for a member, `8:3-6` for a bit-field. */
function placesOf(members) {
  return members.flatMap(({ offset, bitOffset, bitWidth, members: inner = [] }) => {
    const bits = bitWidth === 0 ? "-" : `${bitOffset % 8}-${(bitOffset % 8) + bitWidth - 1}`;
    return [bitWidth === null ? `${offset}` : `${offset}:${bits}`, ...placesOf(inner)];
  });
}

/** By title, of which blocks may each have one. The members of a member count only where that has no name. */
function readDumps(text) {
  const dumps = new Map();
  for (const dump of text.split("*** Dumping AST Record Layout\n").slice(1)) {
    const [[, , , title], ...lines] = dump.matchAll(/^ *([\d:-]+) \| ( *)(.*)$/gm);
    let deepest = Infinity;
    const places = lines.flatMap(([, place, { length }, member]) => {
      if (length > deepest) return [];
      deepest = member.endsWith(" ") ? Infinity : length;
      return place;
    });
    const whole = /sizeof=\d+, align=\d+/.exec(dump)[0];
    dumps.set(title, [...(dumps.get(title) ?? []), `${places.join(" ")} ${whole}`]);
  }
  return dumps;
}
