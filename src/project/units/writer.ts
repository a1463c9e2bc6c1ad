// Writes a file out with its macros expanded. Its `#if` lines stay, so that the parser reads every branch.
import { Token } from "../../../assembly/shared/tokens.ts";
import { compile, type Macro, type Part } from "../../preprocess/expansion/macros.ts";
import { type Arguments, substitute } from "../../preprocess/expansion/substitute.ts";
import { DIRECTIVE } from "../../preprocess/input/source-file.ts";
import { makeToken, PASTED, type PpToken } from "../../preprocess/input/token.ts";
import { bodyEnd, HeadWatcher } from "./bodies.ts";
import { ExpandedText, Made, type WordAt } from "./expanded-text.ts";
import { likelyPolicy } from "./policy.ts";
import type { Policy, UnitPreprocessor, UnitWord } from "./preprocessor.ts";
import { GroupDepths, type Line, Role, type Source } from "./source.ts";
import type { Unit } from "./unit.ts";
import type { MacroChoice, Point, Reached, Visit } from "./visits.ts";

/**
 * Only the bodies of the functions and macros that have one of these words are written, or with `at` only the one
 * around that position. Null is for all.
 */
export type Focus = (ReadonlySet<string> & { at?: number }) | null;

/** Starts the names that the writer makes up. */
export const MADE_UP = "__ambic_";

export function writeOut(unit: Unit, visit: Visit, focus: Focus, isDeclared: (name: string) => boolean): ExpandedText {
  const { pp } = unit;
  const writer = new Writer(unit, focus, isDeclared);
  pp.expander.forgetSpent();
  pp.expander.onExpansion = (name, macro, args) => writer.noteCall(name, macro, args);
  writer.write(visit);
  pp.expander.onExpansion = null;
  return writer.out;
}

class Writer {
  readonly out = new ExpandedText();
  readonly #unit: Unit;
  readonly #pp: UnitPreprocessor;
  readonly #focus: Focus;
  readonly #inCode: Policy;
  readonly #inBody: Policy;
  readonly #watcher = new HeadWatcher();
  readonly #groups = new GroupDepths();
  /** For each position in a macro's body, the definition that last replaced it. */
  readonly #noted = new Map<number, Line>();
  /** The positions of arguments that another definition of their macro uses as code. */
  readonly #usedElsewhere = new Set<number>();
  /** Of the call that is being expanded. */
  #site = 0;
  #outermost = "";
  #made = Made.ByCall;
  #arguments: Arguments[] = [];
  /** Whether the item being written has a word of the focus. */
  #isWanted = false;

  constructor(unit: Unit, focus: Focus, isDeclared: (name: string) => boolean) {
    this.#unit = unit;
    this.#pp = unit.pp;
    this.#focus = focus;
    this.#inCode = likelyPolicy(unit.visits, isDeclared, false);
    this.#inBody = likelyPolicy(unit.visits, isDeclared, true);
  }

  write(visit: Visit): void {
    const { source } = visit;
    const { kinds, starts, ends, text, last } = source.file;
    const pp = this.#pp;
    const { out } = this;
    this.#goTo({ visit, line: null });
    // The source from here on has yet to be copied.
    let from = 0;
    for (let index = 0; index < last; index++) {
      let kind: Token = kinds[index];
      if (kinds[index] === DIRECTIVE) {
        out.text += text.slice(from, starts[index]);
        this.#directive({ visit, line: source.lineBefore(index) as Line });
        index = source.file.lineEnd(index);
        from = ends[index - 1];
        continue;
      }
      if (kind === Token.Identifier) {
        const word = pp.wordAt(pp.input, index) as UnitWord;
        const position = source.base + starts[index];
        this.#isWanted ||= this.#hasWanted(source, index, index + 1);
        if (word.macro !== null && (word.macro.parameters === null || kinds[index + 1] === Token.OpenParen)) {
          out.text += text.slice(from, starts[index]);
          from = starts[index];
          if (this.#call(source, index, word)) {
            index = pp.input.index - 1;
            from = ends[index];
            continue;
          }
        }
        kind = word.keyword?.kind ?? kind;
        const offset = out.text.length + starts[index] - from;
        out.words.push({
          name: word.name,
          offset,
          spelled: position,
          site: position,
          point: pp.point,
          made: Made.Plainly,
        });
      } else if (kind === Token.OpenBrace && this.#focus && !this.#isWanted && this.#watcher.isAfterHead) {
        const end = bodyEnd(source, index);
        if (end >= 0 && !this.#hasWanted(source, index, end)) {
          out.text += text.slice(from, ends[index]);
          this.#watcher.take(kind);
          this.#goTo({ visit, line: source.lineBefore(end) ?? null });
          [index, from, kind] = [end, starts[end], Token.CloseBrace];
        }
      }
      if (this.#watcher.take(kind)) this.#isWanted = false;
    }
    out.text += `${text.slice(from, last > 0 ? Math.max(from, ends[last - 1]) : 0)}\n`;
  }

  #goTo(point: Point, policy = this.#inCode): void {
    this.#pp.policy = policy;
    this.#pp.goTo(point);
  }

  #hasWanted({ file, base }: Source, first: number, end: number): boolean {
    const focus = this.#focus;
    if (focus === null) return true;
    if (focus.at !== undefined) return base + file.starts[first] <= focus.at && focus.at < base + file.ends[end - 1];
    for (let index = first; index < end && focus.size > 0; index++) if (focus.has(file.name(index))) return true;
    return false;
  }

  #directive(point: Reached): void {
    const { out } = this;
    const { visit, line } = point;
    const { source, role, hash } = line;
    out.directives.push(point);
    this.#watcher.depth = this.#groups.after(line, this.#watcher.depth);
    if (role === Role.If || role === Role.Else || role === Role.Endif) {
      out.branchLines.push(out.text.length + 1);
      out.text += `\n#${source.file.lineText(hash + 1)}\n`;
    } else if (role === Role.Include) {
      for (const child of visit.children[line.includes] ?? []) if (child.isInlined) this.write(child);
    } else if (role === Role.Define && this.#hasWanted(source, hash + 3, source.file.lineEnd(hash))) this.#body(point);
    this.#goTo(point);
  }

  /** A macro's body is written as that of a made-up macro, for what its names mean without a use. */
  #body(point: Reached): void {
    const pp = this.#pp;
    const macro = pp.macroOf(point.line);
    if (!macro || point.line.source.file.kinds[macro.bodyIndex] === Token.End) return;
    this.#goTo({ ...point }, this.#inBody);
    this.#start(point.line.source.base + point.line.source.file.starts[macro.nameIndex], macro.name, Made.Apart);
    const names = (macro.parameters ?? []).map((_, index) => MADE_UP + index);
    const args = names.map((name) => [makeToken(Token.Identifier, 0, name, pp.word(name), 0, null, PASTED)]);
    const replacement = () => substitute(pp, { macro, parent: null, id: 0 }, this.#site, args);
    const replacedBefore = this.out.replaced.length;
    const tokens = pp.expandList(replacement, macro);
    this.#apart(tokens, macro.parameters ? `(${names.join(",")})` : "");
    const { source } = point.line;
    if (tokens) this.#dropped(source, macro.bodyIndex, source.file.lineEnd(macro.bodyIndex), tokens, replacedBefore);
  }

  #apart(tokens: readonly PpToken[] | null, parameters = ""): void {
    if (!tokens?.some(({ word }) => word !== null)) return;
    this.out.text += `\n#define ${MADE_UP}body${parameters}`;
    for (const token of tokens) this.#token(token, Made.Apart);
    this.out.text += "\n";
  }

  #start(site: number, name: string, made: Made): void {
    this.#site = site;
    this.#outermost = name;
    this.#made = made;
    this.#arguments = [];
  }

  /** Returns false, and writes nothing, where the call cannot be expanded. */
  #call(source: Source, index: number, word: UnitWord): boolean {
    const pp = this.#pp;
    const { out } = this;
    const { line } = word.expanded as Reached;
    const replacedBefore = out.replaced.length;
    this.#start(source.base + source.file.starts[index], word.name, Made.ByCall);
    const tokens = pp.expandCall(index);
    if (pp.hasPassedLimit) {
      this.#unit.noteOversized(line);
      this.#goTo({ ...pp.point });
    }
    if (tokens === null || out.replaced.length === replacedBefore) return false;
    const end = pp.input.index;
    this.#isWanted ||= this.#hasWanted(source, index, end);
    if (end > index + 1 && this.#focus?.size !== 0) this.#dropped(source, index + 1, end, tokens, replacedBefore);
    for (const token of tokens) {
      this.#token(token, Made.ByCall);
      if (this.#watcher.take((token.word as UnitWord | null)?.keyword?.kind ?? token.kind)) this.#isWanted = false;
    }
    out.text += " ";
    pp.input.index = end;
    return true;
  }

  /** The arguments that a call drops, as a switched-off `TRACE(…)` does, are written before it. */
  #dropped(
    { file, base }: Source,
    first: number,
    end: number,
    tokens: readonly PpToken[],
    replacedBefore: number,
  ): void {
    const { out } = this;
    const lost = new Set<number>();
    for (let index = first; index < end; index++) {
      const position = base + file.starts[index];
      const isOperand = out.pieces.has(position) || out.quoted.has(position);
      if (file.kinds[index] === Token.Identifier && (!isOperand || this.#usedElsewhere.has(position)))
        lost.add(position);
    }
    for (const { spelled } of tokens) lost.delete(spelled);
    for (const { spelled } of out.replaced.slice(replacedBefore)) lost.delete(spelled);
    if (lost.size === 0) return;
    this.#made = Made.Apart;
    for (const args of this.#arguments) {
      for (const argument of args) {
        if (!argument?.some(({ spelled }) => lost.has(spelled))) continue;
        const expanded = this.#pp.expandList(() => argument);
        for (const { spelled } of expanded ?? argument) lost.delete(spelled);
        this.#apart(expanded);
      }
    }
  }

  #token({ text, word, spelled }: PpToken, made: Made): void {
    const { out } = this;
    out.text += ` ${text}`;
    if (word !== null) out.words.push(this.#word(text, out.text.length - text.length, spelled, made));
  }

  #word(name: string, offset: number, spelled: number, made: Made): WordAt {
    return { name, offset, spelled, site: this.#site, point: this.#pp.point, made };
  }

  noteCall({ text, word, spelled }: PpToken, macro: Macro, args: Arguments): void {
    const { choice, expanded } = word as UnitWord;
    const by = expanded as Reached;
    if (spelled === this.#site || spelled === PASTED || this.#noted.get(spelled) !== by.line) {
      this.#noted.set(spelled, by.line);
      const at = this.#word(text, this.out.text.length, spelled, this.#made);
      this.out.replaced.push({ ...at, choice: choice as MacroChoice, by });
    }
    if (args.length === 0 || this.#focus?.size === 0) return;
    this.#arguments.push(args);
    this.#noteOperands(macro.parts ?? [], args, true);
    for (const line of this.#unit.visits.linesOf(macro.name)) {
      const other = line !== by.line && line.role === Role.Define ? this.#pp.macroOf(line) : null;
      if (other?.parameters) this.#noteOperands(other.parts ?? compile(this.#pp, other) ?? [], args, false);
    }
  }

  /** Those of `#` and `##`. Another definition than the chosen one may paste what this one uses, or the reverse. */
  #noteOperands(parts: readonly Part[], args: Arguments, isChosen: boolean): void {
    const { pieces, quoted } = this.out;
    for (let index = 0; index < parts.length; index++) {
      const { parameter, optional, stringized, afterPaste, beforePaste } = parts[index];
      const argument = args[parameter];
      if (optional) this.#noteOperands(optional, args, isChosen);
      if (!argument?.length) continue;
      // GNU C's `, ## __VA_ARGS__` joins nothing.
      if (afterPaste && parts[index - 1]?.kind !== Token.Comma) pieces.add(argument[0].spelled);
      if (beforePaste) pieces.add(argument[argument.length - 1].spelled);
      if (!isChosen && !afterPaste && !beforePaste && !stringized)
        for (const { spelled } of argument) this.#usedElsewhere.add(spelled);
      if (!isChosen || !stringized) continue;
      for (const { word, spelled } of argument)
        if (word !== null) quoted.set(spelled, argument.length === 1 ? this.#outermost : (quoted.get(spelled) ?? null));
    }
  }
}
