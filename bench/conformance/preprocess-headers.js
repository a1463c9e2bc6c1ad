// With a compiler's predefined macros and paths, are our tokens its tokens, on real code?
import { HeaderCache } from "ambic/preprocess";
import { corpusPath, glibcHeaders, readText } from "../lib/corpus.js";
import { fullOrSample } from "../lib/full.js";
import { compilerWith, departure, reportSet, runCompiler } from "../lib/gcc-tokens.js";

const MINGW = "/usr/share/mingw-w64/include";
/** Where both report an error, little else is compared. A third of glibc's headers may not be included alone. */
const MOST_REFUSED = 0.45;

/** What gcc predefines when it targets 64-bit Windows, as far as mingw-w64's headers ask. */
const WINDOWS_MACROS = [
  "_WIN32",
  "_WIN64",
  "__MINGW32__",
  "__MINGW64__",
  "__MSVCRT__",
  "__declspec(x)=__attribute__((x))",
];

/** The flags reach us only through the compiler's answers, as they would a user who passes `compiler`. */
function compare(title, command, flags, inputs) {
  const options = { compiler: compilerWith(command, flags), cache: new HeaderCache() };
  let refused = 0;
  const outcomes = inputs.map(({ name, path, source = readText(path) }) => {
    const theirs = runCompiler(
      command,
      [...flags, "-E", "-P", "-w", "-x", "c", path ?? "-"],
      path ? {} : { input: source },
    );
    if (theirs.status !== 0) refused++;
    return [name, departure(theirs, source, { ...options, filename: path ?? "<stdin>" })];
  });
  reportSet(`${title}, ${command}${refused > 0 ? ` (it reports an error in ${refused}, as we must)` : ""}`, outcomes);
  if (refused > MOST_REFUSED * inputs.length) process.exitCode = 1;
}

function including(name) {
  return { name, source: `#include <${name}>\n` };
}

const sqlite = [{ name: "sqlite3.c", path: corpusPath("sqlite", "sqlite3.c") }];
const glibc = fullOrSample(glibcHeaders(), 100).map((path) =>
  including(path.replace(/^\/usr\/include\/([^/]*-linux-gnu\/)?/, "")),
);
const fortified = ["-D_GNU_SOURCE", "-O2", "-D_FORTIFY_SOURCE=2"];
const gccHeaders = runCompiler("gcc", ["-print-file-name=include"]).stdout.trim();
const windowsFlags = [
  "-nostdinc",
  "-isystem",
  gccHeaders,
  "-isystem",
  MINGW,
  ...WINDOWS_MACROS.map((macro) => `-D${macro}`),
];

compare("sqlite3.c", "gcc", [], sqlite);
compare(
  "sqlite3.c with SQLITE_DEBUG, FTS5 and R*Tree",
  "gcc",
  ["-DSQLITE_DEBUG", "-DSQLITE_ENABLE_FTS5", "-DSQLITE_ENABLE_RTREE"],
  sqlite,
);
compare("glibc headers", "gcc", [], glibc);
compare(`glibc headers with ${fortified.join(" ")}`, "gcc", fortified, glibc);
compare("windows.h", "gcc", windowsFlags, [including("windows.h")]);
compare("sqlite3.c", "clang-19", [], sqlite);
compare("windows.h", "clang-19", ["--target=x86_64-w64-mingw32", "-isystem", MINGW], [including("windows.h")]);
