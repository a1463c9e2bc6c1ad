// What a capture does must be done as often as before, and in the same order.
import { childrenOf } from "../../../ast/fields.ts";
import type { Node } from "../../../ast/nodes.ts";
import { cached } from "../../cached.ts";
import type { Macros } from "../../macros.ts";
import { type Binding, nodesOf } from "../../match/bindings.ts";
import { callOf, type Links } from "../../nodes.ts";
import { contains, overlaps } from "../../text.ts";
import { type Change, kindOf } from "../change.ts";
import { Effect } from "../context/effects.ts";
import { orderOf, type Times, timesIn } from "../context/evaluation.ts";
import { isUpperCase } from "../context/words.ts";
import { isOpen } from "../edits.ts";
import { itemsOf } from "../fit.ts";
import { draftOf, misfit, type Refusal } from "./refusal.ts";

/** A capture that is evaluated. Statements are not among them: whoever drops or repeats one means to. */
interface Operand {
  spelled: string;
  binding: Binding;
  /** Its first place in the template. */
  node: Node | undefined;
  before: Times;
  after: Times;
}

const operandsByChange = new WeakMap<Change, Operand[]>();

function operandsOf(change: Change): Operand[] {
  const { found, form, file, captures } = change;
  const isOperand = (binding: Binding): boolean =>
    binding.from < binding.to &&
    !/^(?:items|type)$/.test(kindOf(binding, file.source)) &&
    (binding.hole.name === null || captures.get(binding.hole.name)?.hole === binding.hole);
  const operandOf = (binding: Binding): Operand => {
    const { name, isList } = binding.hole;
    const firsts = found.bindings.flatMap((other) =>
      other === binding || (name !== null && other.hole.name === name) ? other.items[other.from] : [],
    );
    const isOld = (node: Node): boolean | null =>
      firsts.some((first) => first?.start === node.start && first.end === node.end) ||
      (firsts.some((first) => first && overlaps(first, node)) && null);
    const nodes = form.slots.flatMap((slot) => (slot.name === name ? (slot.node ?? []) : []));
    return {
      spelled: `${isList ? "$$$" : "$"}${name ?? (isList ? "" : "_")}`,
      binding,
      node: nodes[0],
      before: timesIn(found.nodes, isOld, file.macros),
      after: timesIn(form.nodes, (node) => nodes.includes(node) || null, file.macros),
    };
  };
  return cached(operandsByChange, change, () => found.bindings.filter(isOperand).map(operandOf));
}

function effectOf({ binding }: Operand, { file, macro }: Change): Effect {
  return nodesOf(binding).reduce((most, node) => Math.max(most, file.effects.of(node, macro)), Effect.None);
}

function miscounted(verb: string, applies: (operand: Operand) => boolean): Refusal["reason"] {
  return (change) => {
    const operand = operandsOf(change).find((each) => applies(each) && effectOf(each, change) >= Effect.Unknown);
    const has =
      operand && effectOf(operand, change) === Effect.Acts ? "may have" : "is a macro's argument, and may have";
    return operand && `${operand.spelled} ${has} a side effect, which the replacement would ${verb}`;
  };
}

/** Whether it matters, and has changed, which of two captures is evaluated first. `a` is first in the match. */
function isReordered(a: Operand, b: Operand, change: Change): boolean {
  if (!a.node || !b.node || [a, b].some(({ before, after }) => before.most === 0 || after.most === 0)) return false;
  const isSwapped = b.node.start < a.node.start;
  const old = orderOf(nodesOf(a.binding)[0], nodesOf(b.binding)[0], change.found.tree.links);
  const now = orderOf(a.node, b.node, change.form.links);
  if (old === "apart" || now === "apart" || !(isSwapped || (old === "sequenced" && now !== old))) return false;
  const [weaker, stronger] = [effectOf(a, change), effectOf(b, change)].sort();
  // C leaves the order of two arguments open, but a program that works has come to rely on its compiler's.
  return stronger === Effect.Acts && weaker >= (old === "sequenced" ? Effect.Reads : Effect.Acts);
}

type Jump = "BreakStatement" | "ContinueStatement";

function takes(node: Node, jump: Jump): boolean {
  const isLoop = /^(?:While|DoWhile|For|MacroControl|MacroDo)Statement$/.test(node.type);
  return isLoop || (jump === "BreakStatement" && node.type === "SwitchStatement");
}

/** Whether a `break` or a `continue` leaves the code. */
function jumpsOut(roots: readonly Node[], jump: Jump, macros: Macros): boolean {
  const nodes = new Set(roots);
  for (const node of nodes) {
    if (node.type === jump) return true;
    if (takes(node, jump)) continue;
    for (const child of childrenOf(node)) nodes.add(child);
    for (const { content } of macros.usedBy(node)) if (content) nodes.add(content);
  }
  return false;
}

/** Where a jump from a node leads: out of `roots`, to the end of one of their statements, or to a loop's next round. */
function targetOf(node: Node, jump: Jump, links: Links, roots: readonly Node[]): string {
  for (let link = links.get(node); link; link = links.get(link.parent)) {
    const { parent } = link;
    if (!roots.some((root) => contains(root, parent))) break;
    if (!takes(parent, jump)) continue;
    if (jump === "BreakStatement") return "end";
    // A `continue` runs the third clause of a `for`, and not what follows it in the body.
    const body = (parent as { body: Node }).body;
    const isLast = body.type !== "CompoundStatement" || body.body.at(-1)?.start === node.start;
    return `${parent.type === "ForStatement" && parent.update !== null} ${isLast}`;
  }
  return "out";
}

const JUMPS: readonly Jump[] = ["BreakStatement", "ContinueStatement"];

export const EFFECT_REFUSALS: readonly Refusal[] = [
  {
    name: "effect-repeated",
    example: ["twice($X)", "$X + $X", "int f(void) { return twice(next()); }"],
    isRisk: true,
    reason: miscounted("repeat", ({ before, after }) => before.most > 0 && after.most > before.most),
  },
  {
    name: "effect-dropped",
    example: ["trace($X);", "", "void f(void) { trace(pop()); }"],
    isRisk: true,
    reason: miscounted("drop", ({ before, after }) => after.most < before.most),
  },
  {
    name: "effect-made-conditional",
    example: ["both($A, $B)", "$A && $B", "int f(int a) { return both(a, next()); }"],
    isRisk: true,
    reason: miscounted("not always have", ({ before, after }) => after.least < before.least),
  },
  {
    name: "effect-made-certain",
    example: ["$A && $B", "both($A, $B)", "int f(int a) { return a && next(); }"],
    isRisk: true,
    reason: miscounted(
      "have where the match has none",
      ({ before, after }) => after.least > before.least || after.most > before.most,
    ),
  },
  {
    name: "guard-lost",
    example: ["$C ? $A : $B", "pick($C, $A, $B)", "int f(int *p) { return p ? *p : 0; }"],
    isRisk: true,
    reason(change) {
      const isUnguarded = (operand: Operand): boolean => {
        const { node, before, after } = operand;
        if (!node || before.least > 0 || after.least === 0) return false;
        // A header's macro may have the test in it.
        const callee = callOf(change.form.links.get(node)?.parent)?.name;
        const mayGuard = callee && isUpperCase(callee) && !change.file.macros.has(callee);
        return !mayGuard && effectOf(operand, change) >= Effect.MayTrap;
      };
      const operand = operandsOf(change).find(isUnguarded);
      return operand && `${operand.spelled} follows a pointer or divides, and would be evaluated where it is not now`;
    },
  },
  {
    name: "effects-reordered",
    example: ["$A, $B", "$B, $A", "int f(int n) { return n++, n; }"],
    isRisk: true,
    reason(change) {
      const operands = operandsOf(change).toSorted((a, b) => a.binding.start - b.binding.start);
      for (const [index, first] of operands.entries()) {
        const second = operands.slice(index + 1).find((other) => isReordered(first, other, change));
        if (second)
          return `${first.spelled} and ${second.spelled} may be evaluated in another order, and one has a side effect`;
      }
      return false;
    },
  },
  {
    name: "jump-redirected",
    example: ["for (; $B; $C) $S", "while ($B) { $S $C; }", "void f(int n) { for (; n; n--) if (n & 1) continue; }"],
    isRisk: true,
    reason: misfit(
      "has a break or a continue that would lead elsewhere",
      ({ node }, binding, { found, form, file }) => {
        if (!node || binding.from === binding.to || kindOf(binding, file.source) !== "items") return false;
        const nodes = nodesOf(binding);
        const isRedirected = (jump: Jump): boolean =>
          targetOf(nodes[nodes.length - 1], jump, found.tree.links, found.nodes) !==
            targetOf(node, jump, form.links, form.nodes) && jumpsOut(nodes, jump, file.macros);
        return JUMPS.some(isRedirected);
      },
    ),
  },
  {
    name: "jump-caught-by-wrapper",
    example: ["if ($C) $S", "if ($C) { $S }", "#define STOP(x) if (x) break"],
    reason(change) {
      if (change.place.role !== "substatement" || !isOpen(change)) return false;
      const { text, placed } = draftOf(change);
      const leaves = (code: string): boolean =>
        JUMPS.some((jump) => jumpsOut(itemsOf(code) ?? [], jump, change.file.macros));
      const isCaught = placed.startsWith("do ") && leaves(text) && !leaves(`${placed};`);
      return isCaught && "it needs a do { } while (0) to stay one statement, which would catch its break or continue";
    },
  },
];
