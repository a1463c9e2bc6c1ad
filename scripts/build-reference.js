// Writes docs/reference/: the library from its types' comments, and the command from its own --help.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { Application } from "typedoc";

const OUT = "docs/reference";
const ENTRIES = ["index", "analysis/index", "search/index", "project/node", "preprocess/node", "batch/index"];

const typedoc = await Application.bootstrapWithPlugins({
  entryPoints: ENTRIES.map((entry) => `src/${entry}.ts`),
  plugin: ["typedoc-plugin-markdown"],
  out: OUT,
  readme: "none",
  router: "module",
  disableSources: true,
  interfacePropertiesFormat: "table",
  validation: { notExported: false },
  logLevel: "Warn",
});
const project = await typedoc.convert();
if (!project) throw new Error("TypeDoc could not read the source");
await typedoc.generateOutputs(project);

const help = (...command) => execFileSync("node", ["dist/cli/ambic.cjs", ...command, "--help"], { encoding: "utf8" });
const commands = help().match(/(?<=^ {2})[a-z]+/gm);
const sections = commands.map((name) => `## ambic ${name}\n\n\`\`\`\n${help(name)}\`\`\`\n`);
writeFileSync(`${OUT}/commands.md`, `# Commands\n\n${sections.join("\n")}`);
