// A lexed file with its directives in a table: its branches, its macros and its includes. Nothing here depends on
// where the file is included.
import { Token } from "../../../assembly/shared/tokens.ts";
import { countWhile } from "../../ast/lines.ts";
import { DIRECTIVE, type SourceFile } from "../../preprocess/input/source-file.ts";
import type { HeaderRequest, SearchPath } from "../files/finder.ts";

export interface Branch {
  readonly index: number;
  readonly outer: Branch | null;
  /** The branch before it in its group. */
  readonly previous: Branch | null;
  /** The `#` of the line that starts it, and of its group's `#if`. */
  readonly hash: number;
  readonly group: number;
  /** The `#` of the line that ends it. */
  end: number;
  /** No compiler of C takes it: `#if 0`, `#ifdef __cplusplus`. */
  readonly isDead: boolean;
  /** The same for all that follow it in its group. */
  readonly isLast: boolean;
}

export const enum Role {
  If,
  Else,
  Endif,
  Include,
  Define,
  Undef,
  Other,
}

/** One directive. */
export interface Line {
  readonly source: Source;
  readonly role: Role;
  /** The index of its `#`. */
  readonly hash: number;
  /** The branch that what follows it stands in. An include guard is none. */
  readonly branch: Branch | null;
  /** How many includes the file has up to and with it. */
  readonly includes: number;
  /** The macro that it defines or undefines. */
  readonly name: string;
  /** What it last included, with the search path and the state of the files that this holds for. */
  found: (Found & { path: SearchPath; listing: object }) | null;
}

/** What an `#include` was taken to mean. */
export interface Found {
  request: HeaderRequest | null;
  files: readonly string[];
}

const ROLES: ReadonlyMap<string, Role> = /* @__PURE__ */ new Map([
  ["if", Role.If],
  ["ifdef", Role.If],
  ["ifndef", Role.If],
  ["elif", Role.Else],
  ["elifdef", Role.Else],
  ["elifndef", Role.Else],
  ["else", Role.Else],
  ["endif", Role.Endif],
  ["include", Role.Include],
  ["include_next", Role.Include],
  ["import", Role.Include],
  ["define", Role.Define],
  ["undef", Role.Undef],
]);

const NOT_C = "(?:__cplusplus|__OBJC__|__ASSEMBLY__|__ASSEMBLER__)";
const NEVER = new RegExp(
  String.raw`^(?:el)?if(?:def ${NOT_C}$| \(?(?:0|${NOT_C}|defined ?\(? ?${NOT_C} ?\)?)\)?(?: ?&&[^|]*)?$)`,
);
const ALWAYS = new RegExp(String.raw`^(?:el)?if(?:ndef ${NOT_C}| 1| ?! ?defined ?\(? ?${NOT_C} ?\)?)$`);

export class Source {
  readonly path: string;
  readonly file: SourceFile;
  /** The position of its first character, among those of all the project's files. */
  readonly base: number;
  readonly lines: Line[] = [];
  readonly includes: Line[] = [];
  readonly isHeaderByName: boolean;
  /** Each macro's `#define`s and `#undef`s. */
  readonly definitions = new Map<string, Line[]>();
  branchCount = 0;
  /** Whether it has an include guard or a `#pragma once`. */
  isGuarded: boolean;
  readonly #requests = new Map<Line, HeaderRequest | null>();
  #inConstructs: Set<Line> | undefined;

  constructor(path: string, file: SourceFile, base: number) {
    this.path = path;
    this.file = file;
    this.base = base;
    this.isHeaderByName = /\.h(?:h|pp)?$/i.test(path);
    this.isGuarded = file.guard !== null;
    for (let hash = file.kinds.indexOf(DIRECTIVE); hash >= 0; hash = file.kinds.indexOf(DIRECTIVE, hash + 1))
      this.#read(hash);
  }

  #read(hash: number): void {
    const { file } = this;
    const before = this.lines.at(-1);
    let role = this.#roleAt(hash, before?.branch ?? null);
    let branch = before?.branch ?? null;
    if (branch && (role === Role.Else || role === Role.Endif)) branch.end = hash;
    if (role === Role.If) branch = this.#branch(hash, branch, null);
    else if (role === Role.Else) branch = this.#branch(hash, branch?.outer ?? null, branch);
    else if (role === Role.Endif) branch = branch?.outer ?? null;
    const name = role === Role.Define || role === Role.Undef ? file.name(hash + 2) : "";
    if (name === "" && (role === Role.Define || role === Role.Undef)) role = Role.Other;
    const includes = (before?.includes ?? 0) + Number(role === Role.Include);
    const line: Line = { source: this, role, hash, branch, includes, name, found: null };
    this.lines.push(line);
    if (role === Role.Include) this.includes.push(line);
    else if (name !== "" && !this.definitions.get(name)?.push(line)) this.definitions.set(name, [line]);
    else if (role === Role.Other && file.name(hash + 2) === "once") this.isGuarded = true;
    // A guard with more after it, or with a comment of its own.
    if (role === Role.Define && before?.role === Role.If && before.branch?.index === 0)
      this.isGuarded ||= file.name(before.hash + 1) === "ifndef" && file.name(before.hash + 2) === name;
  }

  #roleAt(hash: number, open: Branch | null): Role {
    const role = ROLES.get(this.file.name(hash + 1)) ?? Role.Other;
    const isGuard = hash === 0 && this.file.guard !== null;
    return isGuard || (open === null && (role === Role.Else || role === Role.Endif)) ? Role.Other : role;
  }

  #branch(hash: number, outer: Branch | null, previous: Branch | null): Branch {
    const condition = this.file.lineText(hash + 1);
    const isAfterLast = previous?.isLast ?? false;
    return {
      index: this.branchCount++,
      outer,
      previous,
      hash,
      group: previous?.group ?? hash,
      end: this.file.last,
      isDead: isAfterLast || (outer?.isDead ?? false) || NEVER.test(condition),
      isLast: isAfterLast || ALWAYS.test(condition),
    };
  }

  /** The last directive that starts at or before a token. */
  lineBefore(index: number): Line | undefined {
    const { lines } = this;
    return lines[countWhile(lines.length, (at) => lines[at].hash <= index) - 1];
  }

  /** The directive that holds a token. */
  lineAround(index: number): Line | undefined {
    const line = this.lineBefore(index);
    return line && index < this.file.lineEnd(line.hash) ? line : undefined;
  }

  /** Null where macros compute the name. */
  requestOf(line: Line): HeaderRequest | null {
    let request = this.#requests.get(line);
    if (request === undefined) {
      const text = this.file.lineText(line.hash + 2);
      const name = /^(?:"([^"]+)"|<([^>]+)>)/.exec(text)?.[0].slice(1, -1);
      const isNext = this.file.name(line.hash + 1) === "include_next";
      request = name === undefined ? null : { name, angled: text[0] === "<", isNext };
      this.#requests.set(line, request);
    }
    return request;
  }

  /** Whether an include stands inside brackets or after an `=`. */
  isInConstruct(include: Line): boolean {
    this.#inConstructs ??= this.#includesInConstructs();
    return this.#inConstructs.has(include);
  }

  #includesInConstructs(): Set<Line> {
    const { file, lines } = this;
    const found = new Set<Line>();
    const total = lines[lines.length - 1].includes;
    const depths = new GroupDepths();
    let [depth, from] = [0, 0];
    for (const line of lines) {
      for (let index = from; index < line.hash; index++) depth += bracketStep(file.kinds[index]);
      depth = depths.after(line, depth);
      from = file.lineEnd(line.hash) + 1;
      if (line.role !== Role.Include) continue;
      if (depth > 0 || file.kinds[line.hash - 1] === Token.Assign) found.add(line);
      if (line.includes === total) break;
    }
    return found;
  }

  /** The tokens that are a word. */
  *indicesOf(name: string): Generator<number> {
    const { file } = this;
    for (let at = file.text.indexOf(name); at >= 0; at = file.text.indexOf(name, at + name.length)) {
      const index = file.tokenAt(at);
      if (file.starts[index] === at && file.name(index) === name) yield index;
    }
  }

  hasWord(name: string): boolean {
    return !this.indicesOf(name).next().done;
  }
}

export function bracketStep(kind: Token): number {
  if (kind === Token.OpenBrace || kind === Token.OpenParen || kind === Token.OpenBracket) return 1;
  return kind === Token.CloseBrace || kind === Token.CloseParen || kind === Token.CloseBracket ? -1 : 0;
}

/** Keeps a count of open brackets through `#if` groups: each branch starts from the same, and the first live one counts. */
export class GroupDepths {
  readonly #open: { before: number; after: number | null; branch: Branch }[] = [];

  get openGroups(): number {
    return this.#open.length;
  }

  after({ role, branch }: Line, depth: number): number {
    if (role === Role.If) this.#open.push({ before: depth, after: null, branch: branch as Branch });
    const group = this.#open.at(-1);
    if (!group || (role !== Role.Else && role !== Role.Endif)) return depth;
    if (!group.branch.isDead || group.branch.outer?.isDead) group.after ??= depth;
    if (role === Role.Endif) {
      this.#open.pop();
      return group.after ?? group.before;
    }
    group.branch = branch as Branch;
    return group.before;
  }
}

/** Whether a branch holds a token of its file. Null is the whole file. */
export function holds(branch: Branch | null, index: number): boolean {
  return branch === null || (branch.hash <= index && index < branch.end);
}

/** Whether a token stands in another branch of a group that holds the line. */
export function excludes({ branch, source }: Line, index: number): boolean {
  let apart: Branch | null = null;
  for (let link = branch; !holds(link, index); link = (link as Branch).outer) apart = link;
  if (apart === null || index < apart.group) return false;
  const { links, last } = source.file;
  let end = apart.end;
  while (end !== last && source.file.name(end + 1) !== "endif") end = links[end];
  return index < end;
}
