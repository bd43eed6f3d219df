import { groupBy } from '../formats/collections.js';
import { childrenOf, type Field } from '../message/message.js';
import { concatPaths } from '../message/path.js';
import { ABSENT, type Copy, type Effect, type Kind, PRESENT, type Target } from '../model/default-model.js';
import { fieldIndex } from '../rules/condition.js';
import { evaluate } from '../rules/evaluate.js';
import type { Scope, Subject } from '../rules/scope.js';
import {
  isNull,
  itemsOf,
  NOTHING,
  PARENT,
  recordValue,
  type Value,
  valueAt,
  withGroups,
  withRecordValue,
} from '../rules/value.js';
import type { Change, StateView, StoredRecord } from '../state/state.js';
import { keyed } from './subjects.js';

export type Kinds = ReadonlyMap<string, Kind>;

/** Sets `after` on each subject that the effects concern. */
export function applyEffects(effects: readonly Effect[], targets: readonly Target[], kinds: Kinds, scope: Scope): void {
  for (const effect of effects) {
    const subject = scope.subjects[effect.target] as Subject;
    const kind = kinds.get((targets[effect.target] as Target).kind) as Kind;
    if (subject.storedKey === undefined) continue;
    const previous = subject.after;
    applyEffect(effect, kind, subject, scope);
    // Two targets may name one record, as in a transfer to oneself.
    for (const other of scope.subjects) if (previous && other.after === previous) other.after = subject.after;
  }
}

function applyEffect(effect: Effect, kind: Kind, subject: Subject, scope: Scope): void {
  const { becomes } = effect;
  if (becomes === ABSENT || (becomes !== undefined && kind.goneStates?.includes(becomes))) {
    if (subject.after) remove(kind, subject, becomes === ABSENT ? undefined : becomes);
    return;
  }
  const old = subject.after;
  if (!old && becomes === undefined) return;
  const parent = effect.under === undefined ? undefined : scope.subjects[effect.under];
  let record: StoredRecord = old ?? { kind: kind.name, key: subject.storedKey ?? '', fields: NOTHING };
  if (effect.copy) record = copied(effect.copy, record, scope);
  for (const { path, source } of effect.writes) {
    scope.previous = recordValue(old, path);
    record = withRecordValue(record, path, evaluate(source, scope));
  }
  scope.previous = undefined;
  if (becomes !== undefined) record = inState(record, becomes);
  const newName = effect.renameTo === undefined ? undefined : scope.subjects[effect.renameTo];
  if (newName?.storedKey !== undefined) record = keyed(kind, record, newName);
  else if (!old) record = keyed(kind, record, subject, parent);
  subject.after = record;
  if (kind.goesWhenEmpty !== undefined && old && isEmptied(old, record, kind.goesWhenEmpty)) remove(kind, subject);
}

function inState({ state: _, ...record }: StoredRecord, state: string): StoredRecord {
  return state === PRESENT ? record : { ...record, state };
}

function isEmptied(before: StoredRecord, after: StoredRecord, path: string): boolean {
  return itemsOf(recordValue(before, path)).length > 0 && itemsOf(recordValue(after, path)).length === 0;
}

function remove(kind: Kind, subject: Subject, state?: string): void {
  subject.after = undefined;
  subject.remains = tombstone(kind, subject.storedKey ?? '', state);
}

function tombstone(kind: Kind, key: string, state?: string): StoredRecord | undefined {
  if (state === undefined && !kind.assumed) return undefined;
  return { kind: kind.name, key, fields: NOTHING, gone: true, ...(state !== undefined && { state }) };
}

function copied(copy: Copy, record: StoredRecord, scope: Scope): StoredRecord {
  const given = childrenOf(valueAt(scope.request, copy.request)[0]);
  const current = childrenOf(recordValue(record, copy.record)[0]);
  const fields = merged(copy.mode === 'replace' ? NOTHING : current, given, copy);
  const container = recordValue(record, copy.record)[0] ?? valueAt(scope.request, copy.request)[0];
  let result = container ? withRecordValue(record, copy.record, [{ ...container, value: fields }]) : record;
  for (const path of copy.except) {
    const whole = concatPaths(copy.record, path);
    result = withRecordValue(result, whole, recordValue(record, whole));
  }
  return result;
}

function merged(current: readonly Field[], given: readonly Field[], copy: Copy): readonly Field[] {
  if (current.length === 0 && !copy.nullRemoves) return given;
  const groups: Map<string, Value> = groupBy(given, ({ name }) => name);
  const held = copy.mode === 'mergeDeep' ? groupBy(current, ({ name }) => name) : undefined;
  for (const [name, group] of groups) {
    const [field, existing] = [group[0] as Field, held?.get(name)?.[0]];
    if (copy.nullRemoves && isNull(field)) groups.set(name, NOTHING);
    else if (group.length === 1 && isObject(field) && existing && isObject(existing)) {
      groups.set(name, [{ ...field, value: merged(childrenOf(existing), childrenOf(field), copy) }]);
    }
  }
  return withGroups(current, groups);
}

function isObject(field: Field): boolean {
  return typeof field.value !== 'string' && field.type !== 'list';
}

/** What turns the state before a step into the state after it. */
export function changesOf(targets: readonly Target[], kinds: Kinds, scope: Scope): Change[] {
  const changes: Change[] = [];
  scope.subjects.forEach(({ before, after, remains }, at) => {
    if (after === before) return;
    const kind = kinds.get((targets[at] as Target).kind) as Kind;
    if (before && before.key !== after?.key) {
      const left = after ? tombstone(kind, before.key) : remains;
      changes.push(left ? { op: 'put', record: left } : { op: 'remove', kind: kind.name, key: before.key });
      followParent(kind, before.key, after?.key, kinds, scope.state, changes);
    }
    if (after) changes.push({ op: 'put', record: after });
  });
  for (const [name, value] of scope.counters ?? []) changes.push({ op: 'count', name, value });
  return changes;
}

/** Children move with a parent that is renamed, and may go with one that is removed. */
function followParent(
  parent: Kind,
  key: string,
  newKey: string | undefined,
  kinds: Kinds,
  state: StateView,
  changes: Change[],
): void {
  for (const kind of kinds.values()) {
    if (kind.parent?.kind !== parent.name || kind === parent || (newKey === undefined && !kind.parent.cascade))
      continue;
    for (const child of state.find(kind.name, fieldIndex(PARENT), key)) {
      const scoped = child.key.startsWith(`${key}/`);
      const childKey = newKey !== undefined && scoped ? newKey + child.key.slice(key.length) : child.key;
      if (newKey === undefined || scoped) changes.push({ op: 'remove', kind: kind.name, key: child.key });
      if (newKey !== undefined) {
        const record = withRecordValue({ ...child, key: childKey }, PARENT, [{ name: '', value: newKey }]);
        changes.push({ op: 'put', record });
      }
      if (newKey === undefined || scoped) {
        followParent(kind, child.key, newKey === undefined ? undefined : childKey, kinds, state, changes);
      }
    }
  }
}
