// Turns the project's answers into the protocol's.
import {
  type CallHierarchyItem,
  CompletionItemKind,
  type CompletionList,
  type DocumentSymbol,
  type Hover,
  type Location,
  LSPErrorCodes,
  type Range,
  type ReferenceParams,
  type RenameParams,
  ResponseError,
  type SymbolInformation,
  SymbolKind,
  type TextDocumentPositionParams,
  type WorkspaceEdit,
} from "vscode-languageserver";
import type { OutlineEntry } from "../analysis/outline/outline.ts";
import type { BindingKind } from "../analysis/scopes/model.ts";
import type { Call, Entity, ExplainedPlace, Place } from "../project/model.ts";
import type { OpenProject } from "../project/project.ts";
import { calleesOf } from "../project/queries/calls.ts";
import { completionsAt } from "../project/queries/completions.ts";
import { describe, entryAt, outlineOf } from "../project/queries/describe.ts";
import { symbolsLike } from "../project/queries/symbols.ts";
import type { Workspace } from "./workspace.ts";

const KINDS: Readonly<Record<BindingKind, [SymbolKind, CompletionItemKind]>> = {
  variable: [SymbolKind.Variable, CompletionItemKind.Variable],
  parameter: [SymbolKind.Variable, CompletionItemKind.Variable],
  function: [SymbolKind.Function, CompletionItemKind.Function],
  typedef: [SymbolKind.Class, CompletionItemKind.Class],
  enumerator: [SymbolKind.EnumMember, CompletionItemKind.EnumMember],
  struct: [SymbolKind.Struct, CompletionItemKind.Struct],
  union: [SymbolKind.Struct, CompletionItemKind.Struct],
  enum: [SymbolKind.Enum, CompletionItemKind.Enum],
  member: [SymbolKind.Field, CompletionItemKind.Field],
  label: [SymbolKind.Key, CompletionItemKind.Reference],
  macro: [SymbolKind.Constant, CompletionItemKind.Constant],
  undeclared: [SymbolKind.Variable, CompletionItemKind.Text],
};

const MAX_COMPLETIONS = 300;
const MAX_SYMBOLS = 500;
const MAX_SHOWN = 5;

/** Work that pauses now and then, so that it can be cancelled. */
export type Steps<Result> = Generator<void, Result>;

type At = TextDocumentPositionParams;

export class Answers {
  readonly #workspace: Workspace;
  readonly #project: OpenProject;
  readonly #warn: (message: string) => void;

  constructor(workspace: Workspace, warn: (message: string) => void) {
    this.#workspace = workspace;
    this.#project = workspace.project;
    this.#warn = warn;
  }

  #placeOf({ textDocument, position }: At): [file: string, offset: number] {
    const file = this.#workspace.fileOf(textDocument.uri);
    return [file, this.#workspace.offsetOf(file, position)];
  }

  #entitiesAt(at: At): Entity[] {
    return this.#project.entitiesAt(...this.#placeOf(at));
  }

  /** Each once. */
  #locations(places: readonly Place[]): Location[] {
    const distinct = new Map(places.map((place) => [`${place.file}:${place.start}`, place]));
    return Array.from(distinct.values(), (it) => this.#workspace.locationOf(it));
  }

  #listed(places: readonly ExplainedPlace[]): string {
    const lines = places
      .slice(0, MAX_SHOWN)
      .map((it) => `${it.file}:${this.#workspace.rangeOf(it.file, it).start.line + 1}: ${it.reason}`);
    return [...lines, ...(places.length > MAX_SHOWN ? [`and ${places.length - MAX_SHOWN} more`] : [])].join("\n");
  }

  #tell(unsure: readonly ExplainedPlace[]): void {
    if (unsure.length > 0) this.#warn(`Some places cannot be told:\n${this.#listed(unsure)}`);
  }

  declarations(at: At, wantsDefinition: boolean): Location[] {
    return this.#locations(
      this.#entitiesAt(at).flatMap((entity) => this.#project.preferredDeclarations(entity, wantsDefinition)),
    );
  }

  *references(at: ReferenceParams): Steps<Location[]> {
    let places: Place[] = [];
    for (const entity of this.#entitiesAt(at)) {
      const { references, unsure } = yield* this.#project.referencesInSteps(entity);
      const left = at.context?.includeDeclaration === false ? this.#project.declarations(entity) : [];
      places = places.concat(
        references.filter((it) => !left.some(({ file, start }) => file === it.file && start === it.start)),
      );
      this.#tell(unsure);
    }
    return this.#locations(places);
  }

  implementations(at: At): Location[] {
    const answers = this.#entitiesAt(at).map((entity) => this.#project.implementations(entity));
    this.#tell(answers.flatMap(({ unsure }) => unsure));
    return this.#locations(answers.flatMap(({ implementations }) => implementations));
  }

  prepareRename(at: At): Range | null {
    const word = this.#project.wordAt(...this.#placeOf(at));
    return word?.entities.length ? this.#workspace.rangeOf(word.file, word) : null;
  }

  rename(at: RenameParams): WorkspaceEdit {
    const [entity] = this.#entitiesAt(at);
    if (!entity) throw new ResponseError(LSPErrorCodes.RequestFailed, "Nothing is known of a name here.");
    const { edits, refused } = this.#project.rename(entity, at.newName);
    if (refused.length > 0)
      throw new ResponseError(LSPErrorCodes.RequestFailed, `The rename is refused:\n${this.#listed(refused)}`);
    const changes: NonNullable<WorkspaceEdit["changes"]> = {};
    for (const edit of edits) {
      const { uri, range } = this.#workspace.locationOf(edit);
      changes[uri] ??= [];
      changes[uri].push({ range, newText: edit.text });
    }
    return { changes };
  }

  hover(at: At): Hover | null {
    const word = this.#project.wordAt(...this.#placeOf(at));
    if (!word?.entities.length) return null;
    const parts = word.entities.slice(0, MAX_SHOWN).map((entity) => {
      const { signature, doc, value, size, offset, target } = describe(
        this.#project.model,
        entity,
        this.#project.declarations(entity),
      );
      const numbers = Object.entries({ value, size, offset }).flatMap(([name, it]) =>
        it === undefined ? [] : `${name} ${it}`,
      );
      // Source text stays text.
      const fence = "`".repeat(Math.max(2, ...Array.from(signature.matchAll(/`+/g), ([run]) => run.length)) + 1);
      const plain = (text: string) => text.replace(/[\\`*[\]<>&!#|~]/g, "\\$&");
      const measured = numbers.join(", ") + (size === undefined ? "" : ` on ${target}`);
      return [`${fence}c\n${signature}\n${fence}`, plain(measured), plain(doc ?? "")].filter(Boolean).join("\n\n");
    });
    return {
      contents: { kind: "markdown", value: parts.join("\n\n---\n\n") },
      range: this.#workspace.rangeOf(word.file, word),
    };
  }

  completions(at: At): CompletionList {
    const all = completionsAt(this.#project.model, ...this.#placeOf(at));
    const items = all.slice(0, MAX_COMPLETIONS).map(({ name, kind, detail }, index) => ({
      label: name,
      kind: KINDS[kind][1],
      detail,
      sortText: `${index}`.padStart(3, "0"),
    }));
    return { isIncomplete: all.length > MAX_COMPLETIONS, items };
  }

  documentSymbols(uri: string): DocumentSymbol[] {
    const file = this.#workspace.fileOf(uri);
    const text = this.#project.store.text(file);
    const symbolOf = (entry: OutlineEntry): DocumentSymbol => {
      const { name, kind, signature, start, end, members } = entry;
      const at =
        name === null
          ? -1
          : text.slice(start, end).search(new RegExp(`(?<![\\w$])${name.replace(/\W/g, ".")}(?![\\w$])`));
      const named = at < 0 ? entry : { start: start + at, end: start + at + (name as string).length };
      const [range, selectionRange] = [entry, named].map((span) => this.#workspace.rangeOf(file, span));
      return {
        name: name ?? `(unnamed ${kind})`,
        detail: signature,
        kind: KINDS[kind][0],
        range,
        selectionRange,
        children: members?.map(symbolOf),
      };
    };
    return outlineOf(this.#project.model.library, file).map(symbolOf);
  }

  *workspaceSymbols(query: string): Steps<SymbolInformation[]> {
    const found: SymbolInformation[] = [];
    for (const symbols of symbolsLike(this.#project.model, query)) {
      for (const it of symbols)
        found.push({ name: it.name, kind: KINDS[it.kind][0], location: this.#workspace.locationOf(it) });
      if (found.length >= MAX_SYMBOLS) break;
      yield;
    }
    return found;
  }

  hierarchyItems(at: At): CallHierarchyItem[] {
    return this.#entitiesAt(at).flatMap((entity) => this.#itemOf(entity) ?? []);
  }

  /** `near` is a place in its body, or of a call of it. */
  #itemOf(entity: Entity, near?: Place): CallHierarchyItem | undefined {
    const all = this.#project.preferredDeclarations(entity, true);
    const place = all.findLast(({ file, start }) => file === near?.file && start <= near.start) ?? all[0] ?? near;
    if (!place) return undefined;
    const { uri, range: selectionRange } = this.#workspace.locationOf(place);
    const entry =
      all.length > 0
        ? entryAt(outlineOf(this.#project.model.library, place.file), entity.name, place.start)
        : undefined;
    const range = entry ? this.#workspace.rangeOf(place.file, entry) : selectionRange;
    return {
      name: entity.name,
      kind: KINDS[entity.kind][0],
      detail: entry?.signature,
      uri,
      range,
      selectionRange,
      data: entity,
    };
  }

  /** One for each function at the other end, and each file that its calls stand in. */
  calls(item: CallHierarchyItem, areIncoming: boolean): { item: CallHierarchyItem; fromRanges: Range[] }[] {
    const [entity] = item.data
      ? [item.data as Entity]
      : this.#entitiesAt({ textDocument: item, position: item.selectionRange.start });
    if (!entity) return [];
    const { calls, unsure } = areIncoming
      ? this.#project.callers(entity)
      : { calls: calleesOf(this.#project.model, entity), unsure: [] };
    this.#tell(unsure);
    const otherOf = ({ caller, callee }: Call) => (areIncoming ? caller : callee);
    const groups = new Map<string, Call[]>();
    for (const call of calls) {
      const key = `${otherOf(call)?.id} ${call.file}`;
      if (!groups.get(key)?.push(call)) groups.set(key, [call]);
    }
    return [...groups.values()].flatMap((group) => {
      const other = otherOf(group[0]);
      const found = other && this.#itemOf(other, group[0]);
      return found ? { item: found, fromRanges: group.map((call) => this.#workspace.rangeOf(call.file, call)) } : [];
    });
  }
}
