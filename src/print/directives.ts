import type { ConditionalDirective, IfBranch, IncludeDirective, LineDirective } from "../ast/nodes.ts";
import { items } from "./lists.ts";
import { commaSeparated, Format, type Layouts, type Part, spaced } from "./parts.ts";

export function ownLine(part: Part): Part {
  return [Format.DirectiveStart, part, Format.DirectiveEnd];
}

function directive(keyword: string, ...operands: Part[]): Part {
  return ownLine(spaced(`#${keyword}`, ...operands));
}

function conditional(node: ConditionalDirective | IfBranch): Part {
  return directive(node.keyword, node.condition);
}

function include({ keyword, path, system, text }: IncludeDirective): Part {
  return directive(keyword, typeof path === "string" && (system ? `<${path}>` : `"${path}"`), text);
}

function line({ marker, line, file, flags }: LineDirective): Part {
  const name = typeof file === "string" && `"${file.replace(/["\\]/g, "\\$&")}"`;
  return directive(marker ? "" : "line", `${line}`, name, flags?.join(" "));
}

export const DIRECTIVES = {
  TranslationUnit: (node, context) => items({ start: 0, end: Number.POSITIVE_INFINITY }, node.body, context),
  IncludeDirective: include,
  DefineDirective: ({ name, parameters, body }) =>
    directive("define", [name, parameters && ["(", commaSeparated(parameters), ")"]], body),
  ReplacementList: (node) => node.text,
  UndefDirective: (node) => directive("undef", node.name),
  ConditionalDirective: conditional,
  LineDirective: line,
  PragmaDirective: (node) => directive("pragma", node.text),
  OtherDirective: (node) => directive(node.keyword, node.text),
  PragmaOperator: (node) => [node.keyword, "(", node.text, ")"],
  // Each branch reaches to the next, so that it holds the comments after its last item.
  IfGroup: ({ branches, end }) => [
    branches.map((branch, index) => ({ ...branch, end: branches[index + 1]?.start ?? end })),
    directive("endif"),
  ],
  IfBranch: (node, context) => [conditional(node), items(node, node.body, context)],
} satisfies Partial<Layouts>;
