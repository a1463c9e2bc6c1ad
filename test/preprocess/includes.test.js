import { describe, expect, test } from "vitest";
import { HeaderCache, preprocess } from "../../src/preprocess/index.ts";
import { expectExpansion, places, tokens } from "./support.js";

/** Each of these folders has an `a.h` that gives its name and goes on to the next. */
function chain(...folders) {
  const text = (folder) => `${folder}\n#if __has_include_next(<a.h>)\n#include_next <a.h>\n#endif`;
  return Object.fromEntries(folders.map((folder) => [`${folder}/a.h`, text(folder)]));
}

function countingReader(files) {
  const reads = [];
  return { reads, read: (path) => reads.push(path) && files[path] };
}

describe("searching", () => {
  const options = {
    filename: "own/main.c",
    files: chain("own", "quote", "user", "system", "builtin", "after"),
    quoteIncludePaths: ["quote"],
    includePaths: ["system/", "user", "./user"],
    systemIncludePaths: ["system"],
    afterIncludePaths: ["after"],
    compiler: { macros: "", includePaths: ["builtin"], features: {} },
  };

  test.each([
    ['#include "a.h"', "own quote user system builtin after"],
    ["#include <a.h>", "user system builtin after"],
    ["#define H(name) <name.h>\n#include H(a)", "user system builtin after"],
    ["#define Q(name) #name\n#include Q(a.h)", "own quote user system builtin after"],
    ["#define a no\n#if __has_include(<a.h>) && !__has_include(<b.h>)\nyes\n#endif", "yes"],
  ])("%j goes through %s", (source, expected) => expectExpansion(source, expected, options));

  test("a header's quotes start from its own folder, and __FILE__ keeps the path as it was found", () => {
    const files = {
      "lib/a.h": '#include "../top.h"',
      "top.h": "__FILE__ __FILE_NAME__ __BASE_FILE__ __INCLUDE_LEVEL__",
    };
    expectExpansion('#include "lib/a.h"', '"lib/../top.h" "top.h" "m.c" 2', { files, filename: "m.c" });
  });

  test("directory anchors relative paths, and macroPrefixMap shortens __FILE__", () => {
    const given = { files: { "/p/inc/a.h": "__FILE__" }, directory: "/p/build", includePaths: ["../inc"] };
    expectExpansion("#include <a.h>", '"inc/a.h"', { ...given, macroPrefixMap: { "../": "" } });
  });

  test("forced includes come first, and macro includes leave only their macros", () => {
    const files = { "m.h": "#define M 1\nhidden", "f.h": "forced M" };
    expectExpansion("main M", "forced 1 main 1", { files, macroIncludes: ["m.h"], forcedIncludes: ["f.h"] });
  });
});

describe("reading once", () => {
  test.each([
    ["#ifndef G\n#define G\na\n#endif", "a"],
    ["#if !defined(G)\n#define G\na\n#endif", "a"],
    ["#pragma once\na", "a"],
    ['_Pragma("once") a', "a"],
    ["#ifndef G\n#define G\na\n#else\nb\n#endif", "a b"],
    ["#ifndef G\n#define G\na\n#endif\nb", "a b b"],
    ["#if !defined G || 1\n#define G\na\n#endif", "a a"],
    ["#ifndef G\na\n#endif", "a a"],
  ])("%j, included twice, gives %s", (header, expected) => {
    expectExpansion('#include "a.h"\n#include "./a.h"', expected, { files: { "a.h": header } });
  });

  test("a guard that is undefined lets its header in again", () => {
    const files = { "a.h": "#ifndef G\n#define G\na\n#endif" };
    expectExpansion('#include "a.h"\n#undef G\n#include "a.h"', "a a", { files });
  });

  test("a cache spares later calls the reading, and carries no macro over", () => {
    const reader = countingReader({ "a.h": "#ifndef G\n#define G\nN\n#endif" });
    const cache = new HeaderCache();
    for (const N of [1, 2])
      expectExpansion('#include "a.h"\n#include "a.h"', `${N}`, { reader, cache, defines: { N } });
    expect(reader.reads).toEqual(["a.h"]);
    cache.clear();
    expectExpansion('#include "a.h"', "N", { reader, cache });
    expect(reader.reads).toEqual(["a.h", "a.h"]);
  });

  test("a cache notices a change in the map", () => {
    const cache = new HeaderCache();
    for (const text of ["old", "new"]) expectExpansion('#include "a.h"', text, { cache, files: { "a.h": text } });
  });
});

describe("a header that cannot be had", () => {
  test("is an error that lists where we looked", () => {
    const { code, errors } = preprocess('#include "a.h"\nrest', { filename: "src/m.c", includePaths: ["inc", "/opt"] });
    expect(places(errors)).toEqual(["missing-header@src/m.c:1:10"]);
    expect(errors[0].message).toBe("cannot find 'a.h'; looked in src/, inc, /opt");
    expect(tokens(code)).toBe("rest");
  });

  test("can be skipped and listed", () => {
    const { errors, missing } = preprocess("\n#include <a.h>\n#include <a.h>", { missingHeaders: "skip" });
    expect(errors).toEqual([]);
    expect(missing).toEqual([{ name: "a.h", origin: { file: "<source>", line: 2, column: 10 } }]);
  });

  test.each([
    [() => Promise.resolve(""), /cannot be asynchronous/],
    [() => JSON.parse("{"), /JSON/],
  ])("reports a reader that fails", (read, message) => {
    const { errors } = preprocess('#include "a.h"', { reader: { read } });
    expect(errors).toMatchObject([{ code: "unreadable-file", message: expect.stringMatching(message) }]);
  });

  test.each(['#include "../secret.h"', '#include "/secret.h"', '#include "../p2/a.h"', '#embed "/secret.h"'])(
    "%s is not read from outside confineTo",
    (line) => {
      const reader = countingReader({ "/secret.h": "a", "/p/../secret.h": "a", "/p/../p2/a.h": "a" });
      const source = `${line}\n#if __has_include("/secret.h")\nseen\n#endif`;
      const { code, errors } = preprocess(source, { filename: "/p/m.c", reader, confineTo: ["/p"] });
      expect([code, places(errors).length, errors[0].code, reader.reads]).toEqual(["", 1, "header-not-allowed", []]);
    },
  );
});

describe("#embed", () => {
  const options = { files: { "data/b": new Uint8Array([0, 255, 10]), text: "é", empty: "" }, embedPaths: ["data"] };

  test.each([
    ["#embed <b>", "0, 255, 10"],
    ['#embed "text"', "195, 169"],
    ["#define N 1\n#embed <b> __limit__(N + 1) prefix((N),) suffix(, N) if_empty(no)", "(1), 0, 255, 1"],
    ["#embed <b> gnu::offset(1) limit(1)", "255"],
    ['#embed "empty" prefix(no) if_empty(yes)', "yes"],
    ["#embed <b> limit(0) suffix(no)", ""],
    ["#define second(a, b, c) b\nsecond(\n#embed <b>\n)", "255"],
    [
      '#if __has_embed(<b>) == __STDC_EMBED_FOUND__ && __has_embed("empty") == __STDC_EMBED_EMPTY__\nyes\n#endif',
      "yes",
    ],
    ["#if __has_embed(<none>) || __has_embed(<b> some::thing(1))\nyes\n#endif", ""],
  ])("%j gives %j", (source, expected) => expectExpansion(source, expected, options));

  test.each([
    ["#embed <none>", "missing-header"],
    ["#embed <b> size(1)", "unknown-embed-parameter"],
    ["#embed <b> limit(-1)", "negative-embed-parameter"],
  ])("%j is the error %s", (source, code) => {
    expect(preprocess(source, options).errors.map((error) => error.code)).toEqual([code]);
  });
});
