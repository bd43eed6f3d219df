import { increment, spread } from '../formats/collections.js';
import { bestBy } from '../mining/tally.js';
import type { Event, MinedOperation, MinedOutcome, Trace } from '../mining/trace.js';
import type { Guard, Kind, Operation } from '../model/default-model.js';
import { holds } from '../rules/condition.js';
import { type Candidate, candidatesFor, STAGES } from './candidates.js';
import { learnDecisions } from './decision-list.js';

const EVENTS_PER_OUTCOME = 250;
/** Requests of different runs differ in many ways, so one of them tells outcomes apart by chance more easily. */
const PATCHWORK_DOUBT = 3;

export interface MinedGuards extends Pick<Operation, 'otherwise'> {
  readonly guards: (Guard & { readonly stage: number })[];
}

/** Most operations have one outcome for a record that is there and one for none, and need no search. */
function existenceAlone({ outcomes, targets }: MinedOperation, events: readonly Event[]): Candidate[] | undefined {
  if (outcomes.length !== 2 || targets.length !== 1 || targets[0]?.issued || targets[0]?.isCredential) return undefined;
  const cases = new Set(
    events.map(({ outcome, scope }) => (outcome === outcomes[0]) === (scope.subjects[0]?.before === undefined)),
  );
  return cases.size === 1 ? [{ condition: { is: 'absent', target: 0 }, cost: 0, stage: STAGES.existence }] : undefined;
}

/** `extra` are conditions that the operation's own fields and records would not suggest. */
export function mineGuards(
  operation: MinedOperation,
  kinds: ReadonlyMap<string, Kind>,
  trace: Trace,
  extra: readonly Candidate[],
): MinedGuards {
  const { outcomes } = operation;
  const usual = bestBy(
    outcomes,
    ({ refusal, effects, events }) => events.length * (refusal ? 1e-9 : effects.length > 0 ? 2 : 1),
  ) as MinedOutcome;
  const events = outcomes.length > 1 ? outcomes.flatMap((outcome) => spread(outcome.events, EVENTS_PER_OUTCOME)) : [];
  const candidates =
    events.length > 0
      ? [...(existenceAlone(operation, events) ?? candidatesFor(operation, events, kinds, trace)), ...extra]
      : [];
  const doubted = candidates.map((it) =>
    trace.isPatchwork && it.condition.is !== 'absent' ? { ...it, cost: it.cost + PATCHWORK_DOUBT } : it,
  );
  const decisions = learnDecisions(events, doubted, usual);

  const decided = new Map<unknown, number>();
  const left = new Map<MinedOutcome, number>([[usual, 0]]);
  for (const { scope, outcome } of operation.events) {
    const decision = decisions.find(({ when }) => when.every((condition) => holds(condition, scope)));
    if (!decision) increment(left, outcome);
    else if (decision.outcome === outcome) increment(decided, decision);
  }
  return {
    guards: decisions.map((decision) => ({
      when: [...decision.when],
      outcome: decision.outcome.name,
      count: decided.get(decision) ?? 0,
      stage: decision.stage,
    })),
    otherwise: [...left]
      .filter(([, count]) => count > 0 || left.size === 1)
      .map(([{ name }, count]) => ({ outcome: name, count })),
  };
}
