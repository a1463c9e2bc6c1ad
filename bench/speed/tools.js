// What each tool adds to the parse of an ordinary file, when it runs on the fresh tree as it would in a program.
import { parse, print, resolve, walk } from "ambic";
import { analyzeScopes, outline, query } from "ambic/analysis";
import { ordinaryTexts } from "./inputs.js";
import { inTurns, timed } from "./measure.js";
import { milliseconds, printTable, verdict } from "./report.js";

let visits = 0;

/** Each tool, and the most parses' time that it may take, and the options of its tree. */
const TOOLS = {
  walk: [({ ast }) => walk(ast, { enter: () => void visits++ }), 0.5],
  "query, by a name": [({ ast }) => query(ast, 'CallExpression[callee.name="kmalloc"]'), 0.7],
  "query, by a shape": [({ ast }) => query(ast, "IfStatement > AssignmentExpression.test"), 0.7],
  analyzeScopes: [({ ast }) => analyzeScopes(ast), 2],
  outline: [outline, 2],
  print: [({ ast }) => print(ast), 2.5],
  resolve: [({ ast }) => resolve(ast), 1, { ambiguity: "keep" }],
};

export async function tools({ rounds, fileCount }) {
  const texts = ordinaryTexts(fileCount);
  const afterParse = (tool, options) => () => {
    let total = 0;
    for (const text of texts) {
      const parsed = parse(text, options);
      total += timed(() => tool(parsed));
    }
    return total;
  };
  const contenders = Object.fromEntries(
    Object.entries(TOOLS).map(([name, [tool, , options]]) => [name, afterParse(tool, options)]),
  );
  const parseAll = () => {
    for (const text of texts) parse(text);
  };
  const times = await inTurns({ parse: () => timed(parseAll), ...contenders }, rounds);
  const rows = Object.entries(times).map(([name, time]) => {
    const ratio = time.median / times.parse.median;
    const most = TOOLS[name]?.[1];
    const limit = most && `${most}: ${verdict(ratio <= most)}`;
    return { "": name, ms: milliseconds(time), "× parse": ratio.toFixed(2), "at most": limit };
  });
  printTable(`The tools, on ${texts.length} files as written`, rows);
}
