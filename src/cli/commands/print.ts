import { print } from "../../print/index.ts";
import { cText } from "../output/terminal-text.ts";
import type { Findings, Input } from "../run/command.ts";
import { readUnit } from "../run/unit.ts";

export function printCommand(input: Input): Findings {
  const { flags, toTerminal } = input.request;
  const { ast, source, comments, problems } = readUnit(input, { comments: !flags["no-comments"] });
  const code = print(ast, { parenthesize: flags.parenthesize, comments, source });
  return { problems, record: () => ({ code }), text: () => [cText(code, toTerminal)] };
}
