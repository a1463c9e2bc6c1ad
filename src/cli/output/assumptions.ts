// What an `#if` may have got wrong, for want of a header or of the real compiler.
import type { Assumption } from "../../preprocess/output/results.ts";
import type { Input } from "../run/command.ts";
import type { Unit } from "../run/unit.ts";
import { placeOf } from "./diagnostics.ts";
import { printable } from "./terminal-text.ts";

const MAX_HEADERS = 3;

/** Each name once. Undefined where there is none. */
export function assumptionsOf(units: readonly Unit[], { preprocessor }: Input): Assumption[] | undefined {
  const all = new Map(units.flatMap(({ expansion }) => expansion?.assumptions ?? []).map((it) => [it.name, it]));
  if (!preprocessor || all.size === 0) return undefined;
  return Array.from(all.values(), (it) => ({ ...it, origin: preprocessor.shown(it.origin) }));
}

export function assumptionNotes(assumptions: readonly Assumption[] = []): string[] {
  return assumptions.map(({ name, origin, headers }) => {
    // A header of settings is the likeliest.
    const likely = headers.toSorted((a, b) => Number(/conf|opt/i.test(b)) - Number(/conf|opt/i.test(a)));
    const more = headers.length > MAX_HEADERS ? ` or ${headers.length - MAX_HEADERS} more` : "";
    const missing = `the missing ${likely.slice(0, MAX_HEADERS).join(", ")}${more}`;
    const cause = headers.length > 0 ? missing : "the compiler, which --compiler would ask,";
    return `${placeOf(origin)}: note: ${printable(`${name} is taken to be undefined, but ${cause} may define it`)}\n`;
  });
}
