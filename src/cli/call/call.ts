// From the words of the command line to a command, its flags and its operands.
import { parseArgs } from "node:util";
import { suggestion } from "../../analysis/suggestion.ts";
import {
  COMMANDS,
  type CommandName,
  FLAGS,
  type Flag,
  type FlagName,
  type FlagValues,
  takesFlag,
  takesPattern,
} from "./flags.ts";

/** A mistake in the call, whose message is all that the user needs. */
export class UsageError extends Error {
  /** Lines to show under the message: a pattern and its caret. */
  excerpt: string[] = [];
}

export interface Call {
  command: CommandName | undefined;
  flags: FlagValues;
  /** The flags that have values, in order, since `-DA -UA` is not `-UA -DA`. */
  sequence: [FlagName, string][];
  operands: string[];
}

const TABLE: Record<string, Flag> = FLAGS;

export function readCall(args: string[]): Call {
  const { tokens } = parseArgs({
    args: respell(args),
    options: Object.fromEntries(
      Object.entries(TABLE).map(([name, { value, short }]) => [
        name,
        { type: value ? ("string" as const) : ("boolean" as const), ...(short && { short }) },
      ]),
    ),
    strict: false,
    tokens: true,
  });
  const words = tokens.flatMap((token) => (token.kind === "positional" ? [token.value] : []));
  const flags: Record<string, string | string[] | true> = {};
  if (words[0] === "help") {
    flags.help = true;
    words.shift();
  }
  const command = words.length > 0 ? commandNamed(words[0]) : undefined;
  const sequence: Call["sequence"] = [];

  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value } = token;
    if (!Object.hasOwn(TABLE, name)) {
      const advice = takesPattern(command)
        ? "; a pattern that starts with '-' goes after '--'"
        : `; see 'ambic ${command ?? "COMMAND"} --help'`;
      const hint = suggestion(name, Object.keys(TABLE), "--") || advice;
      throw new UsageError(`unknown flag '${rawName}'${hint}`);
    }
    const flag = TABLE[name];
    if (command && !takesFlag(command, name as FlagName)) {
      const written = name === "abi" ? value : rawName;
      throw new UsageError(`'ambic ${command}' takes no ${written}; see 'ambic ${command} --help'`);
    }
    if (!flag.value) {
      if (value !== undefined) throw new UsageError(`${rawName} takes no value`);
      flags[name] = true;
      continue;
    }
    if (!value || (!token.inlineValue && value.startsWith("--"))) {
      throw new UsageError(`${flag.gcc ?? rawName} needs a value: ${flag.value}`);
    }
    sequence.push([name as FlagName, value]);
    flags[name] = flag.multiple ? [...((flags[name] ?? []) as string[]), value] : value;
  }
  return { command, flags, sequence, operands: words.slice(1) };
}

/** Turns `-isystem/x`, `-std=c11` and `-fshort-enums` into long flags, lest they be runs of short ones. */
function respell(args: string[]): string[] {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  const spellings = Object.entries(TABLE).flatMap(([name, { gcc }]) => (gcc ? [{ name, gcc }] : []));
  return args.map((arg, index) => {
    if (index < end && /^-[fm][a-z\d-]{2,}(=\w+)?$/.test(arg)) return `--abi=${arg}`;
    const match = index < end && spellings.find(({ gcc }) => arg.startsWith(gcc));
    if (!match) return arg;
    return arg === match.gcc && !arg.endsWith("=")
      ? `--${match.name}`
      : `--${match.name}=${arg.slice(match.gcc.length)}`;
  });
}

function commandNamed(word: string): CommandName {
  if (Object.hasOwn(COMMANDS, word)) return word as CommandName;
  const names = Object.keys(COMMANDS);
  throw new UsageError(
    `unknown command '${word}'${suggestion(word, names) || `; the commands are ${names.join(", ")}`}`,
  );
}

/** A flag's value, which must be one of a few. */
export function choice<const Value extends string>(flag: string, value: string, values: readonly Value[]): Value {
  if (values.includes(value as Value)) return value as Value;
  throw new UsageError(`${flag} takes ${values.slice(0, -1).join(", ")} or ${values.at(-1)}, not '${value}'`);
}
