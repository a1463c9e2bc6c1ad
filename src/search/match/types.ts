// All that a search asks about types. Only `scopes`, `ofNode` and `followed` know where the answers come from.
import { scopesWith } from "../../analysis/analyze-scopes.ts";
import type { ScopeTable } from "../../analysis/scopes/table.ts";
import { declarationText } from "../../analysis/types/declaration-text.ts";
import type { CType } from "../../analysis/types/model.ts";
import { expressionType, typeOf } from "../../analysis/types/type-of.ts";
import type { Node } from "../../ast/nodes.ts";
import { parseTypeName } from "../../parser/index.ts";
import type { ParseOptions } from "../../parser/options.ts";
import { patternError } from "../pattern/sketch.ts";
import { type Binding, nodesOf, type Spelling, spellingOf, wholeText } from "./bindings.ts";
import type { Tree } from "./tree.ts";

/** Null where the file does not tell. */
export type Answer = boolean | null;

/** The types that the metavariables of a type stand for, by their names without the `$`. */
export type Captured = Map<string, CType>;

/** A metavariable in it is a typedef name that starts with `$`. */
export function typeNamed(text: string, { standard, extensions, typedefs }: ParseOptions): CType {
  const { ast, errors } = parseTypeName(text, { standard, extensions, typedefs });
  if (errors.length > 0) throw patternError("type", text, errors[0], errors[0].message);
  const type = typeOf(ast) as CType;
  const names = typedefNames(type);
  for (const { 0: word, index: start } of text.matchAll(/\$+\w*/g))
    if (!/^\$[A-Z_][A-Z_\d]*$/.test(word) || !names.includes(word))
      throw patternError("type", text, { start, end: start + word.length }, "only a whole type can be a metavariable");
  return type;
}

function partsOf(type: CType): CType[] {
  if (type.kind === "function") return [type.returns, ...(type.parameters ?? []).map((parameter) => parameter.type)];
  return "to" in type ? [type.to] : "of" in type ? [type.of] : [];
}

function typedefNames(type: CType): string[] {
  return type.kind === "typedef" ? [type.name] : partsOf(type).flatMap(typedefNames);
}

export function spellingOfType(type: CType): Spelling {
  const [before, after = ""] = (declarationText(type, "\0") ?? "{...}").split("\0");
  return { before: before.trimEnd(), after };
}

function all(answers: Answer[]): Answer {
  return answers.includes(false) ? false : answers.includes(null) ? null : true;
}

export class Types {
  private readonly tree: Tree;
  private readonly target: string | undefined;
  private known: ScopeTable | undefined;

  constructor(tree: Tree, target: string | undefined) {
    this.tree = tree;
    this.target = target;
  }

  /** As a value is, it is taken without its own qualifiers, and an array as a pointer too. Adds to `captured`. */
  has(binding: Binding, wanted: CType, captured: Captured): Answer {
    const fits = (written: CType | null): Answer => {
      if (written === null) return null;
      const type = wanted.kind === "pointer" ? this.followed(written, binding.start) : written;
      const isConverted = wanted.kind === "pointer" && !this.isMeasured(nodesOf(binding)[0]);
      const decays = isConverted && (type.kind === "array" || type.kind === "function");
      const value: CType = decays ? { kind: "pointer", to: "of" in type ? type.of : type, qualifiers: [] } : type;
      return this.isSame(value, wanted, binding.start, captured, wanted.qualifiers.length === 0);
    };
    return all(this.of(binding).map(fits));
  }

  /** The operand of `sizeof` stays an array: C 6.3.2.1. */
  private isMeasured(node: Node): boolean {
    const parent = this.tree.links.get(node)?.parent;
    return parent?.type === "ParenthesizedExpression" ? this.isMeasured(parent) : parent?.type === "SizeofExpression";
  }

  /** Whether a capture names the type, by any of its names. */
  names(binding: Binding, type: CType): Answer {
    const named = this.named(binding);
    return named !== null && this.isSame(type, named, binding.start, new Map());
  }

  isPointer(node: Node): Answer {
    const written = this.ofNode(node);
    const kind = written && this.followed(written, node.start).kind;
    return kind === null || kind === "typedef" || kind === "unknown"
      ? null
      : /^(?:pointer|block|array|function)$/.test(kind);
  }

  /** The type that a capture spells. Null where it is an expression. */
  private named(binding: Binding): CType | null {
    if (binding.type) return binding.type;
    const { ast, errors } = parseTypeName(wholeText(spellingOf(binding, this.tree.source)));
    const type = errors.length === 0 ? typeOf(ast) : null;
    const kind = type?.kind === "typedef" ? this.scopes.lookup(type.name, binding.start)?.kind : undefined;
    return kind === "variable" || kind === "parameter" ? null : type;
  }

  private of(binding: Binding): (CType | null)[] {
    return binding.isSpecifiers ? [this.named(binding)] : nodesOf(binding).map((node) => this.ofNode(node));
  }

  private get scopes(): ScopeTable {
    this.known ??= scopesWith(this.tree.ast, this.tree.outside);
    return this.known;
  }

  /** With the typedef names that it was declared by. */
  private ofNode(node: Node): CType | null {
    if (!this.tree.links.has(node)) return null;
    const options = { target: this.target };
    return expressionType(node, this.scopes, options) ?? typeOf(node, this.scopes, options);
  }

  /** What a typedef name stands for at an offset, where the file or a header declares it. */
  private followed(type: CType, offset: number): CType {
    if (type.kind !== "typedef") return type;
    const binding = this.scopes.lookOutside?.("ordinary", type.name) ?? this.scopes.lookup(type.name, offset);
    const options = { target: this.target, followTypedefs: true };
    const meant = binding?.kind === "typedef" ? typeOf(binding.declarations[0].node, this.scopes, options) : null;
    return meant ? { ...meant, qualifiers: [...new Set([...type.qualifiers, ...meant.qualifiers])] } : type;
  }

  /** `const $T` takes the `char` of `const char`. */
  private captures(
    type: CType,
    { name, qualifiers }: CType & { name: string },
    offset: number,
    captured: Captured,
    anyQualifiers: boolean,
  ): Answer {
    const own = qualifiers.every((word) => type.qualifiers.includes(word)) ? type : this.followed(type, offset);
    if (own.kind === "unknown") return null;
    if (!qualifiers.every((word) => own.qualifiers.includes(word))) return false;
    const rest = {
      ...own,
      qualifiers: anyQualifiers ? [] : own.qualifiers.filter((word) => !qualifiers.includes(word)),
    };
    const earlier = captured.get(name.slice(1));
    if (!earlier && !name.startsWith("$_")) captured.set(name.slice(1), rest);
    return !earlier || this.isSame(rest, earlier, offset, captured, anyQualifiers);
  }

  private isSame(first: CType, second: CType, offset: number, captured: Captured, anyQualifiers = false): Answer {
    if (second.kind === "typedef" && second.name.startsWith("$"))
      return this.captures(first, second, offset, captured, anyQualifiers);
    const [type, wanted] = [first, second].map((each) => this.followed(each, offset));
    // A name from a header may stand for any type, but whoever asks for a name means that name.
    if (type.kind === "unknown" || (type.kind === "typedef" && wanted.kind !== "typedef")) return null;
    const spelled = ({ qualifiers }: CType): string => `${qualifiers.toSorted()}`;
    if (type.kind !== wanted.kind || (!anyQualifiers && spelled(type) !== spelled(wanted))) return false;
    if ("name" in type && "name" in wanted) return type.name === wanted.name;
    const [own, others] = [partsOf(type), partsOf(wanted)];
    if (
      own.length !== others.length ||
      ("variadic" in type && "variadic" in wanted && type.variadic !== wanted.variadic)
    )
      return false;
    const answers = own.map((part, at) => this.isSame(part, others[at], offset, captured, at > 0));
    if (type.kind === "array" && wanted.kind === "array" && wanted.size !== null)
      answers.push(type.length === null ? null : type.length === wanted.length);
    return all(answers);
  }
}
