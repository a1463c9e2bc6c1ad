import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { borrowInstance } from "../../src/wasm/instance.ts";

test("a failed assertion reaches JavaScript with its file, its line and its function", () => {
  const lines = readFileSync("assembly/symbols.ts", "utf8").split("\n");
  const line = lines.findIndex((text) => text.includes('"no such keyword"')) + 1;
  const { exports } = borrowInstance({ standard: 2023, gnu: true, msvc: false });
  expect(() => exports.setKeyword(100_000, 0, false)).toThrow(
    expect.objectContaining({
      message: expect.stringContaining(`no such keyword at assembly/symbols.ts:${line}:`),
      stack: expect.stringContaining("assembly/symbols/setKeyword"),
    }),
  );
});
