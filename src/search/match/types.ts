// Holds a metavariable to a type.
import { analyzeScopes } from "../../analysis/analyze-scopes.ts";
import type { Scopes } from "../../analysis/scopes/model.ts";
import type { CType } from "../../analysis/types/model.ts";
import { expressionType, type TypeOptions, typeOf } from "../../analysis/types/type-of.ts";
import type { Node } from "../../ast/nodes.ts";
import { parseTypeName } from "../../parser/index.ts";
import type { ParseOptions } from "../../parser/options.ts";
import { patternError } from "../pattern/sketch.ts";
import { type Binding, nodesOf } from "./matcher.ts";
import type { Tree } from "./tree.ts";

/** Null where the file does not tell. */
type Answer = boolean | null;

export function typeNamed(text: string, { standard, extensions, typedefs }: ParseOptions): CType {
  const { ast, errors } = parseTypeName(text, { standard, extensions, typedefs });
  if (errors.length > 0) throw patternError("type", text, errors[0], errors[0].message);
  const hole = /\$+\w*/.exec(text);
  if (!hole) return typeOf(ast) as CType;
  throw patternError(
    "type",
    text,
    { start: hole.index, end: hole.index + hole[0].length },
    "it can have no metavariable",
  );
}

function all(answers: Answer[]): Answer {
  return answers.includes(false) ? false : answers.includes(null) ? null : true;
}

export class TypeTest {
  private readonly tree: Tree;
  private readonly options: TypeOptions;
  private known: Scopes | undefined;

  constructor(tree: Tree, target: string | undefined) {
    this.tree = tree;
    this.options = { target, followTypedefs: true };
  }

  /** As a value is, it is taken without its own qualifiers, and an array as a pointer too. */
  has(binding: Binding, wanted: CType): Answer {
    const fits = (type: CType | null): Answer => {
      if (type === null) return null;
      const decays = wanted.kind === "pointer" && (type.kind === "array" || type.kind === "function");
      const pointee = type.kind === "array" ? type.of : type;
      const value: CType = decays ? { kind: "pointer", to: pointee, qualifiers: [] } : type;
      return this.isSame(value, wanted, binding.start, wanted.qualifiers.length === 0);
    };
    return all(this.typesOf(binding).map(fits));
  }

  private get scopes(): Scopes {
    this.known ??= analyzeScopes(this.tree.ast);
    return this.known;
  }

  private typesOf(binding: Binding): (CType | null)[] {
    if (!binding.isSpecifiers) return nodesOf(binding).map((node) => this.typeOfNode(node));
    // The specifiers may have a storage class among them.
    const words = nodesOf(binding).filter(({ type }) => !/^(?:StorageClass|Function)Specifier$/.test(type));
    const { ast, errors } = parseTypeName(words.map(({ start, end }) => this.tree.source.slice(start, end)).join(" "));
    const type = errors.length === 0 ? typeOf(ast) : null;
    return [type && this.followed(type, binding.start)];
  }

  private typeOfNode(node: Node): CType | null {
    if (!this.tree.links.has(node)) return null;
    return expressionType(node, this.scopes, this.options) ?? typeOf(node, this.scopes, this.options);
  }

  /** What a typedef name stands for at an offset, where the file declares it. */
  private followed(type: CType, offset: number): CType {
    const binding = type.kind === "typedef" ? this.scopes.lookup(type.name, offset) : null;
    const meant = binding?.kind === "typedef" ? typeOf(binding.declarations[0].node, this.scopes, this.options) : null;
    return meant ? { ...meant, qualifiers: [...new Set([...type.qualifiers, ...meant.qualifiers])] } : type;
  }

  private isSame(first: CType, second: CType, offset: number, anyQualifiers = false): Answer {
    const [type, wanted] = [first, second].map((each) => this.followed(each, offset));
    // A name from a header may stand for any type, but whoever asks for a name means that name.
    if (type.kind === "unknown" || (type.kind === "typedef" && wanted.kind !== "typedef")) return null;
    const spelled = ({ qualifiers }: CType): string => `${qualifiers.toSorted()}`;
    if (!anyQualifiers && spelled(type) !== spelled(wanted)) return false;
    if (type.kind === "pointer" && wanted.kind === "pointer") return this.isSame(type.to, wanted.to, offset);
    if (type.kind === "array" && wanted.kind === "array") {
      const isAsLong = wanted.size === null || (type.length === null ? null : type.length === wanted.length);
      return all([isAsLong, this.isSame(type.of, wanted.of, offset)]);
    }
    if (type.kind === "function" && wanted.kind === "function") {
      const [own, others] = [type.parameters ?? [], wanted.parameters ?? []];
      if (own.length !== others.length || type.variadic !== wanted.variadic) return false;
      const parameters = own.map((parameter, at) => this.isSame(parameter.type, others[at].type, offset, true));
      return all([this.isSame(type.returns, wanted.returns, offset), ...parameters]);
    }
    return type.kind === wanted.kind && "name" in type && "name" in wanted && type.name === wanted.name;
  }
}
