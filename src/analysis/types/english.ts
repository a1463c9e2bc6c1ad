import type { CType, FunctionType } from "./model.ts";
import { derivedFrom } from "./reader.ts";

/** A type in English: "pointer to function (int) returning pointer to array of 3 int". */
export function describeType(type: CType): string {
  const words: string[] = [];
  for (let next: CType | null = type; ; ) {
    if (!Array.isArray(next?.qualifiers)) throw new TypeError("type must be what typeOf returned");
    words.push(...next.qualifiers, phrase(next));
    next = derivedFrom(next);
    if (!next) return words.join(" ");
  }
}

function phrase(type: CType): string {
  switch (type.kind) {
    case "basic":
    case "typedef":
      return type.name;
    case "struct":
    case "union":
    case "enum":
      return type.name === null ? `unnamed ${type.kind}` : `${type.kind} ${type.name}`;
    case "pointer":
      return "pointer to";
    case "block":
      return "block pointer to";
    case "array": {
      if (type.size === "*") return "variable-length array of";
      const count = type.length ?? (type.size && /\W/.test(type.size) ? `(${type.size})` : type.size);
      return count === null ? "array of" : `array of ${count}`;
    }
    case "function":
      return `function ${parameterList(type)}returning`;
    case "unknown":
      return type.text;
  }
}

function parameterList({ parameters, variadic }: FunctionType): string {
  if (parameters === null) return "";
  const phrases = parameters.map(({ name, type }) => (name === null ? "" : `${name}: `) + describeType(type));
  if (variadic) phrases.push("...");
  return `(${phrases.join(", ") || "void"}) `;
}
