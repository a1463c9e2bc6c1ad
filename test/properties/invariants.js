// What holds of every tree. The tests check it on generated text, and bench/conformance/ on the corpus.
// Each function returns a description of the first fault, or null. None recurses, as trees may be very deep.

/** Where two pieces of plain data differ. */
export function firstDifference(actual, expected) {
  const pending = [[actual, expected, "the root", null]];
  while (pending.length > 0) {
    const [one, other, key, parent] = pending.pop();
    if (one === other) continue;
    if (!isObject(one) || !isObject(other) || one.type !== other.type || one.length !== other.length) {
      return `${key}${parent ? ` of ${describe(parent)}` : ""}: ${describe(one)}, and not ${describe(other)}`;
    }
    const keys = Object.keys(other);
    if (keys.length !== Object.keys(one).length) return `${describe(one)} has the fields ${Object.keys(one)}`;
    const owner = Array.isArray(other) ? parent : other;
    for (const field of keys.reverse()) {
      if (one[field] !== other[field]) pending.push([one[field], other[field], owner === other ? field : key, owner]);
    }
  }
  return null;
}

function isObject(value) {
  return typeof value === "object" && value !== null;
}

function describe(value) {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return value?.type ? `${value.type} ${value.start}-${value.end}` : JSON.stringify(value);
}

const OVERLAPPING = ["AmbiguousTypeOrExpression", "AmbiguousDeclarator", "AmbiguousStatement"];

/** A child that lies outside its parent, or before its elder sibling. */
export function misplacedChild(root, visitorKeys) {
  const seen = new Set([root]);
  for (const node of seen) {
    if (!(Number.isInteger(node.start) && node.start <= node.end)) return `${describe(node)} has no span`;
    let position = node.start;
    for (const key of visitorKeys[node.type]) {
      // A macro's body has `content` only on request.
      if (node[key] === undefined && key !== "content") return `${describe(node)} lacks ${key}`;
      // Kept readings overlap, and inner directives lie within the items of the body.
      if (OVERLAPPING.includes(node.type) || key === "directives") position = node.start;
      for (const child of [node[key] ?? []].flat()) {
        if (child.start < position || child.end > node.end) return `${describe(child)} in ${key} of ${describe(node)}`;
        position = child.end;
        seen.add(child);
      }
    }
  }
  return null;
}
