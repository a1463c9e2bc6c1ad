// What a name's spelling suggests. These are habits of C programmers and words of English, not any project's names.
import { anyOf } from "../patterns.ts";
import { isStandardSpecifier } from "../standard-names.ts";

export const enum Spelling {
  Unknown,
  /** `count`, `NodeList` */
  Plain,
  /** `MAX_SIZE`, `PyObject_HEAD` */
  Upper,
  /** `__user`, `_In_` */
  Reserved,
}

export function spellingOf(name: string): Spelling {
  const first = name.charCodeAt(0);
  // Most names are settled by their two ends.
  if (first >= 97 && name.charCodeAt(name.length - 1) >= 97) return Spelling.Plain;
  if (/^[^a-z]*[A-Z][^a-z]*$|(?:^|_)[A-Z]{3}[A-Z\d_]*$|^[a-z]{1,3}[A-Z]{3}[A-Z\d_]*$/.test(name)) return Spelling.Upper;
  // `CONTEXT_ARGx`, `EVENTS_2nd`
  if (/^[A-Z]{4}[A-Z\d_]*_(?:[A-Z]{3,}[a-z]|\d[a-z]{2})$/.test(name)) return Spelling.Upper;
  return /^_[_A-Z]|^_.*_$/.test(name) ? Spelling.Reserved : Spelling.Plain;
}

/** `count_t`, `u32`, `__be16`, `uint8` */
export function hasTypeSpelling(name: string): boolean {
  if (name[name.length - 2] === "_") return name.length > 2 && (name.endsWith("t") || name.endsWith("T"));
  return /^_*(?:[usif]|[bl]e|[us]?int)(?:8|16|32|64|128)$/i.test(name);
}

const ATTRIBUTE_WORDS = /* @__PURE__ */ anyOf(
  "i",
  /API|EXPORT|IMPORT|EXTERN|CALL|DECL$|INLINE|STATIC|LOCAL$|PUBLIC|PRIVATE|INTERNAL|HIDDEN/,
  /ATTR|USED|CONST$|PURE|PACKED|ALIGN|DEPRECATED|NORETURN|THROW|NULL|RESTRICT|VOLATILE|WEAK|FAR$|LAYOUT/,
  /^_*(?:IN|OUT|INOUT|OPT|OPTIONAL)(?:_|$)|^[A-Z]+_$/,
);

const PLAIN_ATTRIBUTE_WORDS = /* @__PURE__ */ anyOf(
  "",
  /^(?:ALIGN|PACKED|UNUSED)|attribute_|_attribute|inline|linkage/,
  /(?:^|_)(?:unused|aligned|noreturn|packed|restrict|const)$/,
  /^(?:far|near|huge|pascal|cdecl|local)$/,
);

export function hasAttributeSpelling(name: string, spelling: Spelling): boolean {
  if (name.endsWith("_t")) return false;
  return spelling === Spelling.Plain
    ? PLAIN_ATTRIBUTE_WORDS.test(name) || isStandardSpecifier(name)
    : ATTRIBUTE_WORDS.test(name) || hasAnnotationSpelling(name);
}

export function hasLoopSpelling(name: string): boolean {
  return /each|(?:^|_)(?:for|forall|while|until|loop|iterate|with|scoped)(?:_|$)/i.test(name);
}

/** A word that opens or closes a region, and belongs to no declaration. */
export function hasRegionSpelling(name: string): boolean {
  return /BEGIN|(?:^|_)(?:START|END)|(?:PUSH|POP)(?:_|$)|DECLS|PRAGMA|WARNINGS?(?:_|$)/.test(name);
}

/** A word that stands for many things. */
export function hasListSpelling(name: string): boolean {
  return /S$|LIST|TABLE|ENUM|(?:^|_)ALL(?:_|$)/.test(name);
}

/** Microsoft's SAL: `_In_reads_`, `_IRQL_requires_`, and the older `__in_ecount`, `__drv_when`. */
export function hasAnnotationSpelling(name: string): boolean {
  return /^_[A-Z]\w*[a-z]_$|^__(?:in|out|inout|deref|drv|field|success)(?:_|$)/.test(name);
}

const MEMORY_WORDS =
  /^(?:code|[ixpbes]?data|ebdata|x?huge|far|near|tiny|rom|ram|flash|eeprom|persistent|bank\d|interrupt)$/;

/** Keil's, SDCC's, IAR's and Microchip's names for the memory that an object lies in. */
export function isMemoryWord(name: string): boolean {
  return MEMORY_WORDS.test(name);
}

/** SDCC's types for the 8051's registers and bits. */
export function isRegisterType(name: string): boolean {
  return /^__(?:sfr(?:16|32)?|s?bit)$/.test(name);
}
