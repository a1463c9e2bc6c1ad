// `#include` and its kin.
import { Token } from "../../../assembly/shared/tokens.ts";
import type { Folder, Search } from "../input/files.ts";
import { folderOf } from "../input/paths.ts";
import type { Preprocessor } from "../preprocessor.ts";
import { Limit } from "../setup/limits.ts";
import { type HeaderName, headerName, readLine } from "./line.ts";

type Keyword = "include" | "include_next" | "import";

export function include(pp: Preprocessor, operand: number, keyword: Keyword): void {
  const header = readLine(pp, operand, () => {
    const name = headerName(pp);
    const extra = name && pp.expander.operand();
    if (extra && extra.kind !== Token.End && !pp.input.system) pp.warn(extra, "extra-tokens", keyword);
    return name;
  });
  if (header !== null)
    enterHeader(pp, header, foldersFor(pp, header, keyword === "include_next"), keyword === "import");
}

/** Where to look for a header, in order. */
export function foldersFor({ files, input }: Preprocessor, { angled }: HeaderName, next: boolean): Folder[] {
  if (next && input.nextFolder >= 0) return files.folders.slice(input.nextFolder);
  if (angled) return files.folders.slice(files.firstAngled);
  return [{ path: folderOf(input.path), system: false, next: 0 }, ...files.folders];
}

export function enterHeader(pp: Preprocessor, header: HeaderName, folders: readonly Folder[], once: boolean): void {
  const searched = pp.files.findSource(header.name, folders);
  const guessed =
    searched.status === "missing" ? pp.files.guessSource({ ...header, isNext: false }, pp.input.path) : null;
  const found = accept(pp, header, guessed ?? searched);
  if (found === null) return;
  const { path, folder, content: file } = found;
  if (file.guard !== null && pp.isDefined(file.guard)) return;
  if (pp.once.size > 0 && pp.once.has(pp.files.realPath(path))) return;
  if (once) pp.once.add(pp.files.realPath(path));
  const parent = pp.input;
  if (parent.depth + 1 >= Limit.IncludeDepth) pp.fatal(header.place, "include-too-deep", header.name);
  if (!pp.hasRoomFor(file)) pp.fatal(header.place, "too-many-includes");
  const inclusion = pp.enter(file, path, parent);
  inclusion.nextFolder = folder.next;
  inclusion.system = folder.system || parent.system;
}

/** Lists the outcome of a search in the result, and reports it if it failed. */
export function accept<Content>(
  pp: Preprocessor,
  { name, place }: HeaderName,
  search: Search<Content>,
): Extract<Search<Content>, { status: "found" }> | null {
  if (search.status === "unreadable") return pp.error(place, "unreadable-file", search.path, search.reason);
  const request = { name, position: place.position, system: pp.input.system };
  if (search.status === "found") {
    request.system ||= search.folder.system;
    if (!pp.included.has(search.path)) pp.included.set(search.path, request);
    return search;
  }
  if (!pp.missing.has(name)) pp.missing.set(name, request);
  if (pp.options.missingHeaders === "skip") return null;
  return pp.error(place, search.confined ? "header-not-allowed" : "missing-header", name, search.tried);
}
