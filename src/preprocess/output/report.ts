// Turns a finished run into its result. Lines and columns cost a pass over each file, so they wait until asked for.
import { type Inclusion, inclusionAt } from "../directives/inclusion.ts";
import { bodyText, type Macro, writtenParameters } from "../expansion/macros.ts";
import type { Preprocessor } from "../preprocessor.ts";
import { expansionOf } from "./expansions.ts";
import type { Location, MacroDefinition, PreprocessResult } from "./results.ts";

export function report(pp: Preprocessor): PreprocessResult {
  const code = pp.output.finish();
  const includes = lazy(() =>
    Array.from(pp.included, ([path, { name, position, system }]) => ({
      name,
      path,
      system,
      origin: pp.origin(position),
    })),
  );
  const missing = lazy(() => Array.from(pp.missing, ([name, { position }]) => ({ name, origin: pp.origin(position) })));
  const assumptions = lazy(() =>
    Array.from(pp.assumed, ([name, { position, headers }]) => ({
      name,
      origin: pp.origin(position),
      headers: [...pp.missing.keys()].slice(0, headers),
    })),
  );
  const macros = lazy(() => definitions(pp));
  return {
    code,
    errors: pp.errors,
    warnings: pp.warnings,
    locate(offset) {
      if (!Number.isInteger(offset) || offset < 0 || offset > code.length) {
        throw new TypeError(`offset must be an integer from 0 to ${code.length}, the length of the code`);
      }
      return locate(pp, offset);
    },
    get includes() {
      return includes();
    },
    get missing() {
      return missing();
    },
    get assumptions() {
      return assumptions();
    },
    get macros() {
      return macros();
    },
    expansionOf(name) {
      if (typeof name !== "string") throw new TypeError("name must be a string");
      return expansionOf(pp, name);
    },
    sources: new Map(pp.inclusions.map(({ path, file }) => [path, file.text])),
  };
}

/** The inclusion and the offset in it that an offset in the code comes from. */
export function trace(pp: Preprocessor, at: number): { inclusion: Inclusion; offset: number; macros: Macro[] } {
  const { position, advance, macros } = pp.output.trace(at) ?? { position: 0, advance: 0, macros: [] };
  const inclusion = inclusionAt(pp.inclusions, position);
  return { inclusion, offset: Math.min(position - inclusion.base + advance, inclusion.file.text.length), macros };
}

function locate(pp: Preprocessor, at: number): Location {
  const { inclusion, offset, macros } = trace(pp, at);
  return {
    ...inclusion.origin(offset),
    path: inclusion.path,
    offset,
    main: inclusion === pp.inclusions[0],
    system: inclusion.system,
    macros: macros.map((macro) => pp.macroOrigin(macro)),
  };
}

function definitions(pp: Preprocessor): Map<string, MacroDefinition> {
  const defined: Macro[] = [];
  for (const { macro } of pp.words.values()) if (macro !== null && macro.builtin === null) defined.push(macro);
  return new Map(
    defined.map((macro) => [
      macro.name,
      { ...pp.macroOrigin(macro), parameters: writtenParameters(macro), body: bodyText(macro) },
    ]),
  );
}

function lazy<Value>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= compute();
    return value;
  };
}
