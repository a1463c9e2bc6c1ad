// A tree as the page shows it: each node's children, and two readings beneath an ambiguous one.
import { type AmbiguousCast, type Node, type ParseOptions, parseExpression, type Span, visitorKeys, walk } from "ambic";

/** A node at its place in the tree. */
export interface Place {
  id: number;
  node: Node;
  label: string;
  /** The outermost operator that the choice of an AmbiguousCast here would regroup. */
  region: Node;
}

export interface Children {
  count: number;
  readings: boolean;
  nodes: readonly Node[];
  at(index: number): Place;
}

const REGROUPED = /^(Binary|Unary|Update|Cast|Sizeof)Expression$|^AmbiguousCast$/;
/** Past this many characters an AmbiguousCast shows its parts, as the readings would be slow to make and to read. */
const MAX_REGION = 2000;
const MAX_TEXT = 120;

function childId(parent: number, index: number): number {
  const mixed = Math.imul(parent ^ (parent >>> 15), 0x2c1b3c6d) + Math.imul(index + 1, 0x297a2d39);
  return (mixed ^ (mixed >>> 13)) >>> 0;
}

function firstTypedefName(node: Node): string {
  let name = "it";
  walk(node, {
    TypedefName(found, { stop }) {
      name = found.name;
      stop();
    },
  });
  return name;
}

export class Tree {
  readonly root: Node;
  readonly source: string;
  readonly options: ParseOptions;

  constructor(root: Node, source: string, options: ParseOptions) {
    this.root = root;
    this.source = source;
    this.options = options;
  }

  get top(): Place {
    return { id: 1, node: this.root, label: "", region: this.root };
  }

  /** The start of a node's text, on one line. */
  text({ start, end }: Span): string {
    const text = this.source.slice(start, Math.min(end, start + MAX_TEXT)).replace(/\s+/g, " ");
    return end > start + MAX_TEXT ? `${text}…` : text;
  }

  children({ id, node, region }: Place): Children {
    const readings = this.#readings(node, region);
    const fields = readings ?? visitorKeys[node.type].map((key): Field => [key, Reflect.get(node, key) ?? []]);
    const nodes = ([] as Node[]).concat(...fields.map(([, value]) => value));
    const at = (index: number): Place => {
      const child = nodes[index];
      const inRegion = !readings && REGROUPED.test(node.type) && REGROUPED.test(child.type);
      return { id: childId(id, index), node: child, label: labelAt(fields, index), region: inRegion ? region : child };
    };
    return { count: nodes.length, readings: readings !== null, nodes, at };
  }

  #readings(node: Node, region: Node): Field[] | null {
    const both = (asType: Node, asValue: Node, name = firstTypedefName(asType)): Field[] => [
      [`If ${name} is a type`, asType],
      [`If ${name} is not a type`, asValue],
    ];
    switch (node.type) {
      case "AmbiguousTypeOrExpression":
        return both(node.typeName, node.expression);
      case "AmbiguousDeclarator":
        return both(node.abstract, node.named);
      case "AmbiguousStatement":
        return both(node.declaration, node.statement);
      case "AmbiguousCast":
        if (region.end - region.start > MAX_REGION) return null;
        return both(this.#read(node, region, "type"), this.#read(node, region, "value"), firstTypedefName(node));
      default:
        return null;
    }
  }

  /** An AmbiguousCast holds parts, because its choice regroups the operators around it: each reading is parsed anew. */
  #read(cast: AmbiguousCast, region: Node, role: "type" | "value"): Node {
    const roles = new Map([[firstTypedefName(cast), role]]);
    const { standard, extensions } = this.options;
    const { ast } = parseExpression(this.source.slice(region.start, region.end), { standard, extensions, roles });
    walk(ast, {
      enter(node) {
        node.start += region.start;
        node.end += region.start;
      },
    });
    return ast;
  }
}

type Field = [label: string, value: Node | readonly Node[]];

function labelAt(fields: readonly Field[], index: number): string {
  let rest = index;
  for (const [key, value] of fields) {
    const isList = Array.isArray(value);
    const count = isList ? value.length : 1;
    if (rest < count) return isList ? `${key}[${rest}]` : key;
    rest -= count;
  }
  return "";
}
