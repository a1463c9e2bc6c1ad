// The boundary to WASM: compiling the module on first use, and lending instances to parses.
import { instantiateSync } from "@assemblyscript/loader";
import type { Resume } from "../../assembly/shared/layout.ts";
import type { Precedence, Token } from "../../assembly/shared/tokens.ts";
import { wasmBase64 } from "./binary.generated.ts";
import { type Dialect, KEYWORDS, keywordReading } from "./keywords.ts";

/** See assembly/index.ts. Booleans cross as numbers. */
export type Exports = {
  memory: WebAssembly.Memory;
  outputs(): number;
  reserveText(size: number): number;
  defineKeywords(length: number, random: number): void;
  setKeyword(symbol: number, kind: Token, soft: boolean): void;
  lex(length: number, maxTokens: number, options: number): number;
  prepareParse(spareTokens: number): void;
  pairBrackets(first: number, last: number): number;
  chainUses(first: number, last: number): void;
  mergeUnusedDefinitions(define: number): void;
  scratch(): number;
  findSymbol(length: number): number;
  resetLoop(): void;
  setMode(keep: boolean, lenient: boolean): void;
  startExpression(position: number, lowest: Precedence): number;
  resumeExpression(position: number, how: Resume, start: number): number;
  openBracket(): number;
  enclosingCall(frame: number): number;
  callParenthesis(frame: number): number;
  argumentStart(frame: number): number;
  unwindTo(frame: number): void;
};

export interface Instance {
  exports: Exports;
  /** The dialect that its keywords are set for. */
  dialect: string;
}

const encoder: TextEncoder = /* @__PURE__ */ new TextEncoder();

let compiled: WebAssembly.Module | undefined;
let idle: Instance | undefined;

function wasmBytes(): Uint8Array<ArrayBuffer> {
  // Node's own decoder takes a thirtieth of the time of the loop below, which runs once and so is never optimized.
  if (globalThis.Buffer) return globalThis.Buffer.from(wasmBase64, "base64");
  const binary = atob(wasmBase64);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

function compile(): WebAssembly.Module {
  if (typeof WebAssembly === "undefined") throw new Error("Ambic needs WebAssembly, which this engine lacks");
  const bytes = wasmBytes();
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    // Validation runs no code, so a policy does not forbid it: only a missing feature makes it fail.
    const reason = WebAssembly.validate(bytes)
      ? "Ambic may not compile WebAssembly here: add 'wasm-unsafe-eval' to script-src in the Content-Security-Policy"
      : "Ambic needs WebAssembly SIMD, which this engine lacks";
    throw new Error(reason, { cause });
  }
}

/** Writes as much of `text` as fits in `size` bytes at `address`. */
export function writeText(exports: Exports, text: string, address: number, size: number): TextEncoderEncodeIntoResult {
  return encoder.encodeInto(text, new Uint8Array(exports.memory.buffer, address >>> 0, size));
}

function instantiate(): Instance {
  compiled ??= compile();
  // The loader supplies the debug build's `abort`. Its wrappers of the exports would cost each call an array.
  const exports = instantiateSync(compiled).instance.exports as Exports;
  const words = KEYWORDS.map(({ word }) => `${word} `).join("");
  writeText(exports, words, exports.reserveText(words.length), words.length);
  exports.defineKeywords(words.length, Math.random() * 2 ** 32);
  return { exports, dialect: "" };
}

/** An instance that nothing else is using, so that a parse may start inside another. */
export function borrowInstance(dialect: Dialect): Instance {
  const instance = idle ?? instantiate();
  idle = undefined;
  const key = `${dialect.standard} ${dialect.gnu} ${dialect.msvc}`;
  if (instance.dialect !== key) {
    KEYWORDS.forEach((keyword, symbol) => {
      const { kind, soft } = keywordReading(dialect, keyword);
      instance.exports.setKeyword(symbol, kind, soft);
    });
    instance.dialect = key;
  }
  return instance;
}

export function returnInstance(instance: Instance): void {
  idle = instance;
}
