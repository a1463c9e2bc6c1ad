import type { Declaration, Declarator, MemberDeclaration, Node } from "../ast/nodes.ts";
import { braced, initializerList } from "./lists.ts";
import { macroArguments } from "./macros.ts";
import {
  type Context,
  commaSeparated,
  Format,
  indented,
  join,
  type Layouts,
  literally,
  type Part,
  spaced,
  words,
} from "./parts.ts";
import { assignment, constant, rangeOrValue } from "./precedence.ts";

function keyword(node: { keyword: string }): Part {
  return node.keyword;
}

function keywordAndArgument(node: { keyword: string; argument: Node }): Part {
  return [node.keyword, "(", node.argument, ")"];
}

function declaration({ specifiers, declarators }: Declaration | MemberDeclaration): Part {
  return [spaced(words(specifiers), commaSeparated(declarators)), ";"];
}

/** The declarator before a `[`, a `(` or an attribute, which binds more tightly than a `*`: `(*p)[3]`. */
function directDeclarator(node: Declarator | null): Part {
  const hasPrefix =
    node?.type === "PointerDeclarator" || (node?.type === "AttributedDeclarator" && node.before?.length);
  return hasPrefix ? ["(", node, ")"] : node;
}

function initializedWith(initializer: Node | null, context: Context): Part {
  return initializer && ["=", Format.Space, assignment(initializer, context)];
}

/** The `IN` of `IN ...` */
function annotatesEllipsis(node: Node | undefined): boolean {
  if (node?.type !== "ParameterDeclaration" || node.declarator !== null) return false;
  return node.specifiers.every(({ type }) => type === "MacroAttribute");
}

export const SPECIFIERS = {
  StorageClassSpecifier: keyword,
  FunctionSpecifier: keyword,
  TypeQualifier: keyword,
  BasicTypeSpecifier: keyword,
  ExtensionSpecifier: keyword,
  CallingConvention: keyword,
  VendorAttribute: (node) => spaced(node.keyword, node.argument && literally(node.argument)),
  TypedefName: (node) => node.name,
  StructOrUnionSpecifier: (node, context) =>
    spaced(
      !node.keywordInMacro && node.keyword,
      words(node.attributes),
      node.tag,
      node.members && braced(node, node.members, context),
    ),
  EnumSpecifier: (node, context) =>
    spaced(
      !node.keywordInMacro && "enum",
      words(node.attributes),
      node.tag,
      node.underlyingType && spaced(":", node.underlyingType),
      node.enumerators && braced(node, node.enumerators, context),
    ),
  Enumerator: (node, context) =>
    spaced(node.identifier, words(node.attributes), node.value && spaced("=", constant(node.value, context))),
  AtomicTypeSpecifier: (node) => ["_Atomic", "(", node.typeName, ")"],
  TypeofSpecifier: keywordAndArgument,
  BitIntSpecifier: (node, context) => ["_BitInt", "(", constant(node.width, context), ")"],
  AlignmentSpecifier: (node, context) => [node.keyword, "(", constant(node.argument, context), ")"],
  AttributeSpecifier({ keyword, attributes, trailingComma }) {
    if (keyword?.endsWith("declspec")) return [keyword, "(", words(attributes), ")"];
    const list = [commaSeparated(attributes), trailingComma && ","];
    return keyword ? [keyword, "(", "(", list, ")", ")"] : ["[", "[", list, "]", "]"];
  },
  Attribute: (node, context) => [node.prefix && [node.prefix, ":", ":"], node.name, macroArguments(node, context)],
} satisfies Partial<Layouts>;

export const DECLARATIONS = {
  FunctionDefinition: (node) => [
    spaced(words(node.specifiers), node.declarator, words(node.attributes)),
    node.declarations?.length ? [indented(join(node.declarations, Format.Line)), Format.Line] : Format.Space,
    node.body,
  ],
  SkippedBody: (node, { source }) => source?.slice(node.start, node.end) ?? "{ /* skipped */ }",
  Declaration: declaration,
  MemberDeclaration: declaration,
  EmptyDeclaration: () => ";",
  InitDeclarator: (node, context) =>
    spaced(node.declarator, words(node.attributes), initializedWith(node.initializer, context)),
  MemberDeclarator: (node, context) =>
    spaced(node.declarator, node.width && spaced(":", constant(node.width, context)), words(node.attributes)),
  MacroDeclaration: (node, context) => [
    spaced(
      words(node.specifiers),
      [node.name, macroArguments(node, context)],
      words(node.attributes),
      node.operator === null ? node.initializer : initializedWith(node.initializer, context),
    ),
    node.semicolon && ";",
  ],
  IncludedRow: (node, context) => [assignment(node.value, context), node.comma && ","],
  IncludedStatement: (node) => node.body,
  AsmLabel: (node) => [node.keyword, "(", node.label, ")"],
  StaticAssertion: ({ keyword, condition, message }, context) => [
    keyword,
    "(",
    constant(condition, context),
    message && [",", Format.Break, assignment(message, context)],
    ")",
    ";",
  ],
  ParameterDeclaration: (node) => spaced(words(node.specifiers), node.declarator, words(node.attributes)),
  TypeName: (node) => spaced(words(node.specifiers), node.declarator),

  PointerDeclarator: (node) => [node.operator, spaced(words(node.qualifiers), node.declarator)],
  ArrayDeclarator: (node, context) => [
    directDeclarator(node.declarator),
    "[",
    spaced(words(node.qualifiers), node.star ? "*" : assignment(node.size, context)),
    "]",
  ],
  FunctionDeclarator({ declarator, macro, parameters, variadic }) {
    const isAnnotated = variadic && annotatesEllipsis(parameters.at(-1));
    const inner = commaSeparated(variadic && !isAnnotated ? [...parameters, "..."] : parameters);
    const list = ["(", inner, isAnnotated && [Format.Space, "..."], ")"];
    return macro ? spaced(directDeclarator(declarator), [macro, "(", list, ")"]) : [directDeclarator(declarator), list];
  },
  ParenthesizedDeclarator: (node) => ["(", node.declarator, ")"],
  AttributedDeclarator: ({ before, declarator, after }) =>
    spaced(words(before), after?.length ? directDeclarator(declarator) : declarator, words(after)),
  AmbiguousDeclarator: (node) => literally(node.named),

  InitializerList: initializerList,
  DesignatedInitializer({ designators, operator, value }, context) {
    const [first] = designators;
    const designation = operator === ":" && first.type === "MemberDesignator" ? [first.member, ":"] : designators;
    return spaced(designation, operator === "=" && "=", assignment(value, context));
  },
  MemberDesignator: (node) => [".", node.member],
  IndexDesignator: ({ index, last }, context) => ["[", rangeOrValue(index, last, context), "]"],
} satisfies Partial<Layouts>;
