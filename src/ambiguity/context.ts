// What the parts of `resolve` share.
import type { Span, Specifier, TypedefName } from "../ast/nodes.ts";
import type { ErrorCode, Problem } from "../parser/messages.ts";
import type { Names } from "./names.ts";

export interface Context {
  names: Names;
  strict: boolean;
  problems: Problem[];
}

export function report({ problems }: Context, code: ErrorCode, { start, end, name }: Span & { name?: string }): void {
  problems.push({ code, start, end, subject: name });
}

export function expected({ problems }: Context, subject: string, found: string, { start, end }: Span): void {
  problems.push({ code: "unexpected-token", start, end, subject, found });
}

export function typedefNameIn(specifiers: Specifier[]): TypedefName | undefined {
  return specifiers.find((specifier) => specifier.type === "TypedefName");
}
