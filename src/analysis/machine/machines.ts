// The machines that the user's options leave open. An answer counts only if it is the same on all of them.
import { BOOLEAN, type OptionRule } from "../../parser/options.ts";
import { findTriple, type Machine, TARGETS, TRIPLE_RULE, type Triple } from "../../targets/targets.ts";

export interface Target {
  /** Clang's triple for the machine. */
  target?: Triple | (string & {});
  /** The widths of `int`, `long` and pointers. */
  dataModel?: "ILP32" | "LP64" | "LLP64";
  /** Whether a plain `char` is signed. Beside `target`, it is `-fsigned-char` or `-funsigned-char`. */
  signedChar?: boolean;
}

export const TARGET_RULES: Readonly<Record<keyof Target, OptionRule>> = {
  target: TRIPLE_RULE,
  dataModel: ['one of "ILP32", "LP64", "LLP64"', (value) => ["ILP32", "LP64", "LLP64"].includes(value as string)],
  signedChar: BOOLEAN,
};

function dataModelOf({ longBits, pointerBits }: Machine): Target["dataModel"] {
  return longBits === 64 ? "LP64" : pointerBits === 64 ? "LLP64" : "ILP32";
}

const lists = /* @__PURE__ */ new Map<string, Machine[]>();

export function keyOf({ target, dataModel, signedChar }: Target): string {
  return `${findTriple(target)} ${dataModel} ${signedChar}`;
}

export function machinesFor(options: Target): readonly Machine[] {
  const key = keyOf(options);
  if (!lists.has(key)) lists.set(key, listMachines(options));
  return lists.get(key) as Machine[];
}

function listMachines({ target, dataModel, signedChar }: Target): Machine[] {
  const triple = findTriple(target);
  const rows = triple ? [TARGETS[triple]] : Object.values(TARGETS);
  const fitting = rows.filter((row) => !dataModel || dataModelOf(row) === dataModel);
  if (fitting.length === 0) throw new TypeError(`${triple} is ${dataModelOf(rows[0])}, and not ${dataModel}`);
  // A data model says nothing of char, though its few targets may happen to agree.
  const signs = signedChar !== undefined ? [signedChar] : dataModel && !triple ? [true, false] : null;
  return signs ? fitting.flatMap((row) => signs.map((sign) => ({ ...row, signedChar: sign }))) : fitting;
}
