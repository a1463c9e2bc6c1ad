// Gives code the parentheses, braces and `;` that its place needs, and no others.
import type { Precedence } from "../../../assembly/shared/tokens.ts";
import type { Node } from "../../ast/nodes.ts";
import { parseStatement } from "../../parser/index.ts";
import { tokenize } from "../../parser/tokenize.ts";
import type { Place } from "./places.ts";
import type { CodeKind } from "./template.ts";
import { type Layout, reindented } from "./writer.ts";

export interface Code {
  text: string;
  kind: CodeKind;
  precedence: Precedence;
}

/** Null where the text is not statements and declarations. */
export function itemsOf(text: string): Node[] | null {
  const { ast, errors } = parseStatement(`{\n${text}\n}`);
  return errors.length === 0 && ast.type === "CompoundStatement" ? ast.body : null;
}

export function isDeclaration({ type }: Node): boolean {
  return /Declaration$|^(?:StaticAssertion|FunctionDefinition)$/.test(type);
}

export function takesElse(statement: Node): boolean {
  for (let last: Node = statement; ; ) {
    if (last.type === "IfStatement" || last.type === "MacroControlStatement") {
      if (last.alternate === null) return true;
      last = last.alternate;
    } else if ("body" in last && last.body && "end" in last.body && last.body.end === last.end) {
      last = last.body;
    } else {
      return false;
    }
  }
}

function isOneStatement(text: string, { isBeforeElse }: Place): boolean {
  if (text.startsWith("{") && text.indexOf("}") === text.length - 1) return true;
  const [first, ...others] = itemsOf(text) ?? [];
  if (!first || others.length > 0 || isDeclaration(first) || /Label$|Directive$|^IfGroup$/.test(first.type))
    return false;
  return !isBeforeElse || !takesElse(first);
}

export function inBraces(text: string, { lineEnd, indentation }: Layout): string {
  if (text === "") return "{}";
  if (!/[\r\n]/.test(text)) return `{ ${text} }`;
  const deeper = indentation + (indentation.startsWith(" ") ? "    " : "\t");
  return `{${lineEnd}${deeper}${reindented(text.trimEnd(), indentation, deeper)}${lineEnd}${indentation}}`;
}

/** How many parentheses are open at the end of a text, and whether it has a comma in none. */
export function parenthesesOf(text: string): { open: number; hasBareComma: boolean } {
  let open = 0;
  let hasBareComma = false;
  for (const token of tokenize(text)) {
    open += Number(token.text === "(") - Number(token.text === ")");
    hasBareComma ||= open === 0 && token.text === ",";
  }
  return { open, hasBareComma };
}

/** The preprocessor pairs parentheses alone, so the comma of `(struct pt){ 1, 2 }` ends an argument. */
export function hasBareComma(text: string): boolean {
  return text.includes(",") && parenthesesOf(text).hasBareComma;
}

/** Parentheses for an expression that would otherwise be several arguments of a macro. */
export function asOneArgument(text: string, { kind }: Code, mayBeInMacro: () => boolean): string {
  return kind === "expression" && /[{[?]/.test(text) && mayBeInMacro() && hasBareComma(text) ? `(${text})` : text;
}

export function fitted({ text, kind, precedence }: Code, place: Place, layout: Layout): string {
  if (place.role === "item" || place.role === "substatement") {
    const items = kind === "expression" ? `${text};` : text;
    return place.role === "item" || isOneStatement(items, place) ? items : inBraces(items, layout);
  }
  const isOperand = kind === "expression" || (kind === "list" && place.role === "operand" && text !== "");
  return isOperand && precedence < place.lowest ? `(${text})` : text;
}
