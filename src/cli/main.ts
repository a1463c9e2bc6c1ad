// The `ambic` command. Checking one small file should cost little more than starting Node,
// so whatever that does not need is imported where it is used.
import { existsSync, readFileSync } from "node:fs";
import { nameFromBytes } from "../batch/file-names.ts";
import { readCall, UsageError } from "./call/call.ts";
import { isNavigation } from "./call/flags.ts";
import { ExitStatus } from "./exit-status.ts";
import { standardError, standardOutput } from "./output/output.ts";
import { printable } from "./output/terminal-text.ts";
import { runOnFiles } from "./run/run-on-files.ts";

async function run(args: string[]): Promise<ExitStatus> {
  const call = readCall(args);
  if (call.flags.help || call.flags.version || !call.command) {
    const { help, version } = await import("./call/help.ts");
    const asked = call.flags.help || call.flags.version;
    await (asked ? standardOutput : standardError).write([call.flags.version ? version : help(call.command)]);
    return asked ? ExitStatus.Clean : ExitStatus.Trouble;
  }
  if (call.command === "explain") return (await import("./commands/explain.ts")).explainCommand(call);
  if (call.command === "lsp") return (await import("./commands/lsp.ts")).lspCommand(call);
  if (isNavigation(call.command)) return (await import("./commands/navigate.ts")).navigate(call.command, call);
  return runOnFiles(call.command, call);
}

async function complain(error: unknown): Promise<ExitStatus> {
  const text = error instanceof UsageError ? error.message : `internal error: ${(error as Error).stack ?? error}`;
  const lines = error instanceof UsageError ? [text, ...error.excerpt] : text.split("\n");
  await standardError.write([`ambic: ${lines.map(printable).join("\n")}\n`]);
  return ExitStatus.Trouble;
}

/** Node puts U+FFFD for the bytes of an argument that are not UTF-8. Linux still has them. */
function withRawNames(args: string[]): string[] {
  const COMMAND_LINE = "/proc/self/cmdline";
  if (!args.some((arg) => arg.includes("\ufffd")) || !existsSync(COMMAND_LINE)) return args;
  return nameFromBytes(readFileSync(COMMAND_LINE))
    .split("\0")
    .slice(-args.length - 1, -1);
}

export async function main(args: string[]): Promise<void> {
  process.exitCode = await run(withRawNames(args)).catch(complain);
}
