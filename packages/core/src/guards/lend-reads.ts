import { bestBy } from '../mining/tally.js';
import type { Outcome } from '../model/default-model.js';
import { type Source, sourcesIn } from '../rules/source.js';
import type { Slot } from '../rules/template.js';
import { STAGES } from './candidates.js';
import type { Draft } from './lend.js';

interface Reply {
  readonly draft: Draft;
  readonly outcome: Outcome;
  readonly slots: readonly Slot[];
}

/**
 * A test often reads a record only to see that it is gone. For a record that is there, such a read shows what the reply
 * to a write showed of it, in the envelope of the service's other reads.
 */
export function lendReads(drafts: readonly Draft[]): void {
  const replies = drafts.flatMap((draft) =>
    draft.outcomes.flatMap((outcome): Reply[] =>
      !outcome.refusal && Array.isArray(outcome.response) ? [{ draft, outcome, slots: outcome.response }] : [],
    ),
  );
  const envelope = replies.find(({ draft }) => draft.mined.intent === 'read');
  for (const draft of drafts.filter(readsOnlyAbsent)) {
    const kind = draft.mined.targets[0]?.kind;
    const lender = bestBy(
      replies.filter((reply) => reply.draft.mined.targets[0]?.kind === kind && showsWholeRecord(reply, envelope)),
      ({ outcome }) => outcome.count,
    );
    const [refusal] = draft.otherwise;
    if (!lender || !refusal) continue;
    const response = (envelope ?? lender).slots.flatMap(
      (slot) => lender.slots.find((own) => own.name === slot.name && showsRecord(own)) ?? (isFixed(slot) ? slot : []),
    );
    const lentBy = lender.draft.mined.type.name;
    const name = `the record (as ${lentBy})`;
    draft.outcomes.push({ name, count: 0, refusal: false, effects: [], queries: [], response, lentBy });
    draft.guards.push({ ...refusal, when: [{ is: 'absent', target: 0 }], stage: STAGES.existence });
    draft.otherwise.splice(0, draft.otherwise.length, { outcome: name, count: 0 });
  }
}

function readsOnlyAbsent({ mined }: Draft): boolean {
  return (
    mined.intent === 'read' &&
    mined.targets[0]?.isAddressed === true &&
    mined.events.every(({ outcome, scope }) => outcome.verdict === 'absent' && !scope.subjects[0]?.before)
  );
}

/** The reply to a creation has an envelope of its own, so it serves only where a read lends another. */
function showsWholeRecord({ draft: { mined }, slots }: Reply, envelope: Reply | undefined): boolean {
  const [target] = mined.targets;
  const fits = target?.issued ? envelope !== undefined : target?.isAddressed && mined.intent !== 'remove';
  return fits === true && slots.some(showsRecord);
}

function showsRecord(slot: Slot): boolean {
  const isOwn = (source: Source): boolean => source.from !== 'query' && (!('target' in source) || source.target === 0);
  const sources = [...sourcesIn(slot)];
  return sources.some(({ from }) => from === 'record') && sources.every(isOwn);
}

/** It says nothing of the records that its own operation is about. */
function isFixed(slot: Slot): boolean {
  return [...sourcesIn(slot)].every((source) => source.from !== 'query' && !('target' in source));
}
