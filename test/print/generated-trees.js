// Trees as a user builds them: no spans, no parentheses, and no braces but those of real blocks.
import fc from "fast-check";

const node = (type, fields = {}) => fc.record({ type: fc.constant(type), ...fields }, { noNullPrototype: true });
const optional = (arbitrary) => fc.option(arbitrary, { freq: 3 });
const few = (arbitrary) => fc.array(arbitrary, { maxLength: 3 });
const oneOf = (words) => fc.constantFrom(...words.split(" "));
const none = fc.constant(null);

const identifier = node("Identifier", { name: oneOf("a b L u8") });
const specifiers = fc.tuple(
  fc.oneof(node("BasicTypeSpecifier", { keyword: oneOf("int char") }), node("TypedefName", { name: oneOf("T") })),
);

/** Recursion through `tie` ends at the first alternative. */
const choice = (name, ...alternatives) => fc.oneof({ maxDepth: 5, depthIdentifier: name }, ...alternatives);

export const trees = fc.letrec((tie) => {
  const expression = tie("expression");
  const statement = tie("statement");
  const typeName = node("TypeName", { specifiers, declarator: tie("abstract") });
  const initializer = fc.oneof(expression, tie("list"));
  const parameter = node("ParameterDeclaration", {
    name: none,
    specifiers,
    declarator: tie("abstract"),
    attributes: none,
  });
  const declarators = (innermost, declarator) =>
    choice(
      "declarator",
      innermost,
      node("PointerDeclarator", {
        operator: oneOf("*"),
        qualifiers: optional(fc.tuple(node("TypeQualifier", { keyword: oneOf("const") }))),
        declarator,
      }),
      node("ArrayDeclarator", { declarator, qualifiers: none, size: optional(expression), star: fc.constant(false) }),
      node("FunctionDeclarator", { declarator, macro: none, parameters: few(parameter), variadic: fc.constant(false) }),
    );
  const declared = node("InitDeclarator", {
    name: oneOf("v"),
    declarator: tie("named"),
    attributes: none,
    initializer: optional(initializer),
  });
  const declaration = node("Declaration", {
    specifiers,
    declarators: fc.array(declared, { minLength: 1, maxLength: 2 }),
  });
  const label = node("CaseLabel", { value: expression, last: optional(expression) });
  const operands = { left: expression, right: expression };

  return {
    abstract: declarators(none, tie("abstract")),
    named: declarators(node("Identifier", { name: oneOf("v") }), tie("named")),
    list: node("InitializerList", { elements: few(expression), trailingComma: fc.constant(false) }),
    expression: choice(
      "expression",
      fc.oneof(
        identifier,
        node("IntegerConstant", { raw: oneOf("1 0xe") }),
        node("FloatingConstant", { raw: oneOf("1. .5") }),
        node("StringLiteral", { raw: oneOf('"s" L"s"') }),
        node("LabelAddress", { label: identifier }),
      ),
      {
        weight: 4,
        arbitrary: node("BinaryExpression", {
          operator: oneOf("* / % + - << >> < > <= >= == != & ^ | && ||"),
          ...operands,
        }),
      },
      {
        weight: 2,
        arbitrary: node("UnaryExpression", { operator: oneOf("& * + - ~ ! __real__"), argument: expression }),
      },
      node("AssignmentExpression", { operator: oneOf("= -= <<= &="), ...operands }),
      node("CommaExpression", operands),
      node("ConditionalExpression", { test: expression, consequent: optional(expression), alternate: expression }),
      node("UpdateExpression", { operator: oneOf("++ --"), prefix: fc.boolean(), argument: expression }),
      node("CastExpression", { typeName, argument: expression }),
      node("SizeofExpression", { argument: fc.oneof(expression, typeName) }),
      node("CallExpression", { callee: expression, arguments: few(expression) }),
      node("SubscriptExpression", { object: expression, index: expression }),
      node("MemberExpression", { operator: oneOf(". ->"), object: expression, property: identifier }),
      node("CompoundLiteral", { typeName, initializer: tie("list") }),
    ),
    statement: choice(
      "statement",
      node("ExpressionStatement", { expression }),
      {
        weight: 4,
        arbitrary: node("IfStatement", {
          test: identifier,
          consequent: statement,
          alternate: fc.oneof(none, statement),
        }),
      },
      node("WhileStatement", { test: expression, body: statement }),
      node("DoWhileStatement", { body: statement, test: expression }),
      node("SwitchStatement", { discriminant: identifier, body: statement }),
      node("ForStatement", {
        init: fc.oneof(none, expression, declaration),
        test: optional(expression),
        update: optional(expression),
        body: statement,
      }),
      node("LabeledStatement", {
        labels: fc.tuple(label),
        body: node("IfStatement", { test: identifier, consequent: statement, alternate: none }),
      }),
      node("CompoundStatement", {
        body: fc.tuple(declaration, node("ReturnStatement", { argument: optional(expression) })),
      }),
    ),
  };
});
