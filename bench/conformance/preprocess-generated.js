// Are our tokens gcc's on generated macro programs and conditions? Usage: [--full] [seed] [programs]
import fc from "fast-check";
import { isFull } from "../lib/full.js";
import { compilerWith, departure, runCompiler } from "../lib/gcc-tokens.js";

const seed = Number(process.argv[2] ?? 1);
const count = Number(process.argv[3] ?? (isFull ? 1000 : 300));

const { array, constantFrom: oneOf, oneof, tuple } = fc;
const glued = (pieces) => pieces.flat(Infinity).join("");
const weighted = (...choices) =>
  oneof({ maxDepth: 3 }, ...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));

/** Each name keeps one parameter list, so that most calls have the right number of arguments. */
const MACROS = {
  A: null,
  B: null,
  AB: null,
  E: [],
  F: ["x"],
  G: ["x"],
  FA: ["x", "y"],
  V: ["..."],
  W: ["x", "..."],
  N: ["x", "rest..."],
};

const gap = oneOf("", " ", " ", "/**/");
const name = oneOf(...Object.keys(MACROS), "p", "L");
const atom = oneOf(
  "1",
  "2e",
  "+",
  "-",
  ".",
  "<",
  "=",
  '"s\\n"',
  "'\"'",
  "__COUNTER__",
  "__LINE__",
  "NONE",
  "NONE",
  "LEFT",
);

/** A run of tokens that is rich in calls. `special` are the pieces that only a macro's body may have. */
function tokens(special, space) {
  return fc.letrec((tie) => {
    const call = ([macro, parameters]) => {
      const isVariadic = parameters.at(-1)?.endsWith("...");
      const count = {
        minLength: parameters.length - Number(isVariadic ?? 0),
        maxLength: parameters.length + Number(isVariadic ?? 0),
      };
      return tuple(space, array(tie("run"), count)).map(([before, args]) => `${macro}${before}(${args.join(",")})`);
    };
    const calls = Object.entries(MACROS).filter(([, parameters]) => parameters !== null);
    return {
      piece: weighted(
        [5, name],
        [3, atom],
        ...special,
        [5, oneof(...calls.map(call))],
        [1, tie("run").map((run) => `(${run})`)],
        [1, tie("run").map((run) => `SHOW(${run})`)],
      ),
      run: array(tuple(space, tie("piece")), { maxLength: 3 }).map((pairs) =>
        // Two words need something between them.
        pairs.reduce(
          (run, [before, piece]) => run + (before || (/[\w.]$/.test(run) && /^[\w."']/.test(piece) ? " " : "")) + piece,
          "",
        ),
      ),
    };
  }).run;
}

function definition([macro, parameters]) {
  const names = (parameters ?? []).map((parameter) =>
    parameter === "..." ? "__VA_ARGS__" : parameter.replace("...", ""),
  );
  const operand = oneOf("A", "B", "F", "1", ...names, ...names);
  const special = [[1, array(operand, { minLength: 2, maxLength: 3 }).map((operands) => operands.join(" ## "))]];
  if (names.length > 0) special.push([10, oneOf(...names)], [2, oneOf(...names).map((parameter) => `#${parameter}`)]);
  if (parameters?.at(-1)?.endsWith("...")) {
    const optional = tuple(oneOf("", "", "#", "x ## "), tokens([...special], gap), oneOf("", "", " ## x"));
    special.push(
      [4, optional.map(([before, inside, after]) => `${before}__VA_OPT__(${inside})${before === "#" ? "" : after}`)],
      [2, oneOf(`(p, ## ${names.at(-1)})`)],
    );
  }
  return tokens(special, gap).map((body) => `#define ${macro}${parameters ? `(${parameters})` : ""} ${body}\n`);
}

const PRELUDE =
  "#define NONE\n#define LEFT G(\n#define QUOTE(...) #__VA_ARGS__\n#define SHOW(...) QUOTE(__VA_ARGS__)\n";
const use = tokens([], oneOf("", " ", " ", "\n")).map((run) => `${run} ) ) ) ;\nSHOW(${run.replaceAll("LEFT", "")})\n`);
const macroProgram = tuple(...Object.entries(MACROS).map(definition), array(use, { minLength: 1, maxLength: 4 })).map(
  (pieces) => PRELUDE + glued(pieces),
);

const CONSTANTS = `0 1 2 7 63 64 65 0u 1u 3ULL 010 0b11 0x7fffffffffffffff 0x8000000000000000 0xffffffffffffffff 4294967296
  9223372036854775807 'a' '\\377' 'ab' L'\\xffffffff' u'a' U'a' UNKNOWN defined(__STDC__) defined(UNKNOWN)`;
const OPERATORS = "* + - << >> < > <= >= == != & ^ | && ||";
const { expression } = fc.letrec((tie) => ({
  expression: weighted(
    [2, oneOf(...CONSTANTS.split(/\s+/))],
    [1, tuple(oneOf("- ", "+ ", "~", "!"), tie("expression")).map(glued)],
    [2, tie("expression").map((inside) => `(${inside})`)],
    [5, tuple(tie("expression"), oneOf(...OPERATORS.split(" ")), tie("expression")).map((parts) => parts.join(" "))],
    [
      1,
      tuple(tie("expression"), oneOf("/", "%"), tie("expression")).map(
        ([a, operator, b]) => `${a} ${operator} ((${b}) | 1)`,
      ),
    ],
    [1, tuple(tie("expression"), tie("expression"), tie("expression")).map(([a, b, c]) => `${a} ? ${b} : ${c}`)],
  ),
}));

/** Shows a value's signedness, and each of its bits. */
const conditionProgram = expression.map((value) => {
  const tests = ["(X) * 0 - 1 < 0", ...Array.from({ length: 64 }, (_, bit) => `(X) >> ${bit} & 1`)];
  return `#define X ${value}\n${tests.map((test, index) => `#if ${test}\n${index}\n#endif\n`).join("")}`;
});

const compiler = compilerWith("gcc");

function check(title, programs, runs) {
  let accepted = 0;
  const agrees = fc.property(programs, (source) => {
    const theirs = runCompiler("gcc", ["-E", "-P", "-w", "-x", "c", "-"], { input: source });
    const departed = departure(theirs, source, { compiler, filename: "<stdin>" });
    if (theirs.status === 0) accepted++;
    // After an error, only that there is one must agree.
    if (departed !== null && (theirs.status === 0 || departed.startsWith("only")))
      throw new Error(`${departed}\n${source}`);
  });
  const { failed, errorInstance } = fc.check(agrees, { seed, numRuns: runs });
  console.log(
    `${title}, seed ${seed}: ${failed ? errorInstance.message : `${accepted} of ${runs} valid and equal; both refuse the rest`}`,
  );
  if (failed || accepted < runs / 2) process.exitCode = 1;
}

check("macro programs", macroProgram, count);
check("conditions", conditionProgram, Math.ceil(count / 2));
