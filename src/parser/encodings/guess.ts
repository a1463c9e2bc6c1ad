// Guesses the encoding of bytes that are not UTF-8: each candidate reads a sample, and the likeliest text wins.
// A score is roughly in bits: how much likelier that text is than bytes at random.
import { decodeAs, decodeMixed } from "./labels.ts";

/**
 * `first` to `last` are the bytes that start the characters of everyday use: the letters of an alphabet, or the first
 * level of a national standard. `frequent` are the commonest of those in comments.
 */
type Candidate = readonly [label: string, width: 1 | 2, first: number, last: number, frequent: string];

const RUSSIAN = "оеаинтсрвл";

const CANDIDATES: readonly Candidate[] = [
  ["windows-1252", 1, 0x80, 0xff, "éèàäöüßçñáíóåøã©®°µ±’“”–"],
  ["windows-1251", 1, 0x84, 0xff, RUSSIAN],
  ["koi8-r", 1, 0xc0, 0xff, RUSSIAN],
  ["ibm866", 1, 0x80, 0xef, RUSSIAN],
  ["windows-1253", 1, 0xc1, 0xfe, "αοιετσνηρς"],
  ["shift_jis", 2, 0x88, 0x98, ""],
  ["euc-jp", 2, 0xb0, 0xcf, "定数値設期化用字文時"],
  ["gbk", 2, 0xb0, 0xd7, "的一是不在有中为个用数据置化定时文件行出"],
  ["big5", 2, 0xa4, 0xc6, "的一是不在有中為個用數設定化時檔式"],
  ["euc-kr", 2, 0xb0, 0xc8, "이다는을를의에가지하기서로한수사정시리스"],
];

/** For each byte of a character. */
const enum Score {
  Frequent = 3,
  Everyday = 1,
  Rare = -3,
  Utf8 = 4,
}

/** Text that people do not write, each with how a wrong reading comes to it. */
const ODDITIES: readonly (readonly [pattern: RegExp, score: number])[] = [
  // Bytes that are no character of the encoding.
  [/[\ufffd\x80-\x9f\p{Co}]/gu, -12],
  // `пТЙЧЕФ`: a capital inside a word.
  [/\p{Ll}(?![A-Z])\p{Lu}/gu, -6],
  // `cafй`: a word in two alphabets.
  [/[A-Za-z][Ͱ-ӿ]|[Ͱ-ӿ][A-Za-z]/g, -5],
  // `ÖÐÎÄ`, `³õÊ¼`: no ASCII between the accents and signs of Windows-1252.
  [/[¡-ÿŒ-˜–-™](?=[¡-ÿŒ-˜–-™])/g, -5],
  // `©R¥O¦C`, `╒¤`: signs that start a word, and parts of frames among letters.
  [/[¢-¦¨¬¯¶-¸¼-¾—][@-~]|[Ѐ-ӿ][─-▓]|[─-▓][¤Ѐ-ӿ]/g, -8],
  // `b³¹d`, `zmìna`, `deðiþ`: Polish, Czech and Turkish, which are no candidates.
  [/[a-z][¡-¬¯³¹-¿]+[a-z]|[ìù][a-z]|[ðþý]/g, -8],
  // `•\`: the second byte of a character, as a splice or before a closing quote.
  [/[^\p{ASCII}]\\["\r\n]/gu, -4],
];

/** Kana, and the punctuation of East Asia, are frequent wherever a file has them, but only Japanese has kana. */
const KANA = /[ぁ-ー]/;
const PUNCTUATION = /[　-】！-～]/;

/** Most files that are not UTF-8 are in Windows-1252. */
const HEAD_START = 6;
/** By how much the best must lead. */
const MARGIN = 5;
const SAMPLE_BYTES = 4096;

/**
 * With `isUtf8`, only the stray bytes are in question. Their label is that of Windows-1252, as `decodeMixed` has it.
 */
export function guessEncoding(bytes: Uint8Array, isUtf8: boolean): { label: string; isSure: boolean } {
  const isNearHighByte = (_: number, at: number) => (bytes[at - 2] | bytes[at - 1] | bytes[at] | bytes[at + 1]) > 127;
  const sample = bytes.filter(isNearHighByte).subarray(0, SAMPLE_BYTES);
  const [best, ...others] = CANDIDATES.slice(0, isUtf8 ? 1 : undefined)
    .map((candidate) => {
      const [label] = candidate;
      let start = 0;
      const countUtf8 = (_: string, length: number) => {
        start += Score.Utf8 * length;
        return "";
      };
      const isWestern = candidate === CANDIDATES[0];
      const text = isWestern ? decodeMixed(sample, countUtf8) : decodeAs(sample, label);
      const own = scoreOf(text, candidate) + (isWestern ? HEAD_START : 0);
      return { label, text, own, score: own + start };
    })
    .sort((a, b) => b.score - a.score);
  const isAhead = others.every(({ text, score }) => text === best.text || score <= best.score - MARGIN);
  return { label: best.label, isSure: isAhead && best.own >= 0 };
}

const everydayCharacters = /* @__PURE__ */ new Map<string, Set<string>>();

function everydayOf([label, width, first, last]: Candidate): Set<string> {
  const known = everydayCharacters.get(label);
  if (known) return known;
  const bytes: number[] = [];
  for (let lead = first; lead <= last; lead++) {
    if (width === 1) bytes.push(lead);
    // GBK and the EUCs have only rare characters where the second byte is low.
    else for (let trail = first < 0xb0 ? 0x40 : 0xa1; trail < 0xff; trail++) bytes.push(lead, trail, 32);
  }
  const characters = new Set(decodeAs(Uint8Array.from(bytes), label));
  everydayCharacters.set(label, characters);
  return characters;
}

function scoreOf(text: string, candidate: Candidate): number {
  const [label, width, , , frequent] = candidate;
  const common = everydayOf(candidate);
  let score = 0;
  for (const character of text.replace(/\p{ASCII}/gu, "")) {
    const isFrequent = frequent.includes(character.toLowerCase()) || (/j/.test(label) && KANA.test(character));
    const isEveryday = common.has(character) || PUNCTUATION.test(character);
    score += width * (isFrequent ? Score.Frequent : isEveryday ? Score.Everyday : Score.Rare);
  }
  for (const [pattern, each] of ODDITIES) score += each * (text.match(pattern)?.length ?? 0);
  return score;
}
