// The units that a file is read in. A header, or a part of a source, is read where it is included.

import type { Outside } from "../../analysis/scopes/analyze.ts";
import type { Catalog } from "../files/catalog.ts";
import { baseName, byNearness } from "../files/nearness.ts";
import type { Library } from "../units/library.ts";
import type { Source } from "../units/source.ts";
import { Unit } from "../units/unit.ts";
import { gateOfVisit, type Visit } from "../units/visits.ts";
import { sureItems } from "./likelihood.ts";
import { Summaries } from "./summaries.ts";

interface Context {
  unit: Unit;
  /** That of the file, or of the one that it is a part of. */
  visit: Visit;
}

/** In characters. The trees of the summaries take some ten times as much. */
const MAX_HEADER_TEXT = 32_000_000;
const KEPT_UNITS = 4;
/** So many sources are tried for one that has a header in a likely branch. */
const MAX_TRIES = 4;

function stemOf(path: string): string {
  return baseName(path).replace(/\.\w+$/, "");
}

export class Contexts {
  summaries = new Summaries();
  readonly #library: Library;
  readonly #catalog: Catalog;
  /** The latest last. */
  readonly #units = new Map<string, Unit>();

  constructor(library: Library, catalog: Catalog) {
    this.#library = library;
    this.#catalog = catalog;
  }

  /** With its headers summarized. */
  unit(path: string): Unit {
    const units = this.#units;
    if (!units.has(path) && this.#library.size > MAX_HEADER_TEXT) {
      this.#library.forgetHeaders();
      this.forgetAll();
    }
    const unit = units.get(path) ?? new Unit(this.#library, path);
    if (!units.delete(path)) this.summaries.add(unit);
    units.set(path, unit);
    for (const [oldest] of units) if (units.size > KEPT_UNITS) this.#drop(oldest);
    return unit;
  }

  /** What a file's headers surely declare, for the types of a tree that is not expanded. */
  outsideOf(file: string): Outside {
    return (namespace, name) => {
      const unit = this.unit(file);
      const declared = this.summaries.find(unit, name, namespace === "tag");
      return sureItems(
        unit,
        declared.filter(({ owner }) => owner.path !== file),
      );
    };
  }

  #drop(path: string): void {
    const { source } = (this.#units.get(path) as Unit).root;
    if (!this.#library.isHeader(source)) this.summaries.forget(source);
    this.#units.delete(path);
  }

  /** After one file's text has changed. `header` is what it was, if any file has included it. */
  forget(path: string, header: Source | undefined): void {
    for (const [other] of this.#units) if (header || other === path) this.#drop(other);
    if (header) this.summaries.forget(header);
  }

  forgetAll(): void {
    this.#units.clear();
    this.summaries = new Summaries();
  }

  /** One, but for a file that is a part of several. Each holds until the next is asked for. */
  *of(file: string, maxHosts: number): Generator<Context> {
    let fallback: string | undefined;
    let [tries, parts] = [0, 0];
    for (const host of this.hostsOf(file)) {
      const unit = this.unit(host);
      const visit = unit.visitOf(file);
      if (visit?.isInlined) {
        yield this.#context(unit, visit);
        if (++parts === maxHosts) return;
        continue;
      }
      if (visit && gateOfVisit(visit) === null && parts === 0) return yield this.#context(unit, visit);
      if (visit) fallback ??= host;
      if (++tries === MAX_TRIES) break;
    }
    if (parts > 0) return;
    const unit = this.unit(fallback ?? file);
    yield this.#context(unit, unit.visitOf(file) as Visit);
  }

  #context(unit: Unit, visit: Visit): Context {
    let whole = visit;
    while (whole.isInlined && whole.from) whole = whole.from.visit;
    // The header may lean on what the source declares before it.
    if (whole !== unit.root) this.summaries.addFile(unit, unit.root);
    return { unit, visit: whole };
  }

  /** For each file that includes this one, the nearest source that leads to it. */
  *hostsOf(file: string): Generator<string> {
    const catalog = this.#catalog;
    const seen = new Set([file]);
    const isSource = (path: string) => path.endsWith(".c");
    const includers = (path: string) => {
      const near = byNearness(path, catalog.includersOf(path));
      const rank = (it: string) => (!isSource(it) ? 2 : stemOf(it) === stemOf(path) ? 0 : 1);
      return near.sort((a, b) => rank(a) - rank(b));
    };
    for (const includer of includers(file)) {
      const pending = [includer];
      let top = includer;
      for (const path of pending) {
        if (seen.size === seen.add(path).size) continue;
        top = path;
        const above = isSource(path) && catalog.includersOf(path).length === 0 ? null : includers(path);
        if (above === null) break;
        for (const it of above) pending.push(it);
      }
      yield top;
    }
  }
}
