import fc from "fast-check";
import { expect, test } from "vitest";
import { describeProblems } from "../../src/cli/output/diagnostics.ts";
import { jsonPieces } from "../../src/cli/output/json.ts";
import { cText, painter } from "../../src/cli/output/terminal-text.ts";
import { splitForShell } from "../../src/preprocess/builds/commands.ts";
import { readGccArguments } from "../../src/preprocess/builds/flags.ts";

test("JSON in pieces reads back as JSON.stringify's does", () => {
  const property = fc.property(fc.jsonValue({ stringUnit: "binary" }), (value) => {
    expect(JSON.parse([...jsonPieces(value)].join(""))).toEqual(JSON.parse(JSON.stringify(value)));
  });
  fc.assert(property, { seed: 1 });
});

/** The source line and the caret line, without their gutter, for an error that covers the `@`s. */
function excerpt(source) {
  const [start, end] = [source.indexOf("@"), source.lastIndexOf("@") + 1];
  const error = { message: "m", line: 1, column: start + 1, start, end };
  const lines = describeProblems("a.c", { errors: [error], source }, painter(false))[0].split("\n");
  return lines.slice(1, 3).map((line) => line.slice(8));
}

test.each([
  ["a @@@ b\r\nc", "a @@@ b", "  ^~~"],
  ["\tx\t@", "        x       @", "                ^"],
  ["\x1b@", "<U+001B>@", "        ^"],
  ["a @@\n@", "a @@", "  ^~"],
])("the caret stands under the error in %j", (source, ...lines) => expect(excerpt(source)).toEqual(lines));

test("a long line is cut around the caret", () => {
  const [line, caret] = excerpt(`${"a".repeat(1e6)}@${"b".repeat(1e6)}`);
  expect(line).toMatch(/^\.\.\.a{80}@b{79}\.\.\.$/);
  expect(caret.indexOf("^")).toBe(line.indexOf("@"));
});

test("C text is escaped for a terminal only", () => {
  expect(cText('\t"\x1b"\r\n', true)).toBe('\t"<U+001B>"\n');
  expect(cText('\t"\x1b"\r\n', false)).toBe('\t"\x1b"\r\n');
});

test.each([
  [String.raw`cc  -DA=\"x\ y\" -c`, ["cc", '-DA="x y"', "-c"]],
  [String.raw`"-DA=\"a\n\"" '-DB=\' -D"C D"=1`, [String.raw`-DA="a\n"`, "-DB=\\", "-DC D=1"]],
  ["cc $(id) `id` ''", ["cc", "$(id)", "`id`", ""]],
])("the command %s splits as a shell would, unexpanded", (command, words) =>
  expect(splitForShell(command)).toEqual(words),
);

test.each([
  ["-I a -Ib -isystem c -include d", "include-directory=a include-directory=b isystem=c include=d"],
  ["-Wp,-MMD,x.d,-DA -U B -ansi", "define=A undefine=B standard=c89"],
  ["-o -Dout -MF -Ix -include-pch p -c a.c", ""],
  ["-m32 -O2 -target arm-none-eabi", "compiler-flag=-m32 compiler-flag=-O2 compiler-flag=--target=arm-none-eabi"],
  ["-fplugin=p.so -Bdir -specs=s -wrapper w @rsp -Xclang -load -mllvm -mx --config=c", ""],
])("of %s, preprocessing takes %j", (args, expected) => {
  expect(
    readGccArguments({ args: args.split(" "), isMsvc: false, isWindows: false })
      .map((setting) => setting.join("="))
      .join(" "),
  ).toBe(expected);
});
