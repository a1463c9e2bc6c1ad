// The facts in which the compilers for different machines differ. All have an 8-bit char, a 16-bit short and a 64-bit
// long long, and are little-endian. Sizes and alignments are in bytes.

/** Whose rules hold where the ABI leaves a choice. */
export type Flavour = "clang" | "gcc" | "msvc";

/** Each fact is a primitive, so that two machines can be compared on those that an answer asked for. */
export interface Machine {
  flavour: Flavour;
  /** False where it only stands in for a machine that has no row. Then no type has a size. */
  isKnown: boolean;

  intBits: 16 | 32;
  longBits: 32 | 64;
  pointerBits: 16 | 32 | 64;
  signedChar: boolean;
  hasInt128: boolean;
  /** The bits of the significand. */
  doubleDigits: 24 | 53;
  longDoubleDigits: 24 | 53 | 64 | 113;
  /** 0 where it turns on the compiler's version. */
  longDoubleSize: number;

  /** No basic type or pointer is aligned to more. */
  maxScalarAlignment: number;
  /** Clang for AVR aligns a short, and nothing else. */
  shortAlignment: number;
  /** That of `long long` and `double` in a record. */
  alignment64: number;
  longDoubleAlignment: number;
  /** What `aligned` means without a number. */
  defaultAlignment: number;
  maxBitIntAlignment: number;
  maxVectorAlignment: number;
  /** An `_Atomic` type of up to this size may be aligned to its size. */
  maxAtomicSize: number;

  /** Microsoft's ABI: its rules for records, and an int for every enum. */
  microsoft: boolean;
  /** `-mms-bitfields`: GCC's and Clang's imitations of Microsoft's bit-fields. */
  msBitFields: boolean;
  /** Whether `struct point;` among members is an anonymous member. */
  msExtensions: boolean;
  /** Whether the type of `int : 3` aligns its record, as in Arm's ABIs. */
  unnamedBitFieldsAlign: boolean;
  /** Whether a bit-field takes the next bit whatever its type is. */
  contiguousBitFields: boolean;
  /** Whether every enum has the smallest type that holds it. */
  shortEnums: boolean;
  /** `-fpack-struct=2`, `/Zp2`: the packing where no pragma is in force. */
  packing: number;
  /** GCC's `-fpack-struct`, which gives every record the attribute. */
  packsAll: boolean;

  vaList: "array" | "struct" | "char *" | "void *";
  vaListSize: number;
  maxAlign: "struct" | "double" | "long double";
  /** `intptr_t` and `ptrdiff_t`, and unsigned `size_t`. */
  intptr: string;
  int16: string;
  int32: string;
  int64: string;
  intmax: string;
  /** `int_fast8_t` and so on, which the system's C library chooses. */
  fast8: string;
  fast16: string;
  fast32: string;
  wchar: string;
  wint: string;
}

/** A machine as the preprocessor sees it. */
export interface TargetRow extends Machine {
  /** The macros by which its compilers are told from all others, as `-D` takes them. */
  identity: string;
  /** The other macros that name it. */
  macros: string;
}
