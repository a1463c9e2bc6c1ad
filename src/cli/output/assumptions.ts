// What an `#if` may have got wrong, for want of a header or of the real compiler.
import type { Assumption } from "../../preprocess/output/results.ts";
import type { Input, Unit } from "../run/command.ts";
import { placeOf } from "./diagnostics.ts";
import { printable } from "./terminal-text.ts";

const MAX_HEADERS = 3;

/** Each name once. Undefined where there is none. */
export function assumptionsOf(units: readonly Unit[], { preprocessor }: Input): Assumption[] | undefined {
  const all = new Map(units.flatMap(({ expansion }) => expansion?.assumptions ?? []).map((it) => [it.name, it]));
  if (all.size === 0) return undefined;
  return Array.from(all.values(), (it) => ({ ...it, origin: preprocessor?.shown(it.origin) ?? it.origin }));
}

/** With no build there are many, and one line names them all. */
export function assumptionNotes(assumptions: readonly Assumption[] = [], isBrief = false): string[] {
  if (isBrief && assumptions.length > 0)
    return [
      `note: taken to be undefined, as no -D names them: ${printable(assumptions.map(({ name }) => name).join(", "))}\n`,
    ];
  return assumptions.map(({ name, origin, headers }) => {
    // A header of settings is the likeliest.
    const likely = headers.toSorted((a, b) => Number(/conf|opt/i.test(b)) - Number(/conf|opt/i.test(a)));
    const more = headers.length > MAX_HEADERS ? ` or ${headers.length - MAX_HEADERS} more` : "";
    const missing = `the missing ${likely.slice(0, MAX_HEADERS).join(", ")}${more}`;
    const cause = headers.length > 0 ? missing : "the compiler, which --compiler would ask,";
    return `${placeOf(origin)}: note: ${printable(`${name} is taken to be undefined, but ${cause} may define it`)}\n`;
  });
}
