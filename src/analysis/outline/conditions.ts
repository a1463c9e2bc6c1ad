// What must hold for a branch to be compiled. The nth `#elif` has n conditions, so branches share theirs as a chain.
import type { IfGroup } from "../../ast/nodes.ts";
import { branchCondition } from "../scopes/conditions.ts";

const MAX_LISTED = 64;

export class Conditions {
  readonly #before: Conditions | null;
  readonly #last: string;
  readonly #count: number;
  #list: string[] | undefined;

  constructor(before: Conditions | null = null, last = "") {
    this.#before = before;
    this.#last = last;
    this.#count = before ? before.#count + 1 : 0;
  }

  get isLong(): boolean {
    return this.#count > MAX_LISTED;
  }

  listIfShort(): string[] {
    return this.isLong ? [] : this.list();
  }

  /** Outermost first. */
  list(): string[] {
    if (this.#list) return this.#list;
    const list: string[] = [];
    for (let link: Conditions = this; link.#before; link = link.#before) list.push(link.#last);
    this.#list = list.reverse();
    return list;
  }
}

/** Makes `conditions` a property that is listed when it is first read. */
export function listOnDemand(entry: { conditions: string[] }, conditions: Conditions): void {
  Object.defineProperty(entry, "conditions", {
    get: () => conditions.list(),
    set(value) {
      Object.defineProperty(this, "conditions", { value, writable: true });
    },
  });
}

/** Those of each branch of a group; null for an `#if 0`. */
export function branchConditions({ branches }: IfGroup, outer: Conditions): (Conditions | null)[] {
  let passed = outer;
  return branches.map((branch) => {
    const condition = branchCondition(branch);
    if (condition === null) return passed;
    const own = new Conditions(passed, condition);
    passed = new Conditions(passed, negated(condition));
    return condition === "0" ? null : own;
  });
}

function negated(condition: string): string {
  const simple = /^(!?)(\w+|defined\(\w+\))$/.exec(condition);
  return simple ? (simple[1] ? "" : "!") + simple[2] : `!(${condition})`;
}
