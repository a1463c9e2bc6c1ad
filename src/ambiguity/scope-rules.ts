// C's scopes (C11 6.2.1): which constructs open one, and from which point on a declared name is in view.
import type { FieldReader } from "../ast/fields.ts";
import type {
  BlockLiteral,
  CompoundStatement,
  Declarator,
  DoWhileStatement,
  FunctionDeclarator,
  FunctionDefinition,
  IfStatement,
  InitDeclarator,
  MacroUse,
  MemberDeclarator,
  Node,
} from "../ast/nodes.ts";
import { layersOf } from "./lone-names.ts";
import type { Declaring, Rules, ScopeReader } from "./scope-reader.ts";

export function close(reader: ScopeReader): void {
  reader.close();
}

function declare(reader: ScopeReader, node: Declaring): void {
  reader.declare(node);
}

/** The name at a declarator's core is no use of it. */
function declarator(reader: ScopeReader, node: Node | null): void {
  if (node?.type !== "Identifier") reader.part(node);
}

/** Most declarators are `a`, `*a` or nothing, which hold nothing to read. */
function isBare(node: Node | null): boolean {
  const inner = node?.type === "PointerDeclarator" && node.qualifiers === null ? node.declarator : node;
  return inner === null || inner.type === "Identifier";
}

function declaratorAndName(reader: ScopeReader, node: InitDeclarator | MemberDeclarator): void {
  if (isBare(node.declarator)) reader.declare(node);
  else {
    reader.part(node.declarator);
    reader.step(declare);
  }
}

function controlStatement(reader: ScopeReader, node: Node, fields: FieldReader): void {
  reader.open("statement", node);
  fields(node, reader);
  reader.step(close);
}

/** Each is a scope, which matters only where more of its statement follows: `if (a) (enum { T }) 0; else (T) b;` */
function substatement(reader: ScopeReader, node: Node, isFollowed: boolean): void {
  const needsScope = isFollowed && node.type !== "CompoundStatement";
  if (needsScope) reader.step(openSubstatement);
  reader.part(node);
  if (needsScope) reader.step(close);
}

function openSubstatement(reader: ScopeReader, node: IfStatement | DoWhileStatement): void {
  reader.open("statement", node.type === "IfStatement" ? node.consequent : node.body);
}

/** The scope is for an argument that declares: `FOR_EACH(int n, list) use(n);` */
function macroUse(reader: ScopeReader, node: Node & MacroUse, fields: FieldReader): void {
  reader.useMacro(node);
  reader.open("statement", node);
  fields(node, {
    field: (value, key) =>
      key === "arguments" && value ? reader.macroArguments(value as Node[]) : reader.field(value),
  });
  reader.step(close);
}

function isGrouping(node: Node): node is Extract<Declarator, { type: `${"Parenthesized" | "Attributed"}Declarator` }> {
  return node.type === "ParenthesizedDeclarator" || node.type === "AttributedDeclarator";
}

function isLayer(node: Node | undefined): boolean {
  const type = node?.type;
  return (
    type === "PointerDeclarator" ||
    type === "ArrayDeclarator" ||
    type === "FunctionDeclarator" ||
    (node !== undefined && isGrouping(node))
  );
}

/** Whether the list is that of the name itself: `(int)` and not `(char)` in `(*f(int))(char)`. */
function isNextToName(list: FunctionDeclarator): boolean {
  let inner = list.declarator;
  while (inner !== null && isGrouping(inner)) inner = inner.declarator;
  return inner === null || !isLayer(inner);
}

/** What holds the declarator that is being read. */
function ownerOf(reader: ScopeReader): Node | null {
  let levels = 1;
  while (isLayer(reader.above(levels))) levels++;
  const next = reader.above(levels + 1);
  return next?.type === "BlockLiteral" && next.typeName === reader.above(levels)
    ? next
    : (reader.above(levels) ?? null);
}

/** The layers down to what declares a function's parameters. That may be a macro: `HANDLER(resize, int width) { … }` */
function layersToParameters(outermost: Declarator | null): Declarator[] {
  const layers = layersOf(outermost);
  const own = layers.findIndex((layer) => layer.type === "FunctionDeclarator" && isNextToName(layer));
  if (own >= 0) layers.length = own + 1;
  return own >= 0 || layers.at(-1)?.type === "MacroDeclarator" ? layers : [];
}

function prototype(reader: ScopeReader, list: FunctionDeclarator): void {
  const owner = isNextToName(list) ? ownerOf(reader) : null;
  // A function's own parameters wait until its scope opens.
  if (owner?.type === "FunctionDefinition" || owner?.type === "BlockLiteral") return;
  reader.open("prototype", list);
  reader.parameters(list, owner);
  reader.step(close);
}

function openFunction(reader: ScopeReader, node: FunctionDefinition | BlockLiteral): void {
  reader.open("function", node);
  const head = node.type === "BlockLiteral" ? node.typeName : node;
  if (head === null) return;
  if (head !== node) reader.descend(head);
  const layers = layersToParameters(head.declarator);
  for (const layer of layers) reader.descend(layer);
  const own = layers.at(-1);
  if (own?.type === "FunctionDeclarator") reader.parameters(own, node);
  else if (own?.type === "MacroDeclarator" && own.arguments) reader.macroArguments(own.arguments);
}

/** The outermost block is one scope with the parameters. */
function functionBody(reader: ScopeReader, { body }: FunctionDefinition | BlockLiteral): void {
  if (body.type !== "CompoundStatement" || !reader.readsBody(body)) return;
  reader.descend(body);
  reader.parts((body as CompoundStatement).body);
}

export const SCOPE_RULES = {
  InitDeclarator(reader, node) {
    // Declare before the initializer is read: in `int T = sizeof(T);` the second T is the variable.
    declaratorAndName(reader, node);
    reader.parts(node.attributes);
    reader.part(node.initializer);
  },
  MemberDeclarator(reader, node) {
    declaratorAndName(reader, node);
    reader.part(node.width);
    reader.parts(node.attributes);
  },
  ParameterDeclaration(reader, node) {
    reader.parts(node.specifiers);
    if (!isBare(node.declarator)) reader.part(node.declarator);
    reader.step(declare);
    reader.parts(node.attributes);
  },
  Enumerator(reader, node) {
    // An enumerator is not yet in view in its own value.
    reader.parts(node.attributes);
    reader.part(node.value);
    reader.step(declare);
  },
  FunctionDefinition(reader, node) {
    reader.parts(node.specifiers);
    declarator(reader, node.declarator);
    reader.step(declare);
    reader.step(openFunction);
    reader.parts(node.attributes);
    reader.parts(node.declarations);
    reader.step(functionBody);
    reader.step(close);
  },
  BlockLiteral(reader, node) {
    reader.part(node.typeName);
    reader.step(openFunction);
    reader.step(functionBody);
    reader.step(close);
  },

  PointerDeclarator(reader, node) {
    reader.parts(node.qualifiers);
    declarator(reader, node.declarator);
  },
  ArrayDeclarator(reader, node) {
    declarator(reader, node.declarator);
    reader.parts(node.qualifiers);
    reader.part(node.size);
  },
  FunctionDeclarator(reader, node) {
    declarator(reader, node.declarator);
    reader.step(prototype);
  },
  ParenthesizedDeclarator: (reader, node) => declarator(reader, node.declarator),
  AttributedDeclarator(reader, node) {
    reader.parts(node.before);
    declarator(reader, node.declarator);
    reader.parts(node.after);
  },

  CompoundStatement(reader, node) {
    reader.open("block", node);
    reader.parts(node.body);
    reader.step(close);
  },
  SwitchStatement: controlStatement,
  WhileStatement: controlStatement,
  ForStatement: controlStatement,
  IfStatement(reader, node) {
    reader.open("statement", node);
    reader.part(node.test);
    substatement(reader, node.consequent, node.alternate !== null);
    reader.part(node.alternate);
    reader.step(close);
  },
  DoWhileStatement(reader, node) {
    reader.open("statement", node);
    substatement(reader, node.body, true);
    reader.part(node.test);
    reader.step(close);
  },

  DefineDirective(reader, node) {
    if (!node.body?.content) return;
    reader.open("macro", node);
    reader.part(node.body);
    reader.step(close);
  },
  MacroDeclarator(reader, node, fields) {
    const owner = ownerOf(reader);
    const isHead = owner?.type === "FunctionDefinition" && layersToParameters(owner.declarator).at(-1) === node;
    if (isHead) reader.useMacro(node);
    else macroUse(reader, node, fields);
  },
  MacroAttribute: macroUse,
  MacroTypeSpecifier: macroUse,
  MacroDeclaration: macroUse,
  MacroStatement: macroUse,
  MacroControlStatement: macroUse,
  MacroDoStatement: macroUse,
  MacroLabel: macroUse,
  MacroExpression: macroUse,
  MacroString: macroUse,
  MacroPrefix: macroUse,
  MacroSuffix: macroUse,
  MacroListItem: macroUse,
} satisfies Rules<ScopeReader>;
