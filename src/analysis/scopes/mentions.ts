// What a node says about a name, and which of the name's declarations are in view there.
// A name may be declared in thousands of branches, so no question here looks at them all.

import { countWhile } from "../../ast/lines.ts";
import type { Specifier } from "../../ast/nodes.ts";
import { type Condition, hiddenFrom } from "./conditions.ts";
import type { Binding, BindingDeclaration } from "./model.ts";

export interface Mention {
  binding: Binding;
  /** All of the binding's declarations. */
  sites: Site[];
  condition: Condition;
  /** How many of those had been read. */
  seen: number;
  /** Whether both a macro and something else may go by the name here. */
  contested: boolean;
}

/** The mention that a declaration is. */
export interface Site extends Mention, BindingDeclaration {
  /** Those of an InitDeclarator or MemberDeclarator. */
  specifiers: readonly Specifier[] | null;
  /** How many branches had been opened. */
  branchCount: number;
  /** The index of the latest declaration before it that is under no `#if 0`, or -1. */
  previousLive: number;
  /** Whether it gives the name a function type. */
  isFunction: boolean;
}

const MAX_IN_VIEW = 32;

export function isLive({ condition }: Mention): boolean {
  return condition === null || condition.deadFrom === Infinity;
}

/** The index of the latest of the first `count` declarations that is in view under a condition, or -1. */
export function latestIndex(sites: readonly Site[], count: number, use: Condition): number {
  let index = Math.min(count, sites.length) - 1;
  while (index >= 0) {
    const site = sites[index];
    const from = site.condition === null ? 0 : hiddenFrom(use, site.condition);
    if (from === 0) break;
    if (!isLive(site) && site.branchCount < (use?.deadFrom ?? Infinity)) index = site.previousLive;
    else index = countWhile(index, (earlier) => sites[earlier].branchCount < from) - 1;
  }
  return index;
}

export function latestInView({ sites, seen, condition }: Mention): Site | undefined {
  const index = latestIndex(sites, seen, condition);
  return index < 0 ? undefined : sites[index];
}

/** The declarations that can be in effect at a mention, in source order; of very many, the latest. */
export function inView({ sites, seen, condition }: Mention): Site[] {
  const found: Site[] = [];
  for (let index = seen; found.length < MAX_IN_VIEW; ) {
    index = latestIndex(sites, index, condition);
    if (index < 0) break;
    found.push(sites[index]);
  }
  return found.reverse();
}

/** Tells whether the declarations in view all say the same. */
export class Agreement {
  readonly #say: (site: Site) => unknown;
  readonly #said = new Map<Site, unknown>();
  /** For a name, how many of its declarations from the first on are known to agree. */
  readonly #agreeing = new Map<Site[], number>();

  constructor(say: (site: Site) => unknown) {
    this.#say = say;
  }

  /** The first of `sites` where they agree. They are what `inView` gave, or its end. */
  first(sites: readonly Site[]): Site | undefined {
    const [first] = sites;
    if (sites.length <= 1) return first;
    if (!sites.every((site) => this.#same(site, first))) return undefined;
    if (sites.length < MAX_IN_VIEW) return first;
    const all = first.sites;
    let count = this.#agreeing.get(all) ?? 1;
    while (count < first.seen && this.#same(all[count], all[0])) count++;
    this.#agreeing.set(all, count);
    return count >= first.seen ? first : undefined;
  }

  #same(a: Site, b: Site): boolean {
    for (const site of [a, b]) if (!this.#said.has(site)) this.#said.set(site, this.#say(site));
    return this.#said.get(a) === this.#said.get(b);
  }
}
