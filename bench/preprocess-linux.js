// Are our tokens gcc's on 100 files of Linux, each with the flags that the kernel's build gives it?
// The first run configures the kernel in corpus/linux-build, which needs make, flex, bison, bc, libelf-dev and libssl-dev.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, relative } from "node:path";
import { HeaderCache } from "ambic/preprocess";
import { corpus, corpusPath, filesIn, readText, sample } from "./lib/corpus.js";
import { compilerWith, departure, reportSet, runCompiler } from "./lib/gcc-tokens.js";

const COUNT = 100;
const FOLDERS = `arch/x86/kernel arch/x86/mm block crypto drivers/acpi drivers/base drivers/gpu/drm/i915 drivers/pci drivers/tty
  drivers/usb/core fs/ext4 fs/nfs fs/proc io_uring ipc kernel lib mm net/core net/ipv4 net/mac80211 security/selinux sound/core`;
const CANDIDATES_PER_FOLDER = 8;

const tree = corpusPath("linux");
const build = join(corpus, "linux-build");

/** Has the build preprocess some files, so that it records their commands. Those outside the configuration fail. */
function prepare() {
  mkdirSync(build, { recursive: true });
  const make = ["-s", "-C", tree, `O=${build}`, `-j${availableParallelism()}`];
  for (const target of ["defconfig", "prepare"]) execFileSync("make", [...make, target], { stdio: "inherit" });
  for (const folder of FOLDERS.split(/\s+/)) {
    const files = sample(filesIn(join(tree, folder), /\.c$/), CANDIDATES_PER_FOLDER);
    spawnSync("make", [...make, "-k", ...files.map((path) => relative(tree, path).replace(/c$/, "i"))]);
  }
}

/** The arguments of each recorded command, without those that write files. */
function commands() {
  if (!existsSync(build)) return [];
  return filesIn(build, /\.i\.cmd$/).map((path) => {
    const line = /:= gcc (.*)/.exec(readText(path))[1];
    const args = execFileSync("sh", ["-c", `printf '%s\\n' ${line}`], { encoding: "utf8" })
      .trimEnd()
      .split("\n");
    return args.filter((arg, index) => !arg.startsWith("-Wp,") && arg !== "-o" && args[index - 1] !== "-o");
  });
}

const compilers = new Map();

function optionsFor(args) {
  const options = { includePaths: [], forcedIncludes: [], defines: {}, macroPrefixMap: {} };
  const others = [];
  for (const rest = args.slice(0, -1); rest.length > 0; ) {
    const arg = rest.shift();
    const [key, value = true] = arg.slice(2).split(/=(.*)/);
    if (arg === "-include") options.forcedIncludes.push(rest.shift());
    else if (arg.startsWith("-I")) options.includePaths.push(arg.slice(2) || rest.shift());
    else if (arg.startsWith("-D")) options.defines[key] = value;
    else if (arg.startsWith("-U")) options.defines[key] = false;
    else if (arg.startsWith("-fmacro-prefix-map=")) options.macroPrefixMap[value.split("=")[0]] = value.split("=")[1];
    else others.push(arg);
  }
  const key = others.join(" ");
  if (!compilers.has(key)) compilers.set(key, compilerWith("gcc", others));
  return { ...options, compiler: compilers.get(key), filename: args.at(-1), directory: build };
}

if (commands().length < COUNT) prepare();
const chosen = sample(commands(), COUNT);
if (chosen.length < COUNT) throw new Error(`the kernel's build preprocessed only ${chosen.length} files`);

const cache = new HeaderCache();
const outcomes = chosen.map((args) => {
  const options = optionsFor(args);
  const theirs = runCompiler("gcc", ["-P", ...args], { cwd: build });
  if (theirs.status !== 0) throw new Error(theirs.stderr);
  return [relative(tree, options.filename), departure(theirs, readText(options.filename), { ...options, cache })];
});
reportSet("Linux, gcc", outcomes);
