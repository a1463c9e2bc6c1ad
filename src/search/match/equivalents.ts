// The spellings that `equivalent` takes for one another. Each row shows the source's node as the pattern spells it.
import { unwind } from "../../analysis/declarators.ts";
import type { BinaryOperator, InitDeclarator, Node, NodeType } from "../../ast/nodes.ts";
import { withoutParentheses } from "../nodes.ts";
import type { Trial } from "./trial.ts";

/** Where a pattern's node stands. */
export type Role = "test" | "substatement" | null;

export interface Equivalent {
  /** The part of the pattern that is held against what `see` gives. */
  of: Node;
  /** The types of node that it may see something in. Null for any expression. */
  from: readonly NodeType[] | null;
  see(node: Node, trial: Trial): Node | null;
}

interface Equivalence {
  /** A pattern, and code that it then finds. */
  example: [pattern: string, code: string];
  equivalentOf(pattern: Node, role: Role): Equivalent | null;
}

export function roleIn(parent: { type: string; operator?: unknown }, key: string): Role {
  if (key === "test" || parent.operator === "&&" || parent.operator === "||") return "test";
  const isControl = /^(?:If|While|DoWhile|For|MacroControl)Statement$/.test(parent.type);
  return isControl && /^(?:body|consequent|alternate)$/.test(key) ? "substatement" : null;
}

/** A comparison with null or zero. `against` is null where none is written, as in `!p`. */
interface Test {
  operand: Node;
  isTrueForZero: boolean;
  against: "null" | "zero" | null;
}

function constantIn(written: Node): Test["against"] {
  const node = withoutParentheses(written);
  // C23 6.3.2.3: `(void *)0`. Old code writes `(char *)0` and `(char *)NULL`.
  if (node.type === "CastExpression" && node.typeName.declarator?.type === "PointerDeclarator")
    return withoutParentheses(node.argument).type !== "CastExpression" && constantIn(node.argument) ? "null" : null;
  if (node.type === "Identifier" || node.type === "PredefinedConstant")
    return /^(?:NULL|nullptr)$/.test("name" in node ? node.name : node.keyword) ? "null" : null;
  const isZero = "raw" in node && /^(?:0+[ul]*|0[xb]0+[ul]*|'\\0')$/i.test(node.raw);
  return isZero ? "zero" : null;
}

function testIn(node: Node, isTested: () => boolean): Test | null {
  if (node.type === "UnaryExpression" && node.operator === "!")
    return { operand: node.argument, isTrueForZero: true, against: null };
  if (node.type !== "BinaryExpression" || !/^(?:[=!]=|[<>]=?|&&|\|\|)$/.test(node.operator))
    return isTested() ? { operand: node, isTrueForZero: false, against: null } : null;
  const [operand, constant] = constantIn(node.right) ? [node.left, node.right] : [node.right, node.left];
  const against = /^[=!]=$/.test(node.operator) ? constantIn(constant) : null;
  return against && { operand, isTrueForZero: node.operator === "==", against };
}

function isInTest(node: Node, { tree: { links } }: Trial): boolean {
  let link = links.get(node);
  while (link?.parent.type === "ParenthesizedExpression") link = links.get(link.parent);
  return link !== undefined && roleIn(link.parent, link.key) === "test";
}

/** Only a pointer is null. Anything may be compared with zero, but whoever writes that does not mean a pointer. */
function testsTheSame(wanted: Test, test: Test, trial: Trial): boolean {
  if (wanted.isTrueForZero !== test.isTrueForZero) return false;
  if (wanted.against === null || wanted.against === test.against) return true;
  if (test.against === "null") return false;
  return trial.costly(() => {
    const isPointer = trial.types.isPointer(test.operand);
    return wanted.against === "zero" ? isPointer !== true : trial.assume(isPointer, "what it tests");
  });
}

/** `&&` and `||` are not here: their order matters. */
// biome-ignore format: one row for each family
const MIRRORS: Readonly<Partial<Record<BinaryOperator, BinaryOperator>>> = {
  "+": "+", "*": "*", "&": "&", "|": "|", "^": "^", "==": "==", "!=": "!=",
  "<": ">", ">": "<", "<=": ">=", ">=": "<=",
};

/** The declarator that a node initializes last. */
export function initializedIn(node: Node): InitDeclarator | undefined {
  const last = node.type === "Declaration" ? node.declarators.at(-1) : node;
  const isValue = last?.type === "InitDeclarator" && last.initializer && last.initializer.type !== "InitializerList";
  return isValue ? last : undefined;
}

function assignmentIn(node: Node): Node | null {
  const last = initializedIn(node);
  const left = last && unwind(last.declarator).name;
  if (!left) return null;
  const right = last.initializer;
  return { type: "AssignmentExpression", start: left.start, end: last.end, operator: "=", left, right } as Node;
}

const isAssignment = (node: Node): boolean => node.type === "AssignmentExpression" && node.operator === "=";

export const EQUIVALENCES: readonly Equivalence[] = [
  {
    example: ["$P == NULL", "char *p; if (!p) stop();"],
    equivalentOf(pattern, role) {
      const wanted = testIn(pattern, () => role === "test");
      const see = (node: Node, trial: Trial): Node | null => {
        const test = testIn(node, () => !!wanted?.against && isInTest(node, trial));
        return wanted && test && testsTheSame(wanted, test, trial) ? test.operand : null;
      };
      return (
        wanted && {
          of: wanted.operand,
          from: wanted.isTrueForZero ? ["UnaryExpression", "BinaryExpression"] : null,
          see,
        }
      );
    },
  },
  {
    example: ["$N < LIMIT", "if (LIMIT > n) stop();"],
    equivalentOf(pattern) {
      const see = (node: Node): Node | null => {
        const operator = node.type === "BinaryExpression" && MIRRORS[node.operator];
        return operator ? { ...node, operator, left: node.right, right: node.left } : null;
      };
      return see(pattern) && { of: pattern, from: ["BinaryExpression"], see };
    },
  },
  {
    example: ["if ($P) free($P);", "if (p) { free(p); }"],
    equivalentOf(pattern, role) {
      const see = (node: Node): Node | null =>
        node.type === "CompoundStatement" && node.body.length === 1 ? node.body[0] : null;
      return role === "substatement" && pattern.type !== "CompoundStatement" ? { of: pattern, from: [], see } : null;
    },
  },
  {
    example: ["if ($P) { $$$ free($P); }", "if (p) free(p);"],
    equivalentOf(pattern, role) {
      const see = (node: Node): Node | null =>
        node.type === pattern.type ? null : ({ ...pattern, start: node.start, end: node.end, body: [node] } as Node);
      return role === "substatement" && pattern.type === "CompoundStatement" ? { of: pattern, from: [], see } : null;
    },
  },
  {
    example: ["$P = grab()", "char *p = grab(), *q;"],
    equivalentOf: (pattern) =>
      isAssignment(pattern) ? { of: pattern, from: ["InitDeclarator"], see: assignmentIn } : null,
  },
  {
    example: ["$P = grab(); use($P);", "char *p = grab(); use(p);"],
    equivalentOf(pattern) {
      const see = (node: Node): Node | null => {
        const expression = node.type === "Declaration" ? assignmentIn(node) : null;
        return expression && ({ type: pattern.type, start: expression.start, end: node.end, expression } as Node);
      };
      const applies = pattern.type === "ExpressionStatement" && isAssignment(pattern.expression);
      return applies ? { of: pattern, from: ["Declaration"], see } : null;
    },
  },
];
