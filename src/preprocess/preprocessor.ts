// The state of one run, and its main loop. Text without macros is copied to the output a run at a time;
// a macro's name hands over to the expander until its replacement is used up.
import { Token } from "../../assembly/shared/tokens.ts";
import { runDirective } from "./directives/directives.ts";
import { Inclusion } from "./directives/inclusion.ts";
import { pragmaOperator } from "./directives/pragmas.ts";
import { Expander } from "./expansion/expander.ts";
import type { Macro } from "./expansion/macros.ts";
import type { Files } from "./input/files.ts";
import { DIRECTIVE, type SourceFile } from "./input/source-file.ts";
import {
  BOUNDARY,
  END,
  type Expansion,
  foldPadding,
  isPadding,
  isSpaced,
  Mark,
  makeToken,
  type PpToken,
  type Word,
} from "./input/token.ts";
import { Diagnostics } from "./output/diagnostics.ts";
import { Output } from "./output/output.ts";
import { Limit } from "./setup/limits.ts";
import type { PreprocessOptions } from "./setup/options.ts";

/** A header that a directive named, and the position of that directive. */
export interface Request {
  name: string;
  position: number;
  system: boolean;
}

export class Preprocessor extends Diagnostics {
  readonly options: PreprocessOptions;
  readonly gnu: boolean;
  readonly files: Files;
  readonly expander: Expander;
  readonly words = new Map<string, Word>();
  /** By path. */
  readonly included = new Map<string, Request>();
  /** By name. */
  readonly missing = new Map<string, Request>();
  /** By name, what an `#if` found undefined, with how many of the missing headers may define it. */
  readonly assumed = new Map<string, { position: number; headers: number }>();
  /** The real paths of files that are not to be read again. */
  readonly once = new Set<string>();
  /** What `#pragma push_macro` has saved. */
  readonly pushed = new Map<Word, (Macro | null)[]>();
  input!: Inclusion;
  output = new Output();
  counter = 0;
  hasPoison = false;
  private readonly wordsOfFile = new Map<SourceFile, (Word | undefined)[]>();
  private nextBase = 0;

  constructor(options: PreprocessOptions, files: Files) {
    super();
    this.options = options;
    this.gnu = options.extensions?.includes("gnu") ?? true;
    this.files = files;
    this.expander = new Expander(this, options.expansionLimit ?? Limit.CallTokens);
  }

  word(name: string): Word {
    let word = this.words.get(name);
    if (word === undefined) {
      word = { name, macro: null, poisoned: false };
      this.words.set(name, word);
    }
    return word;
  }

  isDefined(name: string): boolean {
    return (this.words.get(name)?.macro ?? null) !== null;
  }

  wordAt({ file, words }: Inclusion, index: number): Word {
    const symbol = file.links[index];
    words[symbol] ??= this.word(file.name(index));
    return words[symbol];
  }

  /** A token of the file being read. */
  tokenAt(index: number, expansion: Expansion | null = null): PpToken {
    const { input } = this;
    const { file } = input;
    const kind = file.kinds[index];
    const word = kind === Token.Identifier ? this.wordAt(input, index) : null;
    const text = word === null ? file.spelling(index) : word.name;
    const marks = (file.marks[index] & Mark.Spaced) | Mark.Written;
    return makeToken(kind, marks, text, word, input.position(index), expansion);
  }

  /** Makes a file the one being read. */
  enter(file: SourceFile, path: string, parent: Inclusion | null): Inclusion {
    const words = this.wordsOfFile.get(file) ?? new Array(file.symbolCount);
    this.wordsOfFile.set(file, words);
    this.input = new Inclusion(file, path, this.nextBase, words, parent);
    this.inclusions.push(this.input);
    this.nextBase += file.text.length + 1;
    return this.input;
  }

  hasRoomFor(file: SourceFile): boolean {
    return this.inclusions.length < Limit.Inclusions && this.nextBase + file.text.length < Limit.TextRead;
  }

  /** Reads to the end of the current file, and of those that included it. */
  process(): void {
    while (true) {
      const { input } = this;
      const kind = input.file.kinds[input.index];
      if (kind === Token.End) {
        this.checkEnd();
        if (input.parent === null) return;
        this.input = input.parent;
      } else if (kind === DIRECTIVE) {
        const embedded = runDirective(this);
        if (embedded) this.expand(embedded[0], embedded);
      } else {
        this.copyText();
      }
      if (this.output.length > Limit.CodeLength) this.refuseCode(this.tokenAt(this.input.index));
      this.output.commit();
    }
  }

  /** The next token for a macro call. Directives among its arguments are obeyed, as in GCC and Clang. */
  readFromFile(expansion: Expansion | null): PpToken {
    const { input } = this;
    const kind = input.file.kinds[input.index];
    if (kind === Token.End) return END;
    if (kind === DIRECTIVE) {
      const embedded = runDirective(this);
      if (embedded) this.expander.push(embedded);
      return BOUNDARY;
    }
    const token = this.tokenAt(input.index++, expansion);
    if (token.word?.poisoned) this.error(token, "poisoned-name", token.text);
    return token;
  }

  /** Copies tokens up to the next comment or directive, or up to a macro, which it expands. */
  private copyText(): void {
    const { input, output } = this;
    const { file } = input;
    const { kinds, marks, starts, text } = file;
    const first = input.index;
    let index = first;
    let isSpecial = false;
    do {
      const kind = kinds[index];
      if (kind === Token.Identifier) {
        const word = this.wordAt(input, index);
        isSpecial = word.macro !== null || word.poisoned;
        if (isSpecial) break;
      } else if (kind === Token.End || kind === DIRECTIVE) {
        break;
      }
    } while (!(marks[++index] & Mark.Cut));
    input.index = index;

    let from = starts[first];
    if (marks[first] & Mark.LineStart) {
      output.startLine();
      while (from > 0 && isBlank(text.charCodeAt(from - 1))) from--;
    } else if (marks[first] & Mark.Spaced) {
      output.space();
    }
    const to = isSpecial ? starts[index] : file.ends[index - 1];
    if (index > first && marks[first] & Mark.Spliced) output.token(this.tokenAt(first));
    else if (to > from)
      output.copy(text.slice(from, to), input.base + from, index > first ? kinds[index - 1] : Token.End);
    if (!isSpecial) return;
    output.commit();
    this.expand(this.tokenAt(index), null);
  }

  /** Writes the expansion of the file's next token, `name`; or, where they are given, that of `tokens`. */
  private expand(name: PpToken, tokens: readonly PpToken[] | null): void {
    const { expander, output } = this;
    const isDone = expander.limited(name, () => {
      if (tokens !== null) {
        output.startLine();
        expander.push(tokens);
      }
      // GCC keeps to the line of an object-like macro, even in arguments that follow it.
      if (name.word?.macro?.parameters === null) expander.fixedSite = name.position;
      let padding = BOUNDARY;
      do {
        const token = expander.next();
        if (isPadding(token)) {
          padding = foldPadding(padding, token);
        } else if (token.word?.macro?.builtin === keepPragmaOperator) {
          pragmaOperator(this, token);
        } else {
          if (isSpaced(padding, token)) output.space();
          output.token(token);
          padding = BOUNDARY;
          if (output.length > Limit.CodeLength) this.refuseCode(name);
        }
      } while (!expander.isIdle);
      return true;
    });
    if (!isDone) output.rollBack();
  }

  private refuseCode(place: PpToken): never {
    this.output.rollBack();
    this.fatal(place, "code-too-large");
  }

  private checkEnd(): void {
    const { file, base, groups } = this.input;
    if (file.openComment !== null) {
      this.error({ position: base + file.openComment, expansion: null }, "unterminated-comment");
    }
    for (const { opener } of groups)
      this.error(this.tokenAt(opener + 1), "unterminated-conditional", file.name(opener + 1));
  }
}

/** `_Pragma` acts only once it reaches the output, since an argument that holds it may yet be dropped or repeated. */
export function keepPragmaOperator(_pp: Preprocessor, name: PpToken): PpToken {
  return name;
}

function isBlank(char: number): boolean {
  return char === 32 || char === 9;
}
