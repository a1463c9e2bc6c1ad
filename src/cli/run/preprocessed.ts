// The preprocessor as the commands use it: with one header cache, and with paths as seen from the working folder.
import type { Origin } from "../../ast/results.ts";
import type { ParseOptions } from "../../parser/options.ts";
import { HeaderCache } from "../../preprocess/input/cache.ts";
import type { Guesswork } from "../../preprocess/input/files.ts";
import { nodeHost } from "../../preprocess/node-host.ts";
import type { PreprocessError, PreprocessResult } from "../../preprocess/output/results.ts";
import { runAndParse } from "../../preprocess/parse.ts";
import { run } from "../../preprocess/run.ts";
import { UsageError } from "../call/call.ts";
import { shortPath } from "../compiler/compile-commands.ts";
import type { Plan } from "../compiler/preprocess-plan.ts";
import type { Problems } from "../output/diagnostics.ts";

const shared = new HeaderCache();
/** A reader that is confined to a root finds no file where another would. */
const confined = new HeaderCache();

export function preprocessorFor(
  bytes: Uint8Array,
  { whose, unknownTarget, failure, ...options }: Plan,
  guesswork: Guesswork = {},
) {
  if (failure) throw new UsageError(failure);
  const { directory } = options;
  const cache = options.reader ? confined : shared;
  const host = { ...nodeHost(), ...guesswork };

  /** A compilation database's paths start from its entry's folder. `<command line>` is no path. */
  function shown<Place extends Origin>(place: Place): Place {
    if (directory === undefined || place.file.startsWith("<")) return place;
    return { ...place, file: shortPath(directory, place.file) };
  }

  function problemsOf({ code, errors, warnings, missing, sources }: PreprocessResult): Problems {
    const placed = (error: PreprocessError) => ({
      ...error,
      origin: shown(error.origin),
      macros: error.macros.map(shown),
    });
    return {
      source: code,
      sources,
      errors: errors.map(placed),
      warnings: warnings.map(placed),
      missing: missing.map(({ name, origin }) => ({ name, origin: shown(origin) })),
    };
  }

  return {
    view: { target: options.target, flavour: options.flavour, abiFlags: options.abiFlags, whose, unknownTarget },
    shown,
    problemsOf,
    expand: ({ extensions, encoding }: ParseOptions) => run(bytes, { extensions, encoding, ...options, cache }, host),
    parse: ({ comments: _, ...parseOptions }: ParseOptions) =>
      runAndParse(bytes, { ...parseOptions, ...options, cache }, host),
  };
}
