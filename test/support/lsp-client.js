// Starts `ambic lsp` in a folder, and talks to it as an editor does.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createProtocolConnection } from "vscode-languageserver/node";

const built = fileURLToPath(new URL("../../dist/cli/ambic.cjs", import.meta.url));

export async function startServer(folder, program = built) {
  const child = spawn(process.execPath, [program, "lsp"], { stdio: ["pipe", "pipe", "inherit"] });
  const connection = createProtocolConnection(child.stdout, child.stdin);
  const uriOf = (file) => pathToFileURL(join(folder, file)).href;
  const texts = new Map();
  const messages = [];
  const waiting = new Map();
  let version = 0;
  connection.onNotification("window/showMessage", ({ message }) => messages.push(message));
  connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }) =>
    waiting.get(uri)?.(diagnostics),
  );
  connection.listen();
  await connection.sendRequest("initialize", { processId: null, rootUri: uriOf("."), capabilities: {} });
  await connection.sendNotification("initialized", {});

  return {
    connection,
    child,
    messages,
    uriOf,
    /** Opens the file, or changes its buffer. Gives the next diagnostics. */
    write(file, text = readFileSync(join(folder, file), "utf8")) {
      const uri = uriOf(file);
      const published = new Promise((resolve) => waiting.set(uri, resolve));
      const textDocument = { uri, version: ++version };
      if (texts.has(file))
        connection.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
      else
        connection.sendNotification("textDocument/didOpen", {
          textDocument: { ...textDocument, languageId: "c", text },
        });
      texts.set(file, text);
      return published;
    },
    /** `where` is an offset, or text with a `|` in it for the cursor. */
    at(file, where) {
      const text = texts.get(file) ?? readFileSync(join(folder, file), "utf8");
      const offset = typeof where === "number" ? where : text.indexOf(where.replace("|", "")) + where.indexOf("|");
      const lines = text.slice(0, offset).split("\n");
      return {
        textDocument: { uri: uriOf(file) },
        position: { line: lines.length - 1, character: lines.at(-1).length },
      };
    },
    ask: (method, params) => connection.sendRequest(method.includes("/") ? method : `textDocument/${method}`, params),
    async stop() {
      await connection.sendRequest("shutdown");
      const ended = new Promise((resolve) => child.on("exit", resolve));
      await connection.sendNotification("exit");
      return ended;
    },
  };
}
