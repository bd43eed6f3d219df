import type { Message } from '../message/message.js';

/** A model in words, whichever method learned it. Plain data. */
export interface ModelSummary {
  readonly protocol: string;
  readonly method: 'default' | 'paper';
  readonly interactions: number;
  readonly kinds: readonly KindSummary[];
  readonly operations: readonly OperationSummary[];
  readonly unexplained: readonly Unexplained[];
}

export interface KindSummary {
  readonly name: string;
  /** Where the key sits and who chooses it. */
  readonly key: string;
  readonly fields: readonly string[];
  readonly seedRecords: number;
  /** The first is the state of a key that was never used. */
  readonly states: readonly string[];
  readonly edges: readonly EdgeSummary[];
}

export interface EdgeSummary {
  readonly from: string;
  readonly to: string;
  readonly requestType: string;
  readonly outcome: string;
  readonly count: number;
  /** This edge's share of its request type in its state. */
  readonly probability: number;
}

export interface OperationSummary {
  readonly name: string;
  readonly format: string;
  readonly count: number;
  readonly recordKind?: string;
  readonly example: { readonly request: Message; readonly response?: Message };
  readonly outcomes: readonly OutcomeSummary[];
  /** How many of the recorded responses the rules reproduce, where the method checks that. */
  readonly agree?: number;
}

export interface OutcomeSummary {
  readonly name: string;
  readonly format: string;
  readonly count: number;
  readonly refusal: boolean;
  /** Such as `when amount > balance` or `otherwise`. */
  readonly guard: string;
  /** Such as `balance -= amount`. */
  readonly effects: readonly string[];
  readonly slots: readonly { readonly path: string; readonly source: string }[];
}

export interface Unexplained {
  readonly requestType: string;
  readonly what: string;
  /** What else to record, or which hint to give. */
  readonly advice: string;
}
