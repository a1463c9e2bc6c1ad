// A type as C declares it.
import type { CType, FunctionType } from "./model.ts";

/** Through `typeof`, a few lines can make a type that doubles with each. */
const MAX_PARTS = 1000;

/** `int (*name)[3]`. Null for a type that is too long to write. */
export function declarationText(type: CType, name: string | null): string | null {
  let parts = 0;

  function parameterList({ parameters, variadic }: FunctionType): string {
    const texts = parameters?.map((parameter) => declare(parameter.type, "")) ?? [];
    return [...texts, ...(variadic ? ["..."] : [])].join(", ") || (parameters ? "void" : "");
  }

  function declare(outermost: CType, innermost: string): string {
    let declarator = innermost;
    for (let next = outermost; parts++ < MAX_PARTS; ) {
      if ("to" in next) {
        const rest = [...next.qualifiers, declarator].join(" ").trimEnd();
        declarator = (next.kind === "block" ? "^" : "*") + rest;
        next = next.to;
        if (next.kind === "array" || next.kind === "function") declarator = `(${declarator})`;
      } else if (next.kind === "array") {
        declarator += `[${next.length ?? next.size ?? ""}]`;
        next = next.of;
      } else if (next.kind === "function") {
        declarator += `(${parameterList(next)})`;
        next = next.returns;
      } else {
        const isPlain = next.kind === "basic" || next.kind === "typedef";
        const base = next.kind === "unknown" ? next.text : isPlain ? next.name : `${next.kind} ${next.name ?? "{...}"}`;
        return [...next.qualifiers, base, declarator].join(" ").trimEnd();
      }
    }
    return "";
  }

  const text = declare(type, name ?? "");
  return parts > MAX_PARTS ? null : text;
}
