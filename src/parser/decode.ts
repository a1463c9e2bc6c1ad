// Bytes to text, for files as editors save them.

/** A string is returned as it is. Bytes lose their byte-order mark. */
export function decodeSource(source: string | Uint8Array, encoding?: string): string {
  if (typeof source === "string") return source;
  // Not `instanceof`, which fails for bytes from another realm.
  if (!ArrayBuffer.isView(source) || source.BYTES_PER_ELEMENT !== 1) {
    throw new TypeError("source must be a string or a Uint8Array");
  }
  const label = encoding ?? utf16Label(source);
  if (label !== undefined) return decodeAs(source, label);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(source);
  } catch {
    const hasUtf8Mark = source[0] === 0xef && source[1] === 0xbb && source[2] === 0xbf;
    const asUtf8 = decodeAs(source, "utf-8");
    const count = (pattern: RegExp): number => asUtf8.length - asUtf8.replace(pattern, "").length;
    const isMostlyUtf8 = count(/[\x80-\ufffc]/g) > 2 * count(/\ufffd/g);
    // Latin-1 is the same but for control characters.
    return hasUtf8Mark || isMostlyUtf8 ? asUtf8 : decodeAs(source, "windows-1252");
  }
}

function decodeAs(bytes: Uint8Array, label: string): string {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(label);
  } catch {
    throw new TypeError(`option "encoding" must be a TextDecoder label, and "${label}" is none`);
  }
  // Some Node releases read Windows-1252 as Latin-1 unless they stream.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** By the byte-order mark, or by the zeros between the ASCII characters that C text starts with. */
function utf16Label(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  if (bytes.length < 4 || bytes.length % 2 !== 0 || (bytes[0] !== 0 && bytes[1] !== 0)) return undefined;
  const high = bytes[0] === 0 ? 0 : 1;
  const isAscii = bytes
    .subarray(0, 16)
    .every((byte, index) => (index % 2 === high ? byte === 0 : byte >= 9 && byte < 127));
  return isAscii ? (high === 0 ? "utf-16be" : "utf-16le") : undefined;
}
