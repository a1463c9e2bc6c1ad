// `ambic scan`: what the rules find in one file, or their fixes.
import { relative, resolve, sep } from "node:path";
import type { Span } from "../../ast/nodes.ts";
import { type Finding, RuleSet, silencesIn } from "../../search/rules/rule-set.ts";
import type { Request } from "../call/request.ts";
import { placeOf } from "../output/diagnostics.ts";
import { type PlacedFinding, sarifResult } from "../output/sarif.ts";
import { lineOf } from "../output/source-line.ts";
import { printable } from "../output/terminal-text.ts";
import type { Findings, Input } from "../run/command.ts";
import { editedFile, editsFor } from "../run/edits.ts";
import { reportOmissions, searchIn } from "../run/haystack.ts";

export function scanCommand({ rules, rulesRoot, parse, targets, flags, format }: Request): (input: Input) => Findings {
  const set = new RuleSet(rules, { ...parse, target: targets[0] });
  const makesFixes = flags.write || flags.diff;
  return (input) => {
    const { paint } = input;
    const inRoot = relative(rulesRoot, resolve(input.file)).replaceAll(sep, "/");
    const { haystack, found, wantsHeaders, ...search } = searchIn(input, set.patternsFor(inRoot));
    const { source, originOf, inSource } = haystack;
    const all = set.findings(found);
    const isSilenced = silencesIn(search.unsearched.length > 0 ? source : "");
    const unsearched = search.unsearched
      .filter((place) => !isSilenced(set.ruleOf(place.pattern), place))
      .map((place) => ({ ...place, reason: `${place.reason} [${set.ruleOf(place.pattern).id}]` }));
    const { edits, skipped } = editsFor(makesFixes ? all.flatMap(({ fix }) => fix ?? []) : [], haystack, flags.unsafe);
    const edited = editedFile(input, source, edits);
    const skippedStarts = new Set(skipped.map(({ start }) => start));
    const isLeft = ({ fix, found }: Finding) => !fix || skippedStarts.has(inSource(found).start);
    const findings = flags.write ? all.filter(isLeft) : all;

    const placed = (span: Span) => {
      const { start, end } = inSource(span);
      const { line: endLine, column: endColumn } = originOf(end);
      return { ...originOf(start), endLine, endColumn, start, end, text: source.slice(start, end) };
    };
    const records = (): PlacedFinding[] =>
      findings.map(({ rule: { id, severity }, message, found }) => ({
        rule: id,
        severity,
        message,
        ...placed(found),
        reached: found.reached && placed(found.reached),
      }));

    function lines({ rule, severity, message, reached, ...place }: PlacedFinding): string {
      const label = paint(severity === "error" ? "error" : "warning", `${severity}:`);
      const way = reached ? `  reaches ${placeOf(reached)}: ${lineOf(reached, source, paint)}\n` : "";
      const head = `${paint("file", `${placeOf(place)}:`)} ${label} ${printable(message)} ${paint("dim", `[${rule}]`)}`;
      return `${head}\n  ${lineOf(place, source, paint)}\n${way}`;
    }

    function text(): string[] {
      const asSarif = (finding: PlacedFinding): string => `${JSON.stringify(sarifResult(finding, inRoot))}\n`;
      if (format === "sarif") return [records().map(asSarif).join("")];
      return flags.diff || (flags.write && !edited.content && edited.text().length > 0)
        ? edited.text()
        : records().map(lines);
    }

    const omissions = reportOmissions({ skipped, unsearched }, haystack, input);
    return {
      problems: haystack.problems,
      record: () => ({ findings: records(), ...omissions.record() }),
      text,
      remarks: omissions.remarks,
      outcome: {
        matches: makesFixes ? edits.length : findings.length,
        errors: findings.filter(({ rule }) => rule.severity === "error").length,
        content: edited.content,
      },
      wantsHeaders,
    };
  };
}
