// Judges a place that not all tools found, by its text alone and with no parser: the pattern becomes a regular
// expression over the source's tokens.
import { corpusPath, readText } from "../lib/corpus.js";

const TOKEN =
  /\/\*.*?\*\/|\/\/[^\n]*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|[\w$]+|->|--|\+\+|[<>=!]=|<<|&&|\|\||[^\s\\]/gs;
const MAX_CHARACTERS = 3000;

/** Each token is followed by a blank. A literal is one word, and comments are gone. */
function tokensOf(text) {
  const tokens = (text.match(TOKEN) ?? []).filter((token) => !/^\/[*/]/.test(token));
  return tokens.map((token) => `${/^["']./.test(token) ? token.replace(/\W/g, "_") : token} `).join("");
}

/** Tokens of the class, and groups in brackets up to eight deep. */
function run(characters, depth = 8) {
  return depth === 0 ? characters : `(?:${characters}|[(\\[{]${run("[^()[\\]{}]", depth - 1)}*[)\\]}])`;
}

function expressionOf(pattern) {
  const seen = new Set();
  const parts = pattern.match(TOKEN).map((token, index, all) => {
    if (!token.startsWith("$")) return `${token.replace(/\W/g, "\\$&")} `;
    if (token.startsWith("$$$")) return `${run("[^()[\\]{};]")}*`;
    if (token === "$S") return "";
    if (all[index - 1] === "->") return "\\w+ ";
    const name = token.slice(1);
    if (seen.has(name)) return `\\k<${name}>`;
    seen.add(name);
    return `(?<${name}>${run("[^()[\\]{},;]")}+?)`;
  });
  return new RegExp(`^${parts.join("")}`);
}

const withoutParentheses = (text) => text.replace(/[()] ?/g, "");
const fits = (pattern, tokens) => expressionOf(pattern).test(tokens);

/** The first that holds counts. */
const CAUSES = [
  ["an `if` with an `else`", false, ({ pattern, tokens }) => pattern.startsWith("if") && /^[^;]*; else /.test(tokens)],
  [
    "in a macro's body",
    true,
    ({ isSpelled, before }) => isSpelled && /^\s*#\s*define(?:.*\\\n)*.*$(?![\s\S])/m.test(before),
  ],
  [
    "a type as an argument",
    true,
    ({ isSpelled, tokens }) => isSpelled && /^[^;]*, (?:struct|union|typeof|const) /.test(tokens),
  ],
  ["spelled as the pattern is", true, ({ isSpelled }) => isSpelled],
  [
    "but for parentheses",
    true,
    ({ pattern, tokens }) => fits(pattern.replace(/[()]/g, " "), withoutParentheses(tokens)),
  ],
  ["zero as 0x0", true, ({ pattern, tokens }) => fits(pattern, tokens.replaceAll(" 0x0 ", " 0 "))],
  ["other", null, () => true],
];

export function causeOf({ pattern, file, line, column }) {
  const lines = readText(corpusPath("linux", file)).split("\n");
  const before = [...lines.slice(Math.max(0, line - 200), line - 1), lines[line - 1].slice(0, column - 1)].join("\n");
  const after = lines
    .slice(line - 1)
    .join("\n")
    .slice(column - 1, MAX_CHARACTERS);
  const tokens = tokensOf(after);
  const place = { pattern, before, tokens, isSpelled: fits(pattern, tokens) };
  const [cause, isMatch] = CAUSES.find(([, , holds]) => holds(place));
  return { cause, isMatch, text: after.replace(/\s+/g, " ").slice(0, 100) };
}
