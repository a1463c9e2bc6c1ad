// The files of one translation unit in the order of their includes, and the macros that are in effect at a place.
//
// Every branch is read. The conditions only say which branches are likely: those that a compiler with no flags but the
// given ones takes. A branch that it does not take is a gate. What lies behind a gate is sure only behind the same one.
import { Token } from "../../../assembly/shared/tokens.ts";
import type { Library } from "./library.ts";
import { type Branch, excludes, holds, type Line, Role, type Source } from "./source.ts";

export interface Gate {
  readonly visit: Visit;
  readonly branch: Branch;
  /** What `isForeign` has found. */
  isForeign?: boolean;
}

/** One reading of a file. */
export interface Visit {
  readonly visits: Visits;
  readonly source: Source;
  /** Where it is included. */
  readonly from: Point | null;
  readonly depth: number;
  /** For each branch: its gate, null where it is taken, and undefined until that has been asked. */
  readonly gates: (Gate | null | undefined)[];
  /** The unit's clock at its start and after each of its includes. */
  readonly times: number[];
  /** The visits that each include started. */
  readonly children: (Visit[] | undefined)[];
  /** Whether it is read as a part of its includer's text. */
  readonly isInlined: boolean;
  /** Whether it is, or is included by, one of several headers that are equally near. */
  readonly isTied: boolean;
}

/** The place after a directive, or with none the start of the file. */
export interface Point {
  readonly visit: Visit;
  readonly line: Line | null;
}

/** A `#define` or `#undef` in one reading of its file. */
export interface Reached extends Point {
  readonly line: Line;
}

export interface MacroChoice {
  /** The definition that is in effect if the likely branches are taken. */
  sure: Reached | null;
  /** Those that other configurations put in effect. */
  others: Reached[];
}

const NO_LINES: readonly Line[] = [];

export class Visits {
  readonly library: Library;
  readonly main: Source;
  /** Whether the condition of the line that starts a branch holds. */
  readonly isTaken: (point: Reached) => boolean;
  readonly #ofSource = new Map<Source, Visit[]>();

  constructor(library: Library, main: Source, isTaken: Visits["isTaken"]) {
    this.isTaken = isTaken;
    this.library = library;
    this.main = main;
  }

  add(visit: Visit): void {
    if (!this.#ofSource.get(visit.source)?.push(visit)) this.#ofSource.set(visit.source, [visit]);
  }

  of(source: Source): readonly Visit[] | undefined {
    return this.#ofSource.get(source);
  }

  get sources(): Iterable<Source> {
    return this.#ofSource.keys();
  }

  /** In every file of the unit, and of others. */
  linesOf(name: string): readonly Line[] {
    const { library, main } = this;
    const ofHeaders = library.definitions.get(name) ?? NO_LINES;
    const own = main.definitions.get(name);
    return own === undefined || library.isHeader(main) ? ofHeaders : ofHeaders.concat(own);
  }

  /** Null where no definition comes before the point. */
  choose(name: string, point: Point): MacroChoice | null {
    const lines = this.linesOf(name);
    if (lines.length === 0) return null;
    const before = this.#reach(lines, point, (reached) => isBefore(reached, point));
    const last = before.findLastIndex((reached) => isOpen(gateOf(reached), point));
    const sure = before[last]?.line.role === Role.Define ? before[last] : null;
    const ended = before.findLastIndex((it) => it.line.role === Role.Undef && isOpen(gateOf(it), point));
    const others = before.slice(ended + 1).filter((it) => it !== sure && it.line.role === Role.Define);
    return sure || others.length > 0 ? { sure, others } : null;
  }

  /** The definitions after a point, which `#ifndef` and a macro's body may mean. */
  chooseAhead(name: string, point: Point): MacroChoice | null {
    const defines = this.linesOf(name).filter(({ role }) => role === Role.Define);
    const after = this.#reach(defines, null, (reached) => !isBefore(reached, point));
    const sure = after.find((reached) => gateOf(reached) === null) ?? after[0];
    return sure ? { sure, others: after.filter((it) => it !== sure) } : null;
  }

  /** The latest reading of each line that passes the test, in the unit's order. */
  #reach(lines: readonly Line[], point: Point | null, test: (reached: Reached) => boolean): Reached[] {
    const found: Reached[] = [];
    for (const line of lines) {
      const visits = this.#ofSource.get(line.source) ?? [];
      for (let index = visits.length - 1; index >= 0; index--) {
        const reached = { visit: visits[index], line };
        if (!test(reached)) continue;
        if (isPossible(reached, point)) found.push(reached);
        break;
      }
    }
    return found.length > 1 ? found.sort((a, b) => timeOf(a) - timeOf(b) || a.line.hash - b.line.hash) : found;
  }
}

/** Infinity where the reading has not come so far. */
function timeOf({ visit, line }: Point): number {
  return visit.times[line?.includes ?? 0] ?? Infinity;
}

function isBefore(reached: Reached, point: Point): boolean {
  if (reached.visit === point.visit) return reached.line.hash <= (point.line?.hash ?? -1);
  // While an include is being read, its line has no time yet.
  return timeOf(reached) < Math.min(timeOf(point), (point.visit.times.at(-1) as number) + 1);
}

function isPossible({ visit, line }: Reached, point: Point | null): boolean {
  const index = point?.visit === visit ? (point.line?.hash ?? -1) : null;
  if (line.branch?.isDead) return index !== null && holds(line.branch, index);
  return index === null || !excludes(line, index);
}

export function gateOf({ visit, line }: Point): Gate | null {
  return gateAround(visit, line?.branch ?? null);
}

/** The innermost gate around its `#include`. */
export function gateOfVisit(visit: Visit): Gate | null {
  return gateAround(visit, null);
}

function gateAround(visit: Visit, branch: Branch | null): Gate | null {
  for (
    let at: Visit | null = visit, link = branch;
    at;
    link = at.from?.line?.branch ?? null, at = at.from?.visit ?? null
  ) {
    for (; link; link = link.outer) {
      if (at.gates[link.index] === undefined) decideGroup(at, link);
      const gate = at.gates[link.index];
      if (gate) return gate;
    }
  }
  return null;
}

/** Up to one of its branches. */
function decideGroup(visit: Visit, last: Branch): void {
  const open: Branch[] = [];
  let isOver = false;
  for (let branch: Branch | null = last; branch; branch = branch.previous) {
    if (visit.gates[branch.index] === undefined) open.push(branch);
    else isOver ||= visit.gates[branch.index] === null;
  }
  for (const branch of open.reverse()) {
    const line = visit.source.lineBefore(branch.hash) as Line;
    // Its own condition cannot open it.
    visit.gates[branch.index] = { visit, branch };
    if (isOver || branch.isDead || !visit.visits.isTaken({ visit, line })) continue;
    visit.gates[branch.index] = null;
    isOver = true;
  }
}

/** Whether a point lies behind a gate itself, if there is one. */
export function isOpen(gate: Gate | null, point: Point): boolean {
  if (gate === null) return true;
  let link: Point | null = point;
  while (link && link.visit !== gate.visit) link = link.visit.from;
  return link?.line ? holds(gate.branch, link.line.hash) : false;
}

/** Names that only a compiler defines. Those of the C library's headers and of builds start in the same way. */
const PLATFORM =
  /^(?:defined$|_(?!_GLIBC|_KERNEL|_NR_|POSIX|SC_|DEBUG|\w*_(?:SOURCE|ENDIAN|ORDER|H_*)$)[_A-Z]|WIN(?:16|32|64)$|MSDOS$|VMS$|OS2$|AMIGA$|macintosh$)/;

/** Whether a gate is shut by the compiler's own macros, so that no flag of a build for this target opens it. */
export function isForeign(gate: Gate | null): boolean {
  for (let link = gate; link; link = gateAround(link.visit, link.branch.outer)) {
    link.isForeign ??= link.branch.isDead || testsOnlyPlatform(link) || needsOtherPlatform(link);
    if (link.isForeign) return true;
  }
  return false;
}

/** As `defined(_WIN32) && !defined(NO_SOCKETS)` does. */
function needsOtherPlatform({ visit, branch }: Gate): boolean {
  const first = /^((?:[^|!()<=]|\((?:[^!()<=]|\(\w+\))*\))+?)&&[^|]*$/.exec(
    visit.source.file.lineText(branch.hash + 2),
  );
  const point = { visit, line: visit.source.lineBefore(branch.hash) as Line };
  return (
    first?.[1]
      .match(/\b[A-Za-z_]\w*/g)
      ?.every((name) => PLATFORM.test(name) && !visit.visits.choose(name, point)?.sure) ?? false
  );
}

function testsOnlyPlatform({ visit, branch }: Gate): boolean {
  return namesTested(visit.source, branch).every((name) => PLATFORM.test(name));
}

/** Whether a definition stands under an `#if` of a macro that no header defines, so that a `-D` may. */
export function hingesOnSwitch(visits: Visits, point: Reached): boolean {
  const { branch, source, name: own } = point.line;
  const isSwitch = (name: string) =>
    name !== own && !PLATFORM.test(name) && visits.linesOf(name).every((it) => !visits.of(it.source));
  return branch !== null && namesTested(source, branch).some(isSwitch);
}

/** In a branch's condition, and in those before it. */
function namesTested({ file }: Source, last: Branch): string[] {
  const names: string[] = [];
  for (let branch: Branch | null = last; branch; branch = branch.previous)
    for (let index = branch.hash + 2; file.kinds[index] !== Token.End; index++) names.push(file.name(index));
  return names.filter((name) => name !== "");
}
