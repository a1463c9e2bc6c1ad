import { childrenOf } from "../../src/ast/fields.ts";
import { parse, walk } from "../../src/index.ts";

const ROOT =
  /^(?:Call|Binary|Assignment|Member|Cast|Subscript|Conditional|Unary)Expression$|^(?:Expression|If|While|Return)Statement$|^Declaration$/;
const MAX_LENGTH = 200;

/** The nodes of a file that patterns can be made from, and its errors. */
export function modelsIn(source) {
  const { ast, errors } = parse(source, { macroBodies: true });
  const models = [];
  walk(ast, {
    enter(node) {
      const text = node.end - node.start <= MAX_LENGTH ? source.slice(node.start, node.end) : "#";
      if (ROOT.test(node.type) && !/[#$\\]/.test(text)) models.push(node);
    },
  });
  return { models, errors };
}

/** A node's text with metavariables for its names and constants, but for each that `keeps`. It matches that node. */
export function patternFrom(model, source, keeps) {
  const leaves = [];
  const visit = (node) => {
    if (/^(?:Identifier|StringLiteral)$|Constant$/.test(node.type)) leaves.push(node);
    else if (node.type !== "ConcatenatedString") childrenOf(node).forEach(visit);
  };
  visit(model);
  const names = [];
  let text = "";
  let at = model.start;
  for (const { start, end } of leaves.sort((a, b) => a.start - b.start)) {
    const word = source.slice(start, end);
    if (keeps()) continue;
    if (!names.includes(word)) names.push(word);
    text += `${source.slice(at, start)} $V${names.indexOf(word)} `;
    at = end;
  }
  return text + source.slice(at, model.end);
}
