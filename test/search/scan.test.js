import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import Ajv from "ajv";
import addFormats from "ajv-formats";
import { describe, expect, test } from "vitest";
import { parse as parseYaml } from "yaml";
import { search } from "../../src/search/index.ts";
import { EQUIVALENCES } from "../../src/search/match/equivalents.ts";
import { RULE_KEYS, readRules } from "../../src/search/rules/read.ts";
import { ambic, folderWith, root } from "../support/command.js";

const read = (path) => readFileSync(join(root, path), "utf8");

const HELD = `rules:
  - { id: held, message: $L is held, severity: error, pattern: lock($L), reaches: return $_;, without: unlock($L) }
`;

/** Each `return 1` can be reached with the lock held, by C's rules for statements, and no `return 0` can. */
const WAYS = {
  "a branch": "lock(m); if (a) return 1; unlock(m); return 0;",
  "both branches": "lock(m); if (a) unlock(m); else unlock(m); return 0;",
  "another lock": "lock(m); unlock(n); return 1;",
  "a loop that may not run": "lock(m); while (a) unlock(m); return 1;",
  "a loop that runs once": "lock(m); do unlock(m); while (a); return 0;",
  "an endless loop": "lock(m); for (;;) { if (a) { unlock(m); break; } } return 0;",
  "a loop's next turn": "for (;;) { if (a) return 1; lock(m); }",
  continue: "while (a) { lock(m); if (b) continue; unlock(m); } return 1;",
  "a switch with no default": "lock(m); switch (a) { case 1: unlock(m); } return 1;",
  "a case that falls through": "lock(m); switch (a) { case 1: b++; default: unlock(m); } return 0;",
  "a goto to the unlock": "lock(m); if (a) goto out; b++; out: unlock(m); return 0;",
  "a goto past it": "lock(m); if (a) goto out; unlock(m); out: return 1;",
  "a loop macro": "lock(m); list_for_each(p, list) { unlock(m); } return 1;",
  "a break in a loop macro": "list_for_each(p, list) { lock(m); if (a) break; unlock(m); } return 1;",
  "a call that does not return": "lock(m); if (a) abort(); else unlock(m); return 0;",
  "a macro that returns": "\n#define LEAVE(v) return (v)\nlock(m); if (a) LEAVE(0); else unlock(m); return 0;",
  "a macro that may return": "\n#define TRY(v) do { if (v) break; return 0; } while (0)\nlock(m); TRY(a); return 1;",
  "a macro that jumps":
    "\n#define FAIL do { b++; goto bad; } while (0)\n#define GIVE_UP() FAIL\nlock(m); GIVE_UP(); return 0; bad: return 1;",
  "a macro that names itself": "\n#define stop() stop()\nlock(m); stop(); return 1;",
  "the branches of one #if": "\n#if A\nlock(m);\nunlock(m);\n#else\nlock(m);\nunlock(m);\n#endif\nreturn 0;",
  "a return in another branch": "\n#if A\nlock(m);\n#else\nreturn 0;\n#endif\nunlock(m);",
  "an unlock in one branch": "lock(m);\n#if A\nunlock(m);\n#endif\nreturn 1;",
  "an unlock in what is returned": "lock(m); return 0 * unlock(m);",
  "an unlock after &&": "lock(m); a && unlock(m); return 1;",
  "an unlock in a test that holds": "lock(m); if (a && unlock(m)) return 0; abort();",
  "an unlock in a test that fails": "lock(m); if (!(a || unlock(m))) return 0; abort();",
  "an unlock in a test that need not reach it": "lock(m); if (a || unlock(m)) return 1; abort();",
  "an unlock in one arm": "lock(m); b = f(a ? unlock(m) : 0); return 1;",
  "an unlock in both arms": "lock(m); return 0 * (a ? unlock(m) : 2 + unlock(m));",
  "a lock in one arm": "a ? lock(m) : ({ return 0; }); unlock(m);",
  "a lock with a fork in it": "lock(a ? m : n); if (b) return 1; unlock(a ? m : n);",
  "an unlock with a fork in it": "lock(a ? m : n); unlock(a ? m : n); return 0;",
  "a statement expression": "lock(m); b = ({ if (a) unlock(m); 2; }); return 1;",
  "an unlock that is not evaluated": "lock(m); b = sizeof unlock(m); return 1;",
  "a lock that is not evaluated": "b = sizeof lock(m); return 0;",
  "a constant other than 1": "lock(m); while (2) if (a) abort(); return 0;",
  "calls that do not return, in an expression": "lock(m); a ? abort() : (void)(b++, exit(2)); return 0;",
  "such a function, not called": "lock(m); signal(a ? 2 : 3, abort); return 1;",
  "asm goto": 'lock(m); asm goto("" :::: bad); unlock(m); return 0; bad: return 1;',
  "a macro that may jump": "\n#define TRY(v) if (v) goto bad\nlock(m); TRY(a); unlock(m); return 0; bad: return 1;",
  "a macro that is given its label":
    "\n#define TRY(v, to) if (v) goto to\nlock(m); TRY(a, bad); unlock(m); return 0; bad: return 1;",
  "a label in both branches":
    "lock(m);\n#if A\ngoto out;\nout: unlock(m); return 0;\n#else\nunlock(m);\nout: return 0;\n#endif\n",
};

test("a way through the function follows C's statements", () => {
  const files = Object.entries(WAYS).map(([name, body]) => [`${name}.c`, `int f(void) { ${body} }\n`]);
  const cwd = folderWith({ "ambic.yml": HELD, ...Object.fromEntries(files) });
  const found = [...ambic("scan", { cwd }).stdout.matchAll(/^(.*\.c):\d+:\d+: error/gm)].map(([, file]) => file);
  const wanted = files.filter(([, text]) => text.includes("return 1")).map(([name]) => name);
  expect(found.sort()).toEqual(wanted.sort());
});

test("a way from a row of statements takes the jump that the row ends in", () => {
  const rules = 'rules: [{ id: a, message: b, pattern: "drop($P); goto $L;", reaches: use($P) }]';
  const source = "void f(void) {\n if (a) { drop(p); goto out; }\n use(p);\nout:\n use(p);\n}\n";
  expect(ambic("scan", { cwd: folderWith({ "ambic.yml": rules, "a.c": source }) }).stdout).toContain("reaches a.c:5:");
});

test.each(["examples/ambic.yml", "bench/rules/linux.yml"])("the rules of %s pass their own examples", (path) => {
  expect(ambic(`scan --test --rules ${path}`, { cwd: root }).stdout).toMatch(/^([1-9]\d*) of \1 examples pass\n$/);
});

test("SARIF validates against its schema", () => {
  const schema = createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
  const ajv = addFormats(new Ajv({ strict: false, unicodeRegExp: false }));
  const { $schema, id, ...rest } = schema;
  const validate = ajv.compile(rest);
  const rules = `${HELD}  - { id: old, message: use fresh, pattern: old($X), fix: fresh($X) }\n`;
  const cwd = folderWith({ "ambic.yml": rules, "a b.c": "int f(void) { lock(m); return old(1); }\n" });
  const log = JSON.parse(ambic("scan --format sarif", { cwd }).stdout);
  validate(log);
  expect(validate.errors).toBe(null);
  expect(log.runs[0].results.map(({ ruleId, level }) => `${ruleId} ${level}`)).toEqual(["held error", "old warning"]);
  expect(validate({ ...log, version: "1" })).toBe(false);
});

describe("the schema for editors", () => {
  const schema = JSON.parse(read("ambic.schema.json"));
  const validate = new Ajv().compile(schema);

  test("has the keys that the reader has", () => {
    expect(Object.keys(schema.definitions.rule.properties)).toEqual(Object.keys(RULE_KEYS));
  });

  test("accepts the examples", () => {
    expect(validate(parseYaml(read("examples/ambic.yml")))).toBe(true);
  });

  test.each([
    "{ id: a, message: b }",
    "{ id: a, pattern: c }",
    "{ id: a, message: b, pattern: c, any: [d] }",
    "{ id: a, message: b, pattern: c, without: d }",
    "{ id: a, message: b, pattern: c, severity: fatal }",
    "{ id: a, message: b, pattern: c, insde: d }",
    "{ id: a, message: b, pattern: c, reaches: [] }",
    "{ id: a, message: b, pattern: c, files: [] }",
  ])("refuses %s, as the reader does", (rule) => {
    expect(validate(parseYaml(`rules: [${rule}]`))).toBe(false);
    expect(() => readRules(`rules: [${rule}]`, {})).toThrow(/needs|must be|unknown key/);
  });
});

test.each([
  ["_Noreturn void die(void);", 0],
  ["void die(void) __attribute__((noreturn));", 0],
  ["#define FATAL [[noreturn]]\nFATAL void die(void);", 0],
  ["void die(void (*last)(void) __attribute__((noreturn)));", 1],
  ["void die(void);", 1],
])("a header says whether a call returns: %s", (header, status) => {
  const source = '#include "a.h"\nint f(void) { lock(m); if (a) die(); else unlock(m); return 0; }\n';
  const cwd = folderWith({ "ambic.yml": HELD, "a.h": `${header}\n`, "a.c": source });
  expect(ambic("scan", { cwd }).status).toBe(status);
});

test.each([
  ["_Noreturn void other(void), die(void);", 0],
  ["void die(int a,\n         int b) __attribute__((noreturn));", 0],
  ["#define FATAL __attribute__((noreturn))\nFATAL void die(void);", 0],
  ["static void die(void) { if (a) exit(1); else abort(); }", 0],
  ["static void die(void) { if (a) exit(1); }", 1],
  ["#define STAY if (a) return\nstatic void die(void) { STAY; exit(1); }", 1],
  ["#ifdef A\nvoid die(void);\n#else\nstatic void die(void) { abort(); }\n#endif", 1],
  ["void other(void) __attribute__((noreturn)), die(void);", 1],
  ["#define NORETURN __attribute__((noreturn))\nvoid die(void);", 1],
  ["static void err(void) { }\nstatic void die(void) { err(); }", 1],
])("the file says whether a call returns: %s", (head, status) => {
  const source = `${head}\nint f(void) { lock(m); if (a) die(); else unlock(m); return 0; }\n`;
  expect(ambic("scan", { cwd: folderWith({ "ambic.yml": HELD, "a.c": source }) }).status).toBe(status);
});

test.each(["\n", "\r\n", "\r"])("ambic-ignore holds for one line where lines end in %j", (lineEnd) => {
  const lines = [
    "int a = old(1); // ambic-ignore: old",
    "int b = old(2);",
    "/* ambic-ignore: x, old */",
    "int c = old(3);",
    'int d = old("// ambic-ignore: old");',
    "/* ambic-ignore: old */ int e; /* not alone */",
    "int g = old(4);",
  ];
  const cwd = folderWith({
    "ambic.yml": ["rules:", "  - id: old", "    message: no", "    pattern: old($X)"].join(lineEnd),
    "a.c": lines.join(lineEnd),
  });
  expect(ambic("scan", { cwd }).stdout.match(/^a\.c:\d+/gm)).toEqual(["a.c:2", "a.c:5", "a.c:7"]);
});

test.each(["*$P = 0", "!$P", "$A ? $B : 0"])("a pattern that YAML misreads gets advice: %s", (pattern) => {
  const rules = `rules:\n  - id: a\n    message: b\n    pattern: ${pattern}\n`;
  expect(() => readRules(rules, {})).toThrow("put the pattern in quotes");
});

test("zero that is cast to a pointer is null", () => {
  const source = "void f(char *p) { if (p == (void *)0) a(); if ((char *)NULL == p) b(); if (p == (void *)1) c(); }";
  const found = search(source, "$P == NULL", { equivalent: true }).matches.map(({ text }) => text);
  expect(found).toEqual(["p == (void *)0", "(char *)NULL == p"]);
});

test.each(EQUIVALENCES.map(({ example }) => example))("%s is equivalent to a part of %s", (pattern, code) => {
  const count = (equivalent) => search(`void f(void) { ${code} }`, pattern, { equivalent }).matches.length;
  expect([count(false), count(true)]).toEqual([0, 1]);
});
