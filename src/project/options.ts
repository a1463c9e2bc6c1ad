// The options of a project, and their checks.
import { type OptionRule, PARSE_OPTION_RULES, type ParseOptions, STRING } from "../parser/options.ts";
import { type PreprocessOptions, preprocessRules } from "../preprocess/setup/options.ts";

export const PATH_OPTIONS = ["quoteIncludePaths", "includePaths", "systemIncludePaths", "afterIncludePaths"] as const;

const PREPROCESS_OPTIONS = [...PATH_OPTIONS, "files", "forcedIncludes", "macroIncludes", "target", "compiler"] as const;

/** Relative paths start from the root. A folder outside it is read only if one of these names it. */
export interface ProjectOptions extends ParseOptions, Pick<PreprocessOptions, (typeof PREPROCESS_OPTIONS)[number]> {
  /** The project's folder: by default the current one, or none where there are `files`. */
  root?: string;
  /** A compile_commands.json. By default it is the one in the root or in `build/`, if there is one. */
  compileCommands?: string;
}

export function projectRules(): Record<string, OptionRule> {
  const rules = preprocessRules();
  return {
    root: STRING,
    compileCommands: STRING,
    ...PARSE_OPTION_RULES,
    ...Object.fromEntries(PREPROCESS_OPTIONS.map((name) => [name, rules[name]])),
  };
}
