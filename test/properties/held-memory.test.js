// V8 makes a long substring a pointer into its whole text. What an indexer keeps must not hold its file that way.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { root } from "../support/command.js";

const FILES = 8;
const FILE_BYTES = 2_000_000;

/** Every name and text in it is long enough to be sliced. Each @ becomes the file's number. */
const TEXT = `#define A_LONG_MACRO_NAME_@(a_long_parameter_name) (a_long_parameter_name + 1000000@)
#define A_LONG_STRING_MACRO_@ "a string of some length @"
#line 7 "a/rather/long/path/@.c"
#if defined(A_LONG_CONDITION_@) && ANOTHER_CONDITION > 1
/** A comment of some length, number @. */
struct a_long_tag_name_@ { a_long_type_name_@ a_long_member_name_@[A_LONG_ARRAY_SIZE_@ + 1]; };
#endif
enum { A_LONG_ENUMERATOR_@ = 1234567890123@, an_escaped_n\\u00e4me_of_length_@ };
A_LONG_ATTRIBUTE_MACRO_@ int a_long_function_name_@(int a_long_parameter_@) __attribute__((warn_unused_result));
__typeof__(a_long_function_name_@(1)) a_spliced_na\\
me_of_some_length_@;
void a_long_definition_@(void) { A_LONG_LOOP_MACRO_@(i) a_long_label_name_@: a_long_callee_name_@(); }
`;

/** How many files' worth of memory stays in use after `kept` has been taken from each. */
function filesHeldBy(kept) {
  const program = `
    import { parse } from "ambic";
    import { analyzeScopes, outline, query } from "ambic/analysis";
    function take(number) {
      const text = ${JSON.stringify(TEXT)}.replaceAll("@", number) + " ".repeat(${FILE_BYTES});
      const parsed = parse(text, { comments: true });
      return ${kept};
    }
    function used() {
      gc();
      gc();
      return process.memoryUsage().heapUsed;
    }
    take(0);
    const before = used();
    const all = Array.from({ length: ${FILES} }, (_, index) => take(index + 1));
    take(0);
    console.log(JSON.stringify([used() - before, all[0].length]));`;
  const args = ["--expose-gc", "--input-type=module", "--eval", program];
  const [bytes, count] = JSON.parse(execFileSync(process.execPath, args, { cwd: root, encoding: "utf8" }));
  expect(count).toBeGreaterThan(0);
  return Math.round(bytes / FILE_BYTES);
}

test.each([
  ["the names of nodes", `query(parsed.ast, "[name]").map(({ name }) => name)`],
  ["the names of macros' parameters", `query(parsed.ast, "DefineDirective").map(({ parameters }) => parameters)`],
  ["the names of bindings", "analyzeScopes(parsed.ast).bindings.map(({ name }) => name)"],
  ["guesses", "parsed.guesses"],
  ["outline entries", "outline(parsed)"],
])("%s hold no source", (_, kept) => expect(filesHeldBy(kept)).toBeLessThan(FILES / 2));

test("a literal's raw text does hold its source, as the manual says", () => {
  expect(filesHeldBy(`query(parsed.ast, "IntegerConstant").map(({ raw }) => raw)`)).toBeGreaterThan(FILES / 2);
});
