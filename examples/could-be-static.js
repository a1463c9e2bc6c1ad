// Lists the functions of a source that no other source uses: node examples/could-be-static.js examples list.c
import { outline } from "ambic/analysis";
import { openProject } from "ambic/project";

const [root, file] = process.argv.slice(2);
const project = openProject({ root });

for (const { kind, name, linkage, definition } of outline(project.parse(file))) {
  if (kind !== "function" || linkage !== "external" || !definition) continue;
  for (const entity of project.find(name).filter((it) => it.kind === "function")) {
    const { references, unsure } = project.references(entity);
    const declarations = project.declarations(entity).filter((it) => it.file !== file);
    const elsewhere = references.filter((it) => it.file !== file);
    if (unsure.length === 0 && elsewhere.length === declarations.length) console.log(name);
  }
}
