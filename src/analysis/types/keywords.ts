// One spelling for each basic type and qualifier.

// biome-ignore format: one row for each family
const SYNONYMS: Readonly<Record<string, string>> = {
  __signed: "signed", __signed__: "signed",
  __complex: "_Complex", __complex__: "_Complex",
  _Bool: "bool", __int128__: "__int128",
  __int8: "char", __int16: "short", __int32: "int", __int64: "long long",
  __const: "const", __const__: "const",
  __volatile: "volatile", __volatile__: "volatile",
  __restrict: "restrict", __restrict__: "restrict",
};

const MAX_KNOWN_NAMES = 256;
const knownNames = /* @__PURE__ */ new Map<string, string>();

const QUALIFIER_ORDER = ["const", "volatile", "restrict", "_Atomic"];

export function normalQualifiers(keywords: readonly string[]): string[] {
  const words = new Set(keywords.map((keyword) => SYNONYMS[keyword] ?? keyword));
  return [...QUALIFIER_ORDER.filter((word) => words.delete(word)), ...[...words].sort()];
}

/** With no keywords at all it is the implicit int. */
export function basicTypeName(keywords: readonly string[]): string {
  const spelling = keywords.join(" ");
  const name = knownNames.get(spelling) ?? normalName(keywords);
  if (knownNames.size < MAX_KNOWN_NAMES) knownNames.set(spelling, name);
  return name;
}

function normalName(keywords: readonly string[]): string {
  const words = keywords.map((keyword) => SYNONYMS[keyword] ?? keyword);
  const only = (pattern: RegExp) => words.filter((word) => pattern.test(word));
  const sizes = only(/^(short|long)/);
  const domain = only(/^_(Complex|Imaginary)$/);
  const core = only(/^(?!(signed|unsigned|short|long|long long|int|_Complex|_Imaginary)$)/);
  if (sizes.length + core.length === 0)
    core.push(domain.length > 0 && domain.length === words.length ? "double" : "int");
  // Only char is not signed already.
  const sign = only(core[0] === "char" ? /^(un)?signed$/ : /^unsigned$/).slice(0, 1);
  return [...sign, ...sizes, ...core, ...domain].join(" ");
}
