// How often the encoding of a C file is told from its bytes. The comments are Vim's translated messages and iconv
// encodes them. `--peer MODULE` also asks a detector that exports `detect(bytes)`, such as chardet.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { parse } from "ambic";
import { sample } from "../lib/corpus.js";
import { printTable, verdict } from "../speed/report.js";

const LANGUAGES = [
  ["ja", "CP932"],
  ["ja", "EUC-JP"],
  ["zh_CN.UTF-8", "GBK"],
  ["zh_TW.UTF-8", "BIG5"],
  ["ko.UTF-8", "EUC-KR"],
  ["ru", "CP1251"],
  ["uk", "CP1251"],
  ["ru", "KOI8-R"],
  ["ru", "CP866"],
  ["de", "CP1252"],
  ["fr", "CP1252"],
  ["es", "CP1252"],
  ["it", "CP1252"],
  ["fi", "CP1252"],
  ["pt_BR", "CP1252"],
];
const FILES = 200;
/** The share of files that may be misread with no error. */
const MOST_SILENT = 0.02;
/** The share that must be read right, by the number of comments: an error is no way to pass. */
const LEAST_RIGHT = { 1: 0.5, 10: 0.99 };

const { values } = parseArgs({ options: { peer: { type: "string" } } });
const peer = values.peer && (await import(values.peer));

const iconv = (input, from, to) => execFileSync("iconv", ["-c", "-f", from, "-t", to], { input, maxBuffer: 2 ** 26 });

/** The translations in a gettext catalogue, as lines that are not ASCII. */
function messages(language) {
  const version = readdirSync("/usr/share/vim").find((name) => /^vim\d+$/.test(name));
  const bytes = readFileSync(join("/usr/share/vim", version, "lang", language, "LC_MESSAGES", "vim.mo"));
  const [, charset] = /charset=([\w-]+)/.exec(bytes.toString("latin1"));
  const text = iconv(bytes.subarray(bytes.readUint32LE(bytes.readUint32LE(16) + 4)), charset, "UTF-8").toString();
  return text.split(/[\0\n\r]/).map((line) => line.replace(/^[EW]\d+: |\\/g, ""));
}

function peerText(bytes) {
  try {
    const decoder = new TextDecoder(peer.detect(bytes));
    return decoder.decode(bytes, { stream: true });
  } catch {
    return null;
  }
}

function measure(lines, label, comments) {
  const counts = { right: 0, "an error": 0, silent: 0, ...(peer && { "peer wrong": 0 }) };
  for (const first of sample([...lines.keys()].slice(0, -comments), FILES)) {
    const text = lines.slice(first, first + comments).map((line, index) => `// ${line}\nint count${index} = 0;\n`);
    const bytes = Buffer.from(text.join(""), "latin1");
    const expected = new TextDecoder(label).decode(bytes, { stream: true });
    const { source, errors } = parse(bytes);
    counts[errors.length > 0 ? "an error" : source === expected ? "right" : "silent"]++;
    if (peer && peerText(bytes) !== expected) counts["peer wrong"]++;
  }
  return counts;
}

const rows = LANGUAGES.flatMap(([language, encoding]) => {
  const encoded = iconv(messages(language).join("\n"), "UTF-8", encoding).toString("latin1");
  const lines = encoded.split("\n").filter((line) => /[\x80-\xff]/.test(line));
  return [1, 10].map((comments) => {
    const counts = measure(lines, encoding.replace("CP932", "shift_jis"), comments);
    const isMet = counts.silent <= MOST_SILENT * FILES && counts.right >= LEAST_RIGHT[comments] * FILES;
    return { language, encoding, comments, ...counts, "": verdict(isMet) };
  });
});
printTable(`Encodings, told from ${FILES} files each`, rows);
