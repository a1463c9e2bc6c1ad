// `-p` gives the text that the compiler of the database gives, with the same arguments.
import { execFileSync } from "node:child_process";
import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ambic, folderWith } from "../support/command.js";

const PROJECT = {
  "src/a.c": `#if __has_include(<api.h>)
#include <api.h>
#endif
int value = FORCED + API + NAME;
#ifdef ASK_VERSION
long version = __STDC_VERSION__;
#endif
`,
  "inc/api.h": "#define API from_inc\n",
  "root/usr/include/api.h": "#define API from_root\n",
  "root/opt/api.h": "#define API from_opt\n",
  "build/pch.h": "#define FORCED from_pch\n",
};

const words = (text) => text.replace(/^#.*/gm, "").trim().split(/\s+/).join(" ");

function bothTexts(cwd, directory, command, flags = []) {
  const [compiler, ...args] = command.split(" ");
  const isMsvc = args.includes("--driver-mode=cl");
  const theirs = execFileSync(compiler, [...args, ...(isMsvc ? ["/EP"] : ["-E", "-P"]), "../src/a.c"], {
    cwd: directory,
    encoding: "utf8",
  });
  const entry = { directory, file: "../src/a.c", command: `${command} -c ../src/a.c` };
  writeFileSync(join(cwd, "compile_commands.json"), JSON.stringify([entry]));
  const { status, stdout, stderr } = ambic(["preprocess", "-p", ".", ...flags], { cwd });
  expect([status, stderr]).toEqual([0, ""]);
  return [words(stdout), words(theirs)];
}

test.each([
  ["clang-19 -Xclang -include -Xclang pch.h", "from_pch"],
  ["gcc -Xpreprocessor -include -Xpreprocessor pch.h", "from_pch"],
  ["gcc -Wp,-include,pch.h", "from_pch"],
  ["gcc --include=pch.h", "from_pch"],
  ["gcc --include pch.h", "from_pch"],
  ["gcc --imacros=pch.h", "from_pch"],
  ["gcc --include-directory=../inc", "from_inc"],
  ["gcc --define-macro NAME=long_form", "long_form"],
  ["gcc --sysroot=../root", "from_root"],
  ["gcc --sysroot ../root", "from_root"],
  ["gcc -isysroot ../root", "from_root"],
  ["gcc --sysroot=../root -I=/opt", "from_opt"],
  ["gcc -DASK_VERSION --std c99", "199901L"],
  ["gcc -DASK_VERSION --std=c11", "201112L"],
  ["clang-19 -mthread-model posix -DNAME=after", "after"],
  ["clang-19 -mllvm -inline-threshold=9 -DNAME=after", "after"],
  ["clang-19 --driver-mode=cl /I../inc /DNAME#joined", "from_inc + joined"],
  ["clang-19 --driver-mode=cl /I ../inc /D NAME=apart /FIpch.h", "from_pch + from_inc + apart"],
  ["clang-19 --driver-mode=cl -MD /DNAME=kept /DAPI=1 /UAPI", "API + kept"],
])("%s", (command, sign) => {
  const cwd = folderWith(PROJECT);
  const [ours, theirs] = bothTexts(cwd, join(cwd, "build"), command, ["--compiler", command.split(" ")[0]]);
  expect(theirs).toContain(sign);
  expect(ours).toBe(theirs);
});

test("a sysroot's headers are found where no compiler is asked", () => {
  const cwd = folderWith(PROJECT);
  const [ours, theirs] = bothTexts(cwd, join(cwd, "build"), "gcc --sysroot=../root -isystem =/opt");
  expect(theirs).toContain("from_opt");
  expect(ours).toBe(theirs);
});

test("cl.exe's own command has backslashes that escape nothing", () => {
  const command = String.raw`"C:\Program Files\VC\cl.exe" /nologo /I../inc /D "NAME=\"a\b\"" /c ../src/a.c`;
  const database = JSON.stringify([{ directory: "build", file: "../src/a.c", command }]);
  const { stdout } = ambic("preprocess -p .", { cwd: folderWith({ ...PROJECT, "compile_commands.json": database }) });
  expect(words(stdout)).toBe(String.raw`int value = FORCED + from_inc + "a\b";`);
});

test("../ from a build folder that is a link leads to the parent of its target", () => {
  const [cwd, project] = [folderWith({}), folderWith(PROJECT)];
  symlinkSync(join(project, "build"), join(cwd, "out"));
  const [ours, theirs] = bothTexts(cwd, join(cwd, "out"), "gcc -I../inc -include ../build/pch.h");
  expect(theirs).toContain("from_pch + from_inc");
  expect(ours).toBe(theirs);
});
