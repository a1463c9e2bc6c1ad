// One call of `preprocess`: the predefined macros, the command line's, the forced includes, and then the source.
import type { decodeSource } from "../parser/decode.ts";
import { checkOptions, type DefineValue } from "../parser/options.ts";
import { enterHeader } from "./directives/include.ts";
import type { Inclusion } from "./directives/inclusion.ts";
import { defineBuiltins, predefinedText } from "./expansion/builtins.ts";
import { Files, type Guesswork } from "./input/files.ts";
import { join } from "./input/paths.ts";
import { lexFile, type SourceFile } from "./input/source-file.ts";
import { Output } from "./output/output.ts";
import { report } from "./output/report.ts";
import type { PreprocessResult } from "./output/results.ts";
import { Preprocessor } from "./preprocessor.ts";
import { RunAbandoned } from "./setup/limits.ts";
import { entriesOf, type PreprocessOptions, preprocessRules } from "./setup/options.ts";

/** The defaults that depend on where we run. A `sourceDateEpoch` that the environment garbles is NaN. */
export interface Host extends Pick<PreprocessOptions, "reader" | "directory" | "sourceDateEpoch">, Guesswork {
  decode: typeof decodeSource;
}

const COMMAND_LINE = "<command line>";

/** Keeps the optimized code alive from call to call, as the parser's does: see src/parser/reader.ts. */
let specimen: Preprocessor | undefined;

export function run(source: string | Uint8Array, options: PreprocessOptions, host: Host): PreprocessResult {
  checkOptions(options, preprocessRules());
  return report(preprocessed(source, options, host));
}

/** The options must have been checked. The first of the inclusions is the source. */
export function preprocessed(source: string | Uint8Array, given: PreprocessOptions, host: Host): Preprocessor {
  if (specimen === undefined) specimen = runOn("__LINE__", {}, { decode: host.decode });
  return runOn(source, given, host);
}

function runOn(source: string | Uint8Array, given: PreprocessOptions, host: Host): Preprocessor {
  const options: PreprocessOptions = {
    ...given,
    reader: given.reader === undefined ? host.reader : given.reader,
    directory: given.directory === undefined ? host.directory : join(host.directory ?? "", given.directory),
    sourceDateEpoch: given.sourceDateEpoch ?? host.sourceDateEpoch,
  };
  const text = host.decode(source, options.encoding);
  const pp = new Preprocessor(options, new Files(options, host.decode, host));
  try {
    const main = open(pp, text, options.filename ?? "<source>");
    open(pp, predefinedText(options), "<built-in>").system = true;
    defineBuiltins(pp, main.path);
    pp.process();
    // One by one, so that an open comment or a final backslash in one cannot reach the next.
    for (const [name, value] of entriesOf(options.defines)) {
      open(pp, definitionLine(name, value), COMMAND_LINE).system = true;
      pp.process();
    }
    for (const name of options.macroIncludes ?? []) forceInclude(pp, name);
    pp.output = new Output();
    for (const name of options.forcedIncludes ?? []) forceInclude(pp, name);
    pp.input = main;
    pp.process();
  } catch (error) {
    if (!(error instanceof RunAbandoned)) throw error;
  }
  return pp;
}

function open(pp: Preprocessor, text: string, path: string): Inclusion {
  const file = lexFile(text);
  if (typeof file !== "string") return pp.enter(file, path, null);
  pp.enter(lexFile("") as SourceFile, path, null);
  return pp.fatal(pp.tokenAt(0), file);
}

/** As in GCC, a value ends with its first line. */
export function definitionLine(name: string, value: DefineValue): string {
  const line = value === false ? `#undef ${name}` : `#define ${name} ${value === true ? 1 : value}`;
  return line.split(/[\r\n]/, 1)[0];
}

/** It is looked for in the working directory, and then as for `#include "…"`. */
function forceInclude(pp: Preprocessor, name: string): void {
  const commandLine = open(pp, "", COMMAND_LINE);
  const header = { name, angled: false, place: pp.tokenAt(commandLine.file.last) };
  enterHeader(pp, header, [{ path: ".", system: false, next: 0 }, ...pp.files.folders], false);
  pp.process();
}
