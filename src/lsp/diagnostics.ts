// Syntax errors as the user types, and after a pause what the headers and the rules make of the file.
import {
  type CodeAction,
  CodeActionKind,
  type Connection,
  type Diagnostic,
  DiagnosticSeverity,
  MessageType,
  type Range,
  ShowMessageNotification,
} from "vscode-languageserver";
import type { ParseError } from "../ast/results.ts";
import { syntaxErrors } from "../parser/index.ts";
import { parseKnown, readKnown } from "../project/parse-file.ts";
import { searchFileForEach } from "../search/file-search.ts";
import { applyFixes } from "../search/rewrite/rewrite.ts";
import { RuleError, readRules } from "../search/rules/read.ts";
import { type Finding, RuleSet } from "../search/rules/rule-set.ts";
import type { Workspace } from "./workspace.ts";

const PAUSE_MILLISECONDS = 200;
const RULES_FILE = "ambic.yml";
const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  note: DiagnosticSeverity.Information,
};

export class Diagnostics {
  readonly #connection: Connection;
  readonly #workspace: Workspace;
  readonly #timers = new Map<string, NodeJS.Timeout>();
  /** The files whose errors the headers have mended. Shown at once, those would flicker. */
  readonly #needHeaders = new Set<string>();
  /** Null where there is no file of them. */
  #rules: RuleSet | null | undefined;

  constructor(connection: Connection, workspace: Workspace) {
    this.#connection = connection;
    this.#workspace = workspace;
  }

  get #options() {
    return this.#workspace.project.model.library.parseOptions;
  }

  opened(file: string): void {
    this.#publishAll(file);
    this.#later(file);
  }

  changed(file: string): void {
    if (this.#needHeaders.has(file)) this.#publishAll(file);
    else this.#publish(file, syntaxErrors(this.#workspace.project.store.text(file), this.#options).errors, []);
    // The change may reach the other open files too.
    for (const other of file.endsWith(".c") ? [file] : this.#workspace.open.keys()) this.#later(other);
  }

  changedOnDisk(file: string): void {
    if (file === RULES_FILE) this.#rules = undefined;
    for (const other of this.#workspace.open.keys()) this.#later(other);
  }

  closed(file: string, uri: string): void {
    clearTimeout(this.#timers.get(file));
    this.#timers.delete(file);
    this.#needHeaders.delete(file);
    void this.#connection.sendDiagnostics({ uri, diagnostics: [] });
  }

  #later(file: string): void {
    clearTimeout(this.#timers.get(file));
    this.#timers.set(file, setTimeout(() => this.#publishAll(file), PAUSE_MILLISECONDS).unref());
  }

  #publishAll(file: string): void {
    const { project } = this.#workspace;
    try {
      const text = project.store.text(file);
      const alone = syntaxErrors(text, this.#options).errors;
      const errors =
        alone.length > 0 ? parseKnown(readKnown(project.model, file, false), text, this.#options).errors : alone;
      if (errors.length < alone.length) this.#needHeaders.add(file);
      else this.#needHeaders.delete(file);
      this.#publish(file, errors, this.#findings(file));
    } catch (error) {
      this.#connection.console.error(`${file}: ${(error as Error).stack}`);
    }
  }

  #publish(file: string, errors: readonly ParseError[], findings: readonly Finding[]): void {
    const ofErrors = errors.map((error): Diagnostic => {
      const { code, message } = error;
      return {
        range: this.#workspace.rangeOf(file, error),
        severity: DiagnosticSeverity.Error,
        source: "ambic",
        code,
        message,
      };
    });
    const diagnostics = [...ofErrors, ...findings.map((finding) => this.#diagnosticOf(file, finding))];
    void this.#connection.sendDiagnostics({ uri: this.#workspace.uriOf(file), diagnostics });
  }

  #diagnosticOf(file: string, { rule, found, message }: Finding): Diagnostic {
    const workspace = this.#workspace;
    const relatedInformation = found.reached && [
      { location: workspace.locationOf({ file, ...found.reached }), message: "The way leads here." },
    ];
    return {
      range: workspace.rangeOf(file, found),
      severity: SEVERITIES[rule.severity],
      source: "ambic",
      code: rule.id,
      message,
      relatedInformation,
    };
  }

  #findings(file: string): Finding[] {
    const { project } = this.#workspace;
    if (this.#rules === undefined) this.#rules = this.#readRules();
    if (this.#rules === null) return [];
    const outside = project.model.contexts.outsideOf(file);
    return this.#rules.findings(
      searchFileForEach(project.store.text(file), this.#rules.patternsFor(file), this.#options, true, outside).found,
    );
  }

  #readRules(): RuleSet | null {
    const { project } = this.#workspace;
    if (project.store.locate(RULES_FILE) === null) return null;
    try {
      return new RuleSet(readRules(project.store.text(RULES_FILE), this.#options), this.#options);
    } catch (error) {
      if (!(error instanceof RuleError)) throw error;
      const message = `${RULES_FILE}:${error.line}:${error.column}: ${error.message}`;
      void this.#connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Error, message });
      return null;
    }
  }

  /** The fixes of the findings that touch a range, but for those that `scan --write` would leave. */
  actions(file: string, range: Range): CodeAction[] {
    const workspace = this.#workspace;
    const [start, end] = [range.start, range.end].map((position) => workspace.offsetOf(file, position));
    return this.#findings(file).flatMap((finding) => {
      const { fix, found, rule } = finding;
      const isMeant = fix && found.start <= end && start <= found.end;
      const { edits = [] } = isMeant ? applyFixes(workspace.project.store.text(file), [fix], this.#options) : {};
      if (edits.length === 0) return [];
      const changes = {
        [workspace.uriOf(file)]: edits.map((edit) => ({ range: workspace.rangeOf(file, edit), newText: edit.text })),
      };
      return {
        title: `Fix ${rule.id}`,
        kind: CodeActionKind.QuickFix,
        diagnostics: [this.#diagnosticOf(file, finding)],
        edit: { changes },
      };
    });
  }
}
