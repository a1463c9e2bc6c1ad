// Generates programs that gcc compiles, and in which a tree is a poor guide to the meaning: their macros quote, paste,
// repeat and lack parentheses, and their types are spread over declarators. Choices come from a list of numbers, in
// which 0 is always the simplest, so that fast-check can shrink a failure.
import fc from "fast-check";
import { Chooser } from "../support/chooser.js";

/** `twice`, `first`, `at` and `trace` evaluate each argument once, as a function does, and leave no call behind. */
const PRELUDE = `#define offsetof(T, m) __builtin_offsetof(T, m)
typedef struct node { int count, v[4]; struct node *next; } Node;
typedef Node *NodePtr;
typedef int Row[4];
typedef int (*Hook)(int);
typedef const int Fixed;
struct pt { int x, y; };
extern volatile int port;
extern int g[4];
int next(void), use(int), say(const char *), put(const void *);
void *alloc(unsigned long);
#define sum(a, b) ((a) + (b))
#define at(a, b) ((struct pt){ (a), (b) })
#define first(a, b) ((void) (b), (a))
#define trace(x) ((void) (x))
#define same(x) ((x) + 0)
#define LOOSE 1 + 2
#define NEXT next()
#define DOUBLE(x) x * 2
#define NEGATE(x) -x
#define ID(x) x
#define WRAP(x) (x)
#define NAME(x) #x
#define EXPANDED(x) NAME(x)
#define SHOW(x) (say(#x), (x))
#define GET(p, m) ((p)->m)
#define SCALE(count) ((count) * 3)
#define ALL(...) use((__VA_ARGS__))
#define PAIR(T, a, b) T a = 0, b = 0
#define IS_ZERO(x) ((x) == 0)
int plain(int n, struct node *p) { return use(p->count == 0) + use(WRAP(n) * 2); }
`;

const BINARY = ["+", "*", "-", "<<", "<", "!=", "==", "&", "|", "&&", "||"];

class Generator extends Chooser {
  maxDepth = 5;
  macros = [];
  names = 0;
  /** The parameter of the macro whose body is being written. */
  parameter = null;
  inLoop = false;

  with(state, production) {
    const outer = Object.fromEntries(Object.keys(state).map((key) => [key, this[key]]));
    Object.assign(this, state);
    const text = production();
    Object.assign(this, outer);
    return text;
  }

  /** Defines a macro of one parameter, and uses it. */
  macro(body) {
    const text = this.with({ parameter: "x" }, body);
    this.macros.push(`#define M${this.macros.length}(x) ${text}\n`);
    return `M${this.macros.length - 1}(${this.expression()})`;
  }

  operand() {
    const own = this.parameter ? [this.parameter, `(${this.parameter})`] : [];
    const members = ["p->count", "p->next->v[1]", "GET(p, count)", "(int) offsetof(Node, count)"];
    const others = ["(int) offsetof(Node, v[2])", "(int) sizeof(Row)", "(int) sizeof(NodePtr)", "port", "NEXT"];
    return this.pick(["n", ...own, "count", "2", "g[1]", "LOOSE", "next()", "g[0]++", ...members, ...others]);
  }

  expression() {
    const e = () => this.expression();
    return this.oneOf(
      () => this.operand(),
      () => `${e()} ${this.pick(BINARY)} ${e()}`,
      () => `${e()} ${this.pick(BINARY)} ${e()}`,
      () => `(${e()})`,
      () => `${this.pick(["- ", "!", "(char) "])}${e()}`,
      () => `${e()} ? ${e()} : ${e()}`,
      () => `${this.pick(["sum", "first"])}(${e()}, ${e()})`,
      () => `at(${e()}, ${e()}).y`,
      () => `${this.pick(["use", "same", "DOUBLE", "ID", "WRAP", "SCALE", "ALL", "IS_ZERO", "SHOW"])}(${e()})`,
      () => `NEGATE(${e()})`,
      () => `say(${this.pick(["NAME", "EXPANDED"])}(${this.operand()}))`,
      () => this.macro(e),
    );
  }

  declaration() {
    const [a, b] = [`v${this.names++}`, `v${this.names++}`];
    const [text, ...used] = this.pick([
      [`int ${a} = ${this.operand()};`, a],
      [`NodePtr ${a} = p;`, a],
      [`NodePtr ${a} = p, ${b} = p;`, a, b],
      [`const NodePtr ${a} = p;`, a],
      [`NodePtr const ${a} = p;`, a],
      [`Node *${a} = p, ${b} = *p;`, a, b],
      [`const Node *${a} = p;`, a],
      [`PAIR(NodePtr, ${a}, ${b});`, a, b],
      [`Row ${a} = { 1 }, *${b} = &g;`, a, b],
      [`Hook ${a} = (Hook) use;`, a],
      [`Fixed ${a} = 1, *${b} = g;`, a, b],
      [`char (*${a})[4] = alloc(4);`, a],
      [`int **${a} = alloc(8);`, a],
      [`static int ${a} = 1;`, a],
    ]);
    const kinds = "NodePtr *: 1, NodePtr const *: 2, const Node **: 3, Node *: 4, Fixed *: 5, default: 0";
    return `{ ${text} ${used.map((name) => `put(&${name}); use(sizeof ${name} + _Generic(&${name}, ${kinds}));`).join(" ")} }`;
  }

  /** One that lacks its `;`, as a macro's body does. */
  openStatement() {
    const e = () => this.expression();
    return this.oneOf(
      () => `use(${e()})`,
      () => `trace(${e()})`,
      () => `n += ${e()}`,
      () => `return ${e()}`,
      () => (this.inLoop ? this.pick(["break", "continue"]) : "n++"),
      () => `while (${e()}) ${this.with({ inLoop: true }, () => this.openStatement())}`,
      () => `do ${this.with({ inLoop: true }, () => this.statement())} while (0)`,
      () => `if (${e()}) { ${this.statement()} } else ${this.openStatement()}`,
      () => this.macro(() => this.openStatement()),
    );
  }

  statement() {
    const e = () => this.expression();
    const body = () => this.with({ inLoop: true }, () => this.statement());
    return this.oneOf(
      () => `${this.openStatement()};`,
      () => `${this.openStatement()};`,
      () => `if (${e()}) ${this.statement()}`,
      () => `if (${e()}) ${this.openStatement()}; else ${this.statement()}`,
      () => `for (n = 0; ${e()}; n++) ${body()}`,
      () => `{ ${this.statement()} ${this.statement()} }`,
      () => `${this.macro(() => `while (${e()})`)} ${body()}`,
      () => `${this.macro(() => `for (n = 0; ${e()}; n++)`)} ${body()}`,
      () => `{ ${this.macro(() => `if (${e()})`)} ${this.statement()} }`,
      () => `{ ${this.macro(() => `if (${e()}) ${this.openStatement()}`)}; }`,
      () => this.declaration(),
      () => this.declaration(),
    );
  }

  program(functions) {
    const bodies = Array.from({ length: functions }, () => `${this.statement()}\n  ${this.statement()}`);
    const define = (body, index) => `int f${index}(int n, int count, Node *p) {\n  ${body}\n  return n;\n}\n`;
    return PRELUDE + this.macros.join("") + bodies.map(define).join("");
  }
}

export const macroPrograms = fc
  .array(fc.nat(999), { minLength: 0, maxLength: 1500, size: "max" })
  .map((choices) => new Generator(choices).program(12));
