// The commands and their flags. Reading a call and writing the help both go by these tables.

export interface Flag {
  group: FlagGroup;
  /** What its value is called in the help. A switch has none. */
  value?: string;
  /** Whether it may be given several times. */
  multiple?: true;
  short?: string;
  /** As gcc spells it, where that is neither a short nor a long flag. */
  gcc?: string;
  help: string;
}

export const FLAG_GROUPS = {
  output: "Output",
  tree: "Tree",
  print: "Printing",
  pattern: "Narrowing",
  search: "Listing",
  rewrite: "Rewriting",
  scan: "Rules",
  project: "Project",
  scope: "Scope",
  language: "Language",
  abi: "The compiler's rules",
  parse: "Parsing",
  preprocess: "Preprocessing",
  files: "Files",
  general: "General",
} as const;

export type FlagGroup = keyof typeof FLAG_GROUPS;

// biome-ignore format: one row for each flag
export const FLAGS = {
  format: { group: "output", value: "FORMAT", help: "text (default), json, or ndjson with a line for each file; for outline also ctags, and for scan sarif" },
  comments: { group: "tree", help: "list the comments too" },
  parenthesize: { group: "print", help: "bracket every operator expression" },
  "no-comments": { group: "print", help: "leave the comments out" },
  where: { group: "pattern", value: "X=WHAT", multiple: true, help: "$X must be what this selector or pattern matches; as X:TYPE, it must have that type" },
  inside: { group: "pattern", value: "WHAT", multiple: true, help: "a match must lie in what this selector or pattern matches" },
  "not-inside": { group: "pattern", value: "WHAT", multiple: true, help: "it must not" },
  equivalent: { group: "pattern", help: "also match equivalent spellings, such as !p for $P == NULL" },
  count: { group: "search", short: "c", help: "show only the number of matches in each file" },
  "files-with-matches": { group: "search", short: "l", help: "show only the names of the files" },
  write: { group: "rewrite", help: "change the files, and show no diff" },
  unsafe: { group: "rewrite", help: "also make changes that may repeat, drop or reorder a side effect; rename goes on without the places that it lists" },
  rules: { group: "scan", value: "FILE", help: "the rules (default: ambic.yml at the root)" },
  diff: { group: "scan", help: "show the fixes, and not the findings" },
  test: { group: "scan", help: "run each rule's examples, and scan nothing" },
  root: { group: "project", value: "FOLDER", help: "the project (default: the git work tree, else the folder that is named, else the current one)" },
  "no-headers": { group: "project", help: "read each file alone, even where it has an error or a type is not known" },
  stdio: { group: "general", help: "changes nothing; editors pass it" },
  "main-file": { group: "scope", help: "leave out what comes from included files" },

  standard: { group: "language", value: "NAME", gcc: "-std=", help: "c89, c99, c11, c17 or c23, or gcc's names for them" },
  extensions: { group: "language", value: "LIST", help: "gnu,msvc (default), one of them, or none" },
  typedefs: { group: "language", value: "NAMES", multiple: true, help: "names that are types, with commas between" },
  target: { group: "language", value: "TRIPLE", multiple: true, help: "the machine, as in wasm32 or arm-none-eabi; layout takes several, or all" },

  flavour: { group: "abi", value: "NAME", help: "gcc, clang or msvc, where neither --compiler nor -p says which" },
  abi: { group: "abi", value: "FLAG", multiple: true, help: "a compiler's flag, which may also stand alone: -fshort-enums, -fshort-wchar, -funsigned-char, -fms-extensions, -mms-bitfields, -fpack-struct[=N], -mlong-double-N" },

  strict: { group: "parse", help: "accept only the C grammar, on preprocessed text" },
  roles: { group: "parse", value: "NAME=ROLE", multiple: true, help: "correct a guess: type, value, attribute, declaration, statement, control or string" },
  ambiguity: { group: "parse", value: "MODE", help: "resolve (default), or keep both readings" },
  bodies: { group: "parse", value: "MODE", help: "parse or skip the bodies of functions (default: parse; for outline, skip)" },
  "macro-bodies": { group: "parse", help: "parse the bodies of #defines too" },
  preprocess: { group: "parse", help: "preprocess first; implied by each preprocessing flag but -D and -U" },

  define: { group: "preprocess", value: "NAME[=VALUE]", multiple: true, short: "D", help: "define a macro" },
  undefine: { group: "preprocess", value: "NAME", multiple: true, short: "U", help: "undefine a macro" },
  "include-directory": { group: "preprocess", value: "FOLDER", multiple: true, short: "I", help: "search it for headers" },
  isystem: { group: "preprocess", value: "FOLDER", multiple: true, gcc: "-isystem", help: "search it after the -I folders" },
  iquote: { group: "preprocess", value: "FOLDER", multiple: true, gcc: "-iquote", help: 'search it for #include "…" only' },
  include: { group: "preprocess", value: "FILE", multiple: true, gcc: "-include", help: "include it before the first line" },
  idirafter: { group: "preprocess", value: "FOLDER", multiple: true, gcc: "-idirafter", help: "search it last" },
  imacros: { group: "preprocess", value: "FILE", multiple: true, gcc: "-imacros", help: "take only its macros, before the first line" },
  "embed-dir": { group: "preprocess", value: "FOLDER", multiple: true, help: "search it for what #embed names" },
  compiler: { group: "preprocess", value: "COMMAND", help: "ask this compiler for its macros and search paths" },
  "compile-commands": { group: "preprocess", value: "PATH", short: "p", help: "take each file's flags from a compile_commands.json" },
  "skip-missing": { group: "preprocess", help: "go on without headers that are not found" },
  confine: { group: "preprocess", value: "FOLDER", multiple: true, help: "read no header outside these folders" },

  "files-from": { group: "files", value: "FILE", help: "read paths from it (- is standard input), between newlines or NULs" },
  exclude: { group: "files", value: "GLOB", multiple: true, help: "leave out files and folders that match" },
  "no-ignore": { group: "files", help: "do not respect .gitignore" },
  encoding: { group: "files", value: "LABEL", help: "the files' encoding, where detection is not enough" },
  jobs: { group: "files", value: "N", short: "j", help: "workers (default: up to one for each core, by the job's size)" },
  timeout: { group: "files", value: "SECONDS", help: "give up on a file after this long" },
  quiet: { group: "files", short: "q", help: "show no errors in the source, no progress and no summary" },

  color: { group: "general", value: "WHEN", help: "auto (default), always or never" },
  help: { group: "general", short: "h", help: "show this help" },
  version: { group: "general", short: "V", help: "show the version" },
} as const satisfies Record<string, Flag>;

export type FlagName = keyof typeof FLAGS;

export type FlagValues = {
  [Name in FlagName]?: (typeof FLAGS)[Name] extends { multiple: true }
    ? string[]
    : (typeof FLAGS)[Name] extends { value: string }
      ? string
      : true;
};

interface Command {
  operands: string;
  summary: string;
  groups: FlagGroup[];
  /** Flags of those groups that it does not take. */
  without?: FlagName[];
  /** What its exit status means, where that is not as usual. */
  status?: string;
  example: string;
}

const PARSING: FlagGroup[] = ["project", "language", "parse", "preprocess", "files", "general"];

/** What the commands that answer for a whole project have in common. */
const NAVIGATING: Pick<Command, "operands" | "groups" | "without" | "status"> = {
  operands: "WHAT [PATH...]",
  groups: ["output", "project", "language", "preprocess", "files", "general"],
  without: [
    "no-headers",
    "embed-dir",
    "compiler",
    "skip-missing",
    "confine",
    "files-from",
    "exclude",
    "no-ignore",
    "jobs",
    "timeout",
  ],
  status: "0 found, 1 nothing, 2 a wrong call",
};

const NAVIGATIONS = ["definition", "references", "callers", "implementations", "rename"] as const;

export type NavigationName = (typeof NAVIGATIONS)[number];

export type FileCommandName =
  "parse" | "check" | "query" | "search" | "rewrite" | "scan" | "outline" | "layout" | "print" | "preprocess";

export type CommandName = FileCommandName | NavigationName | "lsp" | "explain";

export const COMMANDS: Record<CommandName, Command> = {
  parse: {
    operands: "PATH...",
    summary: "Show the tree",
    groups: ["output", "tree", ...PARSING],
    example: "ambic parse list.c --format json",
  },
  check: {
    operands: "PATH...",
    summary: "Report syntax errors",
    groups: ["output", ...PARSING],
    example: "ambic check src 'include/**/*.h' --exclude vendor",
  },
  query: {
    operands: "SELECTOR PATH...",
    summary: "Find the nodes that an esquery selector matches",
    groups: ["output", "scope", ...PARSING],
    example: `ambic query 'CallExpression[callee.name="malloc"]' src`,
  },
  search: {
    operands: "PATTERN PATH...",
    summary: "Find code by a pattern in C, in which $X is any one thing and $$$X any number",
    groups: ["pattern", "search", "output", "scope", ...PARSING],
    without: ["ambiguity", "macro-bodies"],
    example: "ambic search '$P = realloc($P, $N)' src",
    status: "0 a match, 1 none, 2 a wrong call or an unreadable file",
  },
  rewrite: {
    operands: "PATTERN NEW PATH...",
    summary: "Replace each match of a pattern, and show the diff",
    groups: ["rewrite", "pattern", "output", "project", "language", "parse", "files", "general"],
    without: ["ambiguity", "macro-bodies", "bodies", "preprocess"],
    example: "ambic rewrite 'bzero($P, $N)' 'memset($P, 0, $N)' src --write",
    status: "0 done, 1 a match was left as it is, 2 a wrong call or a file that failed",
  },
  scan: {
    operands: "PATH...",
    summary: "Report what the rules of ambic.yml find",
    groups: ["scan", "rewrite", "output", "project", "language", "parse", "files", "general"],
    without: ["ambiguity", "macro-bodies", "bodies", "preprocess"],
    example: "ambic scan src --format sarif",
    status: "0 no finding is an error, 1 one is or an example fails, 2 a wrong call, rule or file",
  },
  definition: {
    ...NAVIGATING,
    summary: "Show where something is defined",
    example: "ambic definition src/net.c:120:17",
  },
  references: {
    ...NAVIGATING,
    summary: "Show each place where it is written",
    example: "ambic references inode.i_size",
  },
  callers: { ...NAVIGATING, summary: "Show the calls of it, and who makes them", example: "ambic callers vfs_unlink" },
  implementations: {
    ...NAVIGATING,
    summary: "Show the functions that are stored in a member or a variable",
    example: "ambic implementations file_operations.read",
  },
  rename: {
    ...NAVIGATING,
    operands: "WHAT NEW [PATH]",
    summary: "Rename it everywhere or nowhere, and show the diff",
    groups: ["rewrite", ...NAVIGATING.groups],
    example: "ambic rename node.next successor --write",
    status: "0 done, 1 refused, 2 a wrong call or a file that failed",
  },
  lsp: {
    operands: "",
    summary: "Serve an editor, on standard input and output",
    groups: ["project", "language", "preprocess", "files", "general"],
    without: [...(NAVIGATING.without ?? []), "quiet"],
    example: "ambic lsp",
    status: "0 after a shutdown, 1 without one",
  },
  outline: {
    operands: "PATH...",
    summary: "List functions, types, variables and macros",
    groups: ["output", "scope", "abi", ...PARSING],
    example: "ambic outline list.h --compiler gcc --main-file",
  },
  layout: {
    operands: "PATH...",
    summary: "Show the size of each struct, union and enum, and where its members lie",
    groups: ["output", "scope", "abi", ...PARSING],
    without: ["ambiguity", "macro-bodies", "bodies"],
    example: "ambic layout packet.h --target x86_64-linux-gnu --target arm-none-eabi",
  },
  print: {
    operands: "PATH...",
    summary: "Print the tree as C",
    groups: ["print", ...PARSING],
    without: ["root", "no-headers"],
    example: "ambic print list.c --parenthesize",
  },
  preprocess: {
    operands: "PATH...",
    summary: "Expand includes and macros",
    groups: ["output", "language", "abi", "preprocess", "files", "general"],
    example: "ambic preprocess list.c -Iinclude -DNDEBUG --compiler gcc",
  },
  explain: {
    operands: "DECLARATION",
    summary: "Say a declaration or a type in English",
    groups: ["output", "language", "general"],
    without: ["target"],
    example: "ambic explain 'int (*(*f)(int))[3]'",
  },
};

export function takesFlag(command: CommandName, name: FlagName): boolean {
  const { groups, without } = COMMANDS[command];
  if (name === "stdio") return command === "lsp";
  return groups.includes(FLAGS[name].group) && !without?.includes(name);
}

export function isNavigation(command: CommandName): command is NavigationName {
  return NAVIGATIONS.includes(command as NavigationName);
}

export function takesPattern(command: CommandName | undefined): boolean {
  return command === "search" || command === "rewrite";
}
