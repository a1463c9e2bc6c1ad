import type { ProjectOptions } from "../project/options.ts";
export function serve(_options: ProjectOptions): void {}
