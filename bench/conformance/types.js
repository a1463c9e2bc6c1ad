// Has each expression the type that clang gives it? Usage: [FILE.c [CLANG FLAG…]]
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { parse, parseTypeName, walk } from "ambic";
import { analyzeScopes, expressionType, locate, typeOf } from "ambic/analysis";
import { CLANG, runClang, TRIPLES } from "../lib/clang.js";
import { corpusPath, filesIn } from "../lib/corpus.js";
import { randomExpressions } from "../lib/random-expressions.js";

const LEAST_SHARE = 0.999;
const LINE = /(\w+) 0x\w+ (?:prev \w+ )?<((?:<[^>]*>|[^>])*)>([^']*)(?:'([^']*)'(?::'([^']*)')?( lvalue)?)?/;
/** Clang's nodes that no text stands for, and those that are no expression in C's grammar. */
const UNWRITTEN = /^(Implicit|Constant|InitList|DesignatedInit|OpaqueValue)/;
const LAST_TOKEN = /(?:u8|[uUL])?(["'])(?:\\.|[^\\])*?\1|\.?\d(?:[eEpP][+-]|[\w.])*|[\w$]+|\+\+|--|./y;

function preprocessed(path, flags = []) {
  const { isAccepted, stdout, stderr } = runClang(
    ["-E", "-P", "-I/usr/include/csmith", ...flags],
    `#include "${path}"`,
  );
  if (!isAccepted) throw new Error(stderr);
  return stdout;
}

/** A name, a target, and a function for each text. */
function sets([file, ...flags]) {
  const [host] = TRIPLES;
  if (file) return [[file, host, [() => preprocessed(file, flags)]]];
  return [
    ["SQLite", host, [() => preprocessed(corpusPath("sqlite", "sqlite3.c"))]],
    ["csmith", host, filesIn(corpusPath("csmith"), /\.c$/).map((path) => () => preprocessed(path))],
    ...TRIPLES.map((target, index) => ["random", target, [() => randomExpressions(index + 1, 2000, target)]]),
  ];
}

/** Spells a type in one way. Typedefs are followed by clang's word on them, and never by ours. */
class Speller {
  #typedefs = new Map();
  #spelled = new Map();

  declare(name, text) {
    if (this.#typedefs.has(name)) this.#spelled.clear();
    this.#typedefs.set(name, this.#read(text));
  }

  ofText(text) {
    if (!this.#spelled.has(text)) this.#spelled.set(text, this.of(this.#read(text)));
    return this.#spelled.get(text);
  }

  #read(text) {
    const plain = text
      .replace(
        /(?:(?:struct|union|enum) )?(?:\w+::)*\((?:unnamed|anonymous) (\w+ )?at [^)]*\)/g,
        (all, keyword) => `${keyword ?? /^\w+ /.exec(all)}null`,
      )
      // Clang keeps a typedef's name as a complex type's part, which C cannot spell.
      .replace(/(?<=_Complex )\w+/g, (name) => this.#typedefs.get(name)?.name ?? name)
      .replace(/\w+::| __attribute__\(\(\w+\)\)/g, "");
    const { ast, errors } = parseTypeName(plain, {
      typedefs: plain.match(/\w+/g).filter((it) => this.#typedefs.has(it)),
    });
    return errors.length === 0 ? typeOf(ast) : { kind: "unknown", qualifiers: [], name: text };
  }

  of(type, inherited = [], isParameter = false) {
    const qualifiers = [...new Set([...inherited, ...type.qualifiers])].sort();
    const { kind, name } = type;
    if (kind === "typedef" && this.#typedefs.has(name))
      return this.of(this.#typedefs.get(name), qualifiers, isParameter);
    if (kind === "array") return `${isParameter ? "*" : `[${type.length ?? ""}]`} ${this.of(type.of, qualifiers)}`;
    if (kind === "function") {
      const parameters = type.parameters?.map((it) => this.of(it.type, [], true)) ?? "?";
      return `${isParameter ? "* " : ""}(${parameters}${type.variadic ? ",..." : ""}) ${this.of(type.returns)}`;
    }
    const rest = kind === "pointer" ? `* ${this.of(type.to)}` : kind === "basic" ? name : `${kind} ${name}`;
    return isParameter ? rest : [...qualifiers, rest].join(" ");
  }
}

async function compare(source, tally) {
  const { target } = tally;
  const flags = ["-w", "-fsyntax-only", "-fno-color-diagnostics", "-Xclang", "-ast-dump", "-xcpp-output", "-"];
  const clang = spawn(CLANG, [`--target=${target}`, ...flags], { stdio: ["pipe", "pipe", "inherit"] });
  const closed = once(clang, "close");
  clang.stdin.end(source, "latin1");

  const parsed = parse(source, { strict: true });
  if (parsed.errors.length > 0) throw new Error(`line ${parsed.errors[0].line}: ${parsed.errors[0].message}`);
  const scopes = analyzeScopes(parsed.ast);
  const { offset } = locate(parsed);
  const key = (start, end) => start * source.length + end;
  // Of nodes with one span, the innermost stays.
  const nodes = new Map();
  walk(parsed.ast, { enter: (node) => void nodes.set(key(node.start, node.end), node) });

  const speller = new Speller();
  let line = 0;
  for await (const text of createInterface({ input: clang.stdout })) {
    const [, kind, range, middle, written, plain, isLvalue] = LINE.exec(text) ?? [];
    if (!kind) continue;
    // A location leaves out its line where that is the last one printed.
    const places = [...(range + middle).matchAll(/(?:col|:?(\d+)):(\d+)/g)].map(([, newLine, column]) => {
      line = Number(newLine ?? line);
      return offset(line, Number(column));
    });
    if (kind === "TypedefDecl") {
      const name = /(\w+) $/.exec(middle)[1];
      // `typedef struct { … } point` is shown as 'struct point':'point'.
      speller.declare(
        name,
        plain === name ? written.replace(/\w+$/, "null") : written.includes("typeof") ? plain : written,
      );
    }
    if (!/(Expr|Operator|Literal)$/.test(kind) || UNWRITTEN.test(kind) || written === "<builtin fn type>") continue;
    // The step into an anonymous member is not written, and the parentheses of `typeof` are no expression.
    if (kind === "MemberExpr" && /\) 0x\w+/.test(text)) continue;
    if (kind === "ParenExpr" && /typeof_* ?$/.test(source.slice(places[0] - 11, places[0]))) continue;
    // Clang gives a string that initializes an array the type of that array.
    if (kind === "StringLiteral" && !isLvalue) continue;
    LAST_TOKEN.lastIndex = places.at(-1);
    LAST_TOKEN.test(source);
    const node = nodes.get(key(places[0], LAST_TOKEN.lastIndex));
    const type = node && expressionType(node, scopes, { target });
    const [ours, theirs] = [type && speller.of(type), speller.ofText(plain ?? written)];
    tally.expressions++;
    if (ours === theirs) continue;
    if (++tally[type ? "differ" : "none"] > 5) continue;
    console.log(`${target}: ${source.slice(places[0], LAST_TOKEN.lastIndex).slice(0, 200)}: ${ours}, not ${theirs}`);
  }
  if ((await closed)[0] !== 0) throw new Error(`${CLANG} refuses the text`);
}

const rows = [];
for (const [set, target, texts] of sets(process.argv.slice(2))) {
  const tally = { set, target, expressions: 0, differ: 0, none: 0 };
  for (const text of texts) await compare(text(), tally);
  rows.push(tally);
}
console.table(rows);
const holds = ({ expressions, differ, none }) => differ === 0 && 1 - none / expressions >= LEAST_SHARE;
process.exitCode = rows.every(holds) ? 0 : 1;
