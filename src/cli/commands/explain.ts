import { explain } from "../../analysis/index.ts";
import { decodeSource } from "../../parser/decode.ts";
import { type Call, UsageError } from "../call/call.ts";
import { readNamed } from "../call/file-list.ts";
import { readSettings } from "../call/request.ts";
import { ExitStatus } from "../exit-status.ts";
import { describeProblems } from "../output/diagnostics.ts";
import { FORMAT_VERSION, jsonPieces } from "../output/json.ts";
import { standardError, standardOutput } from "../output/output.ts";
import { painter, printable } from "../output/terminal-text.ts";

export async function explainCommand(call: Call): Promise<ExitStatus> {
  const { format, parse, color } = readSettings(call);
  const typed = call.operands.join(" ");
  const source = typed === "-" ? decodeSource(await readNamed("-")) : typed;
  if (source.trim() === "") throw new UsageError("'ambic explain' needs a declaration, such as 'int (*f)(void)'");
  const { explanations, errors } = explain(source, parse);

  if (format === "text") {
    const paint = painter(color.output);
    await standardOutput.write(
      explanations.map(
        ({ name, english }) => `${name ? `${paint("name", printable(name))}: ` : ""}${printable(english)}\n`,
      ),
    );
    await standardError.write(describeProblems("<declaration>", { errors, source }, painter(color.messages)));
  } else {
    await standardOutput.write([...jsonPieces({ formatVersion: FORMAT_VERSION, explanations, errors }), "\n"]);
  }
  return errors.length > 0 ? ExitStatus.SourceErrors : ExitStatus.Clean;
}
