// The value and suffix of an integer constant. Which type it has depends on the target, and is the caller's to say.
import { withoutSplices } from "../wasm/spelling.ts";

export interface DecodedInteger {
  value: bigint;
  /** A decimal constant becomes unsigned only by its suffix. */
  decimal: boolean;
  unsigned: boolean;
  /** The suffix without its `u`, in lower case. */
  size: "" | "l" | "ll" | "wb" | "i8" | "i16" | "i32" | "i64";
}

const INTEGER = /^(0x[\da-f]+|0b[01]+|0o?[0-7]+|0|[1-9]\d*)(u?)(ll|l|wb|i8|i16|i32|i64|)(u?)$/;

/** `0x1fULL`, `0b1010'0101`, `017`, `1ui64` */
export function decodeInteger(raw: string): DecodedInteger | null {
  const match = INTEGER.exec(withoutSplices(raw).replaceAll("'", "").toLowerCase());
  if (!match || (match[2] && match[4])) return null;
  const [, digits, before, size, after] = match;
  return {
    value: BigInt(digits.replace(/^0(?=\d)/, "0o")),
    decimal: digits[0] !== "0",
    unsigned: before !== after,
    size: size as DecodedInteger["size"],
  };
}
