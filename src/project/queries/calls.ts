// Who calls a function, what a function calls, and which functions a pointer is given.
import { readMemberUses } from "../../analysis/types/member-uses.ts";
import type { Node } from "../../ast/nodes.ts";
import { walk } from "../../ast/walk.ts";
import { wordPattern } from "../files/catalog.ts";
import type { Call, Callers, Entity, ExplainedPlace, Place } from "../model.ts";
import { distinct, homeOf, includes, macroEntity, qualifiedName } from "../names/entities.ts";
import { mayMean, Use } from "../names/meanings.ts";
import { type Names, Users, type Written } from "../names/names.ts";
import type { Reading } from "../names/reading.ts";
import type { WordAt } from "../units/expanded-text.ts";
import type { Line } from "../units/source.ts";
import type { PastedPlace } from "./pastes.ts";
import { declarationsOf, finished, occurrencesOf, reachOf } from "./references.ts";

export function callersOf(names: Names, entity: Entity): Callers {
  const { written, pasted, unsure } = finished(occurrencesOf(names, entity, Users.Many));
  const calls = [...written, ...pasted].filter(({ use }) => use === Use.Call);
  return { calls: calls.map((it) => callAt(it, callerAt(names, it), entity)), unsure };
}

export function calleesOf(names: Names, entity: Entity): Call[] {
  const files = new Set(declarationsOf(names, entity).flatMap(({ file, use }) => (use === Use.Definition ? file : [])));
  return [...files].flatMap((file) => {
    const text = names.library.store.text(file);
    return names.written(file, null, Users.None).flatMap((it) => {
      const isCall = it.use === Use.Call && /^\s*\(/.test(text.slice(it.end, it.end + 16));
      return isCall && callerAt(names, it)?.id === entity.id
        ? it.entities.map((callee) => callAt(it, entity, callee))
        : [];
    });
  });
}

function callAt({ file, start, end }: Place, caller: Entity | null, callee: Entity): Call {
  return { file, start, end, caller, callee };
}

/** The function or macro whose body holds a call. */
function callerAt({ library }: Names, call: PastedPlace & Partial<Written>): Entity | null {
  if (!call.inMacro) return call.caller;
  const source = library.source(call.file);
  return macroEntity(source.lineAround(source.file.tokenAt(call.start)) as Line);
}

/** The functions that initializers and assignments store in a member or a variable. */
export function storedIn(names: Names, pointer: Entity): { functions: Entity[]; unsure: ExplainedPlace[] } {
  const words = [pointer.name, ...(pointer.kind === "member" ? typeNamesOf(names, pointer) : [])];
  const stores = new Stores(names, pointer);
  const initializes = new RegExp(String.raw`${wordPattern([pointer.name]).source}|=\s*\{|\)\s*\{[^;]*\}`);
  for (const file of names.catalog.filesWith(words, reachOf(names, pointer))) {
    if (!initializes.test(names.library.store.text(file))) continue;
    for (const reading of names.readings(file, new Set(words))) stores.read(reading);
  }
  return { functions: distinct(stores.functions), unsure: [...stores.unsure.values()] };
}

/** An initializer need not name the member, but it names the struct, or a typedef of it. */
function typeNamesOf(names: Names, member: Entity): string[] {
  const [record] = qualifiedName(member).split(".");
  const typedefs: string[] = [];
  for (const { analysis, expanded } of names.readings(homeOf(member) as string, new Set())) {
    for (const { kind, name, item } of analysis.declared)
      if (kind === "typedef" && expanded.text.slice(item.start, item.end).includes(record)) typedefs.push(name);
  }
  return [record, ...typedefs].filter(Boolean);
}

class Stores {
  readonly functions: Entity[] = [];
  readonly unsure = new Map<number, ExplainedPlace>();
  readonly #names: Names;
  readonly #pointer: Entity;

  constructor(names: Names, pointer: Entity) {
    this.#names = names;
    this.#pointer = pointer;
  }

  read(reading: Reading): void {
    const pointer = this.#pointer;
    const { ast, table } = reading.analysis;
    readMemberUses(reading.semantics, [...table.memberUses], {
      wants: () => false,
      use() {},
      initializes: (field, value) => {
        if (field && reading.memberAt(field)?.entity.id === pointer.id) this.#store(reading, value);
      },
    });
    walk(ast, {
      enter: (node) => {
        if (node.type === "AssignmentExpression" && this.#isPointer(reading, node.left))
          this.#store(reading, node.right);
        else if (node.type === "InitDeclarator" && node.initializer && node.name === pointer.name) {
          const name = table.siteOf(node)?.identifier;
          if (name && this.#isPointer(reading, name)) this.#store(reading, node.initializer);
        }
      },
    });
  }

  #isPointer(reading: Reading, node: Node): boolean {
    const pointer = this.#pointer;
    if (node.type === "Identifier") return node.name === pointer.name && includes(reading.entitiesOf(node), pointer);
    if (node.type !== "MemberExpression" || node.property.type !== "Identifier" || node.property.name !== pointer.name)
      return false;
    const word = reading.expanded.wordAt(node.property.start) as WordAt;
    const verdict = reading.ofMember(reading.semantics.expressions.objectOf(node), word);
    if (verdict.doubt && pointer.kind === "member") this.#doubt(word, verdict.doubt);
    return mayMean(verdict, pointer);
  }

  #store(reading: Reading, value: Node): void {
    const pending = [value];
    for (const node of pending) {
      if (node.type === "ConditionalExpression") pending.push(node.consequent ?? node.test, node.alternate);
      else if (node.type === "AssignmentExpression") pending.push(node.right);
      else if (node.type === "ParenthesizedExpression") pending.push(node.expression);
      else if (node.type === "CastExpression" || node.type === "UnaryExpression") pending.push(node.argument);
      else if (node.type !== "IntegerConstant" && !("name" in node && /^(?:NULL|nullptr)$/.test(node.name ?? ""))) {
        const functions =
          node.type === "Identifier" ? reading.entitiesOf(node).filter(({ kind }) => kind === "function") : [];
        const word = reading.expanded.wordAt(node.start);
        this.functions.push(...functions);
        if (functions.length === 0 && word) this.#doubt(word, "what is stored here is not the name of a function");
      }
    }
  }

  #doubt({ site, spelled, name }: WordAt, reason: string): void {
    const { file, start } = this.#names.library.placeOf(site);
    this.unsure.set(site, { file, start, end: start + (site === spelled ? name.length : 0), reason });
  }
}
