import { expect, test } from "vitest";
import { parse } from "../../src/parser/index.ts";
import { textsOf } from "./support.js";

const CLEAN = '#define TWICE(n) \\\n  (2 * (n))\n/* café */\nint größe(int n) {\n  return TWICE(n) + sizeof "é";\n}\n';

function shape({ ast, errors }) {
  expect(errors).toEqual([]);
  return JSON.stringify(ast, (key, value) => (key === "start" || key === "end" ? undefined : value));
}

const utf16be = (text) => Buffer.from(text, "utf16le").swap16();

test.each([
  ["UTF-8", Buffer.from(CLEAN)],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${CLEAN}`)],
  ["a string with a mark", `\ufeff${CLEAN}`],
  ["UTF-16LE", Buffer.from(`\ufeff${CLEAN}`, "utf16le")],
  ["UTF-16BE", utf16be(`\ufeff${CLEAN}`)],
  ["UTF-16LE with no mark", Buffer.from(CLEAN, "utf16le")],
  ["Latin-1", Buffer.from(CLEAN, "latin1")],
  ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
  ["CR", CLEAN.replaceAll("\n", "\r")],
  ["form feeds", CLEAN.replace("int g", "\f\nint\fg")],
  ["a final Ctrl-Z", `${CLEAN}\x1a`],
  ["no last newline", CLEAN.trimEnd()],
  ["blanks after a splice", CLEAN.replace("\\\n", "\\ \t\n")],
])("%s gives the clean file's tree", (_, input) => {
  const result = parse(input);
  expect(shape(result)).toBe(shape(parse(CLEAN)));
  expect(textsOf(result, "BinaryExpression")).toEqual(['TWICE(n) + sizeof "é"']);
});

test("Windows-1252 has characters where Latin-1 has controls", () => {
  expect(parse(Buffer.from('char *s = "\x80\x93";', "latin1")).source).toBe('char *s = "€“";');
});

test("any other encoding goes by its label", () => {
  const bytes = Uint8Array.from([...Buffer.from("int "), 0xe4, 0xe0, 0x3b]);
  expect(parse(bytes, { encoding: "windows-1251" }).ast.body[0].declarators[0].name).toBe("да");
  expect(() => parse(bytes, { encoding: "nonsense" })).toThrow(/"encoding"/);
});

test("offsets count UTF-16 units after emoji and lone surrogates", () => {
  expect(textsOf(parse('char *s = "😀\ud800"; /* 😀 */ int a = b + c;'), "BinaryExpression")).toEqual(["b + c"]);
});

test.each([
  ["no-break spaces", "int\u00a0a;\nint\u00a0b;\n\u00a0\u00a0int c;", "unicode-space", 3],
  ["curly quotes", "char *a = “x”;\nchar b = ‘y’;\nchar *c = “z”;", "curly-quote", 3],
  ["binary data", Uint8Array.from({ length: 500 }, (_, index) => (index * 37) % 256), "binary-file", 1],
])("%s cost one error", (_, input, code, items) => {
  const { ast, errors } = parse(input);
  expect(errors.map((error) => error.code)).toEqual([code]);
  expect(ast.body).toHaveLength(items);
});

test("odd characters are no error in comments, strings and dead branches", () => {
  expect(parse('/* “a”\u00a0 */ char *s = "“b”\u00a0";\n#if 0\n“c”\u00a0\n#endif\n').errors).toEqual([]);
});

test("one stray byte does not make UTF-8 another encoding", () => {
  const bytes = Buffer.concat([Buffer.from("// größer, kürzer "), Buffer.from([0xe9]), Buffer.from("\nint n;")]);
  expect(parse(bytes).source).toBe("// größer, kürzer é\nint n;");
});
