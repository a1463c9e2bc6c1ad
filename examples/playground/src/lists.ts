// The lists of errors, guesses and matches.
import type { Guess, Span } from "ambic";
import { button, byId, counted, element } from "./dom.ts";
import type { Excerpt, Match, Matches, Problem } from "./protocol.ts";
import type { State } from "./state.ts";

type Choice = "type" | "value";

function fill<T>(list: HTMLElement, { items, total }: Excerpt<T>, draw: (item: T) => HTMLElement): void {
  const rest = total - items.length;
  list.replaceChildren(...items.map(draw));
  if (rest > 0) list.append(element("li", "note", `… and ${rest.toLocaleString("en")} more`));
}

export function showProblems(problems: Excerpt<Problem>, jump: (span: Span) => void): void {
  fill(byId("errors"), problems, (problem) => {
    const place = element(
      "code",
      problem.severity === "error" ? "failed" : "value",
      `${problem.line}:${problem.column}`,
    );
    return element(
      "li",
      "",
      button("jump", () => jump(problem), place, element("span", "", problem.message)),
    );
  });
}

export interface GuessEvents {
  jump(span: Span): void;
  /** Null hands the name back to the parser. */
  choose(name: string, role: Choice | null): void;
}

/** A guess, or without a span a name whose role the user chose. */
type Entry = Pick<Guess, "name" | "role" | "reason"> & { span: Span | null };

function guessLine({ name, role, reason, span }: Entry, events: GuessEvents): HTMLElement {
  const choices = (["type", "value"] as const).map((choice) => {
    const chooser = button(choice, () => events.choose(name, choice), choice);
    return Object.assign(chooser, {
      id: `${choice}-${name}`,
      ariaPressed: `${choice === role}`,
      ariaLabel: `${name} is a ${choice}`,
    });
  });
  const isMacro = role !== "type" && role !== "value";
  const note = element("span", "note", isMacro ? `${role} macro: ${reason}` : reason);
  note.title = reason;
  const title = [element("code", isMacro ? "directive" : role, name), note];
  const undo = button("undo", () => events.choose(name, null), "Undo");
  Object.assign(undo, { id: `undo-${name}`, ariaLabel: `Undo the choice for ${name}` });
  return element(
    "li",
    "",
    span ? button("jump", () => events.jump(span), ...title) : element("span", "jump", ...title),
    !span && undo,
    element("span", "roles", ...choices),
  );
}

export function showGuesses(guesses: Excerpt<Guess>, chosen: State["roles"], events: GuessEvents): void {
  const entries = new Map<string, Entry>(guesses.items.map((guess) => [guess.name, { ...guess, span: guess }]));
  for (const [name, role] of chosen) entries.set(name, { name, role, reason: "your choice", span: null });
  // By name, so that a line stays under the pointer when its guess becomes a choice.
  const items = [...entries.values()].sort((a, b) => a.name.localeCompare(b.name, "en"));
  const list = byId("guesses");
  const focused = list.contains(document.activeElement) ? document.activeElement?.id : undefined;
  const total = items.length + guesses.total - guesses.items.length;
  fill(list, { items, total }, (entry) => guessLine(entry, events));
  if (focused) byId(focused.replace(/^undo-/, "type-"))?.focus();
}

export function showMatches(matches: Matches | null, box: "query" | "pattern", jump: (match: Match) => void): void {
  byId("results").hidden = matches === null;
  const status = byId("query-status");
  const failed = matches !== null && "error" in matches;
  status.className = failed ? "failed" : "note";
  for (const id of ["query", "pattern"]) byId(id).ariaInvalid = `${failed && id === box}`;
  const found = matches && "items" in matches ? matches : { items: [], total: 0, unsearched: [] };
  const notes = [counted(found.total, "match", "matches"), ...found.unsearched];
  status.textContent = failed ? matches.error : notes.join("\n");
  fill(byId("matches"), found, (match) =>
    element(
      "li",
      "",
      button("jump", () => jump(match), element("code", "", match.type), element("code", "note", match.text)),
    ),
  );
}
