import type { ModelSummary } from '../api/types.js';

export interface OutcomeLabel {
  /** The name without the first words that all outcomes of its operation share. */
  readonly text: string;
  readonly refusal: boolean;
}

export type OutcomeLabels = (requestType: string | undefined, outcome: string) => OutcomeLabel;

export function outcomeLabels({ operations }: Pick<ModelSummary, 'operations'>): OutcomeLabels {
  const labels = new Map<string | undefined, Map<string, OutcomeLabel>>();
  for (const { name, outcomes } of operations) {
    const shared = sharedWords(outcomes.map((outcome) => outcome.name.split(' ')));
    const shorten = (full: string): string => full.split(' ').slice(shared).join(' ');
    labels.set(name, new Map(outcomes.map((it) => [it.name, { text: shorten(it.name), refusal: it.refusal }])));
  }
  return (requestType, outcome) => labels.get(requestType)?.get(outcome) ?? { text: outcome, refusal: false };
}

/** Leaves each name a word, and leaves a status code in place. */
function sharedWords([first = [], ...others]: readonly string[][]): number {
  if (others.length === 0) return 0;
  const isShared = (word: string, at: number): boolean =>
    !/^\d+$/.test(word) && [first, ...others].every((words) => words[at] === word && words.length > at + 1);
  return first.findIndex((word, at) => !isShared(word, at));
}
