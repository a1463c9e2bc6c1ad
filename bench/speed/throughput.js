// Parsers in one process and one thread.
import { parser as lezer } from "@lezer/cpp";
import * as current from "ambic";
import { importRelease } from "../lib/release.js";
import { nativeTreeSitter, webTreeSitter } from "../lib/tree-sitter.js";
import { collect } from "./collect.js";
import { ordinaryTexts, sqliteText } from "./inputs.js";
import { inTurns, timed, timeParsing } from "./measure.js";
import { PEER, printSpeeds, RELEASE } from "./report.js";

const NOTE = `The peer does more: it keeps every token and can reparse after an edit.
It also does less: it tracks no typedef, and its trees are not JavaScript objects until they are walked.`;

export async function mainPeer(texts) {
  const parser = await webTreeSitter();
  const free = (tree) => tree.delete();
  return { [PEER]: () => timeParsing(texts, (text) => parser.parse(text), free) };
}

/** `work` takes a version of the package. The last release has its turn too. */
async function besidePeer(work, texts, rounds) {
  const release = await importRelease();
  const contenders = { Ambic: () => work(current), [RELEASE]: () => work(release), ...(await mainPeer(texts)) };
  return inTurns(contenders, rounds);
}

function ours(texts, options) {
  return ({ parse } = current) => timeParsing(texts, (text) => parse(text, options));
}

function filesTitle(texts) {
  return `${texts.length.toLocaleString("en")} files of Linux as written`;
}

function countItems({ parseEach }, text) {
  let count = 0;
  for (const _ of parseEach(text)) count++;
  return count;
}

export async function sqlite({ rounds }) {
  const texts = [sqliteText()];
  // A parser that gave up early would look fast.
  const [error] = current.parse(texts[0]).errors;
  if (error) throw new Error(`SQLite does not parse: line ${error.line}: ${error.message}`);
  const times = await besidePeer(ours(texts), texts, rounds);
  // Before Node 24 the young generation is too small for this tree, and the collector sets the pace.
  const floor = Number.parseInt(process.versions.node, 10) >= 24 ? 10 : 3;
  return printSpeeds("Preprocessed SQLite, whole tree", texts, times, { floors: { Ambic: floor } });
}

/** As `sqlite`, but the last tree is freed outside the timing, as the peer's is, so that its pages can be used again. */
export async function freed({ rounds }) {
  const texts = [sqliteText()];
  const afterCollecting = ({ parse }) => {
    collect();
    return timeParsing(texts, parse);
  };
  const times = await besidePeer(afterCollecting, texts, rounds);
  printSpeeds("Preprocessed SQLite, whole tree, with a full collection between parses", texts, times);
}

export async function each({ rounds }) {
  const texts = [sqliteText()];
  const times = await besidePeer((ambic) => timeParsing(texts, (text) => countItems(ambic, text)), texts, rounds);
  return printSpeeds("Preprocessed SQLite, through parseEach", texts, times, { floors: { Ambic: 15 } });
}

export async function skip({ rounds }) {
  const texts = [sqliteText()];
  const times = await besidePeer(ours(texts, { bodies: "skip" }), texts, rounds);
  return printSpeeds('Preprocessed SQLite, with bodies: "skip"', texts, times, { floors: { Ambic: 45 } });
}

export async function files({ rounds, fileCount }) {
  const texts = ordinaryTexts(fileCount);
  const times = await besidePeer(ours(texts), texts, rounds);
  return printSpeeds(`${filesTitle(texts)}, whole trees`, texts, times, { floors: { Ambic: 15 }, note: NOTE });
}

/** These two take no turns with Ambic: their garbage is collected in its time, and adds up to a quarter to it. */
export async function peers({ rounds, fileCount }) {
  const texts = ordinaryTexts(fileCount);
  const native = nativeTreeSitter();
  const contenders = {
    "@lezer/cpp": () => timeParsing(texts, (text) => lezer.parse(text)),
    "native tree-sitter": () => timeParsing(texts, (text) => native.parse(text)),
    ...(await mainPeer(texts)),
  };
  printSpeeds(`Other parsers on ${filesTitle(texts)}`, texts, await inTurns(contenders, rounds));
}

export async function keep({ rounds }) {
  const texts = [sqliteText()];
  const options = { strict: true, ambiguity: "keep" };
  const contenders = {
    default: ours(texts),
    strict: ours(texts, { strict: true }),
    keep: ours(texts, { ambiguity: "keep" }),
    "strict and keep": ours(texts, options),
    "resolve, on the kept tree": () => {
      const { ast } = current.parse(texts[0], options);
      return timed(() => current.resolve(ast, options));
    },
  };
  printSpeeds("Ambic's modes on preprocessed SQLite", texts, await inTurns(contenders, rounds), { base: "default" });
}
