// Which names are types, by C's scope rules. There is one table, which WASM reads too, and a log to undo it with.
import { Meaning } from "../../assembly/shared/layout.ts";

export class Scopes {
  private readonly meanings: Uint8Array;
  /** Pairs of a symbol and the meaning that it had before. */
  private readonly log: number[] = [];
  private length = 0;
  private readonly parameters: number[] = [];
  private parameterCount = 0;

  constructor(meanings: Uint8Array) {
    this.meanings = meanings;
  }

  meaning(symbol: number): Meaning {
    return this.meanings[symbol];
  }

  declare(symbol: number, meaning: Meaning): void {
    const before = this.meanings[symbol];
    if (before === meaning) return;
    this.log[this.length++] = symbol;
    this.log[this.length++] = before;
    this.meanings[symbol] = meaning;
  }

  /** Marks or unmarks an undeclared name as a likely type. That holds in every scope, so it is not logged. */
  presume(symbol: number, isType: boolean): void {
    if (this.meanings[symbol] < Meaning.Value) this.meanings[symbol] = isType ? Meaning.LikelyType : Meaning.Undeclared;
  }

  /** Returns the mark to leave the scope with. */
  enter(): number {
    return this.length;
  }

  leave(mark: number): void {
    const { log, meanings } = this;
    let { length } = this;
    for (; length > mark; length -= 2) meanings[log[length - 2]] = log[length - 1];
    this.length = length;
  }

  /** The symbols that have been declared since a mark, with what they mean now. */
  declaredSince(mark: number): [symbol: number, meaning: Meaning][] {
    const symbols = this.log.slice(mark, this.length).filter((_, index) => index % 2 === 0);
    return symbols.map((symbol) => [symbol, this.meanings[symbol]]);
  }

  /** Notes the names of the scope that starts at `mark`, in case it turns out to be that of a function's body. */
  rememberParameters(mark: number): void {
    this.parameterCount = 0;
    for (let entry = mark; entry < this.length; entry += 2) this.parameters[this.parameterCount++] = this.log[entry];
  }

  declareParameters(): void {
    for (let index = 0; index < this.parameterCount; index++) this.declare(this.parameters[index], Meaning.Value);
    this.parameterCount = 0;
  }
}
