import { parameterValue, type RequestType } from '../formats/request-type.js';
import { mapLeaves } from '../message/message.js';
import { childPath } from '../message/path.js';
import type { Kind, Target } from '../model/default-model.js';
import { fieldIndex } from '../rules/condition.js';
import { ownKey } from '../rules/query.js';
import type { Scope, Subject } from '../rules/scope.js';
import { drawPattern, readSerial, spellSerial } from '../rules/shape.js';
import { leaf, PARENT, recordValue, textOf, valueAt, withRecordValue } from '../rules/value.js';
import type { StoredRecord } from '../state/state.js';

const TRIES_BEFORE_LENGTHENING = 20;

/** Fills in `scope.subjects`: the records that the request names, as they are before it. */
export function locateSubjects(type: RequestType, targets: readonly Target[], scope: Scope): void {
  const { subjects, state } = scope;
  const locate = (at: number): Subject => {
    const known = subjects[at];
    if (known) return known;
    const target = targets[at] as Target;
    let key = requestedKey(type, target, scope);
    let storedKey: string | undefined;
    let record: StoredRecord | undefined;
    if (target.parentOf !== undefined) {
      storedKey = textOf(recordValue(locate(target.parentOf).before, PARENT));
      record = storedKey === undefined ? undefined : state.get(target.kind, storedKey);
      key = record && ownKey(record);
    } else if (target.by === undefined) {
      storedKey = storedKeyOf(key, target.within === undefined ? undefined : locate(target.within));
      record = storedKey === undefined ? undefined : state.get(target.kind, storedKey);
    } else {
      record = key === undefined ? undefined : state.find(target.kind, fieldIndex(target.by), key)[0];
      storedKey = record?.key;
      key = record && ownKey(record);
    }
    const before = record?.gone ? undefined : record;
    const subject = { key, storedKey, before, after: before, remains: record?.gone ? record : undefined };
    subjects[at] = subject;
    return subject;
  };
  for (let at = 0; at < targets.length; at++) locate(at);
}

export function requestedKey(
  type: RequestType,
  target: Target,
  { request }: Pick<Scope, 'request'>,
): string | undefined {
  if (target.issued) return undefined;
  if (target.path === undefined) return '';
  const text = textOf(valueAt(request, target.path));
  return text === undefined || text === '' ? undefined : parameterValue(type, target.path, text);
}

export function storedKeyOf(
  key: string | undefined,
  parent: Pick<Subject, 'storedKey'> | undefined,
): string | undefined {
  if (key === undefined || !parent) return key;
  return parent.storedKey === undefined ? undefined : childPath(parent.storedKey, key);
}

/** Gives the subject a key that no record has: `wanted` if there is one, else a new one in the recorded shape. */
export function issueKey(
  kind: Kind,
  subject: Subject,
  parent: Subject | undefined,
  scope: Scope,
  wanted?: string,
): void {
  const { issued } = kind;
  let key = wanted;
  if (issued && 'serial' in issued) {
    const counter = keyCounter(kind, parent);
    let next = scope.state.counter(counter) ?? issued.serial.first;
    if (key === undefined) {
      while (!isFree(kind.name, spellSerial(issued.serial, next), parent, scope)) next += issued.serial.step;
      key = spellSerial(issued.serial, next);
    }
    scope.counters ??= new Map();
    scope.counters.set(counter, Math.max(next, (readSerial(issued.serial, key) ?? 0) + issued.serial.step));
  } else if (issued && key === undefined) {
    key = drawPattern(issued.pattern, scope.random);
    for (let tries = 1; !isFree(kind.name, key, parent, scope); tries++) {
      const drawn = drawPattern(issued.pattern, scope.random);
      key = tries < TRIES_BEFORE_LENGTHENING ? drawn : `${drawn}${tries}`;
    }
  }
  subject.key = key;
  subject.storedKey = storedKeyOf(key, parent);
}

export function parentOf({ within }: Target, { subjects }: Pick<Scope, 'subjects'>): Subject | undefined {
  return within === undefined ? undefined : subjects[within];
}

export function keyCounter({ name, issued }: Kind, parent: Subject | undefined): string {
  return issued && 'serial' in issued && issued.perParent ? `key ${name} in ${parent?.storedKey}` : `key ${name}`;
}

export function isFree(kind: string, key: string, parent: Subject | undefined, { state }: Scope): boolean {
  return state.get(kind, storedKeyOf(key, parent) ?? key) === undefined;
}

/** The record under the subject's key, with its key field and its parent to match. */
export function keyed(kind: Kind, record: StoredRecord, subject: Subject, parent?: Subject): StoredRecord {
  let result: StoredRecord = record.key === subject.storedKey ? record : { ...record, key: subject.storedKey ?? '' };
  if (parent?.storedKey !== undefined) result = withRecordValue(result, PARENT, leaf(parent.storedKey));
  if (!kind.keyField) return result;
  const { path, type } = kind.keyField;
  return withRecordValue(result, path, [{ name: '', value: subject.key ?? '', ...(type && { type }) }]);
}

/** A record like `example` for a key that the recording never had. */
export function assumedRecord(kind: Kind, example: StoredRecord, subject: Subject, parent?: Subject): StoredRecord {
  const [oldKey, newKey] = [ownKey(example), subject.key ?? ''];
  // A short key may occur in other values by chance.
  const fields =
    oldKey.length < 4 ? example.fields : mapLeaves(example.fields, (text) => text.split(oldKey).join(newKey));
  return keyed(kind, { ...example, fields }, subject, parent);
}
