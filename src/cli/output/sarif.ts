// The findings of a scan as SARIF 2.1.0.
import manifest from "../../../package.json" with { type: "json" };
import type { Span } from "../../ast/nodes.ts";
import type { Origin } from "../../ast/results.ts";
import type { Rule } from "../../search/rules/model.ts";

interface Region extends Origin, Span {
  endLine: number;
  endColumn: number;
  text: string;
}

export interface PlacedFinding extends Region {
  rule: string;
  severity: Rule["severity"];
  message: string;
  reached: Region | undefined;
}

/** `file` is relative to the root. */
export function sarifResult({ rule, severity, message, reached, ...place }: PlacedFinding, file: string): object {
  // A name need not be UTF-8, and a URI must.
  const uri = Buffer.from(file).toString().split("/").map(encodeURIComponent).join("/");
  const located = ({ line, column, endLine, endColumn }: Region) => ({
    physicalLocation: {
      artifactLocation: { uri, uriBaseId: "%SRCROOT%" },
      region: { startLine: line, startColumn: column, endLine, endColumn },
    },
  });
  const relatedLocations = reached && [{ id: 1, message: { text: "The way leads here." }, ...located(reached) }];
  return { ruleId: rule, level: severity, message: { text: message }, locations: [located(place)], relatedLocations };
}

export class SarifLog {
  readonly #rules: readonly Rule[];
  readonly #results: string[] = [];

  constructor(rules: readonly Rule[]) {
    this.#rules = rules;
  }

  /** Takes a line for each result. */
  add(output: Iterable<string>): void {
    for (const line of [...output].join("").split("\n")) if (line !== "") this.#results.push(line);
  }

  *lines(): Generator<string> {
    const rules = this.#rules.map(({ id, message, severity }) => ({
      id,
      shortDescription: { text: message },
      defaultConfiguration: { level: severity },
    }));
    const tool = JSON.stringify({ driver: { name: "ambic", version: manifest.version, rules } });
    yield `{"version":"2.1.0","runs":[{"tool":${tool},"columnKind":"utf16CodeUnits","results":[`;
    for (const [index, result] of this.#results.entries()) yield `${index > 0 ? "," : ""}\n${result}`;
    yield "\n]}]}\n";
  }
}
