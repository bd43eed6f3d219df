import { groupBy, spread } from '../formats/collections.js';
import { type Candidate, candidatesFor, STAGES } from '../guards/candidates.js';
import { type Decision, learnDecisions } from '../guards/decision-list.js';
import { commonest } from '../mining/tally.js';
import type { Event, MinedOperation, MinedOutcome, Trace } from '../mining/trace.js';
import { type Condition, holds } from '../rules/condition.js';
import type { ReadEvent } from './read-trace.js';

export type ReadOf = (event: Event) => ReadEvent;

/** The requests of one type that met one obstacle, or none. */
export interface Case {
  readonly operation: MinedOperation;
  readonly obstacle: string | undefined;
  readonly events: readonly Event[];
}

const EVENTS_PER_SITUATION = 30;
/** A specification lists its more general facts first, so those win where several explain as much. */
const COST_PER_PLACE = 0.02;
const FACT_COST = 0.5;
/** The specification's facts are far likelier reasons than a request's own values. */
const FIELD_COST = 4;

/** The case without an obstacle comes last, whether it was recorded or not. */
export function casesOf(operation: MinedOperation, readOf: ReadOf): Case[] {
  const groups = groupBy(operation.events, (event) => readOf(event).obstacle);
  const obstacles = [...groups.keys()].filter((obstacle) => obstacle !== undefined);
  return [...obstacles, undefined].map((obstacle) => ({ operation, obstacle, events: groups.get(obstacle) ?? [] }));
}

export function meets(event: Event, when: readonly Condition[]): boolean {
  return when.every((condition) => holds(condition, event.scope));
}

/** Explains, among events of one case, the outcomes other than the one that the specification expects. */
export function decide(events: readonly Event[], trace: Trace, readOf: ReadOf): Decision[] {
  const [first] = events;
  if (!first || events.every(({ outcome }) => outcome === first.outcome)) return [];
  const expected = events.filter((event) => readOf(event).departure === '');
  const usual = commonest((expected.length > 0 ? expected : events).map(({ outcome }) => outcome)) as MinedOutcome;
  const situations = groupBy(events, ({ scope, outcome }) => [outcome.name, ...(scope.facts ?? [])].join('\n'));
  const sample = [...situations.values()].flatMap((alike) => spread(alike, EVENTS_PER_SITUATION));
  const places = new Map(sample.flatMap(({ scope }) => (scope.facts ?? []).map((fact, at) => [fact, at] as const)));
  const candidates = candidatesFor(first.operation, sample, new Map(), trace).map(
    ({ condition, cost }): Candidate =>
      condition.is === 'fact'
        ? { condition, cost: FACT_COST + COST_PER_PLACE * (places.get(condition.fact) ?? 0), stage: STAGES.caller }
        : { condition, cost: cost + FIELD_COST, stage: STAGES.request },
  );
  return learnDecisions(sample, candidates, usual);
}
