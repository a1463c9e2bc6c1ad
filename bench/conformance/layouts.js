// Has every record the layout that clang gives it on each target, and that GCC gives it on those that it is here for?
// Usage: [--full] [seed] [definitions]
import { readFileSync } from "node:fs";
import { parse, walk } from "ambic";
import { analyzeScopes, layoutOf } from "ambic/analysis";
import { runClang, TRIPLES } from "../lib/clang.js";
import { corpusPath, filesIn } from "../lib/corpus.js";
import { isFull } from "../lib/full.js";
import { GCCS, objectsIn, runGcc } from "../lib/gcc.js";
import { randomRecords } from "../lib/random-records.js";

const [seed = 1, count = isFull ? 3000 : 250] = process.argv.slice(2).map(Number);
const LINUX = ["x86_64-linux-gnu", "i386-linux-gnu", "aarch64-linux-gnu"];
const FOREIGN = ["arm64-apple-macos", "x86_64-windows-msvc", "arm-none-eabi", "wasm32"];
const FLAG_SETS = [
  ["-fshort-enums", "-fshort-wchar", "-fms-extensions"],
  ["-fno-short-enums", "-fno-short-wchar", "-fno-ms-extensions", "-fpack-struct=4"],
  ["-fpack-struct"],
];
const X86_FLAG_SETS = [
  ["-mms-bitfields", "-mlong-double-64"],
  ["-mno-ms-bitfields", "-mlong-double-128"],
];

/** The two things that have no one layout under GCC for i386. */
const DECLINED = /whether MMX is on|by where it stands/;
const MOST_DECLINED = 0.15;

/** The sample is two, as clang refuses the first of glibc's for Arm. */
function texts(part, pattern) {
  const paths = filesIn(corpusPath(part), pattern).slice(0, isFull ? Infinity : 2);
  return paths.map((path) => readFileSync(path, "latin1").replace(/^# \d.*/gm, ""));
}

/** A target as it is, and under each set of flags. */
function variants(judge) {
  const sets = [[], ...FLAG_SETS, ...(/^(x86_64|i\d86)-(linux-gnu|w64)/.test(judge.target) ? X86_FLAG_SETS : [])];
  return sets.map((abiFlags) => ({ ...judge, abiFlags }));
}

const byClang = (target) => ({ compiler: "clang", target, abiFlags: [] });
const isVaried = (target) => isFull || /^(i386-linux|x86_64-w|arm-none)/.test(target);
const clangs = TRIPLES.map(byClang).flatMap((judge) => (isVaried(judge.target) ? variants(judge) : judge));
const gccs = GCCS.flatMap(([compiler, target]) => variants({ compiler, target }));

/** A name, the texts, and the judges. The targets that have no glibc read x86-64's text, where clang lets them. */
const sets = [false, true].flatMap((isGcc) =>
  [false, true].map((isAvr) => [
    "random",
    [randomRecords(seed, count, { isGcc, isAvr })],
    (isGcc ? gccs : clangs).filter(({ target }) => (target === "avr") === isAvr),
  ]),
);
if (process.argv.length <= 2) {
  for (const set of ["glibc", "linux"]) {
    sets.push([set, texts("headers", new RegExp(`^${set}-clang`)), [LINUX[0], ...FOREIGN].map(byClang)]);
    for (const triple of LINUX.slice(1)) {
      sets.push([set, texts("cross", new RegExp(`^${set}-${triple}`)), [byClang(triple)]]);
    }
  }
  // `clang -E` leaves this macro in `#pragma pack`.
  const windows = texts("headers", /^windows/).map((text) => text.replaceAll("_CRT_PACKING", "8"));
  sets.push(["windows.h", windows, [byClang("x86_64-windows-msvc")]]);
}

const rows = [];
for (const [set, sources, judges] of sets) {
  const tallies = judges.map((judge) => ({
    set,
    ...judge,
    texts: 0,
    records: 0,
    members: 0,
    differ: 0,
    none: 0,
    declined: 0,
  }));
  for (const source of tallies.length > 0 ? sources : []) {
    const unit = readUnit(source);
    for (const tally of tallies) (tally.compiler === "clang" ? compareWithClang : compareWithGcc)(unit, tally);
  }
  for (const { abiFlags, ...tally } of tallies) {
    rows.push({ ...tally, texts: `${tally.texts} of ${sources.length}`, flags: abiFlags.join(" ") });
  }
}
console.table(rows);
const holds = ({ records, differ, none, declined }) => differ + none === 0 && declined < MOST_DECLINED * records;
process.exitCode = rows.every(holds) ? 0 : 1;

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

function compareWithClang({ source, records, scopes, measured }, tally) {
  const { set, target, abiFlags } = tally;
  const flags = [
    `--target=${target}`,
    "-fsyntax-only",
    "-undef",
    "-fno-ms-compatibility",
    "-ferror-limit=0",
    ...abiFlags,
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
    const layout = layoutOf(node, scopes, { target, abiFlags });
    const places = layout.reason ? [] : placesOf(layout.members);
    const ours = layout.reason ?? `${places.join(" ")} sizeof=${layout.size}, align=${layout.alignment}`;
    tallyRecord(tally, source.slice(node.start, node.end + 60), layout, ours, dumps.get(title) ?? []);
  }
}

/** Each number is an object of its own. A bit-field is found as the one bit that is set in a record. */
function compareWithGcc({ source, records, scopes, measured }, tally) {
  const { compiler, target, abiFlags } = tally;
  // The size of AVR's long double turns on GCC's version.
  const version = target === "avr" ? ["-mlong-double-32"] : [];
  const questions = records.map(({ node, title }) => {
    const layout = layoutOf(node, scopes, { target, flavour: "gcc", abiFlags: [...abiFlags, ...version] });
    const members = namedIn(layout.members ?? []);
    const number = (expression) => (name) => `const unsigned long ${name} = 1 + ${expression};`;
    const placeOf = ({ name: member, bitWidth }) =>
      bitWidth === null
        ? number(`8ul * __builtin_offsetof(${title}, ${member})`)
        : (name) => `const ${title} ${name} = { .${member} = 1 };`;
    // On i386 a member may be aligned to less than a variable.
    const isLowered = abiFlags.includes("-mms-bitfields") ? "0" : `_Alignof(${title}) == 4`;
    const asked = [
      number(`sizeof(${title})`),
      number(`(${isLowered} ? 4 : __alignof__(${title}))`),
      ...members.map(placeOf),
    ];
    return { node, layout, members, asked };
  });
  const objects = questions.flatMap(({ asked }, record) => asked.map((ask, index) => ask(`q${record}_${index}`)));
  const text = `${measured}\n${objects.join("\n")}`;
  const { isAccepted, stdout, stderr } = runGcc(compiler, ["-std=gnu11", "-S", "-o", "-", ...abiFlags], text);
  if (!isAccepted)
    throw new Error(
      `${compiler} refuses the text:\n${stderr
        .match(/.*error.*/g)
        .slice(0, 5)
        .join("\n")}`,
    );
  const values = objectsIn(stdout, target);
  tally.texts++;
  for (const [record, { node, layout, members, asked }] of questions.entries()) {
    const theirs = asked.map((_, index) => {
      const value = values.get(`q${record}_${index}`);
      return members[index - 2]?.bitWidth ? value.toString(2).length - 1 : value - 1n;
    });
    const ours = layout.reason ?? [layout.size, layout.alignment, ...members.map((it) => it.bitOffset)].join(" ");
    tallyRecord(tally, source.slice(node.start, node.end + 60), layout, ours, [theirs.join(" ")]);
  }
}

function namedIn(members) {
  return members.flatMap((member) => (member.name === null ? namedIn(member.members ?? []) : member));
}

function tallyRecord(tally, text, layout, ours, theirs) {
  tally.records++;
  tally.members += layout.members?.length ?? 0;
  if (theirs.includes(ours)) return;
  if (DECLINED.test(ours)) return void tally.declined++;
  tally[layout.reason ? "none" : "differ"]++;
  if (tally.none + tally.differ > 3) return;
  console.log(`${tally.compiler} ${tally.target} ${tally.abiFlags}: ${text}\n  ours:   ${ours}\n  theirs: ${theirs}`);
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
