// A parsed file with its places, the same to a command whether it was preprocessed or not.

import { locate } from "../../analysis/index.ts";
import type { Comment, TranslationUnit } from "../../ast/nodes.ts";
import type { Guess, Origin } from "../../ast/results.ts";
import { parseFor } from "../../parser/index.ts";
import type { ParseOptions } from "../../parser/options.ts";
import { TreeUse } from "../../parser/options.ts";
import type { PreprocessResult } from "../../preprocess/output/results.ts";
import type { Problems } from "../output/diagnostics.ts";
import type { Input } from "./command.ts";

export interface Unit {
  ast: TranslationUnit;
  /** The text that the spans are in. */
  source: string;
  guesses: Guess[];
  comments?: Comment[];
  problems: Problems;
  expansion?: PreprocessResult;
  /** Where an offset was written: through the preprocessor, or through line markers. */
  originOf(offset: number): Origin;
  isInMainFile(offset: number): boolean;
}

/** `defaults` are options that the command wants unless the call says otherwise. */
export function readUnit(
  { file, bytes, request, preprocessor }: Input,
  defaults: ParseOptions = {},
  use = TreeUse.Whole,
  text: string | Uint8Array = bytes,
): Unit {
  const options = Object.assign(defaults, request.parse);
  if (preprocessor) {
    const expansion = preprocessor.parse(options);
    return {
      ast: expansion.ast,
      source: expansion.source,
      guesses: expansion.guesses,
      problems: preprocessor.problemsOf(expansion),
      expansion,
      originOf(offset) {
        const { file, line, column } = expansion.locate(offset);
        return preprocessor.shown({ file, line, column });
      },
      isInMainFile: (offset) => expansion.locate(offset).main,
    };
  }

  const parsed = parseFor(use, text, options);
  let places: ReturnType<typeof locate> | undefined;
  function originOf(offset: number): Origin {
    places ??= locate(parsed);
    const origin = places.origin(offset);
    const { line, column } = origin ?? places.position(offset);
    return { file: origin?.file || file, line, column };
  }
  // A compiler's output starts with a marker that names the main file. Other text is all its own, `#line` or not.
  const [first] = parsed.ast.body;
  const mainFile = first?.type === "LineDirective" && first.marker ? first.file : null;
  return {
    ast: parsed.ast,
    source: parsed.source,
    guesses: parsed.guesses,
    comments: parsed.comments,
    problems: { errors: parsed.errors, source: parsed.source },
    originOf,
    isInMainFile: (offset) => mainFile === null || originOf(offset).file === mainFile,
  };
}
