// CodeMirror, coloured by Ambic's own tokens and tree.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers, ViewPlugin } from "@codemirror/view";
import type { Span } from "ambic";
import { type Highlights, type Problem, STYLES } from "./protocol.ts";

export interface EditorEvents {
  /** The user has changed the text. An editor without this is read-only. */
  edit?(): void;
  select(span: Span): void;
  /** The offset under the mouse; null when it leaves. */
  point(offset: number | null): void;
}

/** A set of marks that move with the text until they are replaced. */
function layer() {
  const replace = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (marks, { effects, changes }) => effects.find((effect) => effect.is(replace))?.value ?? marks.map(changes),
    provide: (self) => EditorView.decorations.from(self),
  });
  return { replace, field };
}

const LAYERS = { colours: layer(), matched: layer(), pointed: layer() };
const COLOURS = STYLES.map((style) => Decoration.mark({ class: style }));

/** Marks for the tokens in and near a range, as a large file has too many to mark them all. */
function colours(highlights: Highlights, from: number, to: number): DecorationSet {
  const marks = [];
  for (let at = 0; at < highlights.length && highlights[at] < to; at += 3) {
    if (highlights[at + 1] > from) marks.push(COLOURS[highlights[at + 2]].range(highlights[at], highlights[at + 1]));
  }
  return Decoration.set(marks);
}

export class Editor {
  readonly #view: EditorView;
  readonly #extensions: Extension;
  /** Null from an edit until its parse arrives. */
  #highlights: Highlights | null = null;

  constructor(parent: HTMLElement, label: string, events: EditorEvents) {
    this.#extensions = [
      lineNumbers(),
      history(),
      // Tab is left alone, so that it moves the focus.
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorState.readOnly.of(!events.edit),
      // A macro expands to one long line.
      events.edit ? [] : EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": label }),
      Object.values(LAYERS).map(({ field }) => field),
      EditorView.updateListener.of((update) => {
        if (update.docChanged) {
          this.#highlights = null;
          events.edit?.();
        } else if (update.viewportChanged) this.#colour();
        if (update.selectionSet) events.select(this.selection);
      }),
      ViewPlugin.define(() => ({}), {
        eventObservers: {
          mousemove: (event, view) => events.point(view.posAtCoords(event)),
          mouseleave: () => events.point(null),
        },
      }),
    ];
    this.#view = new EditorView({ parent, extensions: this.#extensions });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  set text(doc: string) {
    this.#highlights = null;
    this.#view.setState(EditorState.create({ doc, extensions: this.#extensions }));
  }

  get selection(): Span {
    const { from, to } = this.#view.state.selection.main;
    return { start: from, end: to };
  }

  highlight(highlights: Highlights): void {
    this.#highlights = highlights;
    this.#colour();
  }

  mark(name: "matched" | "pointed", spans: readonly Span[]): void {
    const mark = Decoration.mark({ class: name });
    const ranges = spans.map((span) => this.#clip(span)).filter(({ from, to }) => from < to);
    const marks = Decoration.set(
      ranges.map(({ from, to }) => mark.range(from, to)),
      true,
    );
    this.#view.dispatch({ effects: LAYERS[name].replace.of(marks) });
  }

  underline(problems: readonly Problem[]): void {
    const diagnostics = problems.map(({ severity, message, ...span }) => {
      // Where something is missing the span is empty, and the character before it takes the line.
      const { from, to } = this.#clip(span);
      return { severity, message, from: from === to ? Math.max(0, from - 1) : from, to };
    });
    this.#view.dispatch(setDiagnostics(this.#view.state, diagnostics));
  }

  /** Scrolls the editor and not the page, which on a phone would carry the tree out of sight. */
  scrollTo(span: Span): void {
    const { scrollDOM } = this.#view;
    const { top, bottom } = this.#view.lineBlockAt(this.#clip(span).from);
    const isVisible = top >= scrollDOM.scrollTop && bottom <= scrollDOM.scrollTop + scrollDOM.clientHeight;
    if (isVisible) return;
    const { scrollX, scrollY } = window;
    this.#view.dispatch({ effects: EditorView.scrollIntoView(this.#clip(span).from, { y: "center" }) });
    requestAnimationFrame(() => window.scrollTo(scrollX, scrollY));
  }

  moveCursor(span: Span): void {
    this.#view.dispatch({ selection: { anchor: this.#clip(span).from }, scrollIntoView: true });
    this.#view.focus();
  }

  /** A span may come from the text before the last edit. */
  #clip({ start, end }: Span): { from: number; to: number } {
    const { length } = this.#view.state.doc;
    return { from: Math.min(start, length), to: Math.min(end, length) };
  }

  #colour(): void {
    if (!this.#highlights) return;
    // The viewport holds whole lines, and one line may be the whole file.
    const { visibleRanges } = this.#view;
    const marks = colours(this.#highlights, visibleRanges[0]?.from ?? 0, visibleRanges.at(-1)?.to ?? 0);
    this.#view.dispatch({ effects: LAYERS.colours.replace.of(marks) });
  }
}
