// Which definition replaces a name, where the configuration is not known.
import { Token } from "../../../assembly/shared/tokens.ts";
import { hasParameters } from "../../preprocess/expansion/macros.ts";
import { keywordOf, type Policy } from "./preprocessor.ts";
import { excludes, type Line } from "./source.ts";
import { gateOf, isForeign, type MacroChoice, type Point, type Reached, type Visits } from "./visits.ts";

/** The name that is all of a macro's body, or "". */
function aliasOf({ source: { file }, hash }: Line): string {
  return file.kinds[hash + 4] === Token.End && !hasParameters(file, hash + 2) ? file.name(hash + 3) : "";
}

/** Whether another branch of a macro's group has its name outside any directive, as that of the real function. */
function standsInForDeclaration(line: Line): boolean {
  const { source, name, branch } = line;
  if (branch === null || name === name.toUpperCase()) return false;
  for (const index of source.indicesOf(name)) if (excludes(line, index) && !source.lineAround(index)) return true;
  return false;
}

/**
 * The likely definition is taken. Where there is none, another configuration's is better than no idea, unless the name
 * makes sense without it: a keyword, something that is declared, or a function that a port gives another name.
 * With `looksAhead`, as in a macro's body, a definition may also follow.
 */
export function likelyPolicy(visits: Visits, isDeclared: (name: string) => boolean, looksAhead: boolean): Policy {
  function definitionOf(name: string, { sure, others }: MacroChoice, point: Point): Reached | undefined {
    if (sure) return sure;
    if (keywordOf(name) || isDeclared(name)) return undefined;
    const native = others.find((it) => !isForeign(gateOf(it)));
    const other = native ?? (isForeign(gateOf(point)) || name === name.toUpperCase() ? others[0] : undefined);
    if (other && standsInForDeclaration(other.line)) return undefined;
    return other && name !== name.toUpperCase() && aliasOf(other.line) !== "" ? undefined : other;
  }
  return (name, point) => {
    const choice = visits.choose(name, point) ?? (looksAhead ? visits.chooseAhead(name, point) : null);
    const chosen = choice && definitionOf(name, choice, point);
    const replaces = chosen && aliasOf(chosen.line) !== name && !visits.library.oversized.has(chosen.line);
    return { choice, expanded: replaces ? chosen : null };
  };
}
