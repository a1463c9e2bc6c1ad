// A parse of only some parts of a file, which its caller picks by their tokens. A search sees no more of the parser.

import { Token } from "../../assembly/shared/tokens.ts";
import type { ExternalItem, InnerDirective } from "../ast/nodes.ts";
import type { ParseError } from "../ast/results.ts";
import type { Tokens } from "../wasm/tokens.ts";
import type { Settings } from "./options.ts";
import { MAX_TREE_TOKENS, openReader, Reader } from "./reader.ts";
import type { Focus } from "./state.ts";

export type { Focus };

/** The tokens from `first` up to the End token at `last`. */
export interface TokenRun {
  readonly first: number;
  readonly last: number;
}

/** Gives the error of a text that cannot be read at all. Groups are read along the branches that hold the offsets. */
export function openPartialParse(
  source: string,
  settings: Settings,
  throughBranches: readonly number[],
): PartialParse | ParseError {
  const reader = openReader(source, { ...settings, throughBranches }, MAX_TREE_TOKENS, true);
  return reader instanceof Reader ? new PartialParse(reader) : reader;
}

export class PartialParse {
  readonly tokens: Tokens;
  /** The code along one branch of each group, without the directives. */
  readonly main: TokenRun;
  readonly directives: readonly TokenRun[];
  private readonly reader: Reader;
  private hasBegun = false;

  constructor(reader: Reader) {
    const { tokens, directives } = reader.parser;
    this.reader = reader;
    this.tokens = tokens;
    this.main = directives.main;
    this.directives = directives.entries;
  }

  /** The code of each branch that `main` does not go through. */
  otherBranches(): TokenRun[] {
    const { entries } = this.reader.parser.directives;
    return entries.filter((entry) => entry.stream.owner === entry).map(({ stream }) => stream);
  }

  /** Whether a `}` closes nothing, so that braces do not show where items end. */
  hasStrayBraces(): boolean {
    return this.reader.parser.recovery.strayBraces > 0;
  }

  focusOn(focus: Focus): void {
    this.reader.parser.focus = focus;
  }

  /** Reads the next item, or group of them. Returns the offset of the one after, or null at the end of the file. */
  advance(): number | null {
    const { reader } = this;
    if (!this.hasBegun) reader.begin();
    this.hasBegun = true;
    reader.advance();
    return reader.parser.kind() === Token.End ? null : reader.parser.start();
  }

  takeItems(): ExternalItem[] {
    return this.reader.takeItems();
  }

  dropItems(): void {
    this.reader.dropItems();
  }

  /** Those that stand inside the items just read. */
  takeDirectives(): InnerDirective[] {
    return this.reader.takeDirectives();
  }

  /** Whether the name at a token has a declaration or a guess by now, which no later use will change. */
  isSettled(token: number): boolean {
    return this.reader.parser.names.isSettled(token);
  }

  hasSyntaxErrors(): boolean {
    return this.reader.parser.problems.length > 0;
  }

  /** Whether text that was left out might have changed a guess. */
  hasGuessByLayout(): boolean {
    return this.reader.parser.names.hasGuessByLayout();
  }

  close(): void {
    this.reader.close();
  }
}
