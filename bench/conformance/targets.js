// With a target and no compiler, are the predefined macros, the freestanding headers and the constants of system
// headers what clang has, and the macros also what GCC has? Usage: [--full]
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { preprocess } from "ambic/preprocess";
import { runClang, TRIPLES } from "../lib/clang.js";
import { root } from "../lib/corpus.js";
import { isFull } from "../lib/full.js";
import { GCCS, runGcc } from "../lib/gcc.js";

const FREESTANDING = "float iso646 limits stdalign stdarg stdbool stddef stdint stdnoreturn";
const HOSTED = `dirent elf errno fcntl inttypes limits math netdb netinet/in netinet/tcp poll pthread signal stdio stdlib
  sys/epoll sys/ioctl sys/mman sys/socket sys/stat termios time unistd wchar linux/fs linux/input linux/videodev2`;
const SYSTEMS = {
  "x86_64-linux-gnu": ["/usr/include/x86_64-linux-gnu", "/usr/include"],
  "i386-linux-gnu": ["/usr/i686-linux-gnu/include"],
  "aarch64-linux-gnu": ["/usr/aarch64-linux-gnu/include"],
};
/**
 * Where clang 19's own headers are no judge. The fast types are the system's choice; and by C23 the
 * limits of narrow types are ints, and bool is 1 bit wide.
 */
const EXEMPT = /^(U?INT_FAST(16|32)_.*|UINT(_LEAST|_FAST)?(8|16)_MAX|WCHAR_MIN|WINT_M..|BOOL_WIDTH)$/i;

/** GCC writes floating constants with more digits, version 12 has no `#embed`, and Arm's is another patch release. */
const SPELLED_OTHERWISE = /^__((FLT|L?DBL)_(MIN|MAX|EPSILON|DENORM_MIN)|DECIMAL_DIG|STDC_EMBED_\w+|GNUC_PATCHLEVEL)__$/;

const includes = (names) => names.replace(/(\S+)\s*/g, "#include <$1.h>\n");

/** Has clang judge a list of `[name, condition]`. */
function judged(set, target, flags, head, claims) {
  const assertions = claims.map(([name, condition]) => `_Static_assert(${condition}, "${name}");\n`);
  const all = [`--target=${target}`, "-std=gnu23", "-fsyntax-only", "-ferror-limit=0", ...flags];
  const errors = runClang(all, head + assertions.join("")).stderr.match(/error: .*/g) ?? [];
  for (const error of errors.slice(0, 10)) console.log(`${target}: ${error}`);
  return { set, target, compared: claims.length, differ: errors.length };
}

function predefined(target, gcc) {
  const flags = ["-dM", "-E"];
  const { stdout } = gcc ? runGcc(gcc, flags, "") : runClang([`--target=${target}`, "-std=gnu23", ...flags], "");
  const theirs = new Map(
    [...stdout.matchAll(/^#define (\w+)(?:\(.*?\))? (.*)/gm)].map(([, name, body]) => [name, body]),
  );
  // `long unsigned int` is `unsigned long`.
  const plain = (body) =>
    body
      ?.replace(/(?<=long|short|unsigned) int$/, "")
      .replace(/^0x[\da-f]+/, BigInt)
      .split(" ")
      .sort()
      .join(" ");
  const { macros } = preprocess("", { target, flavour: gcc && "gcc", standard: gcc && "c17" });
  const ours = [...macros.values()].filter(({ name }) => !(gcc && SPELLED_OTHERWISE.test(name)));
  const wrong = ours.filter(({ name, body }) => plain(body) !== plain(theirs.get(name)));
  for (const { name, body } of wrong) console.log(`${target}: ${name} is ${theirs.get(name)}, not ${body}`);
  return { set: `macros of ${gcc ?? "clang"}`, target, compared: ours.length, differ: wrong.length };
}

function outlineOf(source, flags) {
  const command = [join(root, "dist/cli/ambic.cjs"), "outline", "-", "--preprocess", "--format", "json", ...flags];
  return JSON.parse(execFileSync(process.execPath, command, { input: source, maxBuffer: 2 ** 28 })).entries;
}

function hasType(name, type) {
  const spelled = type.kind === "enum" ? `enum ${type.name}` : type.name;
  return `__builtin_types_compatible_p(__typeof__(${name}), ${spelled})`;
}

/** The value and the type of each constant that is a number. */
function constantClaims(entries) {
  const all = entries.flatMap((entry) => [entry, ...(entry.members ?? [])]);
  const macros = new Set(entries.filter(({ kind }) => kind === "macro").map(({ name }) => name));
  const numbers = all.filter(
    ({ kind, name, valueKind }) => /integer|floating/.test(valueKind) && (kind === "macro" || !macros.has(name)),
  );
  return numbers.map(({ name, value, valueKind, type }) => {
    const text = `${value}`;
    const isSame =
      valueKind === "integer"
        ? `(${name}) == ${text}${text.startsWith("-") ? "wb" : "uwb"} && ((${name}) < 0) == ${text.startsWith("-")}`
        : `(double) (${name}) == ${Number.isFinite(value) ? value.toExponential() : "__builtin_inf()"}`;
    return [name, `${isSame} && ${hasType(name, type)}`];
  });
}

function freestanding(target) {
  const head = includes(FREESTANDING);
  const entries = outlineOf(head, ["--target", target]).filter(({ name }) => !EXEMPT.test(name));
  const typedefs = entries.filter(({ kind, type }) => kind === "typedef" && type.kind === "basic");
  const claims = [...constantClaims(entries), ...typedefs.map(({ name, type }) => [name, hasType(name, type)])];
  return judged("freestanding headers", target, ["-ffreestanding", "-nostdlibinc"], head, claims);
}

function hosted(target) {
  const head = includes(HOSTED);
  const flags = ["-D_GNU_SOURCE", ...SYSTEMS[target].flatMap((folder) => ["-idirafter", folder])];
  const entries = outlineOf(head, ["--target", target, ...flags]).filter(({ name }) => name !== "BOOL_WIDTH");
  const claims = constantClaims(entries);
  return judged("constants of glibc and Linux", target, ["-nostdlibinc", ...flags], head, claims);
}

const rows = [
  ...TRIPLES.map((target) => predefined(target)),
  ...GCCS.map(([gcc, target]) => predefined(target, gcc)),
  ...TRIPLES.map(freestanding),
  ...Object.keys(SYSTEMS)
    .slice(0, isFull ? Infinity : 1)
    .map(hosted),
];
console.table(rows);
process.exitCode = rows.every(({ compared, differ }) => compared > 0 && differ === 0) ? 0 : 1;
