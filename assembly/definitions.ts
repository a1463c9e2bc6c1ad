// Definitions that bear on nothing else in their file.
import { field, outputs, setField, WORD } from "./memory";
import { DirectiveField, ListField, Output } from "./shared/layout";
import { Token, TokenFlag } from "./shared/tokens";
import { symbolCount } from "./symbols";
import { kindAt, linkAt, tagAt } from "./token-buffer";

/** `define` is that word's symbol, and `uses` is room for a byte for each symbol. */
export function mergeDefinitions(define: i32, uses: usize): void {
  memory.fill(uses, 0, symbolCount());
  for (let index = field(outputs(), Output.FirstToken); index < field(outputs(), Output.LastToken); index++) {
    if (kindAt(index) === Token.Identifier) store<u8>(uses + linkAt(index), min(load<u8>(uses + linkAt(index)) + 1, 2));
  }
  const list = <usize>field(outputs(), Output.Directives);
  const size = DirectiveField.Count * WORD;
  const data = <usize>field(list, ListField.Data);
  const end = data + field(list, ListField.Length) * size;
  let kept = data;
  let run = 0;
  for (let record = data; record < end; record += size) {
    const first = field(record, DirectiveField.First);
    const isDefinition = kindAt(first + 1) === Token.Identifier && linkAt(first + 1) === define;
    const isUnused = isDefinition && kindAt(first + 2) === Token.Identifier && load<u8>(uses + linkAt(first + 2)) === 1;
    const follows = kept > data && field(kept - size, DirectiveField.Last) + 1 === first;
    // Parameters may be malformed, which must be reported.
    run = isUnused && !hasParameters(first + 2) ? (follows ? run + 1 : 1) : 0;
    if (run > 2) {
      setField(kept - size, DirectiveField.Last, field(record, DirectiveField.Last));
    } else {
      memory.copy(kept, record, size);
      kept += size;
    }
  }
  setField(list, ListField.Length, <i32>((kept - data) / size));
}

function hasParameters(name: i32): bool {
  return kindAt(name + 1) === Token.OpenParen && !(tagAt(name + 1) & TokenFlag.Spaced);
}
