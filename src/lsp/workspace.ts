// The editor's side of a project: URIs and positions, unsaved buffers, and files that change on disk.
import { existsSync, type FSWatcher, readdirSync, statSync, watch } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Location, Position, Range } from "vscode-languageserver";
import { LineIndex } from "../ast/lines.ts";
import type { Span } from "../ast/nodes.ts";
import { diskAt } from "../project/disk.ts";
import type { Disk } from "../project/files/store.ts";
import type { Place } from "../project/model.ts";
import type { ProjectOptions } from "../project/options.ts";
import { OpenProject } from "../project/project.ts";

/** Beyond these, only the editor's notices tell of changes. The system allows each user only so many. */
const MAX_WATCHED = 4096;
const KEPT_LINES = 64;
const MAY_MATTER = /(?:\.(?:[ch]|def|inc|inl|tbl)|\bcompile_commands\.json)$/i;

export class Workspace {
  readonly project: OpenProject;
  /** The URI of each file that the editor has open. */
  readonly open = new Map<string, string>();
  /** Counts the changes. */
  version = 0;
  onDiskChange: (file: string) => void = () => {};
  /** As the editor spells it, which may be through a link. */
  readonly #root: string;
  readonly #watchers = new Map<string, FSWatcher | null>();
  readonly #read = new Set<string>();
  readonly #lines = new Map<string, { text: string; index: LineIndex }>();

  constructor(options: ProjectOptions & { root: string }) {
    this.#root = resolve(options.root);
    this.project = new OpenProject(options, (root) => this.#watched(diskAt(root)));
    this.#watch(this.project.store.pathOf("."));
  }

  #watched(disk: Disk): Disk {
    return {
      ...disk,
      list: () => {
        const listing = disk.list();
        for (const file of listing.files) if (MAY_MATTER.test(file)) this.#watchUp(disk.root, file);
        return listing;
      },
      read: (path) => disk.read(this.#noted(path)),
      readText: (path, encoding) => disk.readText(this.#noted(path), encoding),
    };
  }

  /** A file that has been read is followed from then on. */
  #noted(path: string): string {
    this.#read.add(resolve(path));
    this.#watch(dirname(path));
    return path;
  }

  #watchUp(root: string, file: string): void {
    for (
      let folder = dirname(file);
      folder !== "." && !this.#watchers.has(join(root, folder));
      folder = dirname(folder)
    )
      this.#watch(join(root, folder));
  }

  #watch(path: string): void {
    const folder = resolve(path);
    if (this.#watchers.has(folder) || this.#watchers.size >= MAX_WATCHED) return;
    try {
      const watcher = watch(folder, { persistent: false }, (_, name) => name && this.#noticed(join(folder, name)));
      this.#watchers.set(
        folder,
        watcher.on("error", () => watcher.close()),
      );
    } catch {
      this.#watchers.set(folder, null);
    }
  }

  #noticed(path: string): void {
    try {
      if (!existsSync(path) && this.#watchers.has(path)) {
        this.#watchers.get(path)?.close();
        this.#watchers.delete(path);
      }
      if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
        if (this.#watchers.has(path) || /[\\/](?:\.[^\\/]*|node_modules)$/.test(path)) return;
        this.#watch(path);
        for (const name of readdirSync(path)) this.#noticed(join(path, name));
      } else if (MAY_MATTER.test(path) || this.#read.has(path) || path.endsWith(".yml"))
        this.changedOnDisk(this.project.store.realNameOf(path));
    } catch {
      // It has gone again, or may not be read.
    }
  }

  changedOnDisk(file: string): void {
    if (!this.open.has(file)) this.update(file, null);
    this.onDiskChange(file);
  }

  update(file: string, text: string | null): void {
    this.version++;
    this.project.update(file, text);
  }

  /** A buffer that has never been saved gets a name of its own. */
  fileOf(uri: string): string {
    if (!uri.startsWith("file:")) return `${uri.replace(/\W/g, "_")}.c`;
    const path = fileURLToPath(uri);
    return this.project.store.realNameOf(
      path.startsWith(join(this.#root, "/")) ? path.slice(join(this.#root, "/").length) : path,
    );
  }

  uriOf(file: string): string {
    return this.open.get(file) ?? pathToFileURL(isAbsolute(file) ? file : join(this.#root, file)).href;
  }

  #linesOf(file: string): LineIndex {
    const text = this.project.store.text(file);
    if (this.#lines.size > KEPT_LINES) this.#lines.clear();
    if (this.#lines.get(file)?.text !== text) this.#lines.set(file, { text, index: new LineIndex(text) });
    return (this.#lines.get(file) as { index: LineIndex }).index;
  }

  offsetOf(file: string, { line, character }: Position): number {
    const lines = this.#linesOf(file);
    const { length } = this.project.store.text(file);
    return Math.min((lines.start(line + 1) ?? length) + character, (lines.start(line + 2) ?? length + 1) - 1);
  }

  rangeOf(file: string, { start, end }: Span): Range {
    const [from, to] = [start, end].map((offset) => this.#linesOf(file).position(offset));
    return {
      start: { line: from.line - 1, character: from.column - 1 },
      end: { line: to.line - 1, character: to.column - 1 },
    };
  }

  locationOf(place: Place): Location {
    return { uri: this.uriOf(place.file), range: this.rangeOf(place.file, place) };
  }
}
