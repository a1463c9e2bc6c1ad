// Writes a function for each node type that reads its child fields by name, from the table in visitor-keys.ts.
// `node.left` at a place of its own costs a tenth of `node[key]` at a place that sees every shape.
import { readFileSync, writeFileSync } from "node:fs";
import { transformSync } from "esbuild";

const { code } = transformSync(readFileSync("src/ast/visitor-keys.ts", "utf8"), { loader: "ts" });
const { visitorKeys } = await import(`data:text/javascript,${encodeURIComponent(code)}`);

const rows = Object.entries(visitorKeys).map(([type, keys]) => {
  const calls = keys.map((key) => `sink.field(node.${key}, "${key}");`).join(" ");
  return `  ${type}: ${keys.length === 0 ? "null" : `(node, sink) => { ${calls} }`},\n`;
});
writeFileSync(
  "src/ast/fields.generated.ts",
  `import type { FieldReaders } from "./field-types.ts";\n\nexport const FIELD_READERS: FieldReaders = {\n${rows.join("")}};\n`,
);
