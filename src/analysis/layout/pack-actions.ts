// What a pragma, a header or a macro does to the packing of the records after it.
import type { DefineDirective, MacroUse, Node } from "../../ast/nodes.ts";
import { printLine } from "../../print/index.ts";
import type { Machine } from "../../targets/machine.ts";
import { decodeInteger } from "../constants.ts";
import type { ScopeTable } from "../scopes/table.ts";
import type { Macros } from "../values/macros.ts";
import type { Refusal } from "./model.ts";

/** The greatest alignment that a member may have: Infinity where there is no packing. */
export type Limit = number | Refusal;

type Verb = "set" | "push" | "pop";

export type PackAction =
  /**
   * A `limit` is set after the push or the pop. A `doubtful` label may be a macro that stands for the limit.
   * A pop that `isForced` takes the top off where it does not find its label.
   */
  | { kind: Verb; label?: string; limit?: Limit; doubtful?: Refusal; isForced?: boolean }
  | { kind: "lose"; limit: Refusal }
  | { kind: "ms_struct"; isOn: boolean };

const LIMITS: Readonly<Record<number, number>> = { 0: Infinity, 1: 1, 2: 2, 4: 4, 8: 8, 16: 16 };

/** Apple's `#pragma options align=packed`. */
const APPLE_ACTIONS: Readonly<Record<string, PackAction>> = {
  packed: { kind: "push", limit: 1 },
  natural: { kind: "push", limit: Infinity },
  native: { kind: "push", limit: Infinity },
  power: { kind: "push", limit: Infinity },
  reset: { kind: "pop" },
};

/** The words by which a macro or a header that is not in view is taken to pack: `PACK_BEGIN`, not `PACKET_SIZE`. */
const PACKS = / ((un|no|pre|post|pragma|push|pop|begin|end)?pack(ed|ing|on|off|push|pop)?|align(ed|ment)?) /;
const OPENS = / (push|begin|start|on|enable|packon|packpush|pushpack|beginpack) /;
const CLOSES = / (pop|end|stop|off|disable|reset|restore|default|unpack|packoff|packpop|poppack|endpack) /;

/** In lower case, with a blank on both sides of each. */
function wordsOf(name: string): string {
  return ` ${name.replace(/([a-z])([A-Z])/g, "$1 $2").replace(/[^a-z]+/gi, " ")} `.toLowerCase();
}

export function soundsLikePacking(name: string): boolean {
  return /pack|align/i.test(name) && PACKS.test(wordsOf(name));
}

export class PackActions {
  readonly #table: ScopeTable;
  readonly #macros: Macros;
  readonly #machine: Machine;
  /** The macros whose expansion may hold a pragma that packs. */
  readonly packingMacros: ReadonlySet<string>;

  constructor(table: ScopeTable, macros: Macros, machine: Machine) {
    this.#table = table;
    this.#machine = machine;
    this.#macros = macros;
    this.packingMacros = packingMacrosOf(table);
  }

  of(node: Node): PackAction | null {
    switch (node.type) {
      case "PragmaDirective":
        return this.#pragma(node.text, node.start);
      case "PragmaOperator":
        return this.#pragma(node.keyword === "_Pragma" ? unquoted(node.text) : node.text, node.start);
      case "IncludeDirective":
        return ofHeader(node.path ?? node.text);
      default:
        return "name" in node ? this.#macro(node as Node & MacroUse) : null;
    }
  }

  #pragma(written: string, offset: number): PackAction | null {
    if (!/pack|align|ms_struct|storage_order/i.test(written)) return null;
    const text = written.replace(/\/\*.*?\*\/|\/\/.*|\\\r?\n/gs, "").trim();
    const operands = /^pack\s*\(([\w\s,]*)\)[\s;]*$/.exec(text)?.[1];
    if (operands !== undefined) {
      const words: string[] = operands.match(/\w+/g) ?? [];
      const kind = words[0] === "push" || words[0] === "pop" ? words[0] : "set";
      const rest = kind === "set" ? words : words.slice(1);
      return this.#machine.flavour === "gcc" ? this.#gccPack(kind, rest) : this.#pack(kind, rest, offset);
    }
    if (/^ms_struct\b/.test(text)) return { kind: "ms_struct", isOn: /\bon$/.test(text) };
    const mode = /^(?:options\s+)?align\s*=\s*(\w+)$/.exec(text)?.[1] ?? "";
    if (mode && this.#machine.flavour !== "clang") return null;
    if (Object.hasOwn(APPLE_ACTIONS, mode)) return APPLE_ACTIONS[mode];
    const limit = { reason: `'#pragma ${text}' is not understood, and may pack` };
    if (mode) return { kind: "push", limit };
    const mayPack =
      soundsLikePacking(/^(options\s+)?\w*/.exec(text)?.[0] ?? "") || /^scalar_storage|pack-struct/.test(text);
    return mayPack && !text.startsWith("data_alignment") ? { kind: "lose", limit } : null;
  }

  // pack ( [push | pop] [, label] [, number] )
  #pack(kind: Verb, operands: string[], offset: number): PackAction | null {
    if (kind === "set" && operands[0] === "show") return null;
    const last = operands.at(-1);
    if (last === undefined) return kind === "set" ? { kind, limit: this.#machine.packing } : { kind };
    const label = operands.length > 1 ? operands[0] : undefined;
    const number = this.#number(last, offset);
    // Compilers warn of any other number, and ignore the whole pragma.
    if (number !== null) return number in LIMITS ? { kind, label, limit: number || this.#machine.packing } : null;
    const unknown = { reason: `the value of '${last}' in '#pragma pack' is not known` };
    const isMacro = this.#table.lookup(last, offset, "macro") !== null;
    if (kind === "set" || label || isMacro) return { kind, label, limit: unknown };
    return { kind, label: last, doubtful: /[a-z]/.test(last) ? undefined : unknown };
  }

  /** GCC expands no macro here, so every name is a label. It takes no number after `pop`. */
  #gccPack(kind: Verb, operands: string[]): PackAction | null {
    if (this.#machine.packsAll) return null;
    if (kind === "set" && operands.length === 0) return { kind, limit: this.#machine.packing };
    const [label, ...labels] = operands.filter((word) => !decodeInteger(word));
    const [number, ...numbers] = operands.flatMap((word) => decodeInteger(word)?.value ?? []).map(Number);
    if (labels.length + numbers.length > 0 || (kind === "set" && label)) return null;
    if (number === undefined) return { kind, label, isForced: label !== undefined };
    return kind !== "pop" && number in LIMITS ? { kind, label, limit: LIMITS[number] } : null;
  }

  #number(word: string, offset: number): number | null {
    const definitions = this.#table.lookup(word, offset, "macro")?.declarations ?? [];
    const isSure = definitions.length === 1 && !this.#table.conditionOf(definitions[0].node);
    const text = isSure ? ((definitions[0].node as DefineDirective).body?.text ?? "") : word;
    const decoded = decodeInteger(text);
    return decoded ? Number(decoded.value) : null;
  }

  #macro(node: Node & MacroUse): PackAction | null {
    const isDefined = this.#table.mentionOf(node)?.binding.kind === "macro";
    const limit = { reason: `the macro '${node.name}' may pack` };
    if (!isDefined) {
      if (!soundsLikePacking(node.name)) return null;
      // Among specifiers it is an attribute of one declaration, unless its name says that it is one of a pair.
      const words = wordsOf(node.name);
      if (CLOSES.test(words)) return { kind: "pop", label: UNKNOWN_PUSH };
      return node.type !== "MacroAttribute" || OPENS.test(words) ? { kind: "push", label: UNKNOWN_PUSH, limit } : null;
    }
    if (!this.packingMacros.has(node.name)) return null;
    const [, quoted, bare] = ONE_PRAGMA.exec(this.#macros.textAt(node) ?? "") ?? [];
    const text = quoted ?? bare;
    return text === undefined ? { kind: "lose", limit } : this.#pragma(text, node.start);
  }
}

const ONE_PRAGMA = /^\s*(?:_Pragma\s*\(\s*"([^"]*)"\s*\)|__pragma\s*\((\s*\w+\s*\([^()]*\))\s*\))\s*$/;

/** The label of what a macro or a header that is not in view is taken to push. */
export const UNKNOWN_PUSH = "?";

function unquoted(literal: string): string {
  return literal.replace(/^\s*\w*"|"\s*$/g, "");
}

/** Windows has a header for each push and for the pop. */
export function ofHeader(path: string): PackAction | null {
  const name = path.slice(path.search(/[^\\/]*$/)).toLowerCase();
  const number = /^pshpack([1248]|16)\.h$/.exec(name)?.[1];
  if (number) return { kind: "push", limit: Number(number) };
  if (name === "poppack.h") return { kind: "pop" };
  if (!name.includes("pack") || !soundsLikePacking(name)) return null;
  if (CLOSES.test(wordsOf(name))) return { kind: "pop", label: UNKNOWN_PUSH };
  return { kind: "push", label: UNKNOWN_PUSH, limit: { reason: `the header '${path}' may pack` } };
}

/** Those that reach both a pragma operator and the word `pack`, or a parameter that may bring it. */
function packingMacrosOf({ bindings }: ScopeTable): Set<string> {
  const defines = bindings.flatMap(({ kind, declarations }) =>
    kind === "macro" ? declarations.map(({ node }) => node as DefineDirective) : [],
  );
  if (!defines.some(({ body }) => /pragma/i.test(body?.text ?? ""))) return new Set();
  const users = new Map<string, string[]>();
  for (const { name, body } of defines) {
    for (const word of body?.text.match(/\w+/g) ?? []) if (!users.get(word)?.push(name)) users.set(word, [name]);
  }
  function reaching(...words: string[]): Set<string> {
    const names = new Set(words);
    for (const name of names) for (const user of users.get(name) ?? []) names.add(user);
    return names;
  }
  const [withPragma, withPack] = [reaching("_Pragma", "__pragma"), reaching("pack", "ms_struct")];
  const takesPack = ({ references }: (typeof bindings)[number]) =>
    references.some((use) => "arguments" in use && /\b(pack|ms_struct)\b/.test(printLine(use.arguments ?? [])));
  return new Set(
    bindings
      .filter((it) => it.kind === "macro" && withPragma.has(it.name) && (withPack.has(it.name) || takesPack(it)))
      .map(({ name }) => name),
  );
}
