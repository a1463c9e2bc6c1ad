// The same comparison in Chromium: Debian's, or the one that $CHROMIUM names.
import { join } from "node:path";
import { chromium } from "playwright-core";
import { root } from "../lib/corpus.js";
import { ordinaryTexts, sqliteText } from "./inputs.js";
import { PEER, printSpeeds } from "./report.js";

/** Runs in the page. */
async function compare({ texts, rounds, peerName }) {
  const { inTurns, timeParsing } = await import("/bench/speed/measure.js");
  const { parse } = await import("/dist/index.js");
  const { Language, Parser } = await import("/node_modules/web-tree-sitter/web-tree-sitter.js");
  await Parser.init();
  const peer = new Parser().setLanguage(await Language.load("/corpus/peers/tree-sitter-c.wasm"));
  const free = (tree) => tree.delete();
  const contenders = {
    Ambic: () => timeParsing(texts, parse),
    [peerName]: () => timeParsing(texts, (text) => peer.parse(text), free),
  };
  return inTurns(contenders, rounds);
}

export async function browser({ rounds, fileCount }) {
  const inputs = { "preprocessed SQLite": [sqliteText()], "files as written": ordinaryTexts(Math.ceil(fileCount / 4)) };
  const instance = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
  try {
    const page = await instance.newPage();
    // Every request is answered from the repository. These headers give the page a fine clock.
    const headers = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };
    await page.route("**/*", (route) => {
      const { pathname } = new URL(route.request().url());
      return route.fulfill(pathname === "/" ? { headers, contentType: "text/html" } : { path: join(root, pathname) });
    });
    await page.goto("http://localhost/");
    for (const [name, texts] of Object.entries(inputs)) {
      const times = await page.evaluate(compare, { texts, rounds, peerName: PEER });
      printSpeeds(`Chromium ${instance.version()}, on ${name}`, texts, times);
    }
  } finally {
    await instance.close();
  }
}
