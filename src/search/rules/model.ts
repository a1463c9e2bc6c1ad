// A rule, as plain data. ambic.schema.json says the same to editors.
import type { PatternOptions } from "../model.ts";

export const SEVERITIES = ["error", "warning", "note"] as const;

export interface Rule
  extends Pick<PatternOptions, "where" | "whereNot" | "types" | "inside" | "notInside" | "equivalent"> {
  id: string;
  message: string;
  severity: (typeof SEVERITIES)[number];
  /** Its `pattern`, or the alternatives of its `any`. */
  patterns: string[];
  reaches?: string | readonly string[];
  without?: string | readonly string[];
  fix?: string;
  files?: string | string[];
  ignores?: string | string[];
  examples?: { match?: string[]; clean?: string[] };
}
