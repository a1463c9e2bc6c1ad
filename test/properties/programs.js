// Generates C in which the same few names are now types and now variables. The generator keeps C's scopes itself, so
// every program is grammatical. It draws its choices from a list of numbers: 0 is always the simplest choice, which
// lets fast-check shrink a failure.
import fc from "fast-check";
import { Chooser } from "../support/chooser.js";

const NAMES = ["a", "b", "c", "d"];
const BINARY = ["*", "+", "-", "&", "&&", "*", "-", "/", "<<", "<", "==", "^", "|", "||"];
const UNARY = ["*", "-", "+", "&", "!", "~", "__extension__"];

class Generator extends Chooser {
  maxDepth = 14;
  scopes = [new Map([["T", "type"]]).set("x", "value")];

  some(production, separator, counts = [1, 1, 2, 3]) {
    return Array.from({ length: this.pick(counts) }, production).join(separator);
  }

  scoped(production) {
    this.scopes.push(new Map());
    const text = production();
    this.scopes.pop();
    return text;
  }

  named(meaning) {
    const meaningOf = (name) => this.scopes.findLast((scope) => scope.has(name))?.get(name) ?? "value";
    return this.pick([...NAMES, "T", "x"].filter((name) => meaningOf(name) === meaning));
  }

  declare(name, meaning) {
    this.scopes.at(-1).set(name, meaning);
  }

  primary() {
    return this.oneOf(
      () => this.named("value"),
      () => `(${this.named("value")})`,
      () => `(${this.named("value")})`,
      () => `(${this.expression()})`,
      () => "1",
      () => this.oneOf(...this.rarePrimaries()),
    );
  }

  rarePrimaries() {
    return [
      () => '"s"',
      () => `(${this.typeName()}){ ${this.assignment()}, .${this.pick(NAMES)} = 1 }`,
      () => `(${this.block()})`,
      () => `_Generic(${this.assignment()}, ${this.typeName()}: ${this.assignment()}, default: 0)`,
      () => `__builtin_va_arg(${this.assignment()}, ${this.typeName()})`,
      () => `__builtin_offsetof(${this.typeName()}, ${this.pick(NAMES)}[${this.binary()}])`,
    ];
  }

  postfix() {
    const operator = () =>
      this.oneOf(
        () => ` ${this.pick(["++", "--"])}`,
        () => `(${this.named("value")})`,
        () => `(${this.some(() => this.assignment(), ", ", [0, 1, 1, 2])})`,
        () => `[${this.expression()}]`,
        () => `${this.pick([" .", "->"])}${this.pick(NAMES)}`,
      );
    return this.primary() + this.some(operator, "", [0, 0, 0, 1, 1, 2]);
  }

  unary() {
    return this.oneOf(
      () => this.postfix(),
      () => this.postfix(),
      () => `${this.pick(UNARY)} ${this.cast()}`,
      () => `${this.pick(["++", "--", "sizeof", "__alignof__"])} ${this.unary()}`,
      () => `sizeof(${this.typeName()})`,
    );
  }

  cast() {
    return this.oneOf(
      () => this.unary(),
      () => this.unary(),
      () => this.unary(),
      () => `(${this.named("type")}) ${this.cast()}`,
      () => `(${this.typeName()}) ${this.pick([() => this.cast(), () => `&& ${this.pick(NAMES)}`])()}`,
    );
  }

  binary() {
    return this.cast() + this.some(() => ` ${this.pick(BINARY)} ${this.cast()}`, "", [0, 0, 1, 1, 2, 4]);
  }

  assignment() {
    return this.oneOf(
      () => this.binary(),
      () => this.binary(),
      () => this.binary(),
      () => `${this.unary()} ${this.pick(["=", "*="])} ${this.assignment()}`,
      () => `${this.binary()} ? ${this.expression()} : ${this.binary()}`,
    );
  }

  expression() {
    return this.some(() => this.assignment(), ", ", [1, 1, 1, 2]);
  }

  typeOrExpression() {
    return this.pick([() => this.typeName(), () => this.postfix()])();
  }

  specifiers() {
    return this.oneOf(
      () => this.named("type"),
      () => this.named("type"),
      () => this.named("type"),
      () => this.pick(["int", "unsigned", "const char"]),
      () => `const ${this.named("type")}`,
      () =>
        this.oneOf(
          () => `struct ${this.pick(NAMES)}`,
          () => `typeof(${this.typeOrExpression()})`,
          () => `_Atomic(${this.typeName()})`,
          () => `enum { ${this.enumerator()} }`,
          () => `struct { ${this.member()} }`,
        ),
    );
  }

  enumerator() {
    const name = this.pick(NAMES);
    const text = `${name} = ${this.binary()}`;
    this.declare(name, "value");
    return text;
  }

  member() {
    return this.oneOf(
      () => `${this.specifiers()} ${this.declarator(this.pick(NAMES))};`,
      () => `_Alignas(${this.typeOrExpression()}) int ${this.pick(NAMES)} : ${this.binary()};`,
      () => `const ${this.pick(NAMES)} : 3;`,
    );
  }

  /** With an empty name, an abstract declarator. */
  declarator(name) {
    const direct = () => (name && this.pick([false, false, true]) ? `(${this.declarator(name)})` : name);
    return this.oneOf(
      () => name,
      direct,
      () => `*${this.declarator(name)}`,
      () => `${direct()}[${this.assignment()}]`,
      () => `${direct()}(${this.scoped(() => this.parameters())})`,
      () => `(*${name})(${this.scoped(() => this.parameters())})`,
    );
  }

  typeName() {
    return `${this.specifiers()} ${this.declarator("")}`.trimEnd();
  }

  parameters() {
    return this.some(() => this.parameter(), ", ", [1, 1, 2, 0]);
  }

  parameter() {
    const declaring = (specifiers, name, declarator) => {
      this.declare(name, "value");
      return `${specifiers} ${declarator}`;
    };
    return this.oneOf(
      () => this.typeName(),
      () => {
        const [specifiers, name] = [this.specifiers(), this.named("value")];
        return declaring(specifiers, name, this.declarator(name));
      },
      () => {
        const [specifiers, name] = [this.specifiers(), this.pick(NAMES)];
        return declaring(specifiers, name, this.pick([name, `*${name}`, `(*${name})`]));
      },
      () => `${this.specifiers()} ${this.pick(["", "*"])}(${this.named("type")}${this.pick(["", "[2]", "()"])})`,
      () => `register ${this.named("value")}`,
    );
  }

  declaration() {
    const isTypedef = this.pick([false, true]);
    const specifiers = `${isTypedef ? "typedef " : ""}${this.specifiers()}`;
    const item = () => {
      const name = this.pick(NAMES);
      const declarator = this.declarator(name);
      this.declare(name, isTypedef ? "type" : "value");
      return !isTypedef && this.pick([false, true]) ? `${declarator} = ${this.assignment()}` : declarator;
    };
    return `${specifiers} ${this.some(item, ", ")};`;
  }

  statement() {
    const inner = () => this.scoped(() => this.statement());
    const clause = () => this.pick([() => `${this.expression()};`, () => this.declaration(), () => this.lookalike()])();
    return this.oneOf(
      () => `${this.expression()};`,
      () => `x = ${this.binary()};`,
      () => this.lookalike(),
      () => this.block(),
      () => this.scoped(() => `if (${this.expression()}) { ${this.scoped(() => this.item())} } else ${inner()}`),
      () => this.scoped(() => `${this.pick(["while", "switch"])} (${this.expression()}) ${inner()}`),
      () => this.scoped(() => `do ${inner()} while (${this.expression()});`),
      () => this.scoped(() => `for (${clause()} ${this.expression()}; ) ${inner()}`),
      () => `${this.pick(NAMES)}: ${this.statement()}`,
      () => `goto ${this.pick(NAMES)};`,
    );
  }

  /** An expression statement that has the shape of a declaration. */
  lookalike() {
    const shape = this.pick(["_ * _", "_(_)", "_ (*_)[_] = _", "_ * _, * _", "_(_)(_)", "_(_(_))", "_ * _(_ *_)"]);
    return `${shape.replaceAll("_", () => this.named("value"))};`;
  }

  item() {
    return this.pick([() => this.statement(), () => this.statement(), () => this.declaration()])();
  }

  block() {
    return this.scoped(() => `{ ${this.some(() => this.item(), " ", [1, 2, 3, 4])} }`);
  }

  external() {
    const implicitInt = (shape) => () => {
      const name = this.named("value");
      return shape.replace("_", name).replace("$", this.pick(NAMES));
    };
    return this.oneOf(
      () => this.declaration(),
      () => `${this.specifiers()} f(${this.scoped(() => `${this.parameters()}) ${this.block()}`)}`,
      () => `void f(void) ${this.block()}`,
      () => {
        const name = this.named("value");
        const head = this.pick([`int f(${name})`, `f(${name}, y)`, `static f(${name})`, `f(${name}) T ${name};`]);
        return `${head} ${this.block()}`;
      },
      implicitInt(this.pick(["static _;", "_($);", "static _($), g($);", "_ = 1;"]).replace(/\$(?=.*\$)/, "T")),
    );
  }
}

export const programs = fc.array(fc.nat(839), { maxLength: 600, size: "max" }).map((choices) => {
  const generator = new Generator(choices);
  return `typedef int T;\n${generator.some(() => generator.external(), "\n", [2, 4, 6])}\n`;
});
