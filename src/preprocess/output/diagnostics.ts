// Collects errors and warnings, and turns positions into places that a person can find.
import type { Origin } from "../../ast/results.ts";
import { type Inclusion, inclusionAt } from "../directives/inclusion.ts";
import type { Macro } from "../expansion/macros.ts";
import type { PpToken } from "../input/token.ts";
import { Limit, RunAbandoned } from "../setup/limits.ts";
import { type Code, type Details, message } from "./messages.ts";
import type { MacroOrigin, PreprocessError } from "./results.ts";

export type Place = Pick<PpToken, "position" | "expansion">;

type ErrorPlace = Omit<PreprocessError, "code" | "message">;

/** An error lists at most this many macros, the innermost ones, so that many errors in a long chain stay small. */
const MAX_ERROR_MACROS = 100;

export class Diagnostics {
  readonly errors: PreprocessError[] = [];
  readonly warnings: PreprocessError[] = [];
  /** In the order of their positions. */
  readonly inclusions: Inclusion[] = [];

  /** Returns null, which is how a function that has reported an error says so. */
  error<Which extends Code>(place: Place, code: Which, ...details: Details<Which>): null {
    if (this.errors.length === Limit.Diagnostics) this.fatal(place, "too-many-errors");
    this.errors.push(this.describe(place, code, message(code, details)));
    return null;
  }

  expected(found: PpToken, expected: string): null {
    this.error(found, "expected-token", expected, found.text);
    Object.assign(this.errors[this.errors.length - 1], { expected, found: found.text });
    return null;
  }

  fatal<Which extends Code>(place: Place, code: Which, ...details: Details<Which>): never {
    this.errors.push(this.describe(place, code, message(code, details)));
    throw new RunAbandoned();
  }

  warn<Which extends Code>(place: Place, code: Which, ...details: Details<Which>): void {
    if (this.warnings.length < Limit.Diagnostics)
      this.warnings.push(this.describe(place, code, message(code, details)));
  }

  origin(position: number): Origin {
    const inclusion = inclusionAt(this.inclusions, position);
    return inclusion.origin(position - inclusion.base);
  }

  macroOrigin({ name, inclusion, nameIndex }: Macro): MacroOrigin {
    return { name, ...inclusion.origin(inclusion.file.starts[nameIndex]) };
  }

  /** The fields of an error that say where it is. */
  placeOfError(inclusion: Inclusion, start: number, end: number, macros: readonly Macro[]): ErrorPlace {
    return {
      start,
      end,
      ...inclusion.file.lines.position(start),
      path: inclusion.path,
      origin: inclusion.origin(start),
      macros: macros.map((macro) => this.macroOrigin(macro)),
    };
  }

  private describe({ position, expansion }: Place, code: Code, text: string): PreprocessError {
    const inclusion = inclusionAt(this.inclusions, position);
    const { file } = inclusion;
    const start = position - inclusion.base;
    const token = file.tokenAt(start);
    const end = file.starts[token] === start ? file.ends[token] : start;
    const macros: Macro[] = [];
    for (let link = expansion; link !== null && macros.length < MAX_ERROR_MACROS; link = link.parent)
      macros.unshift(link.macro);
    return { code, message: text, ...this.placeOfError(inclusion, start, end, macros) };
  }
}
