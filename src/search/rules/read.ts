// Reads a file of rules. It is data: no tag of YAML's makes it run anything.
import { type Document, isMap, isNode, isScalar, isSeq, parseDocument } from "yaml";
import { suggestion } from "../../analysis/suggestion.ts";
import { LineIndex } from "../../ast/lines.ts";
import { BOOLEAN, type OptionRule, type ParseOptions } from "../../parser/options.ts";
import { type Rule, SEVERITIES } from "./model.ts";
import { CompiledRule } from "./rule-set.ts";

/** The message may go on with a pattern and its caret, on further lines. */
export class RuleError extends Error {
  readonly line: number;
  readonly column: number;

  constructor(message: string, { line, column }: { line: number; column: number }) {
    super(message);
    this.line = line;
    this.column = column;
  }
}

const isText = (value: unknown) => typeof value === "string";
const isObject = (value: unknown): value is Record<string, unknown> => value?.constructor === Object;
const TEXT: OptionRule = ["text; put it in quotes", isText];
const LIST: OptionRule = ["a list of texts", (value) => Array.isArray(value) && value.every(isText)];
const SOME: OptionRule = ["a list of one text or more", (value) => LIST[1](value) && (value as string[]).length > 0];
const TEXTS: OptionRule = [`text, or ${SOME[0]}`, (value) => isText(value) || SOME[1](value)];
const BY_NAME: OptionRule = [
  "a map from metavariables to text",
  (value) => isObject(value) && Object.values(value).every(TEXTS[1]),
];

const FILE_KEYS: Record<string, OptionRule> = { rules: ["a list", Array.isArray], $schema: TEXT };
const EXAMPLE_KEYS: Record<string, OptionRule> = { match: LIST, clean: LIST };

export const RULE_KEYS: Record<string, OptionRule> = {
  id: ["a word of letters, digits and - _ . /", (value) => isText(value) && /^[\w./-]+$/.test(value as string)],
  message: TEXT,
  severity: ["error, warning or note", (value) => SEVERITIES.includes(value as Rule["severity"])],
  pattern: TEXT,
  any: SOME,
  where: BY_NAME,
  whereNot: BY_NAME,
  types: ["a map from metavariables to types", (value) => isObject(value) && Object.values(value).every(isText)],
  inside: TEXTS,
  notInside: TEXTS,
  equivalent: BOOLEAN,
  reaches: TEXTS,
  without: TEXTS,
  fix: TEXT,
  files: TEXTS,
  ignores: TEXTS,
  examples: ["a map with match and clean", isObject],
};

type Path = (string | number)[];

/** Throws a RuleError at the first mistake. */
export function readRules(text: string, options: ParseOptions): Rule[] {
  const lines = new LineIndex(text);
  // YAML takes a lone CR for a line end, and the library does not.
  const document = parseDocument(text.replace(/\r(?!\n)/g, "\n"), { prettyErrors: false });
  const [problem] = [...document.errors, ...document.warnings];
  if (problem) {
    const place = lines.position(problem.pos[0]);
    // YAML has its own use for a leading `*`, `!` or `&`, and for `: `.
    const hasPattern = text.slice(lines.start(place.line), lines.start(place.line + 1)).includes("$");
    throw new RuleError(problem.message + (hasPattern ? "; put the pattern in quotes" : ""), place);
  }
  const fail = (path: Path, message: string): never => {
    throw new RuleError(message, lines.position(offsetOf(document, path)));
  };
  const check = (value: unknown, path: Path, keys: Record<string, OptionRule>): Record<string, unknown> => {
    const names = Object.keys(keys);
    if (!isObject(value)) return fail(path, `expected a map with the keys ${names.slice(0, 4).join(", ")}`);
    for (const [key, entry] of Object.entries(value)) {
      if (!Object.hasOwn(keys, key))
        fail([...path, key], `unknown key '${key}'${suggestion(key, names) || `; the keys are ${names.join(", ")}`}`);
      if (!keys[key][1](entry)) fail([...path, key], `'${key}' must be ${keys[key][0]}`);
    }
    return value;
  };

  let data: unknown;
  try {
    data = document.toJS();
  } catch (error) {
    fail([], (error as Error).message);
  }
  const ids = new Set<unknown>();
  const listed = (check(data, [], FILE_KEYS).rules as unknown[] | undefined) ?? fail([], "the file needs 'rules'");
  return listed.map((entry, index) => {
    const path = ["rules", index];
    const { pattern, any, severity = "warning", ...rest } = check(entry, path, RULE_KEYS);
    if (rest.examples) check(rest.examples, [...path, "examples"], EXAMPLE_KEYS);
    for (const key of ["id", "message"]) if (!(key in rest)) fail(path, `a rule needs '${key}'`);
    if ((pattern === undefined) === (any === undefined)) fail(path, "a rule needs either 'pattern' or 'any'");
    if (rest.without && !rest.reaches) fail([...path, "without"], "'without' needs 'reaches'");
    if (ids.size === ids.add(rest.id).size) fail([...path, "id"], `there is already a rule '${rest.id}'`);
    const rule = { ...rest, severity, patterns: any ?? [pattern] } as Rule;
    try {
      new CompiledRule(rule, options);
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      fail([...path, ...keyBehind(error.message, entry as object)], error.message);
    }
    return rule;
  });
}

/** The key whose text an error quotes, if one is. */
function keyBehind(message: string, rule: object): Path {
  const quoted = message.split("\n")[1]?.trim() ?? /\$\w+/.exec(message)?.[0].slice(1);
  const holds = (value: unknown): boolean =>
    isText(value) ? (value as string).includes(quoted ?? "\0") : Object.entries(Object(value)).flat().some(holds);
  const key = Object.entries(rule).find(
    ([name, value]) => !["id", "message", "examples"].includes(name) && holds(value),
  )?.[0];
  return key ? [key] : [];
}

/** Of the key that a path ends with, or of the item. */
function offsetOf(document: Document, path: Path): number {
  const holder = document.getIn(path.slice(0, -1), true);
  const last = path.at(-1);
  const node = isMap(holder)
    ? holder.items.find(({ key }) => isScalar(key) && String(key.value) === last)?.key
    : isSeq(holder) && holder.items[last as number];
  return (isNode(node) && node.range?.[0]) || (path.length > 0 ? offsetOf(document, path.slice(0, -1)) : 0);
}
