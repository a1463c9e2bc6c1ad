import type { AsmStatement, IfStatement, Node } from "../ast/nodes.ts";
import { braced } from "./lists.ts";
import { macroUse } from "./macros.ts";
import { commaSeparated, Format, indented, join, type Layouts, literally, type Part, spaced, words } from "./parts.ts";
import { parenthesized, rangeOrValue } from "./precedence.ts";

/**
 * A jump stays on the line of its `if` where the spans leave no room for a new one. gcc's `-O0` code depends on that.
 */
function isGuardClause({ test, consequent, alternate }: IfStatement): boolean {
  const gap = consequent.start - test.end;
  return (
    !alternate && gap > 0 && gap <= " ) ".length && /^(?:Goto|Return|Break|Continue)Statement$/.test(consequent.type)
  );
}

/** Whether a block item cannot be the body of another statement. */
function needsBlock(item: Node): boolean {
  return /(?:Declaration|Definition|Assertion|Label)$/.test(item.type);
}

/** Whether a statement ends in an `if` that would take the next `else`: `while (a) if (b) c;`. */
function endsInOpenIf(statement: Node): boolean {
  for (let last = statement; ; ) {
    switch (last.type) {
      case "IfStatement":
        if (!last.alternate) return true;
        last = last.alternate;
        break;
      case "MacroControlStatement":
        last = last.alternate ?? last.body;
        break;
      case "SwitchStatement":
      case "WhileStatement":
      case "ForStatement":
      case "LabeledStatement":
      case "AttributedStatement":
        last = last.body;
        break;
      default:
        return false;
    }
  }
}

/** The body of a statement, with the white space before it, and after it where `next`, such as an `else`, follows. */
function substatement(body: Node, next?: Part): Part {
  if (body.type === "CompoundStatement") return [Format.Space, body, next && [Format.Space, next]];
  if (needsBlock(body) || (next === "else" && endsInOpenIf(body))) {
    return [Format.Space, "{", indented(body), Format.Line, "}", next && [Format.Space, next]];
  }
  return [indented(body), next && [Format.Line, next]];
}

function branches(consequent: Node, alternate: Node | null): Part {
  if (!alternate) return substatement(consequent);
  const rest = alternate.type === "IfStatement" ? [Format.Space, alternate] : substatement(alternate);
  return [substatement(consequent, "else"), rest];
}

function head(keyword: string, condition: Node): Part {
  return [keyword, Format.Space, "(", condition, ")"];
}

function asmStatement(node: AsmStatement): Part {
  const lists = [node.outputs, node.inputs, node.clobbers, node.labels];
  const written = lists.slice(0, lists.findLastIndex(Boolean) + 1);
  const operands = written.map((list) => [Format.Break, spaced(":", commaSeparated(list ?? []))]);
  return [spaced(node.keyword, ...node.qualifiers), "(", literally([node.template, operands]), ")", ";"];
}

export const STATEMENTS = {
  CompoundStatement: (node, context) => braced(node, node.body, context),
  ExpressionStatement: (node) => [node.expression, ";"],
  NullStatement: () => ";",
  AmbiguousStatement: (node) => literally(node.statement),

  NamedLabel: (node) => [node.identifier, ":"],
  CaseLabel: (node, context) => ["case", Format.Space, rangeOrValue(node.value, node.last, context), ":"],
  DefaultLabel: () => ["default", ":"],
  LabeledStatement: (node) => [
    join(node.labels, Format.Line),
    needsBlock(node.body) ? substatement(node.body) : [Format.Line, node.body],
  ],
  AttributedStatement: (node) => [
    words(node.attributes),
    node.body.type !== "NullStatement" && Format.Space,
    node.body,
  ],

  IfStatement: (node) => [
    head("if", node.test),
    isGuardClause(node) ? [Format.Space, node.consequent] : branches(node.consequent, node.alternate),
  ],
  MacroControlStatement: (node, context) => [macroUse(node, context), branches(node.body, node.alternate)],
  SwitchStatement: (node) => [head("switch", node.discriminant), substatement(node.body)],
  WhileStatement: (node) => [head("while", node.test), substatement(node.body)],
  DoWhileStatement: (node) => ["do", substatement(node.body, "while"), Format.Space, "(", node.test, ")", ";"],
  MacroDoStatement: (node, context) => ["do", substatement(node.body, macroUse(node, context)), ";"],
  ForStatement: ({ init, test, update, body }) => [
    ["for", Format.Space, "("],
    [init, !(init && /Declaration$|Assertion$|Statement$/.test(init.type)) && ";"],
    [test && [Format.Break, test], init?.type !== "MacroStatement" && ";"],
    [update && [Format.Break, update], ")"],
    substatement(body),
  ],

  GotoStatement: (node) => ["goto", node.label, ";"],
  ComputedGotoStatement: (node) => ["goto", Format.Space, "*", node.target, ";"],
  ContinueStatement: () => ["continue", ";"],
  BreakStatement: () => ["break", ";"],
  ReturnStatement: (node) => [spaced("return", node.argument), ";"],
  LocalLabelDeclaration: (node) => ["__label__", commaSeparated(node.labels), ";"],

  AsmStatement: asmStatement,
  AsmOperand: (node, context) =>
    spaced(node.symbolicName && ["[", node.symbolicName, "]"], [node.constraint, parenthesized(node.value, context)]),
  // Without braces, the instruction takes the rest of its line.
  MsvcAsmStatement: (node) => [spaced(node.keyword, node.body), Format.Line],
  TryStatement: (node) =>
    spaced("__try", node.body, node.filter ? head("__except", node.filter) : "__finally", node.handler),
  LeaveStatement: () => ["__leave", ";"],
} satisfies Partial<Layouts>;
