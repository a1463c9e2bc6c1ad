// A rewrite keeps what its pattern did not name: `static`, attributes, the other declarators, an old-style function's
// parameter declarations, the type before an initializer. Such a match gets a template of its own, which spells them.
import { innermostDerivation, unwind } from "../../analysis/declarators.ts";
import type { Declaration, Node, Span } from "../../ast/nodes.ts";
import { tokenize } from "../../parser/tokenize.ts";
import { cached } from "../cached.ts";
import { type Binding, bindingNamed, spellingOf, wholeText } from "../match/bindings.ts";
import { isTypeSpecifier, type Unnamed } from "../match/declarations.ts";
import { initializedIn } from "../match/equivalents.ts";
import type { Found } from "../match/find.ts";
import type { Omission } from "../model.ts";
import { contains, indentationAt, skipBlanks, tokenKey, tokensIn } from "../text.ts";
import { type Declares, Draft, declaredName, holdersOf } from "./draft.ts";
import { Template } from "./template.ts";

/** A match, and what it is to become. */
export interface Job {
  found: Found;
  template: Template;
}

/** Why a match must stay. */
class Unkept extends Error {}

/** One declarator's new text, with the specifiers that it needs. With none, it is whole items, or nothing. */
interface Piece {
  head: string | null;
  text: string;
}

const spanOver = (nodes: readonly Span[]): Span => ({ start: nodes[0].start, end: nodes[nodes.length - 1].end });
const isKeyword = (node: Node, words: RegExp): boolean => "keyword" in node && words.test(node.keyword ?? "");
const LINKAGE = /^(?:static|extern|register|typedef)$/;

class Keeper {
  private readonly found: Found;
  private readonly source: string;
  private readonly bindings: Binding[] = [];
  /** The text of the match that the new template spells, comments and all. */
  private readonly copied: Span[] = [];

  constructor(found: Found) {
    this.found = found;
    this.source = found.tree.source;
  }

  /** For a match that is not one of several declarators. */
  whole(template: Template): Job {
    const { found } = this;
    const draft = new Draft(template, found);
    const alone = this.initializerAlone(draft);
    if (alone) return alone;
    this.complete(draft);
    return this.job(found, this.adopt(draft, draft.textOf()));
  }

  /** The matches among the declarators of one declaration become one. */
  parts(jobs: Job[]): Job {
    const declaration = this.found.anchor as Declaration;
    const pieces = new Map<Node, Piece>();
    for (const [index, { found, template }] of jobs.entries()) {
      const draft = new Draft(template, found);
      this.complete(draft);
      const [item, ...others] = draft.items;
      const isOne = others.length === 0 && item !== undefined && "declarators" in item && item.declarators.length > 0;
      const ended = /[;}]$|^$/.test(draft.text) ? draft.textOf() : `${draft.textOf()};`;
      const { head, text } = isOne ? pieceOf(draft, item) : { head: null, text: ended };
      const suffix = index === 0 ? "" : `_${index + 1}`;
      pieces.set(found.part as Node, {
        head: head && this.adopt(draft, head, suffix),
        text: this.adopt(draft, text, suffix),
      });
    }
    const { start, end } = declaration;
    return this.job({ ...this.found, start, end, part: null }, this.joined(declaration, pieces));
  }

  /** `$P = take($N)` for `char *p = grab(1)` changes the initializer, and nothing else. */
  initializerAlone(draft: Draft): Job | null {
    const { found } = this;
    const holder =
      found.nodes.length === 1 && isInitializer(found) ? initializedIn(found.part ?? found.anchor) : undefined;
    const assignment = holder && draft.items.length === 1 ? assignmentTo(holder, draft) : undefined;
    if (!holder || !assignment) return null;
    this.spellCaptures(draft);
    const value = holder.initializer as Node;
    const text = this.adopt(draft, draft.textOf(draft.place(assignment.right)));
    return this.job({ ...found, start: value.start, end: value.end, nodes: [value], anchor: value, part: null }, text);
  }

  private job(found: Found, text: string): Job {
    const { bindings, copied } = this;
    const metavariables = bindings.flatMap(({ hole }) => hole.name ?? []);
    try {
      const template = new Template(text, { metavariables, parseOptions: found.pattern.parseOptions });
      return { found: { ...found, bindings, copied, liberties: [] }, template };
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      throw new Unkept("what the pattern does not name of it has no place in the replacement");
    }
  }

  /** Takes over a draft's captures, under names that those of another match do not have. */
  private adopt({ found }: Draft, text: string, suffix = ""): string {
    for (const binding of found.bindings) {
      const hole = { ...binding.hole, name: binding.hole.name && binding.hole.name + suffix };
      const isNew = !this.bindings.some((other) => other.hole.name === hole.name && other.start === binding.start);
      if (isNew && !isSpelledOut(binding, found)) this.bindings.push({ ...binding, hole });
    }
    const holes = tokenize(text).filter((token) => token.text.startsWith("$"));
    return holes.reduceRight((all, { end }) => all.slice(0, end) + suffix + all.slice(end), text);
  }

  /** As a template has it, whose lines go where the match's first line is. */
  private copy(span: Span): string {
    const { source } = this;
    this.copied.push(span);
    return source.slice(span.start, span.end).replaceAll(`\n${indentationAt(source, this.found.anchor.start)}`, "\n");
  }

  private complete(draft: Draft): void {
    const { liberties } = draft.found;
    const unnamed = liberties.filter((liberty) => "holder" in liberty);
    const targets = unnamed.map((each) => counterpartsOf(each, draft));
    for (const [index, each] of unnamed.entries()) this.keepSpecifiers(each, targets[index], draft);
    this.spellCaptures(draft);
    for (const [index, each] of unnamed.entries()) this.keepTrailing(each, targets[index], draft);
    for (const liberty of liberties) if ("seen" in liberty) this.keepDeclared(liberty.seen, draft);
    for (const [index, { node, holder }] of unnamed.entries()) {
      if (holdersOf(node).length <= 1) continue;
      const [target, ...others] = targets[index];
      if (!target || others.length > 0) throw new Unkept("its other declarators would be lost");
      const text = this.joined(node as Declaration, new Map([[holder, pieceOf(draft, target)]]));
      draft.replace(draft.place(target), text);
    }
  }

  private keepSpecifiers({ node, holder, specifiers }: Unnamed, targets: Declares[], draft: Draft): void {
    const { source } = this;
    if (specifiers.length === 0) return;
    const withBlank = ({ start, end }: Span): string =>
      this.copy({ start, end }) + (/^\r?\n/.test(source.slice(end, end + 2)) ? "\n" : " ");
    const isAll = draft.found.nodes.length === 1 && draft.found.nodes[0].start === node.start;
    if (targets.length === 0) {
      if (isAll && draft.items.length === 0) return;
      if (!isAll || !declaresByMacro(draft)) throw new Unkept(`its '${this.copy(specifiers[0])}' would be lost`);
      draft.insert(0, specifiers.map(withBlank).join(""));
    }
    const type = (node as Declares).specifiers.find(isTypeSpecifier);
    for (const target of targets) {
      const written = target.specifiers.map((each) => draft.textOf(draft.place(each)));
      const lacked = specifiers.filter(({ start, end }) => !written.includes(source.slice(start, end)));
      const linkage = lacked.find((each) => isKeyword(each, LINKAGE));
      if (linkage && target.specifiers.some((each) => isKeyword(each, LINKAGE)))
        throw new Unkept(`its '${this.copy(linkage)}' does not go with the replacement's storage class`);
      const isInitialized = (each: Node): boolean => "initializer" in each && each.initializer !== null;
      if (
        linkage &&
        isKeyword(linkage, /static/) &&
        isInitialized(holder) &&
        draft.items.length > 1 &&
        !holdersOf(target).some(isInitialized)
      )
        throw new Unkept("it is static, so its initializer runs only once");
      const { start, end } = draft.place(target.specifiers.length > 0 ? spanOver(target.specifiers) : target);
      for (const each of lacked)
        if (type && each.start > type.start && !isKeyword(each, LINKAGE) && target.specifiers.length > 0)
          draft.append(end, ` ${this.copy(each)}`);
        else draft.insert(start, withBlank(each));
    }
  }

  private keepTrailing({ node, holder, trailing, isRetyped }: Unnamed, targets: Declares[], draft: Draft): void {
    if (isRetyped) throw new Unkept("its parameters are declared in the old style");
    if (trailing.length === 0 || draft.items.length === 0) return;
    const [own] = holdersOf(holder);
    const wanted = targets
      .flatMap(holdersOf)
      .filter((each) => targets.length === 1 || draft.isNameOf(declaredName(each), holder));
    const target = wanted.find((each) => draft.isNameOf(declaredName(each), holder)) ?? wanted[0];
    if (!target?.declarator) throw new Unkept(`its '${this.copy(trailing[0])}' would be lost`);
    const isOldStyle = node.type === "FunctionDefinition" && !!node.declarations?.length;
    if (isOldStyle && (wanted.length > 1 || target.type !== node.type || !this.spellsParameters(target, own, draft)))
      throw new Unkept("its parameters are declared in the old style");
    const before = (each: Node): Span =>
      "width" in each && each.width ? each.width : (holdersOf(each)[0].declarator as Node);
    const end = isOldStyle ? (node as { body: Node }).body.start : spanOver(trailing).end;
    const text = this.copy({ start: before(own).end, end });
    const at = draft.place(before(target)).end;
    if (isOldStyle && skipBlanks(draft.text, at) > at) draft.put({ start: at, end: skipBlanks(draft.text, at) }, text);
    else draft.append(at, text);
  }

  /** The declarations need their names. False unless the template has the match's own parameters, and no others. */
  private spellsParameters(target: Node, holder: Node, draft: Draft): boolean {
    const [wanted, own] = [target, holder].map((each) => {
      const derivation = innermostDerivation(unwind(holdersOf(each)[0].declarator));
      return derivation?.type === "FunctionDeclarator" ? derivation.parameters : [];
    });
    const captures = wanted.flatMap((parameter) => draft.captureAt(parameter) ?? []);
    if (captures.length < wanted.length || !own.every((name) => captures.some((each) => contains(each, name))))
      return false;
    for (const [index, parameter] of wanted.entries()) draft.put(draft.place(parameter), this.copy(captures[index]));
    return true;
  }

  /** An initializer that was taken for an assignment is one again. */
  private keepDeclared(seen: Node, draft: Draft): void {
    const holder = initializedIn(seen);
    if (!holder) return;
    const isItem =
      seen.type === "Declaration" && draft.found.part === null && this.found.tree.links.get(seen)?.key === "body";
    const assignment = isItem ? assignmentTo(holder, draft) : undefined;
    if (!assignment) throw new Unkept("it is an initializer, and the replacement is no assignment to its variable");
    const name = declaredName(holder) as Node;
    const { start, end } = draft.place(assignment.left);
    const equals = tokensIn(this.source, { start: name.end, end: (holder.initializer as Node).start }).at(-2);
    draft.insert(start, this.copy({ start: seen.start, end: name.start }));
    draft.append(end, this.copy({ start: name.end, end: equals?.end ?? name.end }));
  }

  /** A capture that is not one span of the match goes into the template as text. */
  private spellCaptures(draft: Draft): void {
    const { source } = this;
    for (const hole of draft.holes) {
      const binding = bindingNamed(hole.name, draft.found.bindings);
      if (!binding || !isSpelledOut(binding, draft.found)) continue;
      const { before, after } = spellingOf(binding, source, (span) => this.copy(span));
      const owner = draft.declarations.find(({ specifiers }) => specifiers.some((each) => draft.holeAt(each) === hole));
      const holders = owner ? holdersOf(owner).filter(({ declarator }) => declarator) : [];
      if (!binding.isSpecifiers || !owner || holders.length === 0) {
        const text = wholeText({ before, after });
        draft.put(hole, binding.isSpecifiers || /^[\w$]+$|^"/.test(text) ? text : `(${text})`);
        continue;
      }
      const lead = binding.typeName
        ? spellingOf({ ...binding, typeName: { ...binding.typeName, declarator: null } }, source).before
        : before.replace(/\s*[*(].*$/s, "");
      const prefix = before.slice(lead.length).trimStart().replace(/\w$/, "$& ");
      const isQualified = owner.specifiers.some(({ type }) => type === "TypeQualifier");
      if (isQualified && prefix !== "" && !/\b(?:const|volatile)\s+\$/.test(draft.found.pattern.text))
        throw new Unkept(`$${hole.name} is a pointer type, and a qualifier would go to the other side of its '*'`);
      draft.put(hole, lead);
      for (const { declarator } of holders) {
        const { start, end } = draft.place(declarator as Node);
        const needsParentheses = declarator?.type === "PointerDeclarator" && /^[([]/.test(after);
        draft.insert(start, prefix + (needsParentheses ? "(" : ""));
        draft.append(end, (needsParentheses ? ")" : "") + after);
      }
    }
  }

  /** A declaration with some declarators changed. It is parted only where their specifiers now differ. */
  private joined(declaration: Declaration, pieces: ReadonlyMap<Node, Piece>): string {
    const { declarators } = declaration;
    const own = this.copy({ start: declaration.start, end: declarators[0].start }).trimEnd();
    const isInFor = this.found.tree.links.get(declaration)?.key === "init";
    let text = "";
    let open: string | null = null;
    for (const [index, declarator] of declarators.entries()) {
      const piece = pieces.get(declarator) ?? { head: own, text: this.captured(declarator) };
      if (piece.text === "") continue;
      const gap = { start: declarators[index - 1]?.end ?? 0, end: declarator.start };
      const goesOn = open !== null && piece.head !== null && tokenKey(open) === tokenKey(piece.head);
      if (!goesOn && text !== "" && (isInFor || own.includes("{")))
        throw new Unkept("its other declarators cannot have a declaration of their own");
      const between = text === "" ? "" : this.copy(gap);
      const blank = between.replace(/^(\s*),/, "$1").replace(/\n[ \t]*$/, "\n") || " ";
      if (goesOn) text += between;
      else
        text += (open === null ? "" : ";") + (text === "" ? "" : blank) + (piece.head === null ? "" : `${piece.head} `);
      text += piece.text;
      open = piece.head;
    }
    return open === null ? text : `${text};`;
  }

  /** A metavariable for a declarator that stays, so that the matches inside it are rewritten too. */
  private captured(node: Node): string {
    const { start, end } = node;
    const hole = { start, end, name: `DECLARATOR_${start}`, isList: false, isItem: false, isPath: false };
    this.bindings.push({ hole, start, end, items: [node], from: 0, to: 1, isSpecifiers: false });
    return `$${hole.name}`;
  }
}

function isSpelledOut(binding: Binding, { part, tree: { source } }: Found): boolean {
  if (binding.spelling || (binding.typeName && part)) return true;
  const spelling = binding.typeName && spellingOf(binding, source);
  return !!spelling && (spelling.after !== "" || spelling.before !== source.slice(binding.start, binding.end));
}

function isInitializer({ liberties }: Found): boolean {
  return liberties.some((liberty) => "seen" in liberty && initializedIn(liberty.seen));
}

function assignmentTo(holder: Node, draft: Draft): { left: Node; right: Node } | undefined {
  for (const item of draft.items) {
    const node = item.type === "ExpressionStatement" ? item.expression : item;
    if (node.type === "AssignmentExpression" && node.operator === "=" && draft.isNameOf(node.left, holder)) return node;
  }
  return undefined;
}

/** The template's declarations of the same name, or else the one that takes the place of all the match. */
function counterpartsOf({ node, holder }: Unnamed, draft: Draft): Declares[] {
  const isOfKind = (each: Node): boolean =>
    (each.type === "ParameterDeclaration") === (node.type === "ParameterDeclaration");
  const same = draft.declarations.filter(
    (each) => isOfKind(each) && holdersOf(each).some((one) => draft.isNameOf(declaredName(one), holder)),
  );
  const { nodes } = draft.found;
  const items = draft.declarations.filter((each) => draft.items.includes(each));
  return same.length === 0 && nodes.length === 1 && nodes[0].start === node.start && items.length === 1 ? items : same;
}

/** `DEFINE_BUFFER($V);` can follow a `static`. */
function declaresByMacro({ items, text }: Draft): boolean {
  return items.length === 1 && /^[A-Z_][A-Z_\d]*\s*\(/.test(text);
}

function pieceOf(draft: Draft, declaration: Node): Piece {
  const whole = draft.place(declaration);
  const { start, end } = draft.place(spanOver(holdersOf(declaration)));
  return { head: draft.textOf({ start: whole.start, end: start }).trimEnd(), text: draft.textOf({ start, end }) };
}

/** What each match is to become. Those that cannot keep what they must are added to `skipped`. */
export function jobsOf(wanted: readonly Job[], skipped: Omission[]): Job[] {
  const jobs: Job[] = [];
  const attempt = (group: Job[], make: (keeper: Keeper) => Job | null): Job | null => {
    try {
      const job = make(new Keeper(group[0].found));
      if (job) jobs.push(job);
      return job;
    } catch (error) {
      if (!(error instanceof Unkept)) throw error;
      for (const { found } of group) skipped.push({ start: found.start, end: found.end, reason: error.message });
      return group[0];
    }
  };
  const parts = new Map<Node, Job[]>();
  for (const job of wanted) {
    const { found } = job;
    const hasMore = found.liberties.some((liberty) => "holder" in liberty) || isInitializer(found);
    if (found.part) {
      if (!attempt([job], (keeper) => keeper.initializerAlone(new Draft(job.template, found))))
        cached(parts, found.anchor, (): Job[] => []).push(job);
    } else if (hasMore || found.bindings.some((binding) => isSpelledOut(binding, found)))
      attempt([job], (keeper) => keeper.whole(job.template));
    else jobs.push(job);
  }
  for (const group of parts.values()) attempt(group, (keeper) => keeper.parts(group));
  return jobs;
}
