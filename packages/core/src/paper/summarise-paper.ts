import { type Automaton, probabilities, statesOf } from '../dependencies/automaton.js';
import { groupBy } from '../formats/collections.js';
import type { KindSummary, ModelSummary, OperationSummary, OutcomeSummary, Unexplained } from '../inspect/summary.js';
import { KEYED, KEYLESS } from './paper-emulator.js';
import type { InteractionType, PaperModel } from './paper-model.js';
import { describeSlots, FROM_A_SAMPLE } from './slots.js';

const LISTED = 4;

export function summarisePaper(model: PaperModel): ModelSummary {
  const types = new Map(model.interactionTypes.map((type) => [type.name, type]));
  const kinds = [
    summariseAutomaton(KEYED, `${model.key}, as given`, model.keyed, types),
    summariseAutomaton(KEYLESS, 'none: one state for all requests without a key', model.keyless, types),
  ].filter(({ edges }) => edges.length > 0);
  const answers = groupBy(model.interactionTypes, ({ requestType }) => requestType);
  const operations = model.requestTypes.map(({ name, format, count, example }): OperationSummary => {
    const recordKind = kinds.find(({ edges }) => edges.some(({ requestType }) => requestType === name))?.name;
    const outcomes = (answers.get(name) ?? []).map((type) => summariseOutcome(type, kinds));
    return { name, format, count, recordKind, example, outcomes };
  });
  return {
    protocol: model.protocol,
    method: 'paper',
    interactions: model.interactions,
    kinds,
    operations,
    unexplained: operations.flatMap((operation) => unexplainedOf(operation, kinds)),
  };
}

function summariseAutomaton(
  name: string,
  key: string,
  automaton: Automaton,
  types: ReadonlyMap<string, InteractionType>,
): KindSummary {
  const requestTypeOf = (label: string): string => types.get(label)?.requestType ?? label;
  const probabilityOf = probabilities(automaton, requestTypeOf);
  const edges = automaton.map((edge) => ({
    from: edge.from,
    to: edge.to,
    requestType: requestTypeOf(edge.label),
    outcome: types.get(edge.label)?.responseType ?? edge.label,
    count: edge.count,
    probability: probabilityOf(edge),
  }));
  return { name, key, fields: [], seedRecords: 0, states: statesOf(automaton), edges };
}

function summariseOutcome(type: InteractionType, kinds: readonly KindSummary[]): OutcomeSummary {
  const { requestType, responseType: name, format, count, refusal } = type;
  const states = kinds
    .flatMap(({ edges }) => edges)
    .filter((edge) => edge.requestType === requestType && edge.outcome === name)
    .sort((a, b) => b.count - a.count)
    .map(({ from, probability }) => (probability < 1 ? `${from} (${Math.round(probability * 100)}%)` : from));
  return { name, format, count, refusal, guard: `in state ${listed(states)}`, effects: [], slots: describeSlots(type) };
}

function unexplainedOf({ name, outcomes }: OperationSummary, kinds: readonly KindSummary[]): Unexplained[] {
  const advice = 'The published method has no guards or data rules. Learn without --method paper to have them mined.';
  const guessed = kinds.flatMap(({ edges }) =>
    edges.filter((edge) => edge.requestType === name && edge.probability < 1),
  );
  const copied = outcomes.flatMap(({ slots }) => slots.filter(({ source }) => source === FROM_A_SAMPLE));
  return [
    guessed.length > 0 && `the outcome is a guess in state ${listed(guessed.map(({ from }) => from))}`,
    copied.length > 0 && `copied from a recorded response: ${listed(copied.map(({ path }) => path))}`,
  ].flatMap((what) => (what ? [{ requestType: name, what, advice }] : []));
}

function listed(items: readonly string[]): string {
  const distinct = [...new Set(items)];
  const more = distinct.length > LISTED ? ` and ${distinct.length - LISTED} more` : '';
  return distinct.slice(0, LISTED).join(', ') + more;
}
