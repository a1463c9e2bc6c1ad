// The definition that a macro has at a use, and its body as an expression, a type or a list of enumerators.

import type {
  DefineDirective,
  EnumeratorItem,
  Expression,
  MacroUse,
  Node,
  Specifier,
  TypeName,
} from "../../ast/nodes.ts";
import { parse, parseExpression, parseTypeName } from "../../parser/index.ts";
import { printLine } from "../../print/index.ts";
import { implies, isDefault } from "../scopes/conditions.ts";
import { Agreement, inView, type Mention } from "../scopes/mentions.ts";
import type { ScopeTable } from "../scopes/table.ts";
import { basicTypeName } from "../types/keywords.ts";
import { BodyNames } from "./body-names.ts";

/** Most bodies are this, and need no parser. */
const INTEGER = /^(?:0[xX][\da-fA-F]+|[1-9]\d*|0[0-7]*)[uU]?(?:ll|LL|[lL])?$/;

const WORD_OR_LITERAL = /\w*(["'])(?:\\.|[^\\])*?(?:\1|$)|[\w.]+/gs;
/** A longer macro is no cast or operator. */
const MAX_FRAGMENT = 100;

/** Stands for the operand of a macro that is only a part of an expression. */
export const OPERAND = "__ambic_operand";

export class Macros {
  readonly #table: ScopeTable;
  readonly #bodyNames: BodyNames;
  readonly #bodies = new Map<DefineDirective, Expression | null>();
  /** The other readings of bodies, by the text that was parsed. */
  readonly #readings = new Map<DefineDirective, Map<string, Node | null>>();
  #names: Set<string> | undefined;
  readonly #spellings = new Agreement(({ node }) => {
    const { parameters, body } = node as DefineDirective;
    return JSON.stringify([parameters, body?.text]);
  });

  constructor(table: ScopeTable) {
    this.#table = table;
    this.#bodyNames = new BodyNames(table);
  }

  /** Null where the configuration decides between definitions that differ. */
  definitionAt(mention: Mention): DefineDirective | null {
    const sites = inView(mention);
    const lastSure = sites.findLastIndex(({ condition }) => implies(mention.condition, condition));
    // A body is read where the macro is used, so to a body any of the definitions may be the latest.
    const first = this.#spellings.first(mention.seen === Infinity ? sites : sites.slice(Math.max(lastSure, 0)));
    return first && !isDefault(mention.binding.name, mention.condition, first.condition)
      ? (first.node as DefineDirective)
      : null;
  }

  /** Null where the body is no expression. Casts stay ambiguous, to be settled by what the tree declares. */
  bodyOf(define: DefineDirective): Expression | null {
    if (!define.body) return null;
    const { text, start, end } = define.body;
    if (INTEGER.test(text)) return { type: "IntegerConstant", start, end, raw: text };
    let body = this.#bodies.get(define);
    if (body === undefined) {
      body =
        this.#bodyNames.bound(define, parseExpression(text, { ambiguity: "keep" })) ??
        this.#withFragments(define, text);
      this.#bodies.set(define, body);
    }
    return body;
  }

  /** `AS_BYTE 0x1ff` is an expression only once the text of `#define AS_BYTE (unsigned char)` is put in. */
  #withFragments(define: DefineDirective, text: string): Expression | null {
    if (/[;{#]/.test(text)) return null;
    const whole = text.replace(WORD_OR_LITERAL, (word) => {
      const mention = /^[a-z_]\w*$/i.test(word) ? this.#bodyNames.mention(define, word) : null;
      const inner = mention?.binding.kind === "macro" && !mention.contested ? this.definitionAt(mention) : null;
      const fragment = inner?.parameters === null ? (inner.body?.text ?? "") : word;
      // A name in it that is spelled as a parameter would be taken for that.
      const isCaptured = fragment.match(/\w+/g)?.some((it) => define.parameters?.includes(it));
      return fragment === word || fragment.length > MAX_FRAGMENT || isCaptured ? word : ` ${fragment} `;
    });
    return whole === text ? null : this.#bodyNames.bound(define, parseExpression(whole, { ambiguity: "keep" }));
  }

  /** Whether a keyword may be a macro at an offset. Under `#ifndef __GNUC__` it is none for a GNU compiler. */
  redefines(keyword: string, offset: number, isGnu = false): boolean {
    const table = this.#table;
    this.#names ??= new Set(table.file.bindings.flatMap(({ kind, name }) => (kind === "macro" ? name : [])));
    const definitions = (this.#names.has(keyword) && table.lookup(keyword, offset, "macro")?.declarations) || [];
    const means = (text = "") => text !== "" && basicTypeName([text]) === basicTypeName([keyword]);
    return definitions.some(
      ({ node }) => !means((node as DefineDirective).body?.text) && !(isGnu && table.conditionOf(node)),
    );
  }

  /** The object-like macro that a name surely stands for. */
  objectAt(name: Node): DefineDirective | null {
    const define = this.#usedAt(name);
    return define?.parameters === null ? define : null;
  }

  /** A macro's body with its arguments put in. Null where it is not known, or has a `#`. */
  textAt(use: Node & MacroUse): string | null {
    const define = this.#usedAt(use);
    const { parameters = null, body = null } = define ?? {};
    const text = body?.text.replace(/\\\r?\n/g, "") ?? "";
    if (!define || parameters?.length !== use.arguments?.length || text.includes("#")) return null;
    return text.replace(/"[^"]*"|\w+/g, (word) => {
      const argument = use.arguments?.[parameters?.indexOf(word) ?? -1];
      return argument ? printLine(argument) : word;
    });
  }

  /** `#define ALIGNED(n) __attribute__((aligned(n)))` */
  specifiersAt(use: Node & MacroUse): readonly Specifier[] | null {
    const text = this.textAt(use);
    const unit = text === null ? null : this.#reading(this.#usedAt(use) as DefineDirective, `${text}\nint;`, parse);
    const only = unit?.type === "TranslationUnit" && unit.body.length === 1 ? unit.body[0] : null;
    return only?.type === "Declaration" ? only.specifiers.slice(0, -1) : null;
  }

  #usedAt(name: Node): DefineDirective | null {
    const mention = this.#table.mentionOf(name);
    return mention?.binding.kind === "macro" && !mention.contested ? this.definitionAt(mention) : null;
  }

  /** `#define U8 unsigned char`. Not `#define STRING char *`, which gives `STRING a, b` two types. */
  typeAt(name: Node): TypeName | null {
    const define = this.objectAt(name);
    const node = define?.body && this.#reading(define, define.body.text, parseTypeName);
    return node?.type === "TypeName" && !node.declarator ? node : null;
  }

  /** `#define AS_BYTE (unsigned char)` or `#define KB * 1024`, with OPERAND on its open side. */
  affixAt(name: Node, side: "MacroPrefix" | "MacroSuffix"): Node | null {
    const define = this.objectAt(name);
    if (!define) return null;
    const text = define.body?.text ?? "";
    return this.#reading(define, side === "MacroPrefix" ? `${text} ${OPERAND}` : `${OPERAND} ${text}`, parseExpression);
  }

  /** `#define MORE SECOND, THIRD` */
  enumeratorsOf(define: DefineDirective): readonly EnumeratorItem[] | null {
    if (!define.body) return [];
    const node = this.#reading(define, `enum { ${define.body.text} }`, parseTypeName);
    const specifier = node?.type === "TypeName" && node.specifiers.length === 1 ? node.specifiers[0] : null;
    return specifier?.type === "EnumSpecifier" ? specifier.enumerators : null;
  }

  #reading(
    define: DefineDirective,
    text: string,
    read: typeof parse | typeof parseExpression | typeof parseTypeName,
  ): Node | null {
    const readings = this.#readings.get(define) ?? new Map<string, Node | null>();
    this.#readings.set(define, readings);
    if (!readings.has(text)) readings.set(text, this.#bodyNames.bound<Node>(define, read(text, { ambiguity: "keep" })));
    return readings.get(text) ?? null;
  }
}
