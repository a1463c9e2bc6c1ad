// `ambic definition`, `references`, `callers`, `implementations` and `rename`.

import { LineIndex } from "../../ast/lines.ts";
import { realPathOf } from "../../batch/file-names.ts";
import { readSource, tryStat } from "../../batch/read-source.ts";
import { diskAt } from "../../project/disk.ts";
import type { Entity, ExplainedPlace, RenameEdit } from "../../project/model.ts";
import { homeOf, qualifiedName } from "../../project/names/entities.ts";
import { OpenProject } from "../../project/project.ts";
import { Unanswerable } from "../../project/unanswerable.ts";
import { type Call, UsageError } from "../call/call.ts";
import type { NavigationName } from "../call/flags.ts";
import { projectOptions } from "../call/project-flags.ts";
import { readSettings, type Settings } from "../call/request.ts";
import { ExitStatus } from "../exit-status.ts";
import { guardSignals, standardError, standardOutput } from "../output/output.ts";
import { type Listed, PlaceWriter } from "../output/places.ts";
import { amount } from "../output/progress.ts";
import { painter, printable } from "../output/terminal-text.ts";
import { editedFile } from "../run/edits.ts";
import { rootOf } from "../run/root.ts";
import { commitFiles, prepareFiles, SaveError } from "../saving/save-files.ts";

const PLACE = /^(.+):(\d+):(\d+):?$/;

const QUESTIONS: Record<
  Exclude<NavigationName, "rename">,
  (project: OpenProject, entity: Entity) => { matches: Listed[]; unsure: ExplainedPlace[] }
> = {
  definition(project, entity) {
    return { matches: project.preferredDeclarations(entity, true), unsure: [] };
  },
  references(project, entity) {
    const { references, unsure } = project.references(entity);
    return { matches: references, unsure };
  },
  callers(project, entity) {
    const { calls, unsure } = project.callers(entity);
    return { matches: calls.map(({ callee: _, ...call }) => call), unsure };
  },
  implementations(project, entity) {
    const { implementations, unsure } = project.implementations(entity);
    return { matches: implementations, unsure };
  },
};

export async function navigate(command: NavigationName, call: Call): Promise<ExitStatus> {
  const settings = readSettings(call);
  const [what, ...paths] = call.operands;
  const newName = command === "rename" ? paths.shift() : "";
  if (what === undefined || newName === undefined)
    throw new UsageError(
      `'ambic ${command}' needs a place or a name${command === "rename" ? ", and the new name" : ""}`,
    );
  const missing = paths.find((path) => !tryStat(path));
  if (missing !== undefined) throw new UsageError(`there is no '${missing}'`);
  const place = PLACE.exec(what);
  if (place && !tryStat(place[1])) throw new UsageError(`there is no '${place[1]}'`);
  const root = rootOf(place?.[1] ?? paths[0] ?? ".", paths, call.flags);
  const project = new OpenProject({ ...projectOptions(settings), root }, diskAt);
  const entities = asUsage(() => (place ? entitiesAt(project, place) : project.find(what)));
  const note = (text: string) => standardError.write([`ambic: ${printable(text)}\n`]);
  if (entities.length === 0) {
    await note(place ? `nothing is known of a name at ${what}` : `the project declares no ${what} outside functions`);
    return command === "rename" ? ExitStatus.Trouble : ExitStatus.NoMatch;
  }
  const writer = new PlaceWriter(project.store, settings);
  if (command === "rename") {
    if (entities.length > 1 && !place) throw severalThings(what, entities, project, writer);
    return rename(project, entities[0], newName, settings, writer);
  }
  if (entities.length > 1 && !call.flags.quiet)
    await note(`${what} is ${entities.length} things: ${entities.map(describe).join(", ")}`);
  const folders = paths.map((path) => `${realPathOf(path)}/`);
  const isNamed = ({ file }: { file: string }) =>
    paths.length === 0 || folders.some((it) => `${project.store.pathOf(file)}/`.startsWith(it));
  const answers = entities.map((entity) => ({ entity, ...QUESTIONS[command](project, entity) }));
  const matches = answers
    .flatMap(({ entity, matches }) => matches.map((match) => ({ entity, ...match })))
    .filter(isNamed);
  await writer.write({ matches, unsure: answers.flatMap(({ unsure }) => unsure).filter(isNamed) });
  if (command === "definition" && answers.every((it) => it.matches.length === 0))
    await note(`${entities[0].name} is declared outside the project`);
  return matches.length > 0 ? ExitStatus.Clean : ExitStatus.NoMatch;
}

function asUsage<Value>(ask: () => Value): Value {
  try {
    return ask();
  } catch (error) {
    throw error instanceof Unanswerable ? new UsageError(error.message) : error;
  }
}

function entitiesAt(project: OpenProject, [place, path, line, column]: RegExpExecArray): Entity[] {
  const file = project.located(realPathOf(path));
  const text = project.store.text(file);
  const lines = new LineIndex(text);
  const offset = (Number(line) > 0 ? (lines.start(Number(line)) ?? Infinity) : Infinity) + Number(column) - 1;
  if (Number(column) < 1 || offset > text.length || lines.position(offset).line !== Number(line))
    throw new UsageError(`there is no place ${place}`);
  return project.entitiesAt(file, offset);
}

function describe(entity: Entity): string {
  const home = homeOf(entity);
  return `${qualifiedName(entity)}${home ? ` of ${home}` : ""}`;
}

function severalThings(what: string, entities: Entity[], project: OpenProject, writer: PlaceWriter): UsageError {
  const error = new UsageError(`${what} is ${entities.length} things; name one, or give its place:`);
  error.excerpt = entities.map((entity) => {
    const [declaration] = project.declarations(entity);
    return `  ${qualifiedName(entity)}, a ${entity.kind}${declaration ? ` at ${writer.placeOf(declaration)}` : ""}`;
  });
  return error;
}

async function rename(
  project: OpenProject,
  entity: Entity,
  name: string,
  settings: Settings,
  writer: PlaceWriter,
): Promise<ExitStatus> {
  const { flags, format, color } = settings;
  const { edits, refused } = asUsage(() => project.rename(entity, name, { unsafe: flags.unsafe }));
  const request = { ...settings, toTerminal: standardOutput.isTerminal };
  const { store } = project;
  const byFile = new Map<string, RenameEdit[]>();
  for (const edit of edits) if (!byFile.get(edit.file)?.push(edit)) byFile.set(edit.file, [edit]);
  const changes = Array.from(byFile, ([name, its]) => {
    const file = store.pathOf(name);
    const input = { file, bytes: readSource(file), paint: painter(color.output), request };
    return { file, ...editedFile(input, store.text(name), its) };
  });
  const contents = changes.flatMap(({ file, content }) => (content ? { file, ...content } : []));
  try {
    guardSignals();
    commitFiles(prepareFiles(contents, new Set()));
  } catch (error) {
    throw error instanceof SaveError ? new UsageError(`${error.file}: ${error.message}`) : error;
  }
  const isStopped = refused.length > 0 && !flags.unsafe;
  await writer.write({ edits, refused });
  if (format === "text") {
    standardOutput.hasRawBytes = !request.toTerminal;
    await standardOutput.write(changes.flatMap(({ text }) => text()));
    const summary = isStopped
      ? "nothing is renamed; --unsafe goes on without those places"
      : amount(edits.length, "change", changes.length);
    if (!flags.quiet && (flags.write || edits.length === 0)) await standardError.write([`${summary}\n`]);
  }
  return isStopped ? ExitStatus.MatchesLeft : ExitStatus.Clean;
}
