// What the preprocessor returns.
import type { TranslationUnit } from "../../ast/declarations.ts";
import type { Guess, Origin, ParseError } from "../../ast/results.ts";

/** A macro, and the place of its name in its `#define`. */
export interface MacroOrigin extends Origin {
  name: string;
}

export interface MacroDefinition extends MacroOrigin {
  /** Null for an object-like macro. A variadic macro's last one is `...` or `rest...`. */
  parameters: string[] | null;
  /** Its replacement list, with one blank for each run of white space. */
  body: string;
}

/**
 * Where a piece of `code` was written. Text from a macro's definition is placed at the macro's use.
 * `file` and `line` follow `#line`; `path` and `offset` do not.
 */
export interface Location extends Origin {
  /** A key of `sources`. */
  path: string;
  offset: number;
  /** Whether that is the source itself, and no header. */
  main: boolean;
  system: boolean;
  /** The macros that were expanded there, outermost first. */
  macros: MacroOrigin[];
}

/** `start`, `end`, `line` and `column` are in the file `path`, as it was written. `origin` follows `#line`. */
export interface PreprocessError extends ParseError {
  /** A key of `sources`. */
  path: string;
  origin: Origin;
  /** The macros that were expanded there, outermost first. */
  macros: MacroOrigin[];
}

/** A header that was asked for, and the first directive that did so. */
export interface HeaderRequest {
  /** As written, without its delimiters. */
  name: string;
  origin: Origin;
}

export interface Include extends HeaderRequest {
  path: string;
  system: boolean;
}

/** A name that an `#if` took to be undefined, and the first place where one did. */
export interface Assumption {
  name: string;
  origin: Origin;
  /** The missing headers that may define it. With none, it is the real compiler that may. */
  headers: string[];
}

export interface PreprocessResult {
  /** The expanded text. Its only directives are `#pragma` and `#ident`. */
  code: string;
  errors: PreprocessError[];
  warnings: PreprocessError[];
  /** Takes an offset in `code`, such as a node's `start`. */
  locate(offset: number): Location;
  /** Each file that was included or embedded, once, in order. */
  readonly includes: Include[];
  /** Each header that was not found, once. */
  readonly missing: HeaderRequest[];
  /** What may have sent an `#if` outside the system's headers the wrong way. */
  readonly assumptions: Assumption[];
  /** The macros that are defined at the end. */
  readonly macros: Map<string, MacroDefinition>;
  /** The tokens that an object-like macro would expand to at the end, with blanks between. Null where there is none. */
  expansionOf(name: string): string | null;
  /** The text of the source and of each header, by path. */
  sources: Map<string, string>;
}

/** The spans of `ast` and `guesses` are in `code`. `errors` has those of both steps. */
export interface PreprocessAndParseResult extends PreprocessResult {
  ast: TranslationUnit;
  guesses: Guess[];
  /** The same as `code`, under the name that `parse` gives it. */
  source: string;
}
