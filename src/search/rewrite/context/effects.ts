// What it does to evaluate an expression, so far as its file tells.
import { childrenOf } from "../../../ast/fields.ts";
import type { DefineDirective, Node } from "../../../ast/nodes.ts";
import { cached } from "../../cached.ts";
import { type Macro, parameterNames } from "../../macros.ts";
import { callOf, Highest, isUnevaluated, nameOf } from "../../nodes.ts";
import type { FileContext } from "./file.ts";
import { isUpperCase } from "./words.ts";

/** Each goes with those before it. */
export const enum Effect {
  None,
  Reads,
  /** It follows a pointer or divides, which a test before it may have made safe. */
  MayTrap,
  /** It holds a parameter of a macro that the file does not use. */
  Unknown,
  /** It calls, assigns or touches a volatile object. */
  Acts,
}

const IS_ACCESS = /^(?:Subscript|Member)Expression$/;
/** They are known without a header, and are worked out while compiling. */
const CONSTANT_CALL = /^(?:offsetof|alignof|__builtin_(?:constant_p|types_compatible_p)|U?INT(?:\d+|MAX)_C)$/;

function evaluatedParts(node: Node): Node[] {
  if (isUnevaluated(node) || CONSTANT_CALL.test(callOf(node)?.name ?? "")) return [];
  if (node.type === "MemberExpression") return [node.object];
  return node.type === "GenericSelection" ? node.associations : childrenOf(node);
}

function effectOfOperator(node: Node): Effect {
  if (/^(?:Assignment|Update)Expression$|AsmStatement$/.test(node.type)) return Effect.Acts;
  if (node.type === "BuiltinExpression") return node.keyword.includes("va_arg") ? Effect.Acts : Effect.None;
  if (node.type === "TypeQualifier") return node.keyword.includes("volatile") ? Effect.Acts : Effect.None;
  if (node.type === "BinaryExpression")
    return /[/%]/.test(node.operator) && !node.right.type.endsWith("Constant") ? Effect.MayTrap : Effect.None;
  const follows = node.type === "SubscriptExpression" || ("operator" in node && /^(?:->|\*)$/.test(`${node.operator}`));
  if (follows && node.type.endsWith("Expression")) return Effect.MayTrap;
  return node.type === "Identifier" && !isUpperCase(node.name) ? Effect.Reads : Effect.None;
}

export class Effects {
  private readonly file: FileContext;
  private readonly inCode = new Highest((node) => this.ofWritten(node), evaluatedParts);
  private readonly inBodies = new Highest((node) => this.ofExpanded(node), evaluatedParts);
  private readonly byParameters = new Map<DefineDirective, Highest>();

  constructor(file: FileContext) {
    this.file = file;
  }

  /** `macro` is the one whose body the node is in. */
  of(node: Node, macro: DefineDirective | null): Effect {
    if (!macro?.parameters) return this.inCode.under(node);
    const ofUse = (use: Node): Effect => this.ofParameter(use, macro);
    const byParameters = cached(this.byParameters, macro, () => new Highest(ofUse, evaluatedParts));
    return Math.max(this.inCode.under(node), byParameters.under(node));
  }

  private ofParameter(node: Node, macro: DefineDirective): Effect {
    const names = parameterNames(macro);
    const index = node.type === "Identifier" ? names.indexOf(node.name) : -1;
    if (index < 0) return Effect.None;
    const calls = this.file.callsOf(macro.name);
    const given = calls.flatMap((call) =>
      call.arguments.slice(index, index + 1 < names.length ? index + 1 : undefined),
    );
    return given.reduce((most, each) => Math.max(most, this.inCode.under(each)), calls.length > 0 ? 0 : Effect.Unknown);
  }

  private ofWritten(node: Node): Effect {
    const isObject = node.type === "Identifier" || node.type === "UnaryExpression" || IS_ACCESS.test(node.type);
    return isObject && this.file.isVolatile(node) ? Effect.Acts : this.ofExpanded(node);
  }

  private ofExpanded(node: Node): Effect {
    const macros = this.file.macros.usedBy(node);
    if (macros.length > 0) return Math.max(...macros.map((macro) => this.ofBody(macro)));
    const isCall = callOf(node) !== null && !/^Macro(?:TypeSpecifier|Attribute|Declarator|String)$/.test(node.type);
    return isCall && !CONSTANT_CALL.test(nameOf(node) ?? "") ? Effect.Acts : effectOfOperator(node);
  }

  private ofBody({ content, tokens, start }: Macro): Effect {
    if (content === null) return tokens.length === 0 ? Effect.None : Effect.Acts;
    const isVolatile = this.file.isVolatile({ start: start + content.start, end: start + content.end });
    return isVolatile ? Effect.Acts : this.inBodies.under(content);
  }
}
