// `ambic/project` in Node: the same, and `root` names a folder.
import { diskAt } from "./disk.ts";
import type { Project } from "./model.ts";
import type { ProjectOptions } from "./options.ts";
import { OpenProject } from "./project.ts";

export type * from "./model.ts";
export type { ProjectOptions } from "./options.ts";

/** A project of C files, with no build. It reads nothing until it is asked. */
export function openProject(options: ProjectOptions = {}): Project {
  return new OpenProject(options, diskAt);
}
