import { describeGuard, describeSlots } from '../inspect/words.js';
import { ABSENT, PRESENT } from '../model/default-model.js';
import type { Change, StoredRecord } from '../state/state.js';
import type { Answer } from './answer.js';
import type { Situation } from './situation.js';
import type { Answered } from './types.js';

interface Circumstances {
  readonly forced: boolean;
  /** The record that the protocol's own reading names, as it was. */
  readonly recordBefore: StoredRecord | undefined;
}

export function stateName(record: StoredRecord | undefined): string {
  return record?.state ?? (record && !record.gone ? PRESENT : ABSENT);
}

export function explain(situation: Situation, given: Answer, circumstances: Circumstances): Answered {
  const { operation, scope, reading } = situation;
  const slots = given.isStandard ? [] : describeSlots(given.outcome, operation);
  const restored = (given.deviation?.response ?? []).map(({ path }) => ({ path, source: 'the recording' }));
  const explanation: Answered = {
    kind: 'answered',
    requestType: operation.requestType,
    outcome: given.isStandard ? 'standard reply' : given.outcome.name,
    guard: reason(situation, given, circumstances.forced),
    slots: [...slots.filter(({ path }) => !restored.some((other) => other.path === path)), ...restored],
  };
  const [subject] = scope.subjects;
  if (reading?.subject) {
    const { kind, key } = reading.subject;
    const { recordBefore } = circumstances;
    return { ...explanation, ...about(kind, key, recordBefore, changed(kind, key, recordBefore, given.changes)) };
  }
  const kind = operation.targets[0]?.kind;
  if (!subject || kind === undefined) return explanation;
  const before = subject.before ?? (subject.after ? undefined : subject.remains);
  return { ...explanation, ...about(kind, subject.storedKey, before, subject.after ?? subject.remains) };
}

function about(kind: string, key: string | undefined, before?: StoredRecord, after?: StoredRecord): Partial<Answered> {
  return {
    recordKind: kind,
    key,
    stateBefore: stateName(before),
    stateAfter: stateName(after),
    recordBefore: before?.gone ? undefined : before,
    recordAfter: after?.gone ? undefined : after,
  };
}

function changed(
  kind: string,
  key: string,
  before: StoredRecord | undefined,
  changes: readonly Change[],
): StoredRecord | undefined {
  let record = before;
  for (const change of changes) {
    if (change.op === 'put' && change.record.kind === kind && change.record.key === key) record = change.record;
    if (change.op === 'remove' && change.kind === kind && change.key === key) record = undefined;
  }
  return record;
}

function reason({ operation, guard, reading }: Situation, { deviation, isStandard }: Answer, forced: boolean): string {
  if (forced) return 'this outcome was forced';
  if (deviation?.outcome !== undefined) return 'the recording answered this very request so, in this state';
  if (isStandard)
    return `never recorded ${reading?.obstacle ? `when ${reading.obstacle}` : 'without an obstacle'}, so as the protocol specifies`;
  if (guard) return describeGuard(guard, operation);
  if (operation.otherwise.length > 1) return 'no guard tells the recorded outcomes apart, so by their shares';
  return operation.guards.length > 0 ? 'no guard held' : 'the only recorded outcome';
}
