import { groupBy } from '../formats/collections.js';
import { type Candidate, STAGES } from '../guards/candidates.js';
import type { Draft } from '../guards/lend.js';
import { mineGuards } from '../guards/mine-guards.js';
import type { Interaction } from '../message/interaction.js';
import type { Plain } from '../message/plain.js';
import { edgesOf } from '../mining/edges.js';
import type { Event, MinedOperation, Trace } from '../mining/trace.js';
import { ABSENT, type Kind, type Outcome, PRESENT } from '../model/default-model.js';
import { clusterOutcomes } from '../outcomes/cluster-outcomes.js';
import type { Semantics } from '../plugin/semantics.js';
import { mineResponse } from '../responses/mine-response.js';
import { holds } from '../rules/condition.js';
import type { StoredRecord } from '../state/state.js';
import { type ReadEvent, readTrace } from './read-trace.js';

export interface Specified {
  readonly habits: Plain;
  readonly kinds: Kind[];
  readonly drafts: Draft[];
  readonly seed: StoredRecord[];
}

/** For a protocol that defines its records: all that is left to learn is how this service answers each situation. */
export function learnSpecified(
  trace: Trace,
  interactions: readonly Interaction[],
  semantics: Semantics,
  onStage: (stage: string) => void,
): Specified {
  onStage('starting state');
  const { seed, habits } = semantics.study(interactions);
  const read = readTrace(trace, semantics.interpreter(habits), seed);
  const readOf = (event: Event): ReadEvent => read.get(event) as ReadEvent;
  onStage('outcomes');
  clusterOutcomes(trace, trace.operations, () => false);
  onStage('guards');
  const drafts = trace.operations.map((operation) => draftOf(operation, trace, readOf));
  lendPolicies(drafts, readOf);

  const about = groupBy(
    trace.events.filter((event) => readOf(event).subject),
    (event) => readOf(event).subject?.kind ?? '',
  );
  const kinds = [...new Set([...about.keys(), ...seed.map(({ kind }) => kind)])].map((name): Kind => {
    const edges = edgesOf(
      (about.get(name) ?? []).map((event) => ({
        event,
        from: readOf(event).wasThere ? PRESENT : ABSENT,
        to: readOf(event).isThere ? PRESENT : ABSENT,
      })),
    );
    return { name, fields: [], volatile: [], edges };
  });
  return { habits, kinds, drafts, seed: [...seed] };
}

function draftOf(mined: MinedOperation, trace: Trace, readOf: (event: Event) => ReadEvent): Draft {
  const obstacles = [...new Set(mined.events.flatMap((event) => readOf(event).obstacle ?? []))];
  const candidates = obstacles.map(
    (fact): Candidate => ({ condition: { is: 'fact', fact }, cost: -1, stage: STAGES.state }),
  );
  const { guards, otherwise } = mineGuards(mined, new Map(), trace, candidates);
  const outcomes = mined.outcomes.map((outcome): Outcome => {
    const { slots, unexplained } = mineResponse({
      outcome,
      trace,
      types: [],
      queries: [],
      stateAfter: (event) => event.scope.state,
    });
    const met = [...new Set(outcome.events.map((event) => readOf(event).obstacle ?? ''))].sort();
    const guarded = guards.filter((guard) => guard.outcome === outcome.name);
    const isByFact =
      guarded.length > 0 &&
      guarded.every(({ when }) => when.every((it) => it.is === 'fact' && !obstacles.includes(it.fact)));
    // A refusal with nothing in the way is the service's policy, and holds whatever else is in the way.
    const isPolicy = outcome.refusal && (met.includes('') || (isByFact && met.length > 1));
    return {
      name: outcome.name,
      count: outcome.events.length,
      refusal: outcome.refusal,
      effects: [],
      queries: [],
      response: slots,
      obstacles: isPolicy ? undefined : met,
      unexplained: unexplained.length > 0 ? unexplained : undefined,
    };
  });
  return { mined, guards, otherwise, outcomes };
}

/** A policy that refuses one kind of write is taken to refuse the others, where they were never tried under it. */
function lendPolicies(drafts: readonly Draft[], readOf: (event: Event) => ReadEvent): void {
  const writers = drafts.filter(({ mined }) => mined.events.some((event) => readOf(event).writes));
  const policies = writers.flatMap((lender) =>
    lender.guards.flatMap((guard) => {
      const outcome = lender.outcomes.find(({ name }) => name === guard.outcome) as Outcome;
      return !outcome.obstacles && guard.when.every(({ is }) => is === 'fact') ? [{ lender, guard, outcome }] : [];
    }),
  );
  for (const draft of writers) {
    for (const { lender, guard, outcome } of policies) {
      const name = `${outcome.name} (as ${lender.mined.type.name})`;
      const isTried = draft.mined.events.some(({ scope }) => guard.when.every((condition) => holds(condition, scope)));
      if (isTried || draft.guards.some(({ when }) => JSON.stringify(when) === JSON.stringify(guard.when))) continue;
      if (!draft.outcomes.some((it) => it.name === name))
        draft.outcomes.push({ ...outcome, name, count: 0, lentBy: lender.mined.type.name });
      draft.guards.unshift({ ...guard, outcome: name, count: 0 });
    }
  }
}
