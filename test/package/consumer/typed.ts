// Compiled against the installed package. Each expected error shows that a type is not `any`.
import { type Node, type NodeOf, parse, walk } from "ambic";
import { query } from "ambic/analysis";
import { parseFiles } from "ambic/batch";
import { preprocessAndParse } from "ambic/preprocess";
import { type Entity, openProject } from "ambic/project";
import { compilePattern, rewrite } from "ambic/search";

const { ast } = parse("int f(void) { return g(); }", { standard: "c11" });
export const calls: NodeOf<"CallExpression">[] = [];
walk(ast, { CallExpression: (node) => void calls.push(node) });
export const found: Node[] = query(preprocessAndParse("int x;").ast, "Identifier");
export const entities: Entity[] = openProject({ root: "c" }).find("one");
export const code: string = rewrite("", compilePattern("f($A)"), ({ captures }) => captures.A.text).code;

export async function total(): Promise<number> {
  let sum = 0;
  for await (const result of parseFiles<number>("c", { task: "./task.js" })) if (result.ok) sum += result.value;
  return sum;
}

// @ts-expect-error
rewrite("", "f($A)", () => 1);
// @ts-expect-error
parse("", { standard: "c++" });
// @ts-expect-error
query(ast, 1);
// @ts-expect-error
parseFiles("c", {});
// @ts-expect-error
openProject().references("one");
// @ts-expect-error
preprocessAndParse("", { includePaths: "include" });
