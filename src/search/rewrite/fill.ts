// Fills a template with a match's captures, each with the changes inside it made.
import { Precedence } from "../../../assembly/shared/tokens.ts";
import type { Span } from "../../ast/nodes.ts";
import { type Binding, nodesOf } from "../match/bindings.ts";
import { applied, contains, endsLine, indentationAt, skipBlanks, startsLine } from "../text.ts";
import { type Change, kindOf, precedenceIn } from "./change.ts";
import { editsOf, isOpen, layoutOf } from "./edits.ts";
import { asOneArgument, type Code, fitted } from "./fit.ts";
import type { Place } from "./places.ts";
import type { Slot } from "./template.ts";
import { type Layout, reindented, Writer } from "./writer.ts";

/** After a `[` it is part of the type: `void (*)(int[static 4])`. */
const STORAGE =
  /\b(?:static|extern|register|auto|inline|_Noreturn|_Thread_local|thread_local|__thread)\s+(?<!\[[^\]]*)/g;

function isDirective(type = ""): boolean {
  return type.endsWith("Directive") || type === "IfGroup";
}

class Filler {
  private readonly change: Change;
  private readonly source: string;
  private readonly layout: Layout;
  private readonly writer: Writer;
  /** How much of the template has been written. */
  private at = 0;
  private readonly copiedGaps = new Set<number>();
  private readonly commented = new Set<Binding>();

  constructor(change: Change) {
    this.change = change;
    this.source = change.found.tree.source;
    this.layout = layoutOf(change);
    this.writer = new Writer(this.layout);
  }

  fill(): Code {
    const { writer, change } = this;
    const { template, form, carried, captures } = change;
    for (const comment of carried.loose) {
      writer.text += `${comment} `;
      if (comment.startsWith("//")) writer.startLine(this.layout.indentation);
    }
    let { kind, precedence } = form;
    if (kind === "expression")
      precedence = Math.min(precedence, change.file.expansions.precedenceOfUses(form.nodes[0]));
    for (const slot of form.slots) {
      const binding = captures.get(slot.name) as Binding;
      const code = this.codeOf(binding);
      if (slot.place === null) ({ kind, precedence } = code);
      this.copyUpTo(slot.hole.start);
      this.at = slot.hole.end;
      this.addCapture(slot, binding, code);
    }
    if (this.at < template.end || carried.gaps.has(template.end)) this.copyUpTo(template.end);
    const isStatement = change.place.role === "item" || change.place.role === "substatement";
    const endsInItems = form.slots.at(-1)?.hole.end === template.end && /[;}]\s*$/.test(writer.text);
    if ((form.isOpen && !endsInItems) || (kind === "expression" && isStatement)) {
      writer.add(";");
      kind = "items";
    }
    this.copyUpTo(template.text.length);
    if (template.endsInLineComment) writer.startLine(this.layout.indentation);
    else if (!writer.isAtLineStart()) writer.trimEnd();
    return { text: writer.text, kind, precedence };
  }

  private copyUpTo(offset: number): void {
    const gap = this.copiedGaps.has(offset) ? undefined : this.change.carried.gaps.get(offset);
    if (gap) this.writer.add(this.source.slice(gap.start, gap.end));
    else this.writer.addTemplate(this.change.template.text.slice(this.at, offset));
    this.copiedGaps.add(offset);
    this.at = Math.max(this.at, offset);
  }

  /** Leaves out what the template has next, if it is this. */
  private skip(text: RegExp): void {
    this.at += text.exec(this.change.template.text.slice(this.at))?.[0].length ?? 0;
  }

  private codeOf(binding: Binding): Code {
    const { change, source } = this;
    const inner = change.inner.filter((other) => contains(binding, other));
    if (inner[0]?.start === binding.start && inner[0].end === binding.end) return inner[0].code as Code;
    const text = applied(source, editsOf(inner, binding), binding);
    const kind = kindOf(binding, source);
    // Its new place may not be the last of the macro. Where it is, the `;` is taken off again.
    const ending =
      kind === "items" && binding.from < binding.to && binding.end === change.end && isOpen(change) ? ";" : "";
    return { text: text + ending, kind, precedence: precedenceIn(change, binding) };
  }

  /** `#define TWICE(x) x * 2` needs more of an argument than a function does. */
  private fittedTo({ place, argument, isTypeName }: Slot, code: Code): string {
    const { file } = this.change;
    const treatment = argument && file.expansions.treatmentOf(argument.callee, argument.index, argument.count);
    const asked = treatment?.isBody ? Precedence.Postfix : (treatment?.lowest ?? Precedence.None);
    const lowest = Math.max((place as Place).lowest, asked);
    const text = fitted(code, { ...(place as Place), lowest }, this.layout);
    // The `static` of a declaration is no part of its type.
    if (isTypeName && code.kind === "type") return text.replace(STORAGE, "");
    const isNewMacro = (): boolean =>
      !!argument &&
      this.change.form.callees.includes(argument.callee) &&
      !file.textOf(this.change).startsWith(`${argument.callee}(`) &&
      file.mayBeMacro(argument.callee);
    return asOneArgument(text, code, isNewMacro);
  }

  private addCapture(slot: Slot, binding: Binding, code: Code): void {
    const { hole, place } = slot;
    const { writer, source, layout } = this;
    const span = (this.commented.has(binding) ? null : this.change.carried.widened.get(binding)) ?? binding;
    this.commented.add(binding);
    const takesItems = place?.role === "item" || place?.role === "substatement";
    // The template has the `;` of `$E;`, which a statement has too.
    const hasSemicolon = takesItems && !hole.isItem;
    if (hasSemicolon && code.kind !== "expression" && code.kind !== "other") this.skip(/^\s*;/);
    const isAsItIs = place === null || (hasSemicolon && code.kind === "expression");
    const middle = isAsItIs ? code.text : this.fittedTo(slot, code);
    if (middle === "") this.dropSeparator(place?.role === "element");
    const text = source.slice(span.start, binding.start) + middle + source.slice(binding.end, span.end);
    if (text === "") return;
    // `char *p` stays so, and does not become `char * p`.
    if (binding.typeName && /^\*\S/.test(source.slice(binding.end - 1, binding.end + 1))) this.skip(/^ +(?=[\w$*(])/);

    const nodes = nodesOf(binding);
    const keepsLines = code.kind === "items" && !/[\r\n]/.test(this.change.template.text) && this.standsApart(span);
    const indentation = indentationAt(source, span.start);
    if (writer.text !== "" && (keepsLines || isDirective(nodes[0]?.type))) writer.startLine(indentation);
    if (hole.isPath) writer.text += text + this.change.template.text[this.at++];
    else
      writer.add(layout.inMacro || !/[\r\n]/.test(text) ? text : reindented(text, indentation, writer.indentation()));
    const goesOn = this.at < this.change.template.end;
    if ((keepsLines && goesOn) || (isDirective(nodes.at(-1)?.type) && (goesOn || span.end < this.change.end))) {
      const next = skipBlanks(source, span.end);
      writer.startLine(next < this.change.end ? indentationAt(source, next) : layout.indentation);
    }
  }

  /** Statements that had lines of their own keep them, where a template of one line says nothing of layout. */
  private standsApart({ start, end }: Span): boolean {
    const { source } = this;
    const isEnded =
      endsLine(source, end) || startsLine(source, end) || /^[ \t]*(?:\/[*/]|\\)/.test(source.slice(end, end + 80));
    return startsLine(source, start) && isEnded && (start > this.change.start || end < this.change.end);
  }

  /** An empty list takes its comma with it, or the blanks after it. */
  private dropSeparator(hasCommas: boolean): void {
    const { writer } = this;
    const kept = writer.text.trimEnd();
    if (hasCommas && kept.endsWith(",")) writer.text = kept.slice(0, -1);
    else if (hasCommas) this.skip(/^\s*,\s*/);
    else if (writer.isAtLineStart() && /^[ \t]*[\r\n]/.test(this.change.template.text.slice(this.at)))
      writer.text = writer.text.replace(/(?: \\)?(?:\r\n?|\n)[ \t]*$/, "");
    else this.skip(/^[ \t]+/);
  }
}

/** The changes inside it must have their code. */
export function fill(change: Change): Code {
  return new Filler(change).fill();
}
