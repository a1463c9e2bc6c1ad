// Loaded on first need: most runs have no glob, and loading takes as long as parsing a megabyte.
import { createRequire } from "node:module";

const load = (name: string) => createRequire(import.meta.url)(name);

export function picomatch(): typeof import("picomatch") {
  return load("picomatch");
}

export function ignore(): typeof import("ignore") {
  return load("ignore");
}

export function childProcess(): typeof import("node:child_process") {
  return load("node:child_process");
}
