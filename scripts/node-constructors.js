// A step of the build that turns each node's literal, `{ type, start, end, … }`, into the call of a constructor whose
// prototype is Object.prototype. The nodes stay plain objects.
//
// V8 watches each literal, and once it has seen its objects survive it allocates them in the old generation for good.
// One large function can cause that. Dead nodes then keep young ones alive, and every later parse takes three times
// as long. V8 does not watch constructors.
import MagicString from "magic-string";
import ts from "typescript";

// V8 forgets a shape, and the code that was optimized for it, when no object has it. Hence the specimen.
const HELPER = `function plainConstructor(make) {
	make.prototype = Object.prototype;
	make.specimen = new make("", 0, 0);
	return make;
}\n`;

/** The keys of a node's literal; null for any other syntax. */
function nodeKeys(node) {
  if (!ts.isObjectLiteralExpression(node)) return null;
  const isPlain = (property) => ts.isPropertyAssignment(property) || ts.isShorthandPropertyAssignment(property);
  const keys = node.properties.map((property) =>
    isPlain(property) && ts.isIdentifier(property.name) ? property.name.text : null,
  );
  return keys.slice(0, 3).join() === "type,start,end" && !keys.includes(null) ? keys : null;
}

function constructorText(name, keys) {
  const parameters = keys.map((key) => `_${key}`).join(", ");
  const stores = keys.map((key) => `this.${key} = _${key};`).join(" ");
  return `const ${name} = /* @__PURE__ */ plainConstructor(function(${parameters}) { ${stores} });\n`;
}

export function withNodeConstructors(code) {
  const file = ts.createSourceFile("chunk.js", code, ts.ScriptTarget.Latest, true);
  const text = new MagicString(code);
  const constructors = new Map();
  const visit = (node) => {
    ts.forEachChild(node, visit);
    const keys = nodeKeys(node);
    if (keys === null) return;
    const name = ["Node", ...keys.slice(3)].join("$");
    constructors.set(name, constructorText(name, keys));
    text.update(node.getStart(), node.getStart() + 1, ` new ${name}(`).update(node.end - 1, node.end, ")");
    for (const property of node.properties.filter(ts.isPropertyAssignment)) {
      text.remove(property.getStart(), property.initializer.getFullStart());
    }
  };
  visit(file);
  if (constructors.size === 0) return code;
  const first = file.statements.find(
    (statement) => !ts.isExpressionStatement(statement) && !ts.isImportDeclaration(statement),
  );
  return text.appendLeft(first.getFullStart(), `\n${HELPER}${[...constructors.values()].join("")}`).toString();
}
