import { print } from "../../print/index.ts";
import type { Findings, Input } from "../command.ts";
import { cText } from "../terminal-text.ts";
import { readUnit } from "../unit.ts";

export function printCommand(input: Input): Findings {
  const { flags, toTerminal } = input.request;
  const { ast, source, comments, problems } = readUnit(input, { comments: !flags["no-comments"] });
  const code = print(ast, { parenthesize: flags.parenthesize, comments, source });
  return { problems, record: () => ({ code }), text: () => [cText(code, toTerminal)] };
}
