// What `resolve` does at each type of node, beyond following the scopes. Any other has its children resolved in order.
import type { CallExpression } from "../ast/nodes.ts";
import * as declarations from "./declarations.ts";
import * as expressions from "./expressions.ts";
import type { Resolver } from "./resolver.ts";
import type { Rules } from "./scope-reader.ts";
import { SCOPE_RULES } from "./scope-rules.ts";

function leave(): void {}

/** In source as written, a call that takes a type is a macro: `va_arg(ap, size_t)`. */
function callOrMacro(resolver: Resolver, node: CallExpression): void {
  const { start, end, callee } = node;
  if (resolver.strict || callee.type !== "Identifier") {
    resolver.part(callee);
    resolver.parts(node.arguments);
    return;
  }
  resolver.use(callee);
  if (!resolver.macroArguments(node.arguments)) return;
  const { arguments: list } = resolver.above(0) as CallExpression;
  resolver.replace({ type: "MacroExpression", start, end, name: callee.name, arguments: list }, true);
}

export function resolvingRules(): Rules<Resolver> {
  return {
    ...SCOPE_RULES,
    TypedefName(resolver, node) {
      if (!resolver.names.allows(node, true)) resolver.report("unknown-type-name", node);
    },

    AmbiguousTypeOrExpression: expressions.typeOrExpression,
    AmbiguousCast: expressions.ambiguousCast,
    AmbiguousStatement: declarations.ambiguousStatement,
    AmbiguousDeclarator: declarations.ambiguousDeclarator,

    CallExpression: callOrMacro,
    ExpressionStatement: declarations.expressionStatement,
    Declaration: declarations.declaration,
    FunctionDefinition: declarations.functionDefinition,
    ParameterDeclaration: declarations.parameter,
    MemberDeclaration: declarations.memberDeclaration,
    ParenthesizedDeclarator(resolver, node) {
      const { type, start, end, declarator } = node;
      if (node.parameters) resolver.replace({ type, start, end, declarator });
      SCOPE_RULES.ParenthesizedDeclarator(resolver, node);
    },

    Attribute(resolver, node) {
      // A lone name stays an Identifier whatever it means: `mode(byte)`.
      resolver.parts(node.arguments?.filter(({ type }) => type !== "Identifier"));
    },

    // The children that are left out are members, tags, labels or the preprocessor's names.
    TranslationUnit: (resolver, node) => resolver.parts(node.body),
    IfBranch: (resolver, node) => resolver.parts(node.body),
    MemberExpression: (resolver, node) => resolver.part(node.object),
    OffsetofExpression: (resolver, node) => resolver.parts([node.typeName, ...node.designators]),
    StructOrUnionSpecifier(resolver, node) {
      resolver.parts(node.attributes);
      resolver.parts(node.members);
    },
    EnumSpecifier(resolver, node) {
      resolver.parts(node.attributes);
      resolver.field(node.underlyingType);
      resolver.parts(node.enumerators);
    },
    AsmStatement(resolver, { template, outputs, inputs, clobbers }) {
      for (const part of [template, outputs, inputs, clobbers]) resolver.field(part);
    },
    ConditionalDirective: leave,
    MemberDesignator: leave,
    LabelAddress: leave,
    NamedLabel: leave,
    GotoStatement: leave,
    LocalLabelDeclaration: leave,
  };
}
