import type { Message } from '../message/message.js';
import type { Deviation, Kind, Outcome, Target } from '../model/default-model.js';
import type { Codec } from '../plugin/codec.js';
import type { Reading } from '../plugin/semantics.js';
import { fillCompiled } from '../rules/compiled-template.js';
import { runQuery } from '../rules/query.js';
import type { Scope, Subject } from '../rules/scope.js';
import { withRecordValue } from '../rules/value.js';
import type { Change, Session, StateView, StoredRecord } from '../state/state.js';
import { applyEffects, changesOf, type Kinds } from './effects.js';
import { corrected } from './exceptions.js';
import { outcomeNamed, type Situation } from './situation.js';
import { isFree, issueKey, parentOf } from './subjects.js';

export interface Answer {
  readonly outcome: Outcome;
  /** The recording never showed this situation, so the reply is the specification's. */
  readonly isStandard: boolean;
  readonly deviation: Deviation | undefined;
  readonly response: Message | undefined;
  readonly changes: readonly Change[];
  readonly session: Session;
}

export interface AnswerContext {
  readonly codec: Codec;
  readonly kinds: Kinds;
  /** The outcomes that a connection remembers, because a guard asks for them. */
  readonly remembered: ReadonlySet<string>;
}

/** Carries out the situation's outcome, as changed by `wanted` unless the key that it would issue is in use. */
export function answer(situation: Situation, wanted: Deviation | undefined, context: AnswerContext): Answer {
  const { operation, scope, reading } = situation;
  const { targets } = operation;
  const deviation = wanted && canIssue(wanted, targets, scope) ? wanted : undefined;
  const outcome = (deviation?.outcome !== undefined && outcomeNamed(operation, deviation.outcome)) || situation.outcome;

  for (const { target: at } of outcome.effects) {
    const target = targets[at] as Target;
    if (!target.issued) continue;
    const kind = context.kinds.get(target.kind) as Kind;
    issueKey(
      kind,
      scope.subjects[at] as Subject,
      parentOf(target, scope),
      scope,
      deviation?.issued?.find((it) => it.target === at)?.key,
    );
  }
  applyEffects(outcome.effects, targets, context.kinds, scope);
  for (const { target, corrections } of deviation?.records ?? []) {
    const subject = scope.subjects[target];
    if (!subject?.after) continue;
    subject.after = corrections.reduce(
      (record, { path, value }) => withRecordValue(record, path, value),
      subject.after,
    );
  }
  if (outcome.queries.length > 0) {
    const changes = changesOf(targets, context.kinds, scope);
    scope.results = outcome.queries.map((query) =>
      runQuery(query, scope, recordsAfter(query.kind, changes, scope.state)),
    );
  }

  const isStandard = deviation?.outcome === undefined && outcome.obstacles?.includes(reading?.obstacle ?? '') === false;
  const planned = isStandard ? reading?.reply : replyOf(outcome, situation, context.codec);
  const response = deviation?.response ? corrected(planned ?? [], deviation.response) : planned;
  const changes = changesOf(targets, context.kinds, scope);
  const session = reading
    ? followReading(reading, response, changes, scope.session, context.codec)
    : remember(scope.session, `${operation.requestType}: ${outcome.name}`, context.remembered);
  return { outcome, isStandard, deviation, response, changes, session };
}

function canIssue({ issued }: Deviation, targets: readonly Target[], scope: Scope): boolean {
  return (issued ?? []).every(({ target: at, key, replaces }) => {
    const target = targets[at] as Target;
    return replaces || isFree(target.kind, key, parentOf(target, scope), scope);
  });
}

function replyOf({ response, refusal }: Outcome, { scope, reading }: Situation, codec: Codec): Message | undefined {
  if (response === undefined) return undefined;
  if (response === 'absent')
    return codec.errorReply({ kind: 'absent', detail: 'There is no such record.' }, scope.request);
  const fields = fillCompiled(response, scope);
  // The specification may call for a part that no recorded reply had.
  for (const field of (!refusal && reading?.reply) || []) {
    if (!response.some(({ name }) => name === field.name)) fields.push(field);
  }
  return fields.length > 0
    ? fields
    : codec.errorReply(
        { kind: 'internal', detail: 'The record has nothing that this reply could show.' },
        scope.request,
      );
}

/** A list in the reply to a write shows that write. Undefined if the changes leave this kind alone. */
export function recordsAfter(kind: string, changes: readonly Change[], state: StateView): StoredRecord[] | undefined {
  let records: Map<string, StoredRecord> | undefined;
  for (const change of changes) {
    if (change.op === 'count' || (change.op === 'put' ? change.record.kind : change.kind) !== kind) continue;
    records ??= new Map([...state.all(kind)].map((record) => [record.key, record]));
    if (change.op === 'put') records.set(change.record.key, change.record);
    else records.delete(change.key);
  }
  return records && [...records.values()];
}

/** Adds the specification's changes to `changes` if the reply accepts the request. Returns the session afterwards. */
export function followReading(
  reading: Reading,
  response: Message | undefined,
  changes: Change[],
  session: Session,
  codec: Codec,
): Session {
  const accepted = response === undefined || (codec.verdictOf?.(response) ?? 'accepted') === 'accepted';
  if (accepted) for (const change of reading.changes) changes.push(change);
  return (accepted ? reading.session?.accepted : reading.session?.refused) ?? session;
}

/** Each remembered outcome holds its place in the order in which the connection last had them. */
export function remember(session: Session, outcome: string, remembered: ReadonlySet<string>): Session {
  if (!remembered.has(outcome)) return session;
  return { ...session, [outcome]: String(Math.max(0, ...Object.values(session).map(Number)) + 1) };
}
