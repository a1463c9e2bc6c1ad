// The structs, unions and enums of a tree that a reader would look up, with the names that they go by.
import type { InitDeclarator, MemberDeclarator, Node } from "../../ast/nodes.ts";
import { walk } from "../../ast/walk.ts";
import { isAlwaysFalse } from "../../parser/directives/conditions.ts";
import { itemsOf, keywordOf, Storage, storageOf, type Tagged } from "../declarators.ts";

export interface Listed {
  kind: "struct" | "union" | "enum";
  /** Its tag; without one, its typedef's or variable's name, or `outer.member`. */
  name: string | null;
  hasTag: boolean;
  /** Those that its own declaration gives it, but not one that an attribute may align otherwise. */
  typedefs: string[];
  start: number;
  /** What to lay out. Of a type with no tag it is the typedef, whose attributes then count. */
  subject: Node;
}

/** In source order. An anonymous member belongs to its record, and an enum with no name is only its constants. */
export function listTagged(root: Node): Listed[] {
  const listed: Listed[] = [];
  /** The names of the records that are open. */
  const outer: { name: string | null; end: number }[] = [];

  function add(node: Tagged, parent: Node | null): void {
    if (!itemsOf(node)) return;
    while (outer.length > 0 && outer[outer.length - 1].end <= node.start) outer.pop();
    const isMember = parent?.type === "MemberDeclaration";
    const isDeclaration = isMember || parent?.type === "Declaration";
    const declarators: (InitDeclarator | MemberDeclarator)[] = isDeclaration ? parent.declarators : [];
    const isTypedef = isDeclaration && storageOf(parent.specifiers) & Storage.Typedef;
    const typedefs = isTypedef ? declarators.filter(({ declarator }) => declarator?.type === "Identifier") : [];
    const kind = keywordOf(node);
    const isAnonymous = isMember && declarators.length === 0;
    if (node.name === null && (kind === "enum" ? typedefs.length === 0 : isAnonymous)) return;

    const own = (typedefs[0] ?? declarators[0])?.name ?? null;
    const within = isMember ? outer.at(-1)?.name : null;
    const name = node.name ?? (own && within ? `${within}.${own}` : own);
    const subject = node.name === null ? (typedefs[0] ?? node) : node;
    outer.push({ name, end: node.end });
    listed.push({
      kind,
      name,
      hasTag: node.name !== null,
      typedefs: typedefs.filter((it) => it === subject || !it.attributes).map((it) => it.name as string),
      start: node.start,
      subject,
    });
  }

  walk(root, {
    StructOrUnionSpecifier: (node, { parent }) => add(node, parent),
    EnumSpecifier: (node, { parent }) => add(node, parent),
    DefineDirective: (_, { skip }) => skip(),
    IfBranch: ({ condition }, { skip }) => void (isAlwaysFalse(condition) && skip()),
  });
  return listed;
}
