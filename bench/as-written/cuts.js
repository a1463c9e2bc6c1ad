// Cuts the `;` or the `)` from statements like `x = f(a);` in clean files, and looks for the error.
import { readFileSync } from "node:fs";
import { parse, tokenize, walk } from "ambic";
import { sample } from "../lib/corpus.js";
import { askPeer, percent } from "./sets.js";

const FILES_PER_SET = 150;
const STATEMENTS_PER_FILE = 4;

function survey(ast) {
  const names = [];
  const statements = [];
  const dead = [];
  walk(ast, {
    FunctionDefinition: ({ name }) => void names.push(name),
    IfGroup({ branches }) {
      const taken = branches.findIndex(({ condition }) => condition?.raw === "1");
      dead.push(...branches.filter(({ condition }, index) => condition?.raw === "0" || (taken >= 0 && index > taken)));
    },
    ExpressionStatement: (node) => {
      const { type, operator, right } = node.expression;
      const isLive = !dead.some(({ start, end }) => start < node.start && node.end <= end);
      if (isLive && type === "AssignmentExpression" && operator === "=" && right.type === "CallExpression")
        statements.push(node);
    },
  });
  return { names, statements };
}

/** Without its `;`, a statement may run on into the next and still be C: `x = f(a) (void) g();`, or `x = f(a) ;`. */
function mayStillBeC(source, { end }) {
  const next = tokenize(source.slice(end, end + 2000).replace(/^\s*#(?:.*\\\n)*.*/gm, ""))[0]?.text;
  return ["(", "*", "&", "+", "-", "++", "--", ";", ")", ","].includes(next);
}

export function cuts({ peer, sets }) {
  const count = { cuts: 0, reported: 0, once: 0, kept: 0, theirCuts: 0, theirs: 0 };
  for (const path of sets().flatMap(({ paths }) =>
    sample(
      paths.filter((name) => name.endsWith(".c")),
      FILES_PER_SET,
    ),
  )) {
    const { ast, errors, source } = parse(readFileSync(path));
    if (errors.length > 0) continue;
    const { names, statements } = survey(ast);
    const peerIsClean = statements.length > 0 && !askPeer(peer, source, (tree) => tree.rootNode.hasError);
    for (const statement of sample(statements, STATEMENTS_PER_FILE)) {
      const offsets = [statement.expression.end - 1, ...(mayStillBeC(source, statement) ? [] : [statement.end - 1])];
      for (const offset of offsets.filter((at) => source[at] === ";" || source[at] === ")")) {
        const cut = `${source.slice(0, offset)} ${source.slice(offset + 1)}`;
        const result = parse(cut);
        count.cuts++;
        if (result.errors.length > 0) count.reported++;
        if (result.errors.length === 1) count.once++;
        else if (process.env.VERBOSE)
          console.log(result.errors.length, path, JSON.stringify(cut.slice(statement.start, offset + 60)));
        if (survey(result.ast).names.join() === names.join()) count.kept++;
        if (!peerIsClean) continue;
        count.theirCuts++;
        if (askPeer(peer, cut, (tree) => tree.rootNode.hasError)) count.theirs++;
      }
    }
  }
  const [reported, once, kept] = [count.reported, count.once, count.kept].map((part) => percent(part, count.cuts));
  const row = { cuts: count.cuts, "reported %": reported, "as one error %": once, "no function lost %": kept };
  return [
    {
      ...row,
      "tree-sitter reported %": percent(count.theirs, count.theirCuts),
      met: count.reported === count.cuts && kept >= 99,
    },
  ];
}
