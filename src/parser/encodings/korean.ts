// CP949, in which Windows saves Korean: EUC-KR, and the 8,822 syllables that it lacks. A browser's TextDecoder reads
// those, but Node's takes their bytes for controls and letters.

const FIRST_SYLLABLE = 0xac00;
const LAST_SYLLABLE = 0xd7a3;

/** By their two bytes. */
let characters: Map<number, string> | undefined;

function readCharacters(): Map<number, string> {
  const table = new Map([
    [0xa2e6, "€"],
    [0xa2e7, "®"],
  ]);
  const codes: number[] = [];
  for (let lead = 0xa1; lead < 0xff; lead++)
    for (let trail = 0xa1; trail < 0xff; trail++) codes.push(lead * 256 + trail);
  const lines = Uint8Array.from(codes.flatMap((code) => [code >> 8, code & 0xff, 10]));
  const texts = new TextDecoder("euc-kr").decode(lines).split("\n");
  codes.forEach((code, index) => {
    if (!texts[index].includes("\ufffd")) table.set(code, texts[index]);
  });

  // The other syllables follow in Unicode's order, at the codes that EUC-KR leaves free.
  const taken = new Set(texts);
  let code = 0x8140;
  for (let point = FIRST_SYLLABLE; point <= LAST_SYLLABLE; point++) {
    const syllable = String.fromCharCode(point);
    if (taken.has(syllable)) continue;
    do code++;
    while (!isAddedCode(code >> 8, code & 0xff));
    table.set(code, syllable);
  }
  return table;
}

function isAddedCode(lead: number, trail: number): boolean {
  const isLetter = (trail | 0x20) >= 0x61 && (trail | 0x20) <= 0x7a;
  return isLetter || (trail >= 0x81 && trail <= (lead < 0xa1 ? 0xfe : 0xa0));
}

/** Works as a TextDecoder does. */
export class KoreanDecoder {
  readonly encoding = "euc-kr";
  private lead = 0;

  decode(bytes = new Uint8Array(0) as Uint8Array, options?: { stream: boolean }): string {
    characters ??= readCharacters();
    let text = "";
    for (const byte of bytes) {
      if (this.lead !== 0) {
        // An ASCII byte that makes no character with the lead is itself.
        text += characters.get(this.lead * 256 + byte) ?? `\ufffd${byte < 0x80 ? String.fromCharCode(byte) : ""}`;
        this.lead = 0;
      } else if (byte > 0x80 && byte < 0xff) this.lead = byte;
      else text += byte < 0x80 ? String.fromCharCode(byte) : "\ufffd";
    }
    if (this.lead === 0 || options?.stream) return text;
    this.lead = 0;
    return `${text}\ufffd`;
  }
}
