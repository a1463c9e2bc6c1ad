// A Bloom filter of a text's words: it tells in no time that a file lacks one.

/** A text has a new word in about every sixty characters, so this leaves each some fifteen bits. */
const CHARACTERS_PER_BIT = 4;

function isWordCharacter(code: number): boolean {
  const letter = code | 32;
  return (letter >= 97 && letter <= 122) || (code >= 48 && code <= 57) || code === 95 || code === 36;
}

function mixed(hash: number, code: number): number {
  return Math.imul(hash ^ code, 0x01000193);
}

/** Null for a word with other characters than those of ASCII, which no filter tells of. */
export function hashOf(word: string): number | null {
  let hash = 1;
  for (let at = 0; at < word.length; at++) {
    if (!isWordCharacter(word.charCodeAt(at))) return null;
    hash = mixed(hash, word.charCodeAt(at));
  }
  return hash;
}

export class WordFilter {
  readonly #bits: Uint8Array;

  constructor(text: string) {
    this.#bits = new Uint8Array(2 ** Math.max(5, 29 - Math.clz32(text.length / CHARACTERS_PER_BIT)));
    for (let at = 0, hash = 1; at <= text.length; at++) {
      const code = at < text.length ? text.charCodeAt(at) : 0;
      if (isWordCharacter(code)) hash = mixed(hash, code);
      else if (hash !== 1) {
        this.#set(hash >>> 5);
        this.#set(Math.imul(hash, hash >>> 15) >>> 7);
        hash = 1;
      }
    }
  }

  mayHaveAny(hashes: readonly (number | null)[]): boolean {
    for (const hash of hashes)
      if (hash === null || (this.#has(hash >>> 5) && this.#has(Math.imul(hash, hash >>> 15) >>> 7))) return true;
    return false;
  }

  #set(bit: number): void {
    this.#bits[(bit >>> 3) & (this.#bits.length - 1)] |= 1 << (bit & 7);
  }

  #has(bit: number): boolean {
    return (this.#bits[(bit >>> 3) & (this.#bits.length - 1)] & (1 << (bit & 7))) !== 0;
  }
}
