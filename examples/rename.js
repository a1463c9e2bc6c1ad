// Lists the edits of a rename, or what stands in its way: node examples/rename.js examples node.next successor
import { openProject } from "ambic/project";

const [root = "examples", name = "node.next", to = "successor"] = process.argv.slice(2);
const project = openProject({ root });
const [entity] = project.find(name);
const { edits, refused } = project.rename(entity, to);

for (const { file, start, end, text } of edits) console.log(`${file} ${start}-${end}: ${text}`);
for (const { file, start, reason } of refused) console.error(`${file} ${start}: ${reason}`);
