// The `#pragma pack` that is in force at each place. Where `#if` groups hold pragmas, every configuration is followed,
// so that a push and a pop under the same condition cancel out.
import { countWhile } from "../../ast/lines.ts";
import type { Node } from "../../ast/nodes.ts";
import { branchCondition, type Line } from "../scopes/conditions.ts";
import type { ScopeTable } from "../scopes/table.ts";
import type { Refusal } from "./model.ts";
import { type Limit, type PackAction, type PackActions, UNKNOWN_PUSH } from "./pack-actions.ts";
import { surveyOf } from "./survey.ts";

/** The limit in force, and what a pop goes back to. Below a Refusal nothing is known. */
interface Stack {
  limit: Limit;
  label: string | undefined;
  below: Stack | Refusal | null;
}

interface Configuration {
  stack: Stack;
  msStruct: boolean;
  /** The conditions that lead to it. */
  assumed: ReadonlyMap<string, boolean>;
}

/** An `#if`; an `#elif` is one inside an `#else`, and ends with it. */
interface Group {
  condition: string;
  isElif: boolean;
  before: Configuration[];
  actionsBefore: number;
  /** What the first branch came to, once the second is being read. */
  taken: Configuration[] | null;
}

type Event = [offset: number, what: PackAction | Line];

const MAX_CONFIGURATIONS = 16;
/** How far down a pop looks for its label. */
const MAX_SEARCH = 1000;
const CONDITIONAL: Refusal = { reason: "whether '#pragma pack' is in force turns on an #if" };
const MS_STRUCT: Refusal = { reason: "'#pragma ms_struct' is not supported" };

export class Packing {
  readonly #offsets: number[] = [];
  readonly #limits: Limit[] = [];
  readonly #groups: Group[] = [];
  readonly #initial: number;
  #now: Configuration[];
  #actions = 0;

  constructor(table: ScopeTable, reader: PackActions, initial: number) {
    this.#initial = initial;
    this.#now = [configurationOf({ limit: initial, label: undefined, below: null })];
    for (const [offset, what] of eventsOf(table, reader)) {
      if ("kind" in what) {
        this.#now = this.#now.map((it) => after(what, it));
        this.#actions++;
      } else this.#conditional(what);
      this.#offsets.push(offset);
      this.#limits.push(limitIn(this.#now));
    }
  }

  at(offset: number): Limit {
    const count = countWhile(this.#offsets.length, (index) => this.#offsets[index] < offset);
    return this.#limits[count - 1] ?? this.#initial;
  }

  #conditional(line: Line): void {
    const { keyword } = line;
    const group = this.#groups.at(-1);
    if (keyword === "endif") while (this.#close());
    else if (group && keyword.startsWith("el")) {
      group.taken = this.#now;
      this.#now = where(group.before, group.condition, false);
    }
    if (keyword === "endif" || keyword === "else") return;
    const condition = branchCondition(line) ?? "";
    const isElif = keyword.startsWith("el");
    this.#groups.push({ condition, isElif, before: this.#now, actionsBefore: this.#actions, taken: null });
    this.#now = where(this.#now, condition, true);
  }

  /** Returns whether the group around it ends too. */
  #close(): boolean {
    const group = this.#groups.pop();
    if (!group) return false;
    const { condition, before, taken } = group;
    const assuming = (list: Configuration[], holds: boolean) =>
      where(list, condition, holds).map((it) => ({ ...it, assumed: new Map(it.assumed).set(condition, holds) }));
    this.#now =
      group.actionsBefore === this.#actions
        ? before
        : merged([...assuming(taken ?? this.#now, true), ...assuming(taken ? this.#now : before, false)]);
    return group.isElif;
  }
}

function eventsOf(table: ScopeTable, reader: PackActions): Event[] {
  const { marks } = surveyOf(table);
  const lines = marks.flatMap(linesOf);
  // A macro that is known to pack counts also where it was read as a call or a name, but not after `#ifdef`.
  const tested = new Set<Node | null>(lines.map(([, { condition }]) => condition));
  const uses = table.bindings
    .flatMap(({ name, references }) => (reader.packingMacros.has(name) ? references : []))
    .filter((node) => !tested.has(node) && node.type !== "UndefDirective" && node.type !== "DefinedExpression");
  const actions = [...new Set([...marks, ...uses])].flatMap((node): [number, PackAction][] => {
    const action = reader.of(node);
    return action ? [[node.start, action]] : [];
  });
  const labels = new Set(actions.map(([, it]) => it.kind === "pop" && it.label));
  for (const [, it] of actions) if (it.kind === "push" && it.doubtful && !labels.has(it.label)) it.limit = it.doubtful;
  return actions.length === 0 ? [] : [...lines, ...actions].sort(([a], [b]) => a - b);
}

function linesOf(node: Node): [offset: number, line: Line][] {
  if (node.type === "ConditionalDirective") return [[node.start, node]];
  if (node.type !== "IfGroup") return [];
  return [
    ...node.branches.map((it): [number, Line] => [it.start, it]),
    [node.end - 1, { keyword: "endif", condition: null }],
  ];
}

function configurationOf(stack: Stack): Configuration {
  return { stack, msStruct: false, assumed: new Map() };
}

function where(list: Configuration[], condition: string, holds: boolean): Configuration[] {
  if (condition === "0" || condition === "1") return holds === (condition === "1") ? list : [];
  return list.filter(({ assumed }) => assumed.get(condition) !== !holds);
}

function merged(list: Configuration[]): Configuration[] {
  const [first] = list;
  if (list.every((it) => it.msStruct === first.msStruct && areSame(it.stack, first.stack))) {
    return first ? [{ ...first, assumed: new Map() }] : [];
  }
  return list.length <= MAX_CONFIGURATIONS ? list : [configurationOf(lost(CONDITIONAL))];
}

function areSame(first: Stack, second: Stack): boolean {
  let [a, b]: Stack["below"][] = [first, second];
  for (let depth = 0; a !== b; depth++) {
    if (!a || !b || "reason" in a || "reason" in b || depth > MAX_SEARCH) return false;
    if (a.limit !== b.limit || a.label !== b.label) return false;
    [a, b] = [a.below, b.below];
  }
  return true;
}

function limitIn(list: readonly Configuration[]): Limit {
  const limits = list.map(({ stack, msStruct }) => (msStruct ? MS_STRUCT : stack.limit));
  if (limits.length === 0) return { reason: "it is never compiled" };
  return (
    limits.find((it) => typeof it !== "number") ?? (limits.every((it) => it === limits[0]) ? limits[0] : CONDITIONAL)
  );
}

function lost(limit: Refusal): Stack {
  return { limit, label: undefined, below: limit };
}

function after(action: PackAction, configuration: Configuration): Configuration {
  if (action.kind === "ms_struct") return { ...configuration, msStruct: action.isOn };
  if (action.kind === "lose") return { ...configuration, stack: lost(action.limit) };
  let { stack } = configuration;
  if (action.kind === "push") stack = { limit: stack.limit, label: action.label, below: stack };
  else if (action.kind === "pop") stack = popped(stack, action);
  return { ...configuration, stack: action.limit === undefined ? stack : { ...stack, limit: action.limit } };
}

/** A pop that finds nothing does nothing, unless it is forced. */
function popped(top: Stack, { label, isForced }: { label?: string; isForced?: boolean }): Stack {
  // What an unseen macro pops may be a push that is in view.
  if (label === UNKNOWN_PUSH && top.label !== label && (top.below || top.limit !== Infinity)) {
    return lost({ reason: "a macro or a header that is not in view may have ended '#pragma pack'" });
  }
  for (let stack = top, depth = 0; depth < MAX_SEARCH; depth++) {
    const { below } = stack;
    if (!below) return isForced ? popped(top, {}) : top;
    if ("reason" in below) return lost(below);
    if (label === undefined || stack.label === label) return below;
    stack = below;
  }
  return lost({ reason: "'#pragma pack' is pushed too deep" });
}
