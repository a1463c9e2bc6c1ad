// Goes through the includes and conditions of a file and of all that it includes. No other text is read.
import type { BuildFlags } from "../files/builds.ts";
import type { HeaderRequest } from "../files/finder.ts";
import { isSystemHeader } from "../files/system-headers.ts";
import type { ExplainedPlace } from "../model.ts";
import type { Library } from "./library.ts";
import { UnitPreprocessor } from "./preprocessor.ts";
import { type Found, type Line, Role, type Source } from "./source.ts";
import { type Gate, gateOf, gateOfVisit, isOpen, type Point, type Reached, type Visit, Visits } from "./visits.ts";

const MAX_DEPTH = 200;
/** Of conditions that turn on macros which are defined under conditions. */
const MAX_NESTING = 100;
const MAX_VISITS = 50_000;
/** Of the headers that are equally near, so many are read. */
const MAX_TIED = 32;
/** A header that is met behind a gate is read again where it is met outside, but not without end. */
const MAX_READINGS = 4;

export class Unit {
  readonly library: Library;
  readonly visits: Visits;
  readonly pp: UnitPreprocessor;
  readonly root: Visit;
  /** The visits of headers, each after those that it includes. */
  readonly headers: Visit[] = [];
  /** The includes of the main file. */
  readonly found = new Map<Line, Found>();
  readonly notes: ExplainedPlace[] = [];
  /** Whether it includes a header of the system's that was not read. */
  usesSystem = false;
  readonly #flags: BuildFlags;
  readonly #evaluators: UnitPreprocessor[] = [];
  #nesting = 0;
  #clock = 0;
  #visitCount = 0;

  constructor(library: Library, path: string) {
    const main = library.source(path);
    this.library = library;
    this.visits = new Visits(library, main, (point) => this.#isTaken(point));
    this.pp = new UnitPreprocessor(this.visits);
    this.#flags = library.builds.flagsOf(path);
    const forced = this.#flags.forcedIncludes.flatMap(
      (name) => library.store.locate(name) ?? this.#find({ name, angled: false, isNext: false }, path),
    );
    for (const source of [...library.predefined(this.#flags), ...forced.map((file) => library.header(file))])
      this.headers.push(this.#visit(source, null, false, false));
    this.root = this.#visit(main, null, false, false);
  }

  /** The likeliest reading of a file. */
  visitOf(path: string): Visit | undefined {
    const visits = this.visits.of(path === this.root.source.path ? this.root.source : this.library.source(path));
    return visits?.find((visit) => gateOfVisit(visit) === null) ?? visits?.[0];
  }

  /** The macro is left as it is from now on. */
  noteOversized(line: Line): void {
    this.library.oversized.add(line);
    this.#note(line, `the macro ${line.name} grows too large, and was not expanded`);
  }

  #visit(source: Source, from: Point | null, isInlined: boolean, isTied: boolean): Visit {
    const visit: Visit = {
      visits: this.visits,
      source,
      from,
      depth: from ? from.visit.depth + 1 : 0,
      gates: [],
      times: [++this.#clock],
      children: [],
      isInlined,
      isTied,
    };
    this.visits.add(visit);
    this.#visitCount++;
    for (const line of source.includes) {
      this.#include({ visit, line });
      visit.times.push(++this.#clock);
    }
    return visit;
  }

  /** A condition is evaluated when it matters, which may be in the midst of another's or of a call. */
  #isTaken(point: Reached): boolean {
    if (this.#nesting === MAX_NESTING) return false;
    this.#evaluators[this.#nesting] ??= new UnitPreprocessor(this.visits);
    try {
      return this.#holds(point, this.#evaluators[this.#nesting++]);
    } finally {
      this.#nesting--;
    }
  }

  #holds(point: Reached, pp: UnitPreprocessor): boolean {
    const { file } = point.visit.source;
    const { hash } = point.line;
    const keyword = file.name(hash + 1);
    if (keyword === "else" || this.#leadsToConfiguration(point)) return true;
    if (keyword.endsWith("if")) return pp.isTrue(point, hash);
    const isDefined = Boolean(this.visits.choose(file.name(hash + 2), point)?.sure);
    return isDefined !== keyword.endsWith("ndef");
  }

  /** `#ifdef HAVE_CONFIG_H` holds where a build has left the header that it guards. */
  #leadsToConfiguration({ line }: Reached): boolean {
    const { source, hash } = line;
    const isCandidate = source.file.name(source.file.lineEnd(hash) + 2) === "include";
    if (!isCandidate || !/^if(?:def| defined)?[ (]+HAVE_\w*CONFIG_H\)?$/.test(source.file.lineText(hash + 1)))
      return false;
    const request = source.requestOf(source.lineBefore(source.file.lineEnd(hash) + 1) as Line);
    return request !== null && this.#find(request, source.path).length === 1;
  }

  #find(request: HeaderRequest, includer: string): readonly string[] {
    return this.library.finder.find(request, includer, this.#flags.path);
  }

  #meant(point: Reached): Found {
    const { line } = point;
    const { source } = line;
    const { path } = this.#flags;
    const { listing } = this.library.finder;
    if (line.found?.path === path && line.found.listing === listing) return line.found;
    const written = source.requestOf(line);
    const computed = written ?? this.pp.computedHeader(point, line.hash);
    const request = computed && { isNext: false, ...computed };
    const found = { request, files: request ? this.#find(request, source.path) : [], path, listing };
    if (written) line.found = found;
    return found;
  }

  #include(point: Reached): void {
    const { visit, line } = point;
    const { library } = this;
    const { request, files } = this.#meant(point);
    if (visit.source === this.visits.main) this.found.set(line, { request, files });
    if (line.branch?.isDead) return;
    const builtIn = request && files.length === 0 ? library.builtIn(request.name) : null;
    this.usesSystem ||= files.length === 0 && request !== null && isSystemHeader(request.name);
    if (files.length > MAX_TIED) this.#note(line, `${files.length} headers are equally near; ${MAX_TIED} were read`);
    for (let index = 0; index < (builtIn ? 1 : Math.min(files.length, MAX_TIED)); index++) {
      const source = builtIn ?? library.header(files[index]);
      const isInlined = source !== builtIn && isInlinedAt(line, source);
      if (!this.#isNew(source, point, isInlined)) continue;
      if (visit.depth >= MAX_DEPTH || this.#visitCount >= MAX_VISITS) {
        this.#note(line, `the includes are too ${visit.depth >= MAX_DEPTH ? "deep" : "many"}; the rest were not read`);
        return;
      }
      const child = this.#visit(source, point, isInlined, visit.isTied || files.length > 1);
      if (!isInlined) this.headers.push(child);
      visit.children[line.includes] ??= [];
      visit.children[line.includes]?.push(child);
    }
  }

  #isNew(source: Source, point: Point, isInlined: boolean): boolean {
    const earlier = this.visits.of(source);
    // Two copies of a header have one guard.
    if (!earlier) return source.file.guard === null || !this.#isGuardedByOther(source.file.guard, point);
    if (earlier.length < MAX_READINGS || isInlined) {
      for (let link: Point | null = point; link; link = link.visit.from) if (link.visit.source === source) return false;
    }
    if (isInlined && !source.isGuarded) return true;
    if (earlier.length >= MAX_READINGS || earlier.some((visit) => isOpen(gateOfVisit(visit), point))) return false;
    const gate: Gate | null = gateOf(point);
    return gate === null || gate.visit.source === this.visits.main;
  }

  #isGuardedByOther(guard: string, point: Point): boolean {
    const first = this.visits.choose(guard, point)?.sure?.visit;
    return first?.source.file.guard === guard && !first.isTied;
  }

  #note(line: Line, reason: string): void {
    const { source } = line;
    if (this.notes.some((note) => note.reason === reason)) return;
    const { starts, ends } = source.file;
    const end = ends[source.file.lineEnd(line.hash) - 1];
    this.notes.push({ file: source.path, start: starts[line.hash], end, reason });
  }
}

/** Whether a file means nothing on its own: a source, a table of macro calls, or a template for the includer's macros. */
function isInlinedAt(include: Line, included: Source): boolean {
  const { source } = include;
  if (!included.isHeaderByName || source.isInConstruct(include)) return true;
  if (included.isGuarded) return false;
  return source.lines.some(
    ({ role, hash, name }) => role === Role.Define && hash < include.hash && included.hasWord(name),
  );
}
