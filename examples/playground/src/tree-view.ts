// The tree's rows as an ARIA tree. The focus stays on the container, so it survives each redrawing.
import type { Span } from "ambic";
import { counted, element } from "./dom.ts";
import type { Row, TreeRows } from "./protocol.ts";

export interface TreeEvents {
  /** The row under the mouse; null when it leaves. */
  point(span: Span | null): void;
  select(span: Span): void;
  toggle(id: number, open: boolean): void;
  turnPage(id: number, direction: 1 | -1): void;
  /** Asks for the ancestors of a row, in a very deep tree. */
  climb(row: Row): void;
}

interface Item {
  element: HTMLElement;
  line: HTMLElement;
  parent: Item | null;
  /** Null for a line that stands for rows which are left out. */
  row: Row | null;
  activate(): void;
}

/** The class that colours a node's type. */
function colour(type: string): string {
  if (type === "ErrorNode") return "failed";
  if (type.startsWith("Ambiguous")) return "value";
  if (/^Macro|^If(Group|Branch)|Directive$/.test(type)) return "directive";
  if (/^Type|Specifier$/.test(type)) return "type";
  return /Statement$|Declaration$|Definition$/.test(type) ? "keyword" : "";
}

export class TreeView {
  readonly #container: HTMLElement;
  readonly #events: TreeEvents;
  /** From top to bottom. */
  #items: Item[] = [];
  #selected: Item | undefined;
  #pointed: Item | undefined;

  constructor(container: HTMLElement, events: TreeEvents) {
    this.#container = container;
    this.#events = events;
    container.onmouseleave = () => events.point(null);
    container.onkeydown = (event) => {
      if (!event.altKey && !event.ctrlKey && !event.metaKey && this.#press(event.key)) event.preventDefault();
    };
  }

  get selection(): Span | null {
    return this.#selected?.row ?? null;
  }

  /** With `reveal` the revealed row is selected; otherwise the selection stays. */
  show({ root, above, revealed }: TreeRows, reveal: boolean): void {
    const id = reveal ? `row-${revealed}` : this.#selected?.element.id;
    const fallback = this.#selected?.parent?.element.id;
    this.#items = [];
    const ancestors =
      above > 0
        ? [this.#more("above", null, `${counted(above, "ancestor", "ancestors")}`, () => this.#events.climb(root))]
        : [];
    this.#container.replaceChildren(...ancestors, this.#draw(root, null));
    const find = (wanted: string | undefined) => this.#items.find((item) => item.element.id === wanted);
    this.#select(find(id) ?? find(fallback) ?? this.#items[0]);
  }

  /** Marks the innermost row that covers an offset. */
  point(offset: number | null): void {
    this.#pointed?.line.classList.remove("pointed");
    this.#pointed = this.#items.findLast(
      ({ row }) => offset !== null && row && row.start <= offset && offset < row.end,
    );
    this.#pointed?.line.classList.add("pointed");
  }

  #add(id: string, parent: Item | null, row: Row | null, content: HTMLElement[], activate: () => void): Item {
    const twisty = element("span", "twisty");
    const line = element("div", row ? "row" : "row more", twisty, ...content);
    const item = { element: element("div", "", line), line, parent, row, activate };
    Object.assign(item.element, { id, role: "treeitem", ariaLabel: content.map((part) => part.textContent).join(" ") });
    line.onmouseenter = () => this.#events.point(row);
    line.onclick = ({ target }) => {
      // A first click on an open row only selects it.
      const activates = !row?.open || target === twisty || this.#selected === item;
      this.#choose(item);
      if (activates) activate();
    };
    this.#items.push(item);
    return item;
  }

  #more(id: string, parent: Item | null, text: string, activate: () => void): HTMLElement {
    return this.#add(id, parent, null, [element("span", "name", `… ${text}`)], activate).element;
  }

  #draw(row: Row, parent: Item | null): HTMLElement {
    const { id, open, before, after } = row;
    const parts = [
      ["label", row.label],
      [`name ${colour(row.type)}`, row.type],
      ["detail", row.detail],
      ["excerpt", row.text === row.detail ? "" : row.text],
    ];
    const content = parts.filter(([, text]) => text).map(([className, text]) => element("span", className, text));
    const item = this.#add(`row-${id}`, parent, row, content, () => open !== null && this.#events.toggle(id, !open));
    if (open !== null) item.element.ariaExpanded = `${open}`;
    if (!open) return item.element;

    const group = element("div", row.readings ? "readings" : "");
    group.role = "group";
    if (before > 0)
      group.append(
        this.#more(`before-${id}`, item, `${before.toLocaleString("en")} before`, () => this.#events.turnPage(id, -1)),
      );
    row.children.forEach((child, index) => {
      const drawn = this.#draw(child, item);
      const className = index === 0 ? "reading as-type" : "reading as-value";
      group.append(row.readings ? element("div", className, element("h3", "", child.label), drawn) : drawn);
    });
    if (after > 0)
      group.append(
        this.#more(`after-${id}`, item, `${after.toLocaleString("en")} more`, () => this.#events.turnPage(id, 1)),
      );
    item.element.append(group);
    return item.element;
  }

  #select(item: Item): void {
    this.#selected?.element.removeAttribute("aria-selected");
    this.#selected = item;
    item.element.ariaSelected = "true";
    this.#container.setAttribute("aria-activedescendant", item.element.id);
    // Not scrollIntoView, which on a phone would also scroll the page away from the editor.
    const frame = this.#container.getBoundingClientRect();
    const line = item.line.getBoundingClientRect();
    if (line.top < frame.top || line.bottom > frame.bottom)
      this.#container.scrollTop += line.top - frame.top - frame.height / 3;
    if (line.left < frame.left || line.left > frame.right - frame.width / 3)
      this.#container.scrollLeft += line.left - frame.left - 16;
  }

  #choose(item: Item | null | undefined): void {
    if (!item) return;
    this.#select(item);
    if (item.row) this.#events.select(item.row);
  }

  /** The keys of the ARIA tree pattern. Returns whether the key is one of them. */
  #press(key: string): boolean {
    const item = this.#selected;
    if (!item) return false;
    const index = this.#items.indexOf(item);
    const open = item.row?.open;
    const actions: Record<string, () => void> = {
      ArrowDown: () => this.#choose(this.#items[index + 1]),
      ArrowUp: () => this.#choose(this.#items[index - 1]),
      ArrowRight: () => (open ? this.#choose(this.#items[index + 1]) : item.activate()),
      ArrowLeft: () => (open ? item.activate() : this.#choose(item.parent)),
      Home: () => this.#choose(this.#items[0]),
      End: () => this.#choose(this.#items.at(-1)),
      Enter: item.activate,
      " ": item.activate,
    };
    actions[key]?.();
    return key in actions;
  }
}
