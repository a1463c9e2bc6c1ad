// The last parse, and the questions that the page asks about it.
import { type ParseError, type ParseOptions, parse, type Span } from "ambic";
import { query } from "ambic/analysis";
import { preprocessAndParse } from "ambic/preprocess";
import { search } from "ambic/search";
import type { Excerpt, Match, Matches, Problem, Report, Target, TreeRows } from "../protocol.ts";
import type { State } from "../state.ts";
import { highlights } from "./highlights.ts";
import { Outline } from "./outline.ts";
import { Tree } from "./tree.ts";

const MAX_LISTED = 200;

function excerpt<T, Item>(all: readonly T[], convert: (entry: T) => Item): Excerpt<Item> {
  return { items: all.slice(0, MAX_LISTED).map(convert), total: all.length };
}

function listed(type: string, { start, end }: Span, tree: Tree): Match {
  return { type, start, end, text: tree.text({ start, end }) };
}

function words(text: string): string[] {
  return text.split(/[\s,]+/).filter(Boolean);
}

/** `LEVEL=2`, or `DEBUG` for `DEBUG=1`. */
function definition(word: string): [string, string] {
  const [name, ...value] = word.split("=");
  return [name, value.length > 0 ? value.join("=") : "1"];
}

function parseOptions(state: State): ParseOptions {
  return {
    // Left open, it lets the preprocessor parse leniently where a header is missing.
    strict: state.strict || undefined,
    standard: (state.standard || undefined) as ParseOptions["standard"],
    extensions: (["gnu", "msvc"] as const).filter((extension) => state[extension]),
    typedefs: words(state.typedefs),
    roles: new Map(state.roles),
    defines: new Map(words(state.defines).map(definition)),
    ambiguity: state.keep ? "keep" : "resolve",
    bodies: state.skipBodies ? "skip" : "parse",
  };
}

export class Session {
  #tree: Tree | null = null;
  readonly #outline = new Outline();

  /** A file's text, in the encoding that the parser detects. */
  decode(bytes: Uint8Array): string {
    return parse(bytes, { bodies: "skip" }).source;
  }

  parse(state: State): Report {
    // The old tree goes first: two large ones need not be alive at once.
    this.#tree = null;
    const options = parseOptions(state);
    const started = performance.now();
    const expanded = state.preprocess ? preprocessAndParse(state.source, { ...options, missingHeaders: "skip" }) : null;
    const { ast, errors, guesses, source } = expanded ?? parse(state.source, options);
    const milliseconds = performance.now() - started;
    this.#tree = new Tree(ast, source, options);

    const warnings = new Set<ParseError>(expanded?.warnings);
    const problem = (error: ParseError): Problem => {
      const { message, start, end, line, column } = error;
      return { severity: warnings.has(error) ? "warning" : "error", message, start, end, line, column };
    };
    return {
      milliseconds,
      problems: excerpt([...errors, ...warnings], problem),
      guesses: excerpt(guesses, (guess) => guess),
      highlights: highlights(state.source, expanded ? parse(state.source).ast : ast, options),
      expanded: expanded && {
        code: source,
        highlights: highlights(source, ast, options),
        missing: expanded.missing.map(({ name }) => name),
      },
    };
  }

  query(selector: string): Matches {
    const tree = this.#parsed();
    try {
      const matches = query(tree.root, selector);
      return { ...excerpt(matches, (node) => listed(node.type, node, tree)), unsearched: [] };
    } catch (error) {
      return { error: (error as Error).message };
    }
  }

  pattern(text: string): Matches {
    const tree = this.#parsed();
    try {
      const { matches, unsearched } = search(tree.source, text, tree.options);
      return {
        ...excerpt(matches, (match) => listed(match.nodes[0].type, match, tree)),
        unsearched: unsearched
          .slice(0, MAX_LISTED)
          .map((place) => `Not searched, as ${place.reason}: ${tree.text(place)}`),
      };
    } catch (error) {
      return { error: (error as Error).message };
    }
  }

  reveal(target: Target): TreeRows {
    this.#outline.reveal(this.#parsed(), target);
    return this.#outline.rows(this.#parsed());
  }

  toggle(id: number, open: boolean): TreeRows {
    this.#outline.toggle(id, open);
    return this.#outline.rows(this.#parsed());
  }

  turnPage(id: number, direction: 1 | -1): TreeRows {
    this.#outline.turnPage(id, direction);
    return this.#outline.rows(this.#parsed());
  }

  #parsed(): Tree {
    if (!this.#tree) throw new Error("the last parse failed");
    return this.#tree;
  }
}
