// Writes places in a project's files, as `search` writes its matches.
import { isAbsolute, relative } from "node:path";
import { LineIndex } from "../../ast/lines.ts";
import type { Origin } from "../../ast/results.ts";
import type { FileStore } from "../../project/files/store.ts";
import type { Entity, ExplainedPlace, Place, RenameEdit } from "../../project/model.ts";
import { isJson, type Settings } from "../call/request.ts";
import { placeOf, remarkLine } from "./diagnostics.ts";
import { FORMAT_VERSION } from "./json.ts";
import { standardError, standardOutput } from "./output.ts";
import { lineOf } from "./source-line.ts";
import { painter, printable } from "./terminal-text.ts";

export interface Listed extends Place {
  entity?: Entity;
  caller?: Entity | null;
}

interface Lists {
  matches?: Listed[];
  unsure?: ExplainedPlace[];
  edits?: RenameEdit[];
  refused?: ExplainedPlace[];
}

export class PlaceWriter {
  readonly #store: FileStore;
  readonly #settings: Settings;
  readonly #files = new Map<string, { file: string; lines: LineIndex }>();

  constructor(store: FileStore, settings: Settings) {
    this.#store = store;
    this.#settings = settings;
  }

  #originOf({ file, start }: Place): Origin {
    let known = this.#files.get(file);
    if (!known) {
      const shown = isAbsolute(file) ? file : relative(".", this.#store.pathOf(file));
      known = { file: shown, lines: new LineIndex(this.#store.text(file)) };
      this.#files.set(file, known);
    }
    return { file: known.file, ...known.lines.position(start) };
  }

  placeOf(place: Place): string {
    return placeOf(this.#originOf(place));
  }

  async write(given: Lists): Promise<void> {
    const { format, flags, color } = this.#settings;
    const lists: Lists = Object.fromEntries(Object.entries(given).map(([name, places]) => [name, inOrder(places)]));
    if (isJson(format)) return standardOutput.write(this.#records(lists));
    const [paint, tint] = [painter(color.output), painter(color.messages)];
    const line = (match: Listed) => {
      const caller = match.caller ? `in ${paint("name", printable(match.caller.name))}: ` : "";
      return `${paint("file", `${this.placeOf(match)}:`)} ${caller}${lineOf(match, this.#store.text(match.file), paint)}\n`;
    };
    const remarks = (label: string, places: ExplainedPlace[] = []) =>
      places.map((it) => remarkLine(this.#originOf(it), label, it.reason, tint));
    await standardOutput.write((lists.matches ?? []).map(line));
    await standardError.write([
      ...remarks("unsure", flags.quiet ? [] : lists.unsure),
      ...remarks("refused", lists.refused),
    ]);
  }

  /** One for each file. */
  #records(lists: Lists): string[] {
    const records = new Map<string, Record<string, object[]>>();
    for (const [name, places] of Object.entries<Place[]>({ ...lists })) {
      for (const place of places) {
        const origin = this.#originOf(place);
        const record = records.get(origin.file) ?? Object.fromEntries(Object.keys(lists).map((key) => [key, []]));
        records.set(origin.file, record);
        record[name].push({
          text: this.#store.text(place.file).slice(place.start, place.end),
          ...place,
          ...origin,
        });
      }
    }
    const lines = Array.from(records, ([file, record]) =>
      JSON.stringify({ formatVersion: FORMAT_VERSION, file, ...record }),
    );
    return this.#settings.format === "json" ? [`[\n${lines.join(",\n")}\n]\n`] : lines.map((line) => `${line}\n`);
  }
}

/** Each once, though several entities may share a word. */
function inOrder(places: readonly (Place & { reason?: string })[]): Place[] {
  const distinct = new Map(places.toReversed().map((place) => [`${place.file}:${place.start} ${place.reason}`, place]));
  return [...distinct.values()].sort((a, b) => (a.file === b.file ? a.start - b.start : a.file < b.file ? -1 : 1));
}
