import { entryOf } from '../formats/collections.js';
import type { Kind } from '../model/default-model.js';
import { compareText } from '../rules/value.js';
import type { Event } from './trace.js';

export interface Transition {
  readonly event: Event;
  readonly from: string;
  readonly to: string;
}

/** Counts transitions into the edges of a state diagram. */
export function edgesOf(transitions: Iterable<Transition>): Kind['edges'] {
  const edges = new Map<string, Kind['edges'][number]>();
  for (const { event, from, to } of transitions) {
    const [requestType, outcome] = [event.operation.type.name, event.outcome.name];
    entryOf(edges, [from, requestType, outcome, to].join('\n'), () => ({ from, to, requestType, outcome, count: 0 }))
      .count++;
  }
  return [...edges].sort(([a], [b]) => compareText(a, b)).map(([, edge]) => edge);
}
