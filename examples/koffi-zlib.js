// Binds zlib for koffi from its real header, and then compresses and restores a text: node examples/koffi-zlib.js
// It needs Linux, zlib's header (Debian's zlib1g-dev), and `cc` to say where the system's headers are.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { parseExpression } from "ambic";
import { analyzeScopes, evaluate, layoutOf, query, typeOf } from "ambic/analysis";
import { askCompiler, preprocessAndParse } from "ambic/preprocess";
import koffi from "koffi";

const target = { x64: "x86_64-linux-gnu", ia32: "i386-linux-gnu", arm64: "aarch64-linux-gnu" }[process.arch];

/** The constants, structs and functions that a header itself declares. */
function bind(header, libraryName) {
  const compiler = askCompiler((args, input) => spawnSync("cc", args, { input, encoding: "utf8" }));
  const unit = preprocessAndParse(`#include <${header}>`, { compiler });
  if (unit.errors.length > 0) throw new Error(unit.errors[0].message);
  const scopes = analyzeScopes(unit.ast);
  const plainTypeOf = (node) => typeOf(node, scopes, { target, followTypedefs: true });
  // Node has a zlib of its own, which the library's calls to itself would otherwise reach.
  const library = koffi.load(libraryName, { deep: true });
  const isOwn = (file) => file.endsWith(`/${header}`);
  const [constants, structs, functions] = [{}, {}, {}];

  function koffiType(type) {
    if (type.kind === "basic") return type.name === "signed char" ? "int8_t" : type.name;
    if (type.kind === "struct") return structs[type.name];
    if (type.kind === "array") return koffi.array(koffiType(type.of), type.length);
    if (type.kind === "pointer")
      return type.to.name === "char" && type.to.qualifiers.includes("const") ? "str" : "void *";
    if (type.name === "__builtin_va_list") return "void *";
    throw new Error(`this example has no binding for a type of the kind ${type.kind}`);
  }

  function bindStruct(name, node) {
    const layout = layoutOf(node, scopes, { target });
    if (layout.reason) throw new Error(layout.reason);
    const members = query(node, "MemberDeclarator").map((member) => [member.name, koffiType(plainTypeOf(member))]);
    const struct = koffi.struct(Object.fromEntries(members));
    // koffi places the members itself, and knows nothing of bit-fields or `#pragma pack`.
    assert.equal(koffi.sizeof(struct), layout.size, `the size of ${name}`);
    for (const member of layout.members) assert.equal(koffi.offsetof(struct, member.name), member.offset, member.name);
    return struct;
  }

  function bindFunction(name, node) {
    const { returns, parameters, variadic } = plainTypeOf(node);
    const types = parameters.map(({ type }) => (/array|function/.test(type.kind) ? "void *" : koffiType(type)));
    return library.func(name, koffiType(returns), variadic ? [...types, "..."] : types);
  }

  for (const { name, file } of unit.macros.values()) {
    const text = isOwn(file) && unit.expansionOf(name);
    const { ast, errors } = parseExpression(text || "");
    const value = errors.length === 0 ? evaluate(ast, undefined, { target }) : null;
    if (value !== null) constants[name] = typeof value === "bigint" ? Number(value) : value;
  }
  for (const { name, kind, declarations } of scopes.file.bindings) {
    const { node } = declarations.find(({ definition }) => definition) ?? declarations[0];
    if (!isOwn(unit.locate(node.start).file)) continue;
    if (kind === "struct" && node.members) structs[name] = bindStruct(name, node);
    if (kind === "function") functions[name] = bindFunction(name, node);
  }
  return { constants, structs, functions };
}

const { constants, structs, functions } = bind("zlib.h", "libz.so.1");
const { Z_BEST_COMPRESSION, Z_FINISH, Z_OK, Z_STREAM_END, ZLIB_VERSION } = constants;
const { deflateInit_, deflate, deflateEnd, inflateInit_, inflate, inflateEnd } = functions;
const Stream = structs.z_stream_s;

/** zlib keeps the addresses of the stream and its buffers between calls, so they are in C's memory. */
function pump(input, room, { start, run, end }) {
  const [stream, from, to] = [koffi.alloc(Stream, 1), koffi.alloc("char", input.length), koffi.alloc("char", room)];
  try {
    new Uint8Array(koffi.view(from, input.length)).set(input);
    koffi.encode(stream, Stream, { next_in: from, avail_in: input.length, next_out: to, avail_out: room });
    assert.equal(start(stream, ZLIB_VERSION, koffi.sizeof(Stream)), Z_OK);
    assert.equal(run(stream, Z_FINISH), Z_STREAM_END);
    const output = Buffer.from(koffi.view(to, Number(koffi.decode(stream, Stream).total_out)).slice());
    assert.equal(end(stream), Z_OK);
    return output;
  } finally {
    for (const memory of [stream, from, to]) koffi.free(memory);
  }
}

const text = readFileSync(new URL(import.meta.url));
const packed = pump(text, Number(functions.compressBound(text.length)), {
  start: (stream, ...version) => deflateInit_(stream, Z_BEST_COMPRESSION, ...version),
  run: deflate,
  end: deflateEnd,
});
const restored = pump(packed, text.length, { start: inflateInit_, run: inflate, end: inflateEnd });
assert.deepEqual(restored, text);

const count = (things) => Object.keys(things).length;
console.log(
  `zlib ${ZLIB_VERSION}: ${count(functions)} functions, ${count(structs)} structs, ${count(constants)} constants`,
);
console.log(`${text.length} bytes became ${packed.length}, and were restored`);
