// The words of a piece of C, found without a parse.

export interface Word {
  name: string;
  start: number;
  /** It is no member, tag or label that is jumped to. */
  isOrdinary: boolean;
}

const NAME = /^[A-Za-z_$\u0080-\uffff][\w$\u0080-\uffff]*$/;
/** Comments, literals and numbers are taken only to be passed over. */
const WORDS =
  /\/\*.*?\*\/|\/\/[^\r\n]*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\.?\d[\w.]*|\.\.\.|((?:\.|->|\b(?:struct|union|enum|goto)\b)\s*)?([A-Za-z_$\u0080-\uffff][\w$\u0080-\uffff]*)/gs;

export function isWord(text: string): boolean {
  return NAME.test(text);
}

/** By habit, such a name is a macro's. */
export function isUpperCase(name: string): boolean {
  return !/[a-z]/.test(name);
}

export function* wordsIn(text: string): Generator<Word> {
  for (const { 1: lead = "", 2: name, index } of text.matchAll(WORDS))
    if (name) yield { name, start: index + lead.length, isOrdinary: lead === "" };
}

export function ordinaryNamesIn(text: string): Set<string> {
  return new Set([...wordsIn(text)].flatMap(({ name, isOrdinary }) => (isOrdinary ? name : [])));
}
