// The names of the headers that C and POSIX promise, and of those that most systems add.

const NAMES =
  "assert complex ctype errno fenv float inttypes iso646 limits locale math setjmp signal stdalign stdarg stdatomic " +
  "stdbit stdbool stdckdint stddef stdint stdio stdlib stdnoreturn string tgmath threads time uchar wchar wctype " +
  "aio dirent dlfcn fcntl fnmatch ftw glob grp iconv langinfo libgen libintl netdb poll pthread pwd regex sched " +
  "search semaphore spawn strings syslog termios unistd utime utmpx wordexp alloca byteswap endian err features " +
  "getopt ifaddrs malloc memory paths ucontext arpa/inet net/if netinet/(?:in|tcp|ip) sys/(?:cdefs|epoll|" +
  "errno|fcntl|file|ioctl|ipc|mman|mount|msg|param|poll|resource|select|sem|shm|signal|socket|stat|statvfs|syscall|" +
  "sysctl|time|times|types|uio|un|utsname|wait)";

/** The names that POSIX keeps for its headers' macros. */
const MACROS =
  /^(?:(?:O|F|FD|S|AF|PF|SO|SOL|SOCK|MSG|SHUT|SA|IP|IPV6|IPPROTO|TCP|AI|NI|EAI|INADDR|CLOCK|MAP|PROT|RLIMIT|SEEK|STD(?:IN|OUT|ERR)|__NR|_SC)_\w+|SIG[A-Z]{3,6}|(?:EPOLL|POLL)[A-Z]+|(?:PATH|NAME|SS?IZE|IOV|U?INT\w*|U?L?LONG)_M(?:AX|IN)|MAXPATHLEN|PRI[diouxX]\w+|assert|static_assert|offsetof|va_copy|NULL|u?int\d+_t)$/;

export function isSystemMacro(name: string): boolean {
  return MACROS.test(name);
}

let pattern: RegExp | undefined;

export function isSystemHeader(name: string): boolean {
  pattern ??= new RegExp(`^(?:${NAMES.replaceAll(" ", "|")})\\.h$`);
  return pattern.test(name);
}
