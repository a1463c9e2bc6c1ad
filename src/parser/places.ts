// Where a part of a declaration stands. The grammar says it, and the rules of lenient/ ask.

/** Where a list of specifiers stands. */
export const enum Place {
  File,
  Block,
  Member,
  Parameter,
  TypeName,
  /** Not of specifiers, but of the macros that trail a list of parameters. */
  AfterFunction,
}

export const enum Naming {
  Required,
  /** A parameter's. */
  Optional,
  Abstract,
}
