// What a compiler for one machine makes of one tree. Its parts ask each other, and work out only what is asked for.
import type { Machine } from "../../targets/machine.ts";
import { Measures } from "../layout/measures.ts";
import { RecordLayouts } from "../layout/records.ts";
import type { ScopeTable } from "../scopes/table.ts";
import { ExpressionTypes } from "../types/expressions.ts";
import { MachineTypes } from "../types/machine-types.ts";
import { Members } from "../types/members.ts";
import { Enumerations } from "../values/enumerators.ts";
import { Evaluator } from "../values/evaluator.ts";
import type { Macros } from "../values/macros.ts";
import type { OpenQuestions } from "./memo.ts";

export class Semantics {
  readonly table: ScopeTable;
  readonly macros: Macros;
  readonly machine: Machine;
  /** Whether the user left no other machine open. */
  readonly isOnlyMachine: boolean;
  /**
   * Whether an answer must hold in every configuration. A member's name is bound without that: where `#if` branches
   * disagree on a type, any of them will do, and a type that is not known is taken for a scalar.
   */
  readonly isSure: boolean;
  readonly open: OpenQuestions = [];
  readonly types: MachineTypes;
  readonly values: Evaluator;
  readonly enums: Enumerations;
  #expressions: ExpressionTypes | undefined;
  #members: Members | undefined;
  #measures: Measures | undefined;
  #records: RecordLayouts | undefined;

  constructor(table: ScopeTable, macros: Macros, machine: Machine, isOnlyMachine: boolean, isSure = true) {
    this.table = table;
    this.macros = macros;
    this.machine = machine;
    this.isOnlyMachine = isOnlyMachine;
    this.isSure = isSure;
    this.types = new MachineTypes(this);
    this.values = new Evaluator(this);
    this.enums = new Enumerations(this);
  }

  get expressions(): ExpressionTypes {
    this.#expressions ??= new ExpressionTypes(this);
    return this.#expressions;
  }

  get members(): Members {
    this.#members ??= new Members(this);
    return this.#members;
  }

  get measures(): Measures {
    this.#measures ??= new Measures(this);
    return this.#measures;
  }

  get records(): RecordLayouts {
    this.#records ??= new RecordLayouts(this);
    return this.#records;
  }
}
