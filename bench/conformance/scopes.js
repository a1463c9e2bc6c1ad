// Does each name in SQLite stand for the entity that clang says it does, and has each enumerator clang's value?
// Usage: node bench/conformance/scopes.js [FILE.c [CLANG FLAG…]]
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { parse, walk } from "ambic";
import { analyzeScopes, evaluate, locate, query } from "ambic/analysis";
import { corpusPath } from "../lib/corpus.js";

const CLANG = "clang-19";
const FROM_INPUT = ["-w", "-fsyntax-only", "-fno-color-diagnostics", "-x", "cpp-output", "-"];
const KINDS = {
  Var: "variable",
  ParmVar: "variable",
  Function: "function",
  EnumConstant: "enumerator",
  Field: "member",
};

const [file = corpusPath("sqlite", "sqlite3.c"), ...flags] = process.argv.slice(2);
// One character for each byte, since clang's columns count bytes.
const source = execFileSync(CLANG, ["-E", "-P", ...flags, file], { encoding: "latin1", maxBuffer: 2 ** 28 });
const parsed = parse(source, { strict: true });
if (parsed.errors.length > 0) throw new Error(`${file} does not parse: ${parsed.errors[0].message}`);

const clang = await readClangTree(locate(parsed));
const kept = parse(source, { strict: true, ambiguity: "keep" });
const failures = compareUses("resolved", parsed.ast) + compareUses("kept", kept.ast) + compareEnumerators();
process.exitCode = failures > 0 ? 1 : 0;

/** The uses in clang's tree, and for each entity the offsets of the names that declare it. */
async function readClangTree({ offset }) {
  const child = spawn(CLANG, ["-Xclang", "-ast-dump", ...FROM_INPUT], { stdio: ["pipe", "pipe", "inherit"] });
  const closed = once(child, "close");
  child.stdin.end(source, "latin1");
  const entities = new Map();
  const uses = new Map();
  let enumerators = 0;
  let line = 0;
  for await (const text of createInterface({ input: child.stdout })) {
    const head =
      /(\w+) (0x\w+) (?:parent \w+ )?(?:prev (\w+) )?<((?:<[^>]*>|[^>])*)>(?: ((?:<stdin>|line|col):[\d:]+))?( .*|)$/.exec(
        text,
      );
    if (!head) continue;
    const [, type, address, previous, range, name = "", rest] = head;
    // A location leaves out its line where that is the last one printed.
    const places = [...`${range} ${name}`.matchAll(/(?:col|:?(\d+)):(\d+)/g)].map(([, newLine, column]) => {
      line = Number(newLine ?? line);
      return offset(line, Number(column));
    });
    if (type.endsWith("Decl")) {
      const entity = entities.get(previous) ?? [];
      if (!rest.startsWith(" implicit")) entity.push(places.at(-1));
      entities.set(address, entity);
      if (type === "EnumConstantDecl") enumerators++;
    }
    const use =
      (type === "DeclRefExpr" && / (Var|ParmVar|Function|EnumConstant) (0x\w+) '/.exec(rest)) ||
      (type === "MemberExpr" && /()(?:\.|->)\w+ (0x\w+)/.exec(rest));
    if (use) uses.set(places.at(-1), { kind: KINDS[use[1] || "Field"], address: use[2] });
  }
  const [status] = await closed;
  if (status !== 0) throw new Error(`${CLANG} failed`);
  return { entities, uses, enumerators };
}

/** An entity is the same where the same places declare it. A builtin has none, for clang and for us. */
function compareUses(label, ast) {
  const scopes = analyzeScopes(ast);
  const names = new Map(query(ast, "Identifier").map((node) => [node.start, node]));
  const counts = Object.fromEntries(Object.values(KINDS).map((kind) => [kind, { same: 0, all: 0 }]));
  let wrong = 0;
  for (const [start, { kind, address }] of clang.uses) {
    const binding = names.has(start) ? scopes.bindingOf(names.get(start)) : null;
    const ours = binding?.declarations.map(({ identifier }) => identifier.start);
    counts[kind].all++;
    if (ours && String(ours) === String(clang.entities.get(address))) counts[kind].same++;
    else if (++wrong <= 10) console.log(`differs: ${JSON.stringify(source.slice(start - 40, start + 40))}`);
  }
  for (const [kind, { same, all }] of Object.entries(counts)) {
    console.log(`${label} tree, ${kind} uses that name clang's entity: ${same} of ${all}`);
  }
  return clang.uses.size === 0 ? 1 : wrong;
}

/** Has clang check a static assertion of our value, placed after the declaration that holds each enumerator. */
function compareEnumerators() {
  const scopes = analyzeScopes(parsed.ast);
  const assertions = [];
  walk(parsed.ast, {
    Enumerator(node, { ancestors }) {
      const value = evaluate(node, scopes);
      const test =
        value === null
          ? "0"
          : `(__int128) ${node.name} == ${value < 0 ? "-" : ""}(__int128) ${value < 0 ? -value : value}u`;
      const { end } = ancestors.findLast(({ type }) => type === "Declaration");
      assertions.push({ end, text: `_Static_assert(${test}, "${node.name}");` });
    },
  });
  assertions.sort((a, b) => a.end - b.end);
  const pieces = assertions.map(({ end, text }, index) => source.slice(assertions[index - 1]?.end ?? 0, end) + text);
  const input = Buffer.from(pieces.join("") + source.slice(assertions.at(-1)?.end ?? 0), "latin1");
  const { stderr, status } = spawnSync(CLANG, ["-ferror-limit=0", ...FROM_INPUT], { input, encoding: "latin1" });
  const errors = stderr.match(/error: .*/g) ?? [];
  for (const error of errors.slice(0, 10)) console.log(error);
  console.log(`enumerators with clang's value: ${assertions.length - errors.length} of ${clang.enumerators}`);
  return status === 0 && assertions.length === clang.enumerators ? 0 : 1;
}
