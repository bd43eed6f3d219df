import type { Choice } from '../emulator/choose.js';

/** From best to worst. A response gets the first that fits. */
export const GRADES = [
  'identical',
  'dataConsistent',
  'protocolExact',
  'protocolPlausible',
  'wellFormed',
  'malformed',
] as const;

export type Grade = (typeof GRADES)[number];

/** How well a virtual service answered a recording. Plain data. */
export interface Evaluation extends Score {
  readonly protocol: string;
  readonly method: 'default' | 'paper';
  readonly choose: Choice;
  readonly seed: number;
  /** Absent where an existing model was graded. */
  readonly folds?: number;
  /** The commonest first. */
  readonly requestTypes: readonly RequestTypeScore[];
}

export interface Score {
  /** The number of responses that were graded. */
  readonly total: number;
  readonly grades: Readonly<Record<Grade, Share>>;
}

export interface Share {
  readonly count: number;
  /** From 0 to 100. */
  readonly percent: number;
  /** The ends of the 95% confidence interval, in per cent. */
  readonly low: number;
  readonly high: number;
}

export interface RequestTypeScore extends Score {
  readonly name: string;
  /** The fields in which responses differed most often. */
  readonly differences: readonly { readonly path: string; readonly count: number }[];
  /** A few of the responses that were not identical, of as many different kinds as there are. */
  readonly misses: readonly Miss[];
}

/** Messages are in printed text form, cut if they are long. */
export interface Miss {
  /** The interaction's place in the recording, from 1. */
  readonly interaction: number;
  readonly grade: Grade;
  readonly request: string;
  readonly expected: string;
  readonly actual: string;
  readonly differences: readonly Difference[];
}

export interface Difference {
  readonly path: string;
  /** Absent where that response lacks the field. */
  readonly expected?: string;
  readonly actual?: string;
}
