import manifest from "../../../package.json" with { type: "json" };
import { COMMANDS, type CommandName, FLAG_GROUPS, FLAGS, type Flag, type FlagName, takesFlag } from "./flags.ts";

export const version = `${manifest.version}\n`;

const PATHS =
  "A PATH is a file, a folder (its .c and .h files), a quoted glob, or - for standard input.\nWith none, the current folder is taken.";
const WHAT = "WHAT is a place, FILE:LINE:COLUMN, or a name: total, 'struct node' or node.next.";
const STATUS = "Exit status: 0 clean, 1 errors in the source, 2 a wrong call or an unreadable file.";
const WIDTH = 100;
const INDENT = 34;

export function help(name: CommandName | undefined): string {
  return `${(name ? commandHelp(name) : overview()).join("\n\n")}\n`;
}

function overview(): string[] {
  const rows = Object.entries(COMMANDS).map(([name, { operands, summary }]) => row(`${name} ${operands}`, summary));
  return [
    "Ambic parses C, with or without its headers.",
    "Usage: ambic COMMAND [FLAGS] OPERANDS",
    ["Commands:", ...rows].join("\n"),
    `${PATHS}\n${WHAT}\n'ambic COMMAND --help' lists a command's flags, and 'ambic --version' shows the version.\n${STATUS}`,
  ];
}

function commandHelp(name: CommandName): string[] {
  const { operands, summary, groups, example, status } = COMMANDS[name];
  const sections = groups.map((group) => {
    const flags = Object.entries<Flag>(FLAGS).filter(
      ([flagName, flag]) => flag.group === group && takesFlag(name, flagName as FlagName),
    );
    return [`${FLAG_GROUPS[group]}:`, ...flags.map(([name, flag]) => row(spelling(name, flag), flag.help))].join("\n");
  });
  return [
    `Usage: ambic ${name} [FLAGS] ${operands}`,
    `${summary}.${operands.includes("WHAT") ? `\n${WHAT}` : operands.includes("PATH") ? `\n${PATHS}` : ""}`,
    ...sections,
    `Example: ${example}\n${status ? `Exit status: ${status}.` : STATUS}`,
  ];
}

function spelling(name: string, { short, gcc, value }: Flag): string {
  const forms = gcc === `-${name}` ? [gcc] : [short && `-${short}`, gcc, `--${name}`];
  return `${forms.filter(Boolean).join(", ")}${value ? ` ${value}` : ""}`;
}

function row(term: string, text: string): string {
  const lines = text.match(new RegExp(`\\S.{0,${WIDTH - INDENT - 1}}(?= |$)`, "g")) ?? [];
  return `  ${term} `.padEnd(INDENT) + lines.join(`\n${" ".repeat(INDENT)}`);
}
