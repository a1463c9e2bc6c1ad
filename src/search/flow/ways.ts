// `reaches` and `without`: whether some way through the function leads from a match to a goal, past no barrier.
import { countWhile } from "../../ast/lines.ts";
import type { Node, Span } from "../../ast/nodes.ts";
import { cached } from "../cached.ts";
import type { Binding } from "../match/bindings.ts";
import { type Found, matchesAt } from "../match/find.ts";
import { Matcher } from "../match/matcher.ts";
import { type Candidate, candidatesOf, detached, type Filter, type Narrowing, type Then } from "../match/narrowings.ts";
import type { Trial } from "../match/trial.ts";
import { contains } from "../text.ts";
import { Exits } from "./exits.ts";
import { type Condition, FlowGraph, NEVER, type Step } from "./graph.ts";

/** A place in a step where a goal or a barrier may match. */
interface Event {
  candidate: Candidate;
  filter: Filter;
  isGoal: boolean;
  /** What is inside an expression happens before it, and a statement as soon as it is entered. */
  time: number;
}

export function leadsTo(goals: readonly Filter[], barriers: readonly Filter[]): Narrowing {
  const narrowing: Narrowing = (match, bindings, trial, then) => {
    const body = bodyAround(match);
    if (!body) return false;
    const { tree } = trial;
    const exits = tree.once(Exits, () => new Exits(tree));
    const graph = tree.once(body, () => new FlowGraph(body, tree.source, exits));
    const known = tree.once(narrowing, () => new Map<Node, Map<Step, Event[]>>());
    const events = cached(known, body, () => eventsIn(graph, body, goals, barriers, trial));
    return events.size > 0 && new Walk(match, bindings, trial, then, events).from(graph);
  };
  return narrowing;
}

/** That of the function or the macro. */
function bodyAround({ anchor, tree }: Found): Node | null {
  for (let node = anchor, link = tree.links.get(node); link; node = link.parent, link = tree.links.get(node))
    if (link.parent.type === "ReplacementList" || (link.parent.type === "FunctionDefinition" && link.key === "body"))
      return node;
  return null;
}

/** The step that holds an offset, or else the next one. */
function stepAt({ steps }: FlowGraph, offset: number): Step | undefined {
  return steps[countWhile(steps.length, (index) => (steps[index].span as Span).end <= offset)];
}

function eventsIn(
  graph: FlowGraph,
  body: Span,
  goals: readonly Filter[],
  barriers: readonly Filter[],
  trial: Trial,
): Map<Step, Event[]> {
  const events = new Map<Step, Event[]>();
  for (const filter of [...barriers, ...goals]) {
    const all = candidatesOf(filter, trial);
    const indexAt = (offset: number): number => countWhile(all.length, (index) => all[index].start < offset);
    for (const candidate of all.slice(indexAt(body.start), indexAt(body.end))) {
      if (graph.forks.isNeverRun(candidate)) continue;
      const add = (step: Step, time: number) =>
        cached(events, step, (): Event[] => []).push({ candidate, filter, isGoal: goals.includes(filter), time });
      const ends = graph.endsOf(candidate);
      const step = stepAt(graph, candidate.start);
      if (ends) for (const end of ends) add(end, candidate.end);
      else if (step?.span)
        add(step, candidate.start < step.span.start ? candidate.start : Math.min(candidate.end, step.span.end));
    }
  }
  // In `p = p->next`, both end together, and the inner one is first.
  for (const list of events.values()) list.sort((a, b) => a.time - b.time || b.candidate.start - a.candidate.start);
  return events;
}

class Walk {
  readonly #match: Found;
  readonly #bindings: readonly Binding[];
  readonly #trial: Trial;
  readonly #then: Then;
  readonly #events: Map<Step, Event[]>;
  /** What the `#if`s around the match say. No way goes through a branch that they rule out. */
  readonly #assumed = new Map([[NEVER, false]]);
  #hasArrived = false;

  constructor(match: Found, bindings: readonly Binding[], trial: Trial, then: Then, events: Map<Step, Event[]>) {
    this.#match = match;
    this.#bindings = bindings;
    this.#trial = trial;
    this.#then = then;
    this.#events = events;
  }

  /** Breadth first, so that the goal which is shown is a near one. */
  from(graph: FlowGraph): boolean {
    const match = this.#match;
    // A way starts where a row of statements ends.
    const last = match.nodes[match.nodes.length - 1];
    const span = match.nodes.length > 1 ? last : match;
    const first = stepAt(graph, span.start);
    if (!first?.span || graph.forks.isNeverRun(match)) return false;
    for (let link = first.condition; link; link = link.outer) this.#assumed.set(link.key, link.holds);
    const after = contains(first.span, span) ? undefined : graph.after.get(last);
    const ends = graph.endsOf(span) ?? [after ?? first];
    const reached = new Set(ends.flatMap((end) => (this.#passes(end, match.end) ? end.next : [])));
    for (const step of reached) {
      if (this.#hasArrived) break;
      if (this.#allows(step.condition) && this.#passes(step, -1)) for (const next of step.next) reached.add(next);
    }
    return this.#hasArrived;
  }

  #allows(condition: Condition | null): boolean {
    for (let link = condition; link; link = link.outer) if (this.#assumed.get(link.key) === !link.holds) return false;
    return true;
  }

  /** Whether a way goes on through a step, from a time in it. */
  #passes(step: Step, since: number): boolean {
    for (const event of this.#events.get(step) ?? []) {
      if (event.time <= since || this.#hasArrived) continue;
      if (event.isGoal) this.#hasArrived = this.#matches(event, (all, span) => this.#arrive(all, span));
      if (this.#hasArrived || (!event.isGoal && !this.#trial.fails(() => this.#matches(event, () => true))))
        return false;
    }
    return true;
  }

  #arrive(all: readonly Binding[], { start, end }: Span): boolean {
    this.#match.reached = { start, end };
    return this.#then(detached(all, this.#bindings.length, this.#match));
  }

  #matches({ candidate, filter }: Event, next: (all: readonly Binding[], span: Span) => boolean): boolean {
    if (!candidate.site || typeof filter === "string") return next(this.#bindings, candidate);
    const matcher = new Matcher(this.#trial, filter.tied);
    return matchesAt(matcher, candidate.site, this.#bindings, (_, span) => next([...matcher.bindings], span));
  }
}
