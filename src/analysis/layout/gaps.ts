// The bits of a record that no member uses.
import type { Layout, MemberLayout } from "./model.ts";

export interface Gap {
  bitOffset: number;
  bits: number;
}

/** An unnamed bit-field counts as a member, and an anonymous member as what it holds. */
export function gapsIn({ size, members }: Layout): { holes: Gap[]; paddingBits: number } {
  const leaves: MemberLayout[] = [];
  const all = [...members];
  for (const member of all) {
    if (!member.members) leaves.push(member);
    else for (const inner of member.members) all.push(inner);
  }
  const holes: Gap[] = [];
  let end = 0;
  for (const { bitOffset, bitWidth, size } of leaves.sort((a, b) => a.bitOffset - b.bitOffset)) {
    if (bitOffset > end) holes.push({ bitOffset: end, bits: bitOffset - end });
    end = Math.max(end, bitOffset + (bitWidth ?? 8 * size));
  }
  return { holes, paddingBits: 8 * size - end };
}
