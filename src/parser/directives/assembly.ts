// Directives that say that text is assembly: `#asm` … `#endasm`, the same as pragmas, and `#pragma inline_asm f`.

import type { Tokens } from "../../wasm/tokens.ts";
import type { Parser } from "../parser.ts";
import type { DirectiveEntry } from "./directives.ts";

/** "asm" for both `#asm` and `#pragma ASM`. */
function wordOf(tokens: Tokens, { keyword, first }: DirectiveEntry): string {
  return keyword === "pragma" ? tokens.text(first + 2).toLowerCase() : keyword;
}

export function findAssembly({ tokens, directives }: Parser): void {
  const { entries, assemblyFunctions } = directives;
  let opener = -1;
  for (const entry of entries) {
    const word = wordOf(tokens, entry);
    if (word === "asm") {
      opener = entry.index;
    } else if (word === "endasm" && opener >= 0) {
      for (; opener < entry.index; opener++) entries[opener].inAssembly = true;
      opener = -1;
    } else if (word === "inline_asm") {
      for (let at = entry.first + 3; at < entry.last; at++) assemblyFunctions.add(tokens.text(at));
    }
  }
}
