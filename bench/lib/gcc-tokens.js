// Runs gcc's preprocessor and ours on one input, and compares their tokens. The tokenizer here is not Ambic's.
import { spawnSync } from "node:child_process";
import { askCompiler, preprocess } from "ambic/preprocess";

const TOKEN = new RegExp(
  [
    /(?:u8|[uUL])?(?:"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')/,
    /\.?\d(?:[eEpP][+-]|[\w$.])*/,
    /[\w$]+/,
    /%:%:|\.\.\.|<<=|>>=|->|\+\+|--|<<|>>|&&|\|\||##|[-+*/%&|^<>=!]=|<:|:>|<%|%>|%:|\/[/*]/,
    /\S/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);

/** Both sides take this as the time, for `__DATE__` and `__TIME__`. */
const EPOCH = 1_700_000_000;

/** A directive's end counts as a token, since a `#pragma` must keep its line to itself. */
function tokensOf(text) {
  return text.replace(/^[ \t]*#(?:pragma|ident)\b.*/gm, "$& ¶").match(TOKEN) ?? [];
}

export function runCompiler(command, args, options = {}) {
  const env = { ...process.env, SOURCE_DATE_EPOCH: String(EPOCH) };
  const result = spawnSync(command, args, { encoding: "utf8", maxBuffer: 2 ** 30, env, ...options });
  if (result.error) throw result.error;
  return result;
}

/** The option `compiler`, for a compiler under these flags. */
export function compilerWith(command, flags = []) {
  return askCompiler((args, input) => runCompiler(command, [...flags, ...args], { input }));
}

/** Null where the two texts have the same tokens; otherwise the first place where they part. */
function difference(theirs, ours) {
  const [expected, actual] = [tokensOf(theirs), tokensOf(ours)];
  let index = 0;
  while (index < expected.length && expected[index] === actual[index]) index++;
  if (index === expected.length && index === actual.length) return null;
  const around = (tokens) => tokens.slice(Math.max(0, index - 8), index + 8).join(" ");
  return `token ${index}\n    theirs: ${around(expected)}\n    ours:   ${around(actual)}`;
}

/** Preprocesses, and says how the result departs from a compiler's run: in its tokens, or in having errors. */
export function departure(theirs, source, options) {
  const { code, errors } = preprocess(source, { sourceDateEpoch: EPOCH, ...options });
  if (theirs.status !== 0 && errors.length === 0) return `only the compiler reports an error: ${theirs.stderr}`;
  if (theirs.status === 0 && errors.length > 0) return `only we report an error: ${JSON.stringify(errors[0])}`;
  // gcc stops at a missing header, and we go on.
  return errors.some((error) => error.code === "missing-header") ? null : difference(theirs.stdout, code);
}

/** Prints one line for a set of `[name, departure]`, with the first few departures, and fails the run on any. */
export function reportSet(title, outcomes) {
  const failures = outcomes.filter(([, departed]) => departed !== null);
  console.log(`${title}: ${outcomes.length - failures.length} of ${outcomes.length} equal`);
  for (const [name, departed] of failures.slice(0, 5)) console.log(`  ${name}: ${departed}`);
  if (failures.length > 0 || outcomes.length === 0) process.exitCode = 1;
}
