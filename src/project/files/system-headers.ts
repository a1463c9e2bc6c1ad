// The names of the headers that C and POSIX promise, and of those that most systems add.

const NAMES =
  "assert complex ctype errno fenv float inttypes iso646 limits locale math setjmp signal stdalign stdarg stdatomic " +
  "stdbit stdbool stdckdint stddef stdint stdio stdlib stdnoreturn string tgmath threads time uchar wchar wctype " +
  "aio dirent dlfcn fcntl fnmatch ftw glob grp iconv langinfo libgen libintl netdb poll pthread pwd regex sched " +
  "search semaphore spawn strings syslog termios unistd utime utmpx wordexp alloca byteswap endian err features " +
  "getopt ifaddrs malloc memory paths ucontext (?:sys|arpa|net|netinet)/\\w+";

let pattern: RegExp | undefined;

export function isSystemHeader(name: string): boolean {
  pattern ??= new RegExp(`^(?:${NAMES.replaceAll(" ", "|")})\\.h$`);
  return pattern.test(name);
}
