// Ties the page's parts together. Each event notes what is out of date, and one loop asks the worker for it.
import type { Span } from "ambic";
import { call } from "./client.ts";
import { connectControls, showExample, showOptions, updateLink } from "./controls.ts";
import { byId, counted, toast } from "./dom.ts";
import { Editor, type EditorEvents } from "./editor.ts";
import { EXAMPLES, type Example } from "./examples.ts";
import { showGuesses, showMatches, showProblems } from "./lists.ts";
import type { Report, Target, TreeRows } from "./protocol.ts";
import { DEFAULTS, fromHash, type State } from "./state.ts";
import { TreeView } from "./tree-view.ts";

let settings: State = DEFAULTS;
/** The node to show; a string stands for its first occurrence in the parsed text. */
let target: Target | string = "";
let expandedCode: string | null = null;
const stale = { parse: false, query: false, tree: false };
let isRefreshing = false;
let linkTimer: number | undefined;

const source: Editor = new Editor(byId("source"), "C source", {
  ...pointing(() => source),
  edit() {
    showExample(undefined);
    change({});
  },
});
const expanded: Editor = new Editor(
  byId("expanded"),
  "Preprocessed source",
  pointing(() => expanded),
);
const tree = new TreeView(byId("tree"), {
  point: (span) => markText(span ?? tree.selection),
  select(span) {
    markText(span);
    parsedEditor().scrollTo(span);
  },
  toggle: (id, open) => redraw(call("toggle", id, open)),
  turnPage: (id, direction) => redraw(call("turnPage", id, direction)),
  climb: reveal,
});

/** The editor whose text the tree's spans are in. */
function parsedEditor(): Editor {
  return expandedCode === null ? source : expanded;
}

function pointing(editor: () => Editor): EditorEvents {
  return {
    select: (span) => editor() === parsedEditor() && reveal(span),
    point: (offset) => editor() === parsedEditor() && tree.point(offset),
  };
}

/** A mark over the whole text would tell nothing. */
function markText(span: (Span & { type?: string }) | null): void {
  parsedEditor().mark("pointed", span && span.type !== "TranslationUnit" ? [span] : []);
}

function state(): State {
  return { ...settings, source: source.text };
}

function fail(error: Error): void {
  byId("timing").className = "note failed";
  byId("timing").textContent = byId("timing").title = error.message;
}

function redraw(rows: Promise<TreeRows>): void {
  rows.then((arrived) => tree.show(arrived, false), fail);
}

function reveal({ start, end, type }: Target): void {
  target = { start, end, type };
  stale.tree = true;
  refresh();
}

function jump(to: Target): void {
  parsedEditor().scrollTo(to);
  reveal(to);
}

function choose(name: string, role: "type" | "value" | null): void {
  const others = settings.roles.filter(([other]) => other !== name);
  change({ roles: role ? [...others, [name, role]] : others });
}

function change(changed: Partial<State>): void {
  settings = { ...settings, ...changed };
  stale.query = true;
  if (Object.keys(changed).join() !== "query,pattern") stale.parse = stale.tree = true;
  refresh();
  clearTimeout(linkTimer);
  linkTimer = setTimeout(() => updateLink(state()), 300);
}

function showExpanded(report: Report): void {
  const code = report.expanded?.code ?? null;
  byId("expanded-card").hidden = code === null;
  if (code !== expandedCode) {
    source.mark("pointed", []);
    source.mark("matched", []);
    expanded.text = code ?? "";
    expandedCode = code;
    if (typeof target !== "string") target = parsedEditor().selection;
  }
  if (!report.expanded) return;
  const { highlights, missing } = report.expanded;
  expanded.highlight(highlights);
  byId("missing").textContent = missing.length > 0 ? `Skipped ${missing.join(", ")}` : "";
}

function showReport(report: Report, length: number): void {
  const { milliseconds, problems, guesses } = report;
  const size = length < 1e5 ? counted(length, "character", "characters") : `${(length / 1e6).toFixed(1)} MB`;
  byId("timing").className = "note";
  byId("timing").textContent = `${size} · parsed in ${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`;
  byId("counts").textContent =
    `${counted(problems.total, "error", "errors")} · ${counted(guesses.total, "guess", "guesses")}`;
  showProblems(problems, (span) => source.moveCursor(span));
  showGuesses(guesses, settings.roles, { jump, choose });
  showExpanded(report);
  // After another edit these spans are out of date, and the old marks have moved with the text.
  if (stale.parse) return;
  source.highlight(report.highlights);
  source.underline(problems.items);
}

function targetSpan(): Target {
  if (typeof target !== "string") return target;
  const start = Math.max(0, parsedEditor().text.indexOf(target));
  return { start, end: start + target.length };
}

/** Brings each stale part up to date once. Keystrokes that arrive meanwhile share the next round. */
async function refreshOnce(): Promise<void> {
  const due = { ...stale };
  stale.parse = stale.query = stale.tree = false;
  if (due.parse) {
    const parsed = state();
    showReport(await call("parse", parsed), parsed.source.length);
  }
  if (due.tree) {
    tree.show(await call("reveal", targetSpan()), true);
    markText(tree.selection);
  }
  if (due.query) {
    const box = settings.pattern.trim() ? "pattern" : "query";
    const matches = settings[box].trim() ? await call(box, settings[box]) : null;
    showMatches(matches, box, jump);
    parsedEditor().mark("matched", matches && "items" in matches ? matches.items : []);
  }
}

async function refresh(): Promise<void> {
  if (isRefreshing) return;
  isRefreshing = true;
  document.body.ariaBusy = "true";
  // One event may make several parts stale, and the editor takes no update while it reports one.
  await Promise.resolve();
  while (stale.parse || stale.query || stale.tree) await refreshOnce().catch(fail);
  isRefreshing = false;
  document.body.ariaBusy = "false";
}

function load(loaded: State, example?: Example): void {
  source.text = loaded.source;
  target = example?.focus ?? "";
  showOptions(loaded);
  showExample(example);
  change(loaded);
}

function loadExample(example: Example): void {
  load({ ...DEFAULTS, ...example.state }, example);
}

async function loadFile(file: File): Promise<void> {
  try {
    load({ ...settings, roles: [], source: await call("decode", new Uint8Array(await file.arrayBuffer())) });
  } catch (error) {
    toast(`Cannot open ${file.name}: ${(error as Error).message}`);
  }
}

async function loadLink(): Promise<void> {
  const linked = await fromHash(location.hash);
  if (linked) return load(linked);
  if (location.hash) toast("This link is damaged, so here is an example.");
  loadExample(EXAMPLES[0]);
}

connectControls({ state, change, example: loadExample, file: loadFile });
window.onhashchange = loadLink;
loadLink();
