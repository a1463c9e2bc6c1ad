// Layouts as text, in pahole's manner: the declaration, with a column of offsets and sizes for each target.
import { gapsIn } from "../../analysis/layout/gaps.ts";
import type { Listed } from "../../analysis/layout/listing.ts";
import { isLayout, isRefusal, type Layout, type MemberLayout, type NoLayout } from "../../analysis/layout/model.ts";
import { declarationText } from "../../analysis/types/declaration-text.ts";
import type { Origin } from "../../ast/results.ts";
import type { View } from "../compiler/choose-target.ts";
import { placeOf } from "./diagnostics.ts";
import { abridged, displayWidth, type Paint, printable } from "./terminal-text.ts";

/** One type, with its layout on each target. A target may lack it, where the preprocessor leaves it out. */
export interface Compared extends Omit<Listed, "start" | "subject"> {
  origin: Origin;
  layouts: (Layout | NoLayout | undefined)[];
  differs: boolean;
}

/** A longer declaration does not push the others' numbers out. */
const MAX_WIDTH = 48;
const MAX_DECLARATION = 200;
const INDENT = "    ";

/** A line of C, and what each target has to say of it. */
interface Row {
  text: string;
  cells?: string[];
  isGap?: true;
}

/** A member on each target. */
type Across = (MemberLayout | undefined)[];

const RULES = { gcc: "GCC's rules", msvc: "MSVC's rules" };

export function layoutTable(types: Compared[], views: readonly View[], paint: Paint): string[] {
  if (types.length === 0) return [];
  const targets = views.map(({ target }) => target as string);
  const [{ whose, flavour, abiFlags = [] }] = views;
  const source = whose ? ` (${whose}; --target chooses another)` : "";
  const rules = [flavour === "gcc" || flavour === "msvc" ? RULES[flavour] : [], abiFlags].flat().join(", ");
  const head = paint(
    "dim",
    `/* offset and size in bytes on ${targets.join(" | ")}${source}${rules && `, with ${rules}`} */`,
  );
  return [`${head}\n`, ...types.map((type) => `\n${typeText(type, targets, paint)}`)];
}

function typeText(type: Compared, targets: readonly string[], paint: Paint): string {
  const { kind, name, hasTag, typedefs, origin } = type;
  const layouts = type.layouts.map((layout) => (isLayout(layout) ? layout : undefined));
  const opening = `${typedefs.length > 0 ? "typedef " : ""}${kind}${hasTag ? ` ${name}` : ""} {`;
  const names = typedefs.length > 0 ? typedefs.join(", ") : hasTag ? null : name;
  const closing = names ? `} ${names};` : "};";
  const isKnown = layouts.some(Boolean);
  const cells = isKnown ? layouts.map((layout) => (layout ? wholeCell(layout) : "-")) : undefined;
  const rows: Row[] =
    kind === "enum" || !isKnown
      ? [{ text: `${opening} ... ${closing}`, cells }]
      : [{ text: opening }, ...bodyRows(layouts), { text: closing, cells }];

  const reasons = new Map<string, string[]>();
  for (const [column, layout] of type.layouts.entries()) {
    const reason = !layout ? "it is not defined" : isRefusal(layout) && layout.reason;
    if (reason) reasons.set(reason, [...(reasons.get(reason) ?? []), targets[column]]);
  }
  const refusals = [...reasons].map(([reason, on]) => {
    const where = on.length < targets.length ? ` on ${on.join(", ")}` : "";
    return `${paint("warning", `/* no layout${where}: ${abridged(reason, 2 * MAX_DECLARATION)} */`)}\n`;
  });
  return `${paint("file", `/* ${placeOf(origin)} */`)}\n${aligned(rows, paint)}${refusals.join("")}`;
}

function wholeCell({ size, alignment, underlyingType }: Layout): string {
  return `size ${size}, align ${alignment}${underlyingType ? `, ${declarationText(underlyingType, null)}` : ""}`;
}

function bodyRows(layouts: (Layout | undefined)[]): Row[] {
  const gaps = layouts.map((layout) => layout && gapsIn(layout));
  /** By the bit after them. */
  const holes = gaps.map((it) => new Map(it?.holes.map(({ bitOffset, bits }) => [bitOffset + bits, bits])));
  const rows: Row[] = [];

  function addGap(text: string, sizes: (number | undefined)[]): void {
    if (sizes.some(Boolean)) rows.push({ text, cells: sizes.map((bits) => cell("", amount(bits))), isGap: true });
  }

  function addMembers(lists: (MemberLayout[] | undefined)[], indent: string): void {
    for (const across of matched(lists)) {
      const before = across.map((member, column) => member && holes[column].get(member.bitOffset));
      for (const [column, member] of across.entries()) if (member) holes[column].delete(member.bitOffset);
      addGap(`${indent}/* hole */`, before);
      const { name, type, bitWidth, members } = across.find(Boolean) as MemberLayout;
      const cells = across.map(memberCell);
      if (members) {
        rows.push({ text: `${indent}${type.kind === "union" ? "union" : "struct"} {` });
        addMembers(
          across.map((member) => member?.members),
          indent + INDENT,
        );
        rows.push({ text: `${indent}};`, cells });
      } else {
        const declaration = abridged(declarationText(type, name) ?? `... ${name}`, MAX_DECLARATION);
        rows.push({ text: `${indent}${declaration}${bitWidth === null ? "" : ` : ${bitWidth}`};`, cells });
      }
    }
  }

  addMembers(
    layouts.map((layout) => layout?.members),
    INDENT,
  );
  addGap(
    `${INDENT}/* padding */`,
    gaps.map((it) => it?.paddingBits),
  );
  return rows;
}

/** Pairs the members of the targets by name. One that an earlier target lacks follows the member before it. */
function matched(lists: (MemberLayout[] | undefined)[]): Across[] {
  interface Link {
    across: Across;
    next?: Link;
  }
  const first: Link = { across: [] };
  const links = new Map<string | number, Link>();
  for (const [column, members = []] of lists.entries()) {
    let previous = first;
    let unnamed = 0;
    for (const member of members) {
      const key = member.name ?? unnamed++;
      let link = links.get(key);
      if (!link || link.across[column]) {
        link = { across: lists.map(() => undefined), next: previous.next };
        previous.next = link;
        links.set(key, link);
      }
      link.across[column] = member;
      previous = link;
    }
  }
  const rows: Across[] = [];
  for (let link = first.next; link; link = link.next) rows.push(link.across);
  return rows;
}

function memberCell(member: MemberLayout | undefined): string {
  if (!member) return cell("-", "");
  const { offset, size, bitOffset, bitWidth } = member;
  return bitWidth === null ? cell(`${offset}`, `${size}`) : cell(`${offset}:${bitOffset % 8}`, bitCount(bitWidth));
}

function bitCount(bits: number): string {
  return bits === 1 ? "1 bit" : `${bits} bits`;
}

function amount(bits = 0): string {
  return bits === 0 ? "" : bits % 8 === 0 ? `${bits / 8}` : bitCount(bits);
}

function cell(offset: string, size: string): string {
  return `${offset.padStart(6)} ${size.padStart(9)}`;
}

function aligned(rows: Row[], paint: Paint): string {
  let width = 0;
  const widths: number[] = [];
  for (const row of rows) {
    row.text = printable(row.text);
    if (row.cells && row.text.length <= MAX_WIDTH) width = Math.max(width, displayWidth(row.text));
    for (const [column, { length }] of row.cells?.entries() ?? [])
      widths[column] = Math.max(widths[column] ?? 0, length);
  }
  const line = ({ text, cells, isGap }: Row): string => {
    if (!cells) return `${text}\n`;
    const blanks = " ".repeat(Math.max(width - displayWidth(text), 0) + 2);
    const numbers = `/* ${cells.map((it, column) => it.padStart(widths[column])).join(" | ")} */`;
    const mark = !isGap && cells.some((it) => it !== cells[0]) ? ` ${paint("warning", "differs")}` : "";
    return `${isGap ? paint("name", text + blanks + numbers) : text + blanks + paint("dim", numbers)}${mark}\n`;
  };
  return rows.map(line).join("");
}
