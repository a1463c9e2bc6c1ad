// Seeded C text that defines records, with everything that bears on a layout. Every target accepts it.
import { dice } from "./dice.js";

/** Each with the most bits that it has on all targets. */
// biome-ignore format: one row for each width
const INTEGERS = {
  _Bool: 1,
  char: 8, "signed char": 8, "unsigned char": 8,
  short: 16, "unsigned short": 16,
  int: 32, unsigned: 32, long: 32, "unsigned long": 32,
  "long long": 64, "unsigned long long": 64,
};

// biome-ignore format: one row for each family
const OTHERS = [
  "float", "double", "long double", "float _Complex", "double _Complex", "long double _Complex",
  "void *", "__builtin_va_list", "__typeof__(sizeof 0)", "__typeof__(L'a')",
  "_Atomic(short)", "_Atomic(long long)", "_Atomic(double)", "_Atomic(float _Complex)",
  "_BitInt(7)", "unsigned _BitInt(24)", "_BitInt(64)", "_BitInt(65)",
];

const ENUMERATORS = ["0", "1", "200", "-1", "-200", "70000", "0x7fffffff", "0x90000001", "0x100000000", "-0x100000000"];
const ALIGNMENTS = [1, 2, 4, 8, 16, 32];
const PACKINGS = [1, 2, 4, 8, 16];

/** GCC 12 has neither `_BitInt` nor fixed types of enums. On AVR an int is narrow, and so is the address space. */
export function randomRecords(seed, count, { isGcc = false, isAvr = false } = {}) {
  const { below, pick, oneIn } = dice(seed);
  /** The types so far. Those that an attribute aligns cannot be the elements of an array. */
  const integers = Object.entries(INTEGERS).map(([name, bits]) => [
    name,
    isAvr && /^(int|unsigned)$/.test(name) ? 16 : bits,
  ]);
  const elements = OTHERS.filter((type) => !((isGcc || isAvr) && type.includes("_BitInt")));
  const aligned = [];
  const records = [];
  const lone = [];
  let names = 0;

  const alignedAttribute = () => ` __attribute__((aligned${below(8) === 0 ? "" : `(${pick(ALIGNMENTS)})`}))`;
  const attributes = (chance) => oneIn(chance, " __attribute__((packed))") + oneIn(chance, alignedAttribute());

  function member(depth) {
    const name = `m${names++}`;
    const choice = below(20);
    const [integer, bits] = below(4) === 0 ? pick(integers) : integers[below(Object.keys(INTEGERS).length)];
    if (choice < 7) return `${integer} ${name} : ${1 + below(bits)}${attributes(12)};`;
    if (choice < 9) return `${integer} : ${below(2) * below(bits + 1)};`;
    if (choice < 10 && depth < 3) return `${record("", depth + 1)}${oneIn(2, ` ${name}`)};`;
    if (choice < 11 && aligned.length > 0) return `${pick(aligned)} ${name}${attributes(8)};`;
    // Only with Microsoft's extensions is it a member. It is used once, since its members' names must not clash.
    if (choice === 11 && depth === 0 && lone.length > 0) return `${lone.pop()};`;
    if (choice === 12 && depth === 0 && below(4) === 0) return `\n#pragma pack(${pick(["", ...PACKINGS])})\n`;
    const type = choice < 15 ? integer : choice < 17 && records.length > 0 ? pick(records) : pick(elements);
    const specifier = oneIn(25, `_Alignas(${pick([isAvr ? 64 : 512, isGcc && type !== integer ? 256 : type])}) `);
    return `${specifier}${type} ${name}${oneIn(4, `[${below(4)}]`)}${oneIn(20, "[2]")}${attributes(10)};`;
  }

  function record(tag, depth, last = "") {
    const keyword = last || below(5) > 0 ? "struct" : "union";
    const members = Array.from({ length: below(7) + (last ? 1 : 0) }, () => member(depth));
    const head = last ? `char m${names++}; ` : "";
    return `${keyword}${attributes(12)} ${tag} { ${head}${members.join(" ")} ${last} }${attributes(10)}`;
  }

  function definition() {
    const name = `t${names++}`;
    const choice = below(20);
    if (choice === 0) {
      const fixed = isGcc ? "" : oneIn(4, ` : ${pick(["unsigned char", "short", "long", "unsigned long long"])}`);
      const values = Array.from({ length: 1 + below(2) }, () => `e${names++} = ${fixed ? 1 : pick(ENUMERATORS)}`);
      integers.push([`enum ${name}`, 8]);
      return `enum ${name}${fixed} { ${values.join(", ")} }${oneIn(3, " __attribute__((packed))")};`;
    }
    if (choice === 1) {
      const text = `typedef ${pick([...Object.keys(INTEGERS), "double", ...records.slice(-3)])} ${name}`;
      aligned.push(name);
      return `${text}${alignedAttribute()};`;
    }
    if (choice === 2 && below(3) === 0) {
      elements.push(name);
      return `typedef ${pick(["char", "int", "float"])} ${name} __attribute__((vector_size(${pick([4, 8, 16, 32])})));`;
    }
    if (choice === 3) return `${record(name, 0, `${pick(elements)} m${names++}[];`)};`;
    if (choice === 4) {
      const isLone = below(2) === 0;
      (isLone ? lone : elements).push(isLone ? `struct ${name}` : `_Atomic(struct ${name})`);
      const members = `${pick(["char", "short", "int"])} m${names++}[${1 + below(5)}];`;
      return `${oneIn(3, `struct${attributes(2)} ${name}; `)}struct ${name} { ${members} };`;
    }
    const text = choice < 8 ? `typedef ${record("", 0)} ${name};` : `${record(name, 0)};`;
    // Records that hold each other grow fast, so only some are used again, and not for long. One that may be empty
    // is not, since Microsoft's rules allow no array of it.
    if (below(3) === 0 && /^[^{]*\{[^{]* m\d+ : /.test(text))
      records.push(choice < 8 ? name : `${text.split(" ")[0]} ${name}`);
    if (below(20) === 0) records.length = 0;
    return text;
  }

  function pragma() {
    const [label, number] = [pick(["a", "b"]), pick(PACKINGS)];
    const pushes = ["push", `push, ${number}`, `push, ${label}`, `push, ${label}, ${number}`];
    const operands = pick(["", "", "", number, ...pushes, "pop", "pop", "pop", `pop, ${label}`, `pop, ${number}`]);
    return below(3) === 0 ? `_Pragma("pack(${operands})")` : `#pragma pack(${operands})`;
  }

  return Array.from({ length: count }, () => `${oneIn(3, `${pragma()}\n`)}${definition()}\n`).join("");
}
