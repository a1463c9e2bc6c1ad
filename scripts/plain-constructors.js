// A step of the build that turns object and array literals inside functions into calls: `{ type, start, end }` into that
// of a constructor whose prototype is Object.prototype. What they make stays plain.
//
// V8 watches each literal, and once it has seen its objects survive it allocates them in the old generation for good.
// One large function can cause that. Dead objects then keep young trees alive, and every later parse takes three times
// as long. V8 does not watch constructors or rest parameters.
import MagicString from "magic-string";
import ts from "typescript";

// V8 forgets a shape, and the code that was optimized for it, when no object has it. Hence the specimen.
const HELPER = `function plainConstructor(make, ...fields) {
\tmake.prototype = Object.prototype;
\tmake.specimen = new make(...fields);
\treturn make;
}
function plainList(...elements) {
\treturn elements;
}\n`;

/** Whether a literal is made again and again, and is no pattern that is assigned to. */
function isAllocation(node) {
  const { parent } = node;
  if (ts.isBinaryExpression(parent) && parent.left === node) return false;
  return ts.findAncestor(parent, ts.isFunctionLike) !== undefined;
}

/** The keys of a literal that has only plain ones; null for any other syntax. */
function plainKeys(node) {
  if (!ts.isObjectLiteralExpression(node) || node.properties.length === 0) return null;
  const isPlain = (property) => ts.isPropertyAssignment(property) || ts.isShorthandPropertyAssignment(property);
  const keys = node.properties.map((property) =>
    isPlain(property) && ts.isIdentifier(property.name) ? property.name.text : null,
  );
  return keys.includes(null) ? null : keys;
}

function constructorText(name, keys) {
  const parameters = keys.map((key) => `_${key}`).join(", ");
  const stores = keys.map((key) => `this.${key} = _${key};`).join(" ");
  const specimen = keys.slice(0, 3).join() === "type,start,end" ? ', "", 0, 0' : "";
  return `const ${name} = /* @__PURE__ */ plainConstructor(function(${parameters}) { ${stores} }${specimen});\n`;
}

export function withPlainConstructors(code) {
  const file = ts.createSourceFile("chunk.js", code, ts.ScriptTarget.Latest, true);
  const text = new MagicString(code);
  const constructors = new Map();
  const visit = (node) => {
    ts.forEachChild(node, visit);
    if (ts.isArrayLiteralExpression(node) && !node.elements.some(ts.isSpreadElement) && isAllocation(node)) {
      text.update(node.getStart(), node.getStart() + 1, " plainList(").update(node.end - 1, node.end, ")");
    }
    const keys = plainKeys(node);
    if (keys === null || !isAllocation(node)) return;
    const name = ["Plain", ...keys].join("$");
    constructors.set(name, constructorText(name, keys));
    text.update(node.getStart(), node.getStart() + 1, ` new ${name}(`).update(node.end - 1, node.end, ")");
    for (const property of node.properties.filter(ts.isPropertyAssignment)) {
      text.remove(property.getStart(), property.initializer.getFullStart());
    }
  };
  visit(file);
  if (constructors.size === 0) return null;
  const first = file.statements.find(
    (statement) => !ts.isExpressionStatement(statement) && !ts.isImportDeclaration(statement),
  );
  text.appendLeft(first.getFullStart(), `\n${HELPER}${[...constructors.values()].join("")}`);
  return { code: text.toString(), map: text.generateMap({ hires: "boundary" }) };
}
