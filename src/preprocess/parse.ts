// `preprocessAndParse`: both steps, with the parser's errors moved to where their text was written.
import type { ParseError } from "../ast/results.ts";
import { parse } from "../parser/index.ts";
import { checkOptions, PARSE_OPTION_RULES } from "../parser/options.ts";
import { report, trace } from "./output/report.ts";
import type { PreprocessAndParseResult, PreprocessError } from "./output/results.ts";
import type { Preprocessor } from "./preprocessor.ts";
import { type Host, preprocessed } from "./run.ts";
import { type PreprocessAndParseOptions, preprocessRules } from "./setup/options.ts";

export function runAndParse(
  source: string | Uint8Array,
  options: PreprocessAndParseOptions,
  host: Host,
): PreprocessAndParseResult {
  const { comments: _comments, ...parseRules } = PARSE_OPTION_RULES;
  checkOptions(options, { ...preprocessRules(), ...parseRules });
  const pp = preprocessed(source, options, host);
  const result = report(pp);
  // Without a header, its types and macros can only be inferred.
  const { strict = pp.missing.size === 0, standard, extensions, typedefs, roles, ambiguity, bodies } = options;
  const parseOptions = { strict, standard, extensions, typedefs, roles, ambiguity, bodies };
  const { ast, errors, guesses } = parse(result.code, parseOptions);
  for (const error of errors) result.errors.push(relocated(pp, error));
  return Object.assign(result, { ast, guesses, source: result.code });
}

function relocated(pp: Preprocessor, error: ParseError): PreprocessError {
  const { inclusion, offset: start, macros } = trace(pp, error.start);
  const { file } = inclusion;
  let end = start;
  if (error.end > error.start) {
    const last = trace(pp, error.end - 1);
    const within = last.inclusion === inclusion ? Math.max(start, last.offset) : start;
    end = file.ends[file.tokenAt(within)];
  }
  return { ...error, ...pp.placeOfError(inclusion, start, end, macros) };
}
