// What the C standard and POSIX say of names, for source that is read without its headers.

// Those that end in `_t` and follow no pattern. The suffix alone is weaker evidence.
const SUFFIXED =
  "size ssize ptrdiff wchar wint wctype wctrans mbstate max_align nullptr fpos div ldiv lldiv imaxdiv time clock " +
  "sig_atomic fenv fexcept float double errno rsize cnd mtx thrd tss blkcnt blksize clockid dev fsblkcnt fsfilcnt " +
  "gid id ino key locale mode nfds nlink off off64 pid rlim sa_family in_addr in_port socklen sigset siginfo stack " +
  "suseconds useconds timer uid regex regmatch regoff glob iconv sem speed tcflag cc ucontext caddr";

const OTHERS =
  "FILE DIR va_list jmp_buf sigjmp_buf fd_set bool once_flag memory_order " +
  "u_char u_short u_int u_long ushort uint ulong";

const FAMILIES =
  "u?int(?:_least|_fast)?(?:\\d+|ptr|max)_t u_int\\d+_t char\\d+_t pthread\\w*_t " +
  "atomic_(?:flag|bool|u?(?:char|short|int|l?long))";

let listed: RegExp | undefined;

export function isStandardType(name: string): boolean {
  listed ??= new RegExp(`^(?:(?:${SUFFIXED})_t|${OTHERS}|${FAMILIES})$`.replaceAll(" ", "|"));
  return listed.test(name);
}

/** Lower-case macros of the standard headers that stand among specifiers. */
export function isStandardSpecifier(name: string): boolean {
  return name === "complex" || name === "imaginary" || name === "noreturn";
}

/** The library's functions that take arrays and no types. */
export function isStandardBufferFunction(name: string): boolean {
  return /^(?:mem(?:cpy|move|cmp|set|chr)|strn?(?:cpy|cat|cmp|casecmp)|f?(?:read|write)|fgets|sn?printf)$/.test(name);
}
