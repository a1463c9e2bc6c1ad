// What an object-like macro would expand to after the last line of a finished run.
import { Token } from "../../../assembly/shared/tokens.ts";
import { isPadding, makeToken, texts } from "../input/token.ts";
import type { Preprocessor } from "../preprocessor.ts";
import { RunAbandoned } from "../setup/limits.ts";

/** Null also where the expansion fails, or turns on the place of its use, as that of `__LINE__` does. */
export function expansionOf(pp: Preprocessor, name: string): string | null {
  const word = pp.words.get(name);
  if (!word?.macro || word.macro.parameters !== null) return null;
  const { errors, warnings, expander } = pp;
  // The run's own lists stay as they were.
  const [errorCount, warningCount] = [errors.length, warnings.length];
  const use = makeToken(Token.Identifier, 0, name, word, 0, null);
  try {
    const tokens = expander.limited(use, () => expander.spendText(expander.expand([use])));
    const isPlaced = tokens?.some((token) => !isPadding(token) && token.expansion?.macro.builtin);
    return !tokens || isPlaced || errors.length > errorCount ? null : texts(tokens).join(" ");
  } catch (error) {
    if (error instanceof RunAbandoned) return null;
    throw error;
  } finally {
    errors.length = errorCount;
    warnings.length = warningCount;
  }
}
