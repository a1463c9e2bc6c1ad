#!/usr/bin/env node
// Starts the command. Compiling its code would be a third of its start-up time, so the build saves V8's bytecode for
// each chunk. A Node release other than the one that built the package finds none, and compiles as usual.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { Script } from "node:vm";

interface Chunk {
  exports: object;
  script: Script;
}

const chunks = new Map<string, Chunk>();

function bytecodeFile(name: string): string {
  return `${__dirname}/${name}-${process.version}-${process.platform}-${process.arch}.cache`;
}

/** `require`, for this file and for the chunks beside it. */
export function load(name: string): unknown {
  // Node applies source maps only to what it loads itself.
  if (!name.startsWith("./") || process.sourceMapsEnabled) return require(name);
  const loaded = chunks.get(name);
  if (loaded) return loaded.exports;
  const filename = __dirname + name.slice(1);
  const code = `(function (exports, require, __filename) {${readFileSync(filename, "utf8")}\n})`;
  const cachedData = existsSync(bytecodeFile(name)) ? readFileSync(bytecodeFile(name)) : undefined;
  const chunk = { exports: {}, script: new Script(code, { filename, cachedData }) };
  chunks.set(name, chunk);
  chunk.script.runInThisContext()(chunk.exports, load, filename);
  return chunk.exports;
}

/** For the build, after a run. What this run has compiled is added to what earlier ones saved. */
export function saveBytecode(): void {
  for (const [name, { script }] of chunks) writeFileSync(bytecodeFile(name), script.createCachedData());
}

export function start(args: string[]): Promise<void> {
  return (load("./main.cjs") as typeof import("./main.ts")).main(args);
}

if (require.main === module) void start(process.argv.slice(2));
