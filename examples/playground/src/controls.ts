// The header: the options form, the examples, files and the link.
import { byId, toast } from "./dom.ts";
import { EXAMPLES, type Example } from "./examples.ts";
import { MAX_LINKED_SOURCE, type State, toHash } from "./state.ts";

export interface ControlEvents {
  state(): State;
  change(options: Partial<State>): void;
  example(example: Example): void;
  file(file: File): void;
}

const SEARCH_BOXES = ["query", "pattern"] as const;

function fields(): HTMLInputElement[] {
  return [...byId("options").querySelectorAll<HTMLInputElement>("[name]")];
}

export function showOptions(state: State): void {
  for (const field of fields()) {
    Reflect.set(field, field.type === "checkbox" ? "checked" : "value", state[field.name as keyof State]);
  }
  for (const box of SEARCH_BOXES) byId<HTMLInputElement>(box).value = state[box];
}

export function showExample(example: Example | undefined): void {
  byId<HTMLSelectElement>("example").value = example?.title ?? "";
}

/** Puts the state in the address bar, and returns whether it fits there. */
export async function updateLink(state: State): Promise<boolean> {
  const fits = state.source.length <= MAX_LINKED_SOURCE;
  history.replaceState(null, "", fits ? await toHash(state) : location.pathname + location.search);
  return fits;
}

async function share(state: State): Promise<void> {
  if (!(await updateLink(state))) return toast("This source is too long for a link.");
  try {
    await navigator.clipboard.writeText(location.href);
    toast("Link copied.");
  } catch {
    toast("The link is in the address bar.");
  }
}

function acceptFiles(open: (file: File) => void): void {
  const picker = byId<HTMLInputElement>("file");
  byId("open").onclick = () => picker.click();
  picker.onchange = () => {
    if (picker.files?.[0]) open(picker.files[0]);
    picker.value = "";
  };
  // Captured, or the editor would insert the file at the pointer.
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    const listener = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop" && event.dataTransfer.files[0]) open(event.dataTransfer.files[0]);
    };
    window.addEventListener(type, listener, true);
  }
}

function closeMenuWhenLeft(menu: HTMLDetailsElement): void {
  for (const type of ["pointerdown", "focusin"]) {
    document.addEventListener(type, ({ target }) => {
      if (!menu.contains(target as Node)) menu.open = false;
    });
  }
  menu.onkeydown = ({ key }) => {
    if (key !== "Escape") return;
    menu.open = false;
    menu.querySelector("summary")?.focus();
  };
}

export function connectControls(events: ControlEvents): void {
  const examples = byId<HTMLSelectElement>("example");
  const placeholder = Object.assign(new Option("Examples", ""), { disabled: true });
  examples.append(placeholder, ...EXAMPLES.map(({ title }) => new Option(title)));
  examples.onchange = () => events.example(EXAMPLES[examples.selectedIndex - 1]);

  byId("options").onsubmit = (event) => event.preventDefault();
  for (const field of fields()) {
    field.oninput = () => events.change({ [field.name]: field.type === "checkbox" ? field.checked : field.value });
  }
  for (const box of SEARCH_BOXES) {
    byId(box).oninput = () => {
      for (const other of SEARCH_BOXES) if (other !== box) byId<HTMLInputElement>(other).value = "";
      events.change({ query: "", pattern: "", [box]: byId<HTMLInputElement>(box).value });
    };
  }
  byId("share").onclick = () => share(events.state());
  closeMenuWhenLeft(byId("more"));
  acceptFiles(events.file);
}
