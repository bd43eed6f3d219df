import type { Automaton } from '../dependencies/automaton.js';
import { entryOf, groupBy } from '../formats/collections.js';
import type { InteractionType } from './paper-model.js';

/** One way to answer a request. */
export interface Option {
  readonly type: InteractionType;
  readonly count: number;
  /** The states that it can lead to; with k = 0 there is one. */
  readonly targets: readonly { readonly to: string; readonly count: number }[];
}

export interface Selector {
  /** The edges of this request type that leave this state. */
  from(state: string, requestType: string): readonly Option[] | undefined;
  /** All the interaction types of this request type, for a state that has no such edge. */
  anywhere(requestType: string): readonly Option[];
}

export function compileSelector(automaton: Automaton, types: readonly InteractionType[]): Selector {
  const byState = new Map<string, Map<string, Option[]>>();
  const typesByName = new Map(types.map((type) => [type.name, type]));
  for (const [state, leaving] of groupBy(automaton, ({ from }) => from)) {
    const options = entryOf(byState, state, () => new Map());
    for (const [label, targets] of groupBy(leaving, (edge) => edge.label)) {
      const type = typesByName.get(label);
      const count = targets.reduce((sum, edge) => sum + edge.count, 0);
      if (type) entryOf(options, type.requestType, () => []).push({ type, count, targets });
    }
  }
  const byLabel = groupBy(automaton, ({ label }) => label);
  const all = types.map((type) => ({ type, count: type.count, targets: byLabel.get(type.name) ?? [] }));
  const byRequestType = groupBy(all, ({ type }) => type.requestType);
  return {
    from: (state, requestType) => byState.get(state)?.get(requestType),
    anywhere: (requestType) => byRequestType.get(requestType) ?? [],
  };
}
