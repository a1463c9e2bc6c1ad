// What the written words mean that one file's text is made of: its own, and those in the bodies of its macros.

import type { Mention, Site } from "../../analysis/scopes/mentions.ts";
import { readMemberUses } from "../../analysis/types/member-uses.ts";
import { countWhile } from "../../ast/lines.ts";
import type { Node } from "../../ast/nodes.ts";
import { PASTED } from "../../preprocess/input/token.ts";
import { type ExpandedText, Made, type Replaced, type WordAt } from "../units/expanded-text.ts";
import { keywordOf } from "../units/preprocessor.ts";
import type { Source } from "../units/source.ts";
import { hingesOnSwitch } from "../units/visits.ts";
import { type Focus, MADE_UP } from "../units/writer.ts";
import { readDirective } from "./directive-names.ts";
import type { Lookup } from "./lookup.ts";
import { Doubt, Evidence, type Meaning, merged, NOTHING, sure, Use, unsure, type Verdict } from "./meanings.ts";
import { Reading } from "./reading.ts";

/** A name that `##` has made, at the call that made it. */
export interface Pasted extends Meaning {
  name: string;
  position: number;
}

export interface Resolution {
  /** By position. */
  meanings: Map<number, Meaning>;
  pasted: Pasted[];
  pieces: ExpandedText["pieces"];
  quoted: ExpandedText["quoted"];
}

/** A group that cuts through a construct is parsed along one branch at a time. */
const MAX_PASSES = 4;
/** How far before a word its `__attribute__` is looked for. */
const ATTRIBUTE_REACH = 240;

/** With a focus, only the words in it are resolved, and those in the bodies of the macros in it. */
export function resolve(first: Reading, focus: Focus): Resolution {
  const { lookup, expanded } = first;
  const resolver = new Resolver(lookup, expanded, focus);
  resolver.read(first);
  const tried = new Set<number>();
  for (let pass = 1; pass < MAX_PASSES; pass++) {
    const branches = resolver.unreadBranches(first, tried);
    if (branches.length === 0) break;
    resolver.read(new Reading(lookup, expanded, branches));
  }
  resolver.finish(first);
  return resolver.result;
}

class Resolver {
  readonly result: Resolution;
  readonly #lookup: Lookup;
  readonly #expanded: ExpandedText;
  readonly #focus: Focus;
  /** For each word, whether it is done with. */
  readonly #done: Uint8Array;

  constructor(lookup: Lookup, expanded: ExpandedText, focus: Focus) {
    this.#lookup = lookup;
    this.#expanded = expanded;
    this.#focus = focus;
    this.#done = Uint8Array.from(expanded.words, ({ name }) =>
      Number(!this.#wants(name) || keywordOf(name)?.isReserved === true || name.startsWith(MADE_UP)),
    );
    this.result = { meanings: new Map(), pasted: [], pieces: expanded.pieces, quoted: expanded.quoted };
  }

  #wants(name: string): boolean {
    return this.#focus?.has(name) ?? true;
  }

  read(reading: Reading): void {
    const { table, mentionCount } = reading.analysis;
    const memberUses = [...table.memberUses];
    for (let index = 0; index < mentionCount; index++) {
      const node = table.mentions.nodes[index];
      const mention = table.mentions.values[index];
      const isName = node.type === "Identifier" || node.type === "TypedefName" || node.type.startsWith("Macro");
      const word = isName && this.#take(node, mention.binding.name);
      if (!word) continue;
      const use = declaringUse(mention, node) ?? this.#useOf(reading, word);
      const verdict = reading.ofBinding(mention.binding, word);
      const isFree = mention.binding.kind === "undeclared" && !this.#lookup.ordinary(word.name, word.point);
      // What a macro declares outside braces of its own may be a member, a local or a global.
      const isLoose =
        mention.binding.scope.kind === "macro" ||
        (mention.binding.scope.parent?.kind === "macro" && mention.binding.kind === "member");
      this.#note(reading, word, verdict, use, isLoose || (isFree && mention.binding.namespace !== "tag"));
    }
    readMemberUses(reading.semantics, memberUses, {
      wants: (name) => this.#wants(name),
      use: (name, record) => {
        const word = this.#take(name, name.name);
        if (word) this.#note(reading, word, reading.ofMember(record, word), this.#useOf(reading, word));
      },
    });
  }

  /** The word that a node starts with, unless it is done with. */
  #take({ start }: Node, name: string): WordAt | null {
    const index = this.#expanded.indexAt(start);
    const word = this.#expanded.words[index];
    if (word?.offset !== start || word.name !== name || this.#done[index]) return null;
    this.#done[index] = 1;
    return word;
  }

  #useOf(reading: Reading, word: WordAt): Use {
    return reading.isCalled(word) ? Use.Call : Use.Other;
  }

  #note(reading: Reading, word: WordAt, verdict: Verdict, use: Use, isFree = false, evidence = Evidence.Code): void {
    const isApart = word.made === Made.Apart;
    const isOpen = isApart && (isFree || verdict.doubt !== null);
    const caller = use === Use.Call ? reading.functionAround(word) : null;
    const meaning = {
      ...verdict,
      use,
      caller,
      evidence: isApart ? Math.min(evidence, Evidence.Apart) : evidence,
      isOpen,
    };
    if (word.spelled !== PASTED) this.#add(word.spelled, meaning);
    else if (!word.name.includes(MADE_UP))
      this.result.pasted.push({ ...meaning, name: word.name, position: word.site });
  }

  #add(position: number, meaning: Meaning): void {
    const { meanings } = this.result;
    meanings.set(position, merged(meanings.get(position), meaning));
  }

  /** An offset in each branch that has words which no parse has reached. */
  unreadBranches(reading: Reading, tried: Set<number>): number[] {
    const { words, branchLines } = this.#expanded;
    const offsets: number[] = [];
    const groups = new Set<number>();
    for (const [index, word] of words.entries()) {
      const branch = word.point.line?.branch;
      if (this.#done[index] || !branch || branch.isDead || word.made === Made.Apart || this.#isNoName(word)) continue;
      const line = branchLines[countWhile(branchLines.length, (at) => branchLines[at] < word.offset) - 1];
      if (tried.has(line) || groups.has(branch.group) || !this.#isRaw(reading, word)) continue;
      tried.add(line);
      groups.add(branch.group);
      offsets.push(word.offset);
    }
    return offsets;
  }

  /** Whether a word lies in a branch that the parse has set aside. */
  #isRaw({ analysis }: Reading, { offset }: WordAt): boolean {
    const { directives } = analysis.ast;
    const before = directives[countWhile(directives.length, (at) => directives[at].start <= offset) - 1];
    return before !== undefined && (before.type !== "DefineDirective" || before.end <= offset);
  }

  /** An attribute, a word of one, or the name of an operand of `asm`. */
  #isNoName({ offset, name }: WordAt): boolean {
    const { text } = this.#expanded;
    if (keywordOf(name) || /^\s*]\s*"/.test(text.slice(offset + name.length, offset + name.length + 8))) return true;
    const before = text.slice(Math.max(0, offset - ATTRIBUTE_REACH), offset);
    const start = Math.max(before.lastIndexOf("__attribute"), before.lastIndexOf("__declspec"));
    if (start < 0) return before.lastIndexOf("[[") > before.lastIndexOf("]]");
    let depth = 0;
    for (const char of before.slice(start))
      if (char === "(") depth++;
      else if (char === ")" && --depth === 0) return false;
    return depth > 0;
  }

  finish(reading: Reading): void {
    const lookup = this.#lookup;
    const { words, replaced, directives } = this.#expanded;
    for (const [index, word] of words.entries()) {
      if (this.#done[index]) continue;
      this.#note(reading, word, this.#bySpelling(reading, word), this.#useOf(reading, word), false, Evidence.Spelling);
    }
    for (const word of replaced) if (this.#wants(word.name)) this.#note(reading, word, this.#ofMacro(word), Use.Call);
    for (const point of directives) {
      const { base, file } = point.line.source;
      if (this.#focus && !this.#hasWanted(point.line.source, point.line.hash)) continue;
      readDirective(lookup, point, (index, verdict, use) =>
        this.#add(base + file.starts[index], { ...verdict, use, caller: null, evidence: Evidence.Code, isOpen: false }),
      );
    }
  }

  #hasWanted({ file }: Source, hash: number): boolean {
    for (let index = file.lineEnd(hash) - 1; index > hash; index--) if (this.#wants(file.name(index))) return true;
    return false;
  }

  /** Another branch may declare what this one has as a macro. */
  #ofMacro({ name, choice, by, point }: Replaced): Verdict {
    const macro = this.#lookup.macro(choice, by, point);
    const declared = this.#lookup.ordinary(name, point);
    if (!declared) return macro;
    // Only a build can tell which of the two it is.
    if (hingesOnSwitch(this.#lookup.unit.visits, by))
      return sure([...macro.entities, ...declared.entities], [...macro.rivals, ...declared.rivals]);
    return { ...sure(macro.entities, [...macro.rivals, ...declared.entities, ...declared.rivals]), doubt: macro.doubt };
  }

  #bySpelling(reading: Reading, word: WordAt): Verdict {
    if (this.#isNoName(word)) return NOTHING;
    const { name, offset, point } = word;
    const before = this.#expanded.text.slice(Math.max(0, offset - 16), offset).trimEnd();
    if (/(?:[^.]\.|->)$/.test(before)) return unsure(Doubt.UnknownRecord);
    if (/\b(?:struct|union|enum)$/.test(before)) return this.#lookup.tag(name, point);
    const { table } = reading.analysis;
    const binding = table.lookup(name, offset, before.endsWith("goto") ? "label" : "ordinary");
    const isOwn = binding && this.#expanded.wordAt(binding.declarations[0].identifier?.start ?? 0)?.name === name;
    return isOwn ? reading.ofBinding(binding, word) : reading.ofOrdinary(word, null);
  }
}

function declaringUse(mention: Mention | Site, name: Node): Use | null {
  if (!("identifier" in mention) || mention.identifier !== name) return null;
  // The list of an old-style definition only announces what is declared after it.
  const isAnnounced = mention.node === name && mention.sites.length > 1;
  return mention.definition && !isAnnounced ? Use.Definition : Use.Declaration;
}
