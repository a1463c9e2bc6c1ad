// Makes a parse read chosen branches of `#if` groups, where it would take the first.

import { countWhile } from "../../ast/lines.ts";
import type { Parser } from "../parser.ts";
import { choosePrimary, isConflict, isNotC } from "./branches.ts";
import { conditionKey } from "./conditions.ts";
import type { Group } from "./directives.ts";
import { conditionalNode } from "./directives.ts";

/** The branch that is asked for: -1 for none of them, and null where none is asked for or the branch is no C. */
function askedBranch(parser: Parser, { entries }: Group, offsets: readonly number[]): number | null {
  const startOf = (index: number): number => parser.tokens.start(entries[index].first);
  const offset = offsets[countWhile(offsets.length, (index) => offsets[index] < startOf(0))];
  if (offset === undefined || offset > startOf(entries.length - 1) || isConflict(entries[0])) return null;
  const branch = countWhile(entries.length, (index) => startOf(index) <= offset) - 1;
  return branch === entries.length - 1 ? -1 : isNotC(parser, entries[branch]) ? null : branch;
}

/** Notes what must hold for the branch to be taken, so that the groups which go with this one follow it. */
function assumeBranch(parser: Parser, { entries }: Group, branch: number, assumed: Map<string, boolean>): void {
  for (const [index, entry] of entries.slice(0, branch < 0 ? -1 : branch + 1).entries()) {
    const { key, negated } = conditionKey(conditionalNode(entry), parser.tokens.source);
    if (key !== "" && !assumed.has(key)) assumed.set(key, (index === branch) !== negated);
  }
}

/** A group is read along the branch with the first of the ascending `offsets` in it; along none for its `#endif`. */
export function steer(parser: Parser, groups: readonly Group[], offsets: readonly number[]): void {
  const assumed = new Map<string, boolean>();
  const asked = new Map<Group, number>();
  for (const group of groups) {
    const branch = askedBranch(parser, group, offsets);
    if (branch === null) continue;
    asked.set(group, branch);
    assumeBranch(parser, group, branch, assumed);
  }
  for (const group of groups) choosePrimary(parser, group, assumed, true);
  for (const [group, branch] of asked) {
    group.primary = branch;
    if (branch >= 0) group.entries[branch].dead = false;
  }
}
