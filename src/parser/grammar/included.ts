// The items of a file that is written to be included in a function.

import type { ExternalItem } from "../../ast/nodes.ts";
import type { Parser } from "../parser.ts";
import type { ListKind } from "./lists.ts";
import { blockItem } from "./statements.ts";

function includedStatement(parser: Parser): ExternalItem {
  parser.depth++;
  const body = blockItem(parser);
  parser.depth--;
  const isExternal = body.type === "Declaration" || body.type === "FunctionDefinition" || body.type === "ErrorNode";
  return isExternal ? body : { type: "IncludedStatement", start: body.start, end: body.end, body };
}

export const INCLUDED_STATEMENTS: ListKind = { item: includedStatement, commas: false, closing: "" };
