// A seeded function of expressions that mix every arithmetic type, bit-fields, enums, constants and pointers.
import { dice } from "./dice.js";

// biome-ignore format: one row for each family
const INTEGERS = [
  "_Bool", "char", "signed char", "unsigned char", "short", "unsigned short", "int", "unsigned",
  "long", "unsigned long", "long long", "unsigned long long", "_BitInt(9)", "unsigned _BitInt(32)", "_BitInt(70)",
  "enum plain", "enum negative", "enum wide", "enum small", "enum fixed", "byte", "word", "const volatile short",
];
const FLOATING = ["float", "double", "long double", "float _Complex", "double _Complex", "real"];
const POINTEES = ["int", "const int", "volatile int", "void", "const void"];
// biome-ignore format: one row for each family
const DIGITS = [
  "0", "7", "017", "2147483647", "2147483648", "4294967296", "9223372036854775807",
  "0x7fffffff", "0x80000000", "0x100000000", "0x8000000000000000",
];
const SUFFIXES = ["", "", "u", "l", "ul", "ll", "ull"];
const CONSTANTS = ["'a'", "L'a'", "u'a'", "U'a'", "PLAIN", "NEGATIVE", "WIDE", "NARROW", "SMALL", "FIXED", "sizeof i0"];
const FIELDS = ["narrow", "sign", "whole", "flag", "longer", "half", "choice"];

const HEAD = `enum plain { PLAIN }; enum negative { NEGATIVE = -1 }; enum wide { NARROW, WIDE = 0x90000001 };
enum __attribute__((packed)) small { SMALL }; enum fixed : unsigned short { FIXED };
typedef unsigned char byte; typedef unsigned long word; typedef float real;
struct bits {
  unsigned narrow : 3; int sign : 1; unsigned whole : 32; _Bool flag : 1;
  unsigned long long longer : 40, half : 20; enum plain choice : 2;
  struct { int row[2][3]; };
} s;
const volatile struct bits *const q;
`;

export function randomExpressions(seed, count, target) {
  const { below, pick } = dice(seed);
  const either = (...makers) => `(${pick(makers)()})`;
  const integerObject = () => (below(3) ? `i${below(INTEGERS.length)}` : `${pick(["s.", "q->"])}${pick(FIELDS)}`);
  const changeable = () => (below(2) ? `i${below(INTEGERS.length - 1)}` : `s.${pick(FIELDS)}`);
  const pointer = () => pick([`p${below(POINTEES.length)}`, `p${below(POINTEES.length)}`, "s.row[1]", "(void *) 0"]);

  function integer(depth) {
    if (depth === 0)
      return either(
        integerObject,
        () => pick(DIGITS) + pick(SUFFIXES),
        () => pick(CONSTANTS),
      );
    const inner = () => integer(below(depth));
    return either(
      () => `${inner()} ${pick(["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", "<", "==", "&&"])} ${inner()}`,
      () => `${pick(["-", "+", "~", "!", `(${pick(INTEGERS)})`, "sizeof +"])} ${inner()}`,
      () => `${inner()} ? ${inner()} : ${inner()}`,
      () => `${inner()} ${pick([",", "?:"])} ${inner()}`,
      () => `${changeable()} ${pick(["=", "+=", "<<="])} ${inner()}`,
      () => pick([`++${changeable()}`, `${changeable()}--`, "p0 - s.row[0]", "*q->row[1]", "1[p1]"]),
      () => `_Generic(+${inner()}, int: i1, unsigned: i2, long: i3, unsigned long: i4, default: i5)`,
      () => `(__typeof__(${integerObject()} + ${changeable()})) 1`,
      () => `{ __auto_type v = +${inner()}; v; }`,
    );
  }

  function arithmetic(depth) {
    if (depth === 0) return pick([`f${below(FLOATING.length)}`, "1.0", "1.f", "1e3L", integer(0)]);
    const inner = () => (below(2) ? arithmetic(below(depth)) : integer(below(depth)));
    return either(
      () => `${inner()} ${pick(["+", "*", "==", "||"])} ${inner()}`,
      () => `i0 ? ${inner()} : ${inner()}`,
      () => `-${inner()}`,
    );
  }

  const address = () =>
    either(
      () => `i0 ? ${pointer()} : ${pick([pointer(), pointer(), "0"])}`,
      () => `${pick(["p0", "s.row", "q->row[0]", "&s.row", '"text"', 'L"text"', 'u"\\u00e9" "x"'])} + ${integer(0)}`,
      () => `&(${pick(INTEGERS)}[]){ 1, [${below(5)}] = 2 }`,
    );

  const variables = [
    ...INTEGERS.map((type, index) => `${type} i${index};`),
    ...FLOATING.map((type, index) => `${type} f${index};`),
    ...POINTEES.map((type, index) => `${type} *p${index};`),
  ];
  const statements = Array.from({ length: count }, () => `${pick([integer, integer, arithmetic, address])(3)};\n`);
  const text = `${HEAD}${variables.join("\n")}\nvoid f(void) {\n${statements.join("")}}\n`;
  // AVR has a 16-bit int, and no _BitInt.
  return target === "avr" ? text.replace("whole : 32", "whole : 16").replace(/_BitInt\(\d+\)/g, "long") : text;
}
