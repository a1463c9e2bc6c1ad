// The language server: the connection, the open buffers, and which answer each request gets.
import { setImmediate } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import {
  type CancellationToken,
  type Connection,
  createConnection,
  DidChangeWatchedFilesNotification,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  type ServerCapabilities,
  ShowMessageNotification,
  TextDocumentSyncKind,
  TextDocuments,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { ProjectOptions } from "../project/options.ts";
import { Answers, type Steps } from "./answers.ts";
import { Diagnostics } from "./diagnostics.ts";
import { Workspace } from "./workspace.ts";

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
  definitionProvider: true,
  declarationProvider: true,
  referencesProvider: true,
  implementationProvider: true,
  renameProvider: { prepareProvider: true },
  callHierarchyProvider: true,
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  hoverProvider: true,
  completionProvider: { triggerCharacters: [".", ">"] },
  codeActionProvider: true,
};

/** How long work goes on before the server looks for a cancellation. */
const SLICE_MILLISECONDS = 20;

/** Without a `root`, the editor's folder is taken. */
export function serve(options: ProjectOptions): void {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  connection.onInitialize(({ workspaceFolders, rootUri, rootPath, capabilities }) => {
    const uri = workspaceFolders?.[0]?.uri ?? rootUri;
    const root = options.root ?? (uri?.startsWith("file:") ? fileURLToPath(uri) : (rootPath ?? "."));
    const workspace = new Workspace({ ...options, root });
    const diagnostics = new Diagnostics(connection, workspace);
    followFiles(connection, documents, workspace, diagnostics);
    answerRequests(connection, workspace, diagnostics);
    connection.onInitialized(() => {
      if (!capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
      const watchers = [{ globPattern: "**/*.{c,h}" }, { globPattern: "**/ambic.yml" }];
      // The server has watchers of its own.
      connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => {});
    });
    return { capabilities: CAPABILITIES, serverInfo: { name: "ambic" } };
  });
  documents.listen(connection);
  connection.listen();
}

function followFiles(
  connection: Connection,
  documents: TextDocuments<TextDocument>,
  workspace: Workspace,
  diagnostics: Diagnostics,
): void {
  workspace.onDiskChange = (file) => diagnostics.changedOnDisk(file);
  documents.onDidChangeContent(({ document }) => {
    const file = workspace.fileOf(document.uri);
    const isNew = !workspace.open.has(file);
    workspace.open.set(file, document.uri);
    workspace.update(file, document.getText());
    if (isNew) diagnostics.opened(file);
    else diagnostics.changed(file);
  });
  documents.onDidClose(({ document: { uri } }) => {
    const file = workspace.fileOf(uri);
    workspace.open.delete(file);
    workspace.update(file, null);
    diagnostics.closed(file, uri);
  });
  connection.onDidChangeWatchedFiles(({ changes }) => {
    for (const { uri } of changes) workspace.changedOnDisk(workspace.fileOf(uri));
  });
}

function answerRequests(connection: Connection, workspace: Workspace, diagnostics: Diagnostics): void {
  const answers = new Answers(workspace, (message) =>
    connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message }),
  );

  /** A failure is the request's alone. */
  function inSteps<Params, Result>(start: (params: Params) => Steps<Result>) {
    return async (params: Params, token: CancellationToken): Promise<Result> => {
      const { version } = workspace;
      const steps = start(params);
      try {
        for (let deadline = performance.now() + SLICE_MILLISECONDS; ; ) {
          if (token.isCancellationRequested) throw new ResponseError(LSPErrorCodes.RequestCancelled, "Cancelled.");
          if (workspace.version !== version)
            throw new ResponseError(LSPErrorCodes.ContentModified, "A file has changed.");
          const step = steps.next();
          if (step.done) return step.value;
          if (performance.now() < deadline) continue;
          await setImmediate();
          await setImmediate();
          deadline = performance.now() + SLICE_MILLISECONDS;
        }
      } catch (error) {
        throw error instanceof ResponseError
          ? error
          : new ResponseError(LSPErrorCodes.RequestFailed, (error as Error).message);
      }
    };
  }

  function atOnce<Params, Result>(answer: (params: Params) => Result) {
    // biome-ignore lint/correctness/useYield: it is one step
    return inSteps(function* (params: Params): Steps<Result> {
      return answer(params);
    });
  }

  connection.onDefinition(atOnce((at) => answers.declarations(at, true)));
  connection.onDeclaration(atOnce((at) => answers.declarations(at, false)));
  connection.onReferences(inSteps((at) => answers.references(at)));
  connection.onImplementation(atOnce((at) => answers.implementations(at)));
  connection.onPrepareRename(atOnce((at) => answers.prepareRename(at)));
  connection.onRenameRequest(atOnce((at) => answers.rename(at)));
  connection.onHover(atOnce((at) => answers.hover(at)));
  connection.onCompletion(atOnce((at) => answers.completions(at)));
  connection.onDocumentSymbol(atOnce(({ textDocument }) => answers.documentSymbols(textDocument.uri)));
  connection.onWorkspaceSymbol(inSteps(({ query }) => answers.workspaceSymbols(query)));
  connection.onCodeAction(
    atOnce(({ textDocument, range }) => diagnostics.actions(workspace.fileOf(textDocument.uri), range)),
  );
  const { callHierarchy } = connection.languages;
  callHierarchy.onPrepare(atOnce((at) => answers.hierarchyItems(at)));
  callHierarchy.onIncomingCalls(
    atOnce(({ item }) => answers.calls(item, true).map(({ item: from, fromRanges }) => ({ from, fromRanges }))),
  );
  callHierarchy.onOutgoingCalls(
    atOnce(({ item }) => answers.calls(item, false).map(({ item: to, fromRanges }) => ({ to, fromRanges }))),
  );
}
