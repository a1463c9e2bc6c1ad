import { describe, expect, test } from "vitest";
import { preprocess, preprocessAndParse } from "../../src/preprocess/index.ts";
import { places } from "./support.js";

const files = {
  "sys/lib.h": "typedef int size;\n#define ZERO 0\n#define NONE (ZERO)\n#define MAX(a, rest...) pick(a,  rest)\n",
};
const options = { filename: "m.c", files, systemIncludePaths: ["sys"] };

describe("locate", () => {
  const source = `#include <lib.h>\n/* é */ size first = /* c */ second;\nint x = MAX(third,\n   NONE);\n#line 50 "gen.y"\n  fou\\\nrth fifth;`;
  const { code, locate } = preprocess(source, options);

  test.each([
    ["typedef", "sys/lib.h:1:1", []],
    ["first", "m.c:2:14", []],
    ["econd", "m.c:2:31", []],
    ["pick", "m.c:3:9", ["MAX"]],
    ["third", "m.c:3:13", ["MAX"]],
    ["0", "m.c:4:4", ["MAX", "NONE", "ZERO"]],
    ["fourth", "gen.y:50:3", []],
    ["fifth", "gen.y:51:5", []],
  ])("%s was written at %s, through %j", (text, place, names) => {
    const { file, line, column, macros } = locate(code.indexOf(text));
    expect([`${file}:${line}:${column}`, macros.map(({ name }) => name)]).toEqual([place, names]);
  });

  test("tells the main file from headers, whatever #line says", () => {
    expect(locate(0)).toMatchObject({ main: false, system: true });
    expect(locate(code.indexOf("fifth"))).toMatchObject({
      main: true,
      system: false,
      path: "m.c",
      offset: source.indexOf("fifth"),
    });
  });

  test("gives each macro's definition", () => {
    expect(locate(code.indexOf("pick")).macros).toEqual([{ name: "MAX", file: "sys/lib.h", line: 4, column: 9 }]);
  });

  test.each([-1, 0.5, 10_000, "0"])("refuses the offset %j", (offset) =>
    expect(() => locate(offset)).toThrow(TypeError),
  );
});

test("includes and macros list what was read and what is defined at the end", () => {
  const { includes, macros } = preprocess("#include <lib.h>\n#include <lib.h>\n#undef ZERO", options);
  expect(includes).toEqual([
    { name: "lib.h", path: "sys/lib.h", system: true, origin: { file: "m.c", line: 1, column: 10 } },
  ]);
  expect(macros.get("MAX")).toMatchObject({ parameters: ["a", "rest..."], body: "pick(a, rest)", line: 4 });
  expect(macros.get("NONE")).toMatchObject({ parameters: null, body: "(ZERO)" });
  expect([macros.has("ZERO"), macros.has("__LINE__")]).toEqual([false, false]);
});

describe("preprocessAndParse", () => {
  test("knows the headers' types, and takes the parser's options", () => {
    const source = '#include <lib.h>\n#ident "v"\nint f(int p) { return (size) - _Pragma("x") p; }';
    const { ast, errors, guesses } = preprocessAndParse(source, options);
    expect([errors, guesses]).toEqual([[], []]);
    expect(JSON.stringify(ast)).toContain("CastExpression");
    expect(JSON.stringify(preprocessAndParse(source, { ...options, bodies: "skip" }).ast)).not.toContain(
      "CastExpression",
    );
  });

  test("reports the errors of both steps where they were written", () => {
    const source = '#include <lib.h>\n#error stop\n#include "bad.h"\n\nint b = NONE while;';
    const { errors, sources } = preprocessAndParse(source, { ...options, files: { ...files, "bad.h": "\nint ZERO;" } });
    const written = errors.map(
      ({ path, line, start, end }) => `${path}:${line}: ${sources.get(path).slice(start, end)}`,
    );
    expect(written.slice(0, 2)).toEqual(["m.c:2: error", "bad.h:2: ZERO"]);
    expect(errors[1].macros.map(({ name }) => name)).toEqual(["ZERO"]);
    expect(errors[2].origin).toMatchObject({ file: "m.c", line: 5 });
  });

  test("is strict, unless a header is missing", () => {
    expect(preprocessAndParse("FILE *f(FILE *in);").errors).not.toEqual([]);
    const source = "#include <stdio.h>\nhandle *f(handle *in);";
    expect(places(preprocessAndParse(source).errors)).toEqual(["missing-header@<source>:1:10"]);
    const { errors, guesses } = preprocessAndParse(source, { missingHeaders: "skip" });
    expect([errors, guesses.map(({ name, role }) => [name, role])]).toEqual([[], [["handle", "type"]]]);
  });
});
