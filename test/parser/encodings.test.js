import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { parse, parseEach, tokenize } from "../../src/index.ts";

const encoded = (text, encoding) => execFileSync("iconv", ["-f", "UTF-8", "-t", encoding], { input: text });
const bytesOf = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const names = ({ ast }) => ast.body.map((item) => item.name ?? item.declarators?.[0].name);
const codes = ({ errors }) => errors.map(({ code }) => code);

const JAPANESE = "タイマーの割り込みを設定する表";
const RUSSIAN = "Настройка прерывания от таймера";

describe("is told from the bytes", () => {
  test.each([
    ["CP932", JAPANESE],
    ["EUC-JP", JAPANESE],
    ["GBK", "初始化定时器的中断数据"],
    ["BIG5", "設定計時器的中斷是否成功"],
    ["EUC-KR", "타이머 인터럽트를 설정하는 함수이다"],
    ["CP949", "똠방각하의 타이머를 설정하는 함수가 됬다"],
    ["CP1251", RUSSIAN],
    ["KOI8-R", RUSSIAN],
    ["CP866", RUSSIAN],
    ["CP1253", "Ρύθμιση της διακοπής του χρονιστή"],
    ["CP1252", "Größe des Zählers für 25 °C – „groß“"],
    ["CP1252", "© 1999"],
    ["CP1252", "I²C, 5 µs"],
    ["CP1252", "d.ddde±dd"],
    ["UTF-32", JAPANESE],
    ["UTF-32LE", "😀"],
    ["UTF-32BE", "😀"],
    ["UTF-16LE", "©"],
    ["UTF-16BE", JAPANESE],
  ])("%s: %s", (encoding, words) => {
    const text = `// ${words}\nint first;\nchar *second = "${words}";\n`;
    const result = parse(encoded(text, encoding));
    expect([result.source, result.errors, names(result)]).toEqual([text, [], ["first", "second"]]);
  });

  test("one Latin-1 byte leaves a UTF-8 file's strings alone", () => {
    const result = parse(bytesOf("/* ", [0xa9], ' */ char *s = "é";'));
    expect([result.source, result.errors]).toEqual(['/* © */ char *s = "é";', []]);
  });
});

describe("where the bytes do not tell", () => {
  // The second byte of each is `\`.
  const words = [
    ...[..."表能十申予ソ構貼暴"].map((word) => [word, "CP932"]),
    ...[..."功許蓋"].map((word) => [word, "BIG5"]),
    ...[..."乗診"].map((word) => [word, "GBK"]),
  ];

  test.each(words)("%s in %s loses no code, and is right or reported", (word, encoding) => {
    for (const text of [
      `// ${word}\r\nint a;\nint b;`,
      `char *a = "${word}";\nint b;`,
      `/* © é */ // ${word}\nint a, c; int b;`,
    ]) {
      const [before, after] = text.split(word).map((part) => Buffer.from(part, "latin1"));
      const result = parse(bytesOf(before, encoded(word, encoding), after));
      expect(names(result)).toEqual(["a", "b"]);
      if (result.source !== text) expect(codes(result)).toEqual(["unknown-encoding"]);
    }
  });

  const polish = encoded("int a;\n// błąd zapisu, zły dźwięk\nint b;", "CP1250");

  test("one error names the option, at the first doubtful byte", () => {
    const { errors } = parse(polish);
    expect(errors).toMatchObject([{ code: "unknown-encoding", line: 2, column: 5 }]);
    expect(errors[0].message).toContain('"encoding"');
    expect([...parseEach(polish)].flatMap(codes)).toEqual(["unknown-encoding"]);
  });

  test("the option settles it", () => {
    const { errors, source } = parse(polish, { encoding: "windows-1250" });
    expect([errors, source]).toEqual([[], "int a;\n// błąd zapisu, zły dźwięk\nint b;"]);
  });

  test("tokenize loses no code either", () => {
    expect(tokenize(encoded("// 表\nint a;", "CP932")).map(({ text }) => text)).toEqual(["int", "a", ";"]);
  });
});

test.each(["UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"])("the mark of %s wins over the option", (form) => {
  const result = parse(encoded('\ufeff#define A "é"\n', form), { encoding: "shift_jis" });
  expect([result.source, names(result)]).toEqual(['#define A "é"\n', ["A"]]);
});

test.each(["shift_jis", "ibm866", "gbk", "big5", "euc-jp", "euc-kr"])(
  "a final Ctrl-Z is no error in %s",
  (encoding) => {
    expect(parse(bytesOf("int a;\n\x1a"), { encoding }).errors).toEqual([]);
  },
);

test.each(["euc-kr", "windows-949", "CP949"])("%s reads every character of CP949", (encoding) => {
  const all = Array.from({ length: 0xffff - 0xa1 }, (_, index) => String.fromCharCode(0xa1 + index));
  const input = all.filter((character) => !/[\p{Cs}\p{Co}]/u.test(character)).join("");
  const bytes = execFileSync("iconv", ["-c", "-f", "UTF-8", "-t", "CP949"], { input: `// ${input}\n` });
  const expected = execFileSync("iconv", ["-f", "CP949", "-t", "UTF-8"], { input: bytes }).toString();
  expect(expected.match(/[가-힣]/g)).toHaveLength(11172);
  expect([...parse(bytes, { encoding }).source]).toEqual([...expected]);
});
