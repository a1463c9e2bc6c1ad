// Projects that build here. Each is copied and configured in corpus/built/, which gives its real flags.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { corpus, projectPath } from "../lib/corpus.js";

const cmake = (flags = "") =>
  `cmake -S . -B out -DCMAKE_EXPORT_COMPILE_COMMANDS=ON ${flags} && mv out/compile_commands.json .`;
const recorded = (command) => `bear -- ${command} -k -j2 || test -s compile_commands.json`;

const RECIPES = {
  "lua5.4": recorded("make -C src linux CFLAGS=-DLUA_USE_LINUX"),
  libuv1: cmake("-DBUILD_TESTING=OFF"),
  libevent: cmake("-DEVENT__DISABLE_OPENSSL=ON -DEVENT__DISABLE_TESTS=ON"),
  redis: recorded("make -C src OPTIMIZATION=-O0 MALLOC=libc"),
  lighttpd: cmake("-DWITH_PCRE2=OFF"),
  mbedtls: cmake("-DENABLE_TESTING=OFF -DENABLE_PROGRAMS=OFF"),
  busybox: `make defconfig && ${recorded("make CFLAGS_EXTRA=-O0 DEBUG_PESSIMIZE=y")}`,
  "tcl8.6": `cd unix && ./configure && ${recorded("make libtcl8.6.so CFLAGS_OPTIMIZE=")}; mv compile_commands.json ..`,
  libxml2: cmake("-DLIBXML2_WITH_LZMA=OFF -DLIBXML2_WITH_PYTHON=OFF -DLIBXML2_WITH_TESTS=OFF"),
};

export const BUILT = Object.keys(RECIPES);

/** The folder, and the compile commands of its C files. Those lie beside it, where Ambic does not find them. */
export function built(name) {
  const folder = join(corpus, "built", name);
  const database = `${folder}.json`;
  if (!existsSync(database)) {
    rmSync(folder, { recursive: true, force: true });
    cpSync(projectPath(name), folder, { recursive: true, verbatimSymlinks: true });
    execFileSync("sh", ["-c", RECIPES[name]], { cwd: folder, stdio: "pipe", maxBuffer: 2 ** 28 });
    renameSync(join(folder, "compile_commands.json"), database);
  }
  const entries = JSON.parse(readFileSync(database, "utf8")).filter(
    ({ file }) => file.endsWith(".c") && existsSync(file),
  );
  return { folder, commands: [...new Map(entries.map((entry) => [entry.file, entry])).values()] };
}

/** A command's flags, without its compiler, its source and what it writes. */
export function flagsOf({ arguments: words, command }) {
  const all =
    words ??
    execFileSync("sh", ["-c", `printf '%s\\n' ${command}`], { encoding: "utf8" })
      .trimEnd()
      .split("\n");
  const isOutput = (word, index) =>
    word === "-o" || all[index - 1] === "-o" || word === "-c" || word.startsWith("-Wp,-M") || word.startsWith("-M");
  return all.filter(
    (word, index) => index > 0 && !isOutput(word, index) && !word.endsWith(".c") && !/^-W|^-flto/.test(word),
  );
}
