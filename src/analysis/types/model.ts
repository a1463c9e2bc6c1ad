/** A type as plain data, read from the name outwards: `int *v[3]` is an array of pointers to int. */
export type CType = BasicType | NamedType | TaggedType | PointerType | ArrayType | FunctionType | UnknownType;

interface Qualified {
  /** In their standard spelling and a fixed order: `const`, `volatile`, `restrict`, `_Atomic`, then any others. */
  qualifiers: string[];
}

/** One name for each type, however it was spelled: `long unsigned int` is "unsigned long". */
export interface BasicType extends Qualified {
  kind: "basic";
  name: string;
}

/** `size_t` */
export interface NamedType extends Qualified {
  kind: "typedef";
  name: string;
}

/** `struct list`; the name is null where there is no tag. */
export interface TaggedType extends Qualified {
  kind: "struct" | "union" | "enum";
  name: string | null;
}

/** `int *`; a `block` is Clang's `^`. */
export interface PointerType extends Qualified {
  kind: "pointer" | "block";
  to: CType;
}

/** `char [2 * N]`; only a parameter's array has qualifiers. */
export interface ArrayType extends Qualified {
  kind: "array";
  of: CType;
  /** The text between the brackets. */
  size: string | null;
  /** Its value, where that is known. */
  length: number | null;
}

/** `int (const char *, ...)` */
export interface FunctionType extends Qualified {
  kind: "function";
  returns: CType;
  /** Empty for `(void)`, and null for `()`. Each has its type as declared: an array stays an array. */
  parameters: { name: string | null; type: CType }[] | null;
  variadic: boolean;
}

/** A type that the tree does not spell out: `typeof(x)`, `auto`, `LIST_OF(job)`, one with `mode` or `vector_size`. */
export interface UnknownType extends Qualified {
  kind: "unknown";
  text: string;
}
