// Each function of preprocessed SQLite, parsed with no typedef in sight, against its expressions in the whole file.
import { parse, walk } from "ambic";
import { corpusPath, readText } from "../lib/corpus.js";
import { visitTree } from "../lib/tree-sitter.js";
import { askPeer, percent } from "./sets.js";

/** The kinds of expression that both parsers have, by the peer's names. */
const SHARED_KINDS = {
  cast_expression: "CastExpression",
  call_expression: "CallExpression",
  subscript_expression: "SubscriptExpression",
  binary_expression: "BinaryExpression",
  conditional_expression: "ConditionalExpression",
  assignment_expression: "AssignmentExpression",
};

function expressions(root, offset, isWanted) {
  const found = [];
  walk(root, {
    enter: ({ type, start, end }) => void (isWanted(type) && found.push(`${type} ${start - offset} ${end - offset}`)),
  });
  return found.sort().join();
}

function peerExpressions(tree) {
  const found = [];
  visitTree(tree, ({ nodeType, startIndex, endIndex }) => {
    if (nodeType in SHARED_KINDS) found.push(`${SHARED_KINDS[nodeType]} ${startIndex} ${endIndex}`);
  });
  return found.sort().join();
}

export function alone({ peer }) {
  const source = readText(corpusPath("sqlite", "sqlite3.i"));
  const definitions = parse(source, { strict: true }).ast.body.filter(({ type }) => type === "FunctionDefinition");
  const isShared = (type) => Object.values(SHARED_KINDS).includes(type);
  const isAny = (type) => type.endsWith("Expression") || type === "TypeName";
  const count = { shared: 0, any: 0, theirs: 0 };
  for (const definition of definitions) {
    const text = source.slice(definition.start, definition.end);
    const { ast, errors } = parse(text);
    const same = (isWanted) =>
      errors.length === 0 && expressions(ast, 0, isWanted) === expressions(definition, definition.start, isWanted);
    if (same(isShared)) count.shared++;
    if (same(isAny)) count.any++;
    else if (process.env.VERBOSE) console.log(definition.name);
    if (askPeer(peer, text, peerExpressions) === expressions(definition, definition.start, isShared)) count.theirs++;
  }
  const [shared, any, theirs] = [count.shared, count.any, count.theirs].map((part) =>
    percent(part, definitions.length),
  );
  return [
    {
      functions: definitions.length,
      "same %": shared,
      "tree-sitter %": theirs,
      "with sizeof's operand too %": any,
      met: shared >= 99.5,
    },
  ];
}
