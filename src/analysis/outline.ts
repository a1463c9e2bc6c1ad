// What a file declares at its top level, as plain data.
import type {
  Declaration,
  DefineDirective,
  EnumSpecifier,
  FunctionDefinition,
  IfBranch,
  IfGroup,
  InitDeclarator,
  MemberDeclaration,
  Node,
  Span,
  Specifier,
  StructOrUnionSpecifier,
} from "../ast/nodes.ts";
import type { Origin } from "../ast/results.ts";
import { checkOptions } from "../parser/options.ts";
import { checkParsed, type Parsed } from "./arguments.ts";
import { type DocComment, docComments } from "./comments.ts";
import { hasStorageClass } from "./declarators.ts";
import { type Locator, locate } from "./positions.ts";
import { analyzeScopes } from "./scopes/analyze.ts";
import type { Scopes } from "./scopes/model.ts";
import type { CType } from "./types/model.ts";
import { typeOf } from "./types/type-of.ts";
import { evaluate, oneLine, TARGET_RULES, type Target, type Value } from "./values/values.ts";

/** The span is that of the whole declaration; the line and column are those of the name. */
export interface OutlineEntry extends Span {
  kind: "function" | "variable" | "typedef" | "struct" | "union" | "enum" | "macro" | "member" | "enumerator";
  name: string | null;
  /** The declaration on one line, without body, initializer or `;`. */
  signature: string;
  definition: boolean;
  linkage: "external" | "internal" | null;
  type: CType | null;
  /** Of an enumerator or a macro. What a JSON number cannot hold exactly is a string. */
  value: number | string | null;
  valueKind: "integer" | "floating" | "string" | null;
  /** Null unless the source was parsed with `comments: true`. */
  doc: string | null;
  /** The conditions of the `#if` branches around it, outermost first. */
  conditions: string[];
  line: number;
  column: number;
  origin: Origin | null;
  /** Of a struct, union or enum with a body; also of a typedef, variable or member whose type has no tag. */
  members: OutlineEntry[] | null;
}

type Tagged = StructOrUnionSpecifier | EnumSpecifier;

/** The functions, variables, types and macros of a file, in source order. */
export function outline(parsed: Parsed, target: Target = {}): OutlineEntry[] {
  checkParsed(parsed);
  checkOptions(target, TARGET_RULES);
  const { ast } = parsed;
  const outliner = new Outliner(parsed, target);
  const entries = outliner.items(ast.type === "TranslationUnit" ? [...ast.body, ...ast.directives] : [ast], []);
  // The directives of a skipped body are among the file's own, and are no more at the top level for that.
  let functionEnd = 0;
  return [...entries, ...outliner.lifted]
    .sort((a, b) => a.start - b.start)
    .filter(({ kind, start, end }) => {
      if (kind === "function") functionEnd = end;
      return kind !== "macro" || start >= functionEnd;
    });
}

class Outliner {
  /** Macros and tags that are written among members, and belong to the file. */
  readonly lifted: OutlineEntry[] = [];
  readonly #target: Target;
  readonly #scopes: Scopes;
  readonly #locator: Locator;
  readonly #docs: Map<Node, DocComment>;

  constructor(parsed: Parsed, target: Target) {
    this.#target = target;
    this.#scopes = analyzeScopes(parsed.ast);
    this.#locator = locate(parsed);
    this.#docs = parsed.comments ? docComments(parsed) : new Map();
  }

  items(nodes: readonly Node[], conditions: string[]): OutlineEntry[] {
    return nodes.flatMap((node) => {
      switch (node.type) {
        case "FunctionDefinition":
          return this.#function(node, conditions);
        case "Declaration":
        case "MemberDeclaration":
          return this.#declaration(node, conditions);
        case "Enumerator":
          return this.#entry("enumerator", node, conditions, { signature: oneLine(node), ...this.#value(node) });
        case "DefineDirective":
          this.lifted.push(
            this.#entry("macro", node, conditions, { signature: defineSignature(node), ...this.#value(node) }),
          );
          return [];
        case "IfGroup":
          return this.#group(node, conditions);
        default:
          return [];
      }
    });
  }

  #group({ branches }: IfGroup, outer: string[]): OutlineEntry[] {
    const passed: string[] = [];
    return branches.flatMap((branch) => {
      const conditions = [...outer, ...passed];
      const condition = conditionOf(branch);
      if (condition !== null) {
        conditions.push(condition);
        passed.push(negated(condition));
      }
      return condition === "0" ? [] : this.items(branch.body, conditions);
    });
  }

  #function(node: FunctionDefinition, conditions: string[]): OutlineEntry {
    this.#tags(node.specifiers, conditions);
    const signature = signatureOf(node.specifiers, { ...node, type: "InitDeclarator", initializer: null });
    return this.#entry("function", node, conditions, { signature, type: typeOf(node, this.#scopes, this.#target) });
  }

  #declaration(node: Declaration | MemberDeclaration, conditions: string[]): OutlineEntry[] {
    const { specifiers, declarators, start, end } = node;
    const isMember = node.type === "MemberDeclaration";
    const untagged = this.#tags(specifiers, conditions);
    const members = untagged && this.#members(untagged, conditions);
    if (declarators.length === 0) {
      if (!untagged) return [];
      const kind = isMember ? "member" : kindOf(untagged);
      return [this.#entry(kind, untagged, conditions, { ...this.#tagFields(untagged), members, start, end })];
    }
    return declarators.map((declarator) => {
      const type = typeOf(declarator, this.#scopes, this.#target);
      const isFunction = type?.kind === "function" || this.#scopes.bindingOf(declarator)?.kind === "function";
      const ordinary = hasStorageClass(specifiers, "typedef") ? "typedef" : isFunction ? "function" : "variable";
      const signature =
        declarator.type === "InitDeclarator"
          ? signatureOf(specifiers, { ...declarator, initializer: null })
          : withoutSemicolon({ ...node, specifiers: specifiers.map(withoutBody), declarators: [declarator] } as Node);
      return this.#entry(isMember ? "member" : ordinary, declarator, conditions, {
        signature,
        type,
        members,
        start,
        end,
      });
    });
  }

  /** Lists the tag that the specifiers declare. One with no name is returned, to go with what it is the type of. */
  #tags(specifiers: readonly Specifier[], conditions: string[]): Tagged | null {
    const tagged = specifiers.find((it) => it.type === "StructOrUnionSpecifier" || it.type === "EnumSpecifier");
    if (!tagged || tagged.name === null) return tagged ?? null;
    if (itemsOf(tagged)) {
      const members = this.#members(tagged, conditions);
      this.lifted.push(this.#entry(kindOf(tagged), tagged, conditions, { ...this.#tagFields(tagged), members }));
    } else if (this.#scopes.bindingOf(tagged) && !hasStorageClass(specifiers, "typedef")) {
      this.lifted.push(this.#entry(kindOf(tagged), tagged, conditions, this.#tagFields(tagged)));
    }
    return null;
  }

  #tagFields(node: Tagged): Pick<OutlineEntry, "signature" | "type"> {
    return { signature: oneLine(withoutBody(node)), type: typeOf(node, this.#scopes, this.#target) };
  }

  #members(node: Tagged, conditions: string[]): OutlineEntry[] {
    return this.items(itemsOf(node) ?? [], conditions);
  }

  #value(node: Node): Pick<OutlineEntry, "value" | "valueKind"> {
    return forJson(evaluate(node, this.#scopes, this.#target));
  }

  #entry(
    kind: OutlineEntry["kind"],
    node: Node & { name: string | null },
    conditions: string[],
    fields: Pick<OutlineEntry, "signature"> & Partial<OutlineEntry>,
  ): OutlineEntry {
    const binding = this.#scopes.bindingOf(node);
    const declaration = binding?.declarations.find((it) => it.node === node);
    const offset = (declaration?.identifier ?? node).start;
    const { signature, ...rest } = fields;
    return {
      kind,
      name: node.name,
      signature,
      definition: declaration?.definition ?? (kind !== "function" || node.type === "FunctionDefinition"),
      linkage: binding?.linkage ?? null,
      type: null,
      value: null,
      valueKind: null,
      doc: this.#docs.get(node)?.text ?? null,
      conditions,
      start: node.start,
      end: node.end,
      ...this.#locator.position(offset),
      origin: this.#locator.origin(offset),
      members: null,
      ...rest,
    };
  }
}

function kindOf(node: Tagged): "struct" | "union" | "enum" {
  return node.type === "EnumSpecifier" ? "enum" : node.keyword;
}

function itemsOf(node: Tagged): readonly Node[] | null {
  return node.type === "EnumSpecifier" ? node.enumerators : node.members;
}

/** `struct point`, or `struct {...}` where there is no tag. */
function withoutBody(node: Specifier): Specifier {
  if (node.type !== "StructOrUnionSpecifier" && node.type !== "EnumSpecifier") return node;
  const name = node.name ?? "{...}";
  const tag = node.tag ?? { type: "Identifier", start: node.start, end: node.start, name };
  return node.type === "EnumSpecifier"
    ? { ...node, name, tag, enumerators: null }
    : { ...node, name, tag, members: null };
}

function signatureOf(specifiers: readonly Specifier[], declarator: InitDeclarator): string {
  const { start, end } = declarator;
  return withoutSemicolon({
    type: "Declaration",
    start,
    end,
    specifiers: specifiers.map(withoutBody),
    declarators: [declarator],
  });
}

function withoutSemicolon(node: Node): string {
  return oneLine(node).replace(/;$/, "");
}

/** A function-like macro's body is left out, as a function's is. */
function defineSignature({ name, parameters, body }: DefineDirective): string {
  if (parameters) return `#define ${name}(${parameters.join(", ")})`;
  return body ? `#define ${name} ${body.text.replace(/\s*\\?[\r\n]\s*/g, " ")}` : `#define ${name}`;
}

function conditionOf({ keyword, condition }: IfBranch): string | null {
  if (!condition) return null;
  const text = oneLine(condition);
  return keyword.endsWith("def") ? `${keyword.endsWith("ndef") ? "!" : ""}defined(${text})` : text;
}

function negated(condition: string): string {
  const simple = /^(!?)(\w+|defined\(\w+\))$/.exec(condition);
  return simple ? (simple[1] ? "" : "!") + simple[2] : `!(${condition})`;
}

function forJson(value: Value | null): Pick<OutlineEntry, "value" | "valueKind"> {
  if (value === null) return { value, valueKind: null };
  if (typeof value === "string") return { value, valueKind: "string" };
  const isInteger = typeof value === "bigint";
  const isExact = isInteger ? Number.isSafeInteger(Number(value)) : Number.isFinite(value);
  return { value: isExact ? Number(value) : String(value), valueKind: isInteger ? "integer" : "floating" };
}
