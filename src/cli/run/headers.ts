// The project's headers, for a file that a command cannot answer for without them.
import { relative } from "node:path";
import { realPathOf } from "../../batch/file-names.ts";
import { decodeSource } from "../../parser/decode.ts";
import { diskAt } from "../../project/disk.ts";
import type { KnownText } from "../../project/known-text.ts";
import { parseKnown, readKnown } from "../../project/parse-file.ts";
import { OpenProject } from "../../project/project.ts";
import { guessedBuild } from "../../project/units/guessed-build.ts";
import type { Request } from "../call/request.ts";
import type { Headers } from "./command.ts";
import { preprocessorFor } from "./preprocessed.ts";
import { rootOf } from "./root.ts";
import { readUnit } from "./unit.ts";

/** Of the headers that are equally near, so many are compared. */
const MAX_COMPARED = 8;

const projects = new Map<string, OpenProject>();

/** Null for a file that lies outside its root. */
export function headersOf(path: string, bytes: Uint8Array, request: Request): Headers | null {
  const root = rootOf(path, request.paths, request.flags);
  const { strict: _, ...options } = request.parse;
  const project = projects.get(root) ?? new OpenProject({ ...options, root, target: request.targets[0] }, diskAt);
  projects.set(root, project);
  const { model, store } = project;
  const file = store.locate(realPathOf(path));
  if (file === null) return null;
  const source = decodeSource(bytes, options.encoding);
  // A rewrite may have changed it since it was read as a header.
  if (store.text(file) !== source) project.update(file, source);
  const shown = (name: string) => relative(".", store.pathOf(name));
  let known: KnownText | undefined;
  return {
    get known() {
      known ??= readKnown(model, file, false);
      return known;
    },
    parse(parseOptions) {
      return parseKnown(this.known, source, parseOptions);
    },
    outside: model.contexts.outsideOf(file),
    findHeader: guessedBuild(model.library, file).finderOf(0),
    expand(input, views, defaults = {}) {
      const given = request.preprocess?.get(path);
      const { options, finderOf, ties } = guessedBuild(model.library, file);
      const plans = given ?? views.map((view) => ({ ...view, ...options, filename: path }));
      const unitsOf = (rank: number) =>
        plans.map((plan) => {
          const preprocessor = preprocessorFor(bytes, plan, {
            findHeader: finderOf(rank),
            notesEveryAssumption: !given,
          });
          return readUnit({ ...input, preprocessor }, given ? { ...defaults } : { ...defaults, strict: false });
        });
      const variants = [unitsOf(0)];
      const count = Math.min(MAX_COMPARED, Math.max(1, ...Array.from(ties, ({ length }) => length)));
      for (let rank = 1; rank < count; rank++) variants.push(unitsOf(rank));
      return { variants, tied: [...new Set([...ties].flat())].slice(0, MAX_COMPARED).map(shown) };
    },
  };
}
