import { entryOf, groupBy } from '../formats/collections.js';
import type { Change, StoredRecord } from '../state/state.js';
import type { Answer, Question } from './exam.js';

/**
 * Names the partition of each interaction, undefined where it has no key. A record that is renamed stays one
 * partition under all its keys, or a model would learn from one half of its life and be graded on the other.
 */
export function partitionsOf(answers: Iterable<Answer>): (string | undefined)[] {
  const parents = new Map<string, string>();
  const rootOf = (name: string): string => {
    let root = name;
    for (let parent = parents.get(root); parent !== undefined; parent = parents.get(root)) root = parent;
    if (root !== name) parents.set(name, root);
    return root;
  };
  const recordedKeys = new Map<string, string>();
  const renames: (readonly [string, string])[] = [];
  const questions: Question[] = [];
  for (const { question, step } of answers) {
    const { key } = question;
    questions.push(question);
    if (key === undefined) continue;
    if (step.key !== undefined) entryOf(recordedKeys, step.key, () => key);
    const renamed = renamedKey(step.changes);
    if (renamed !== undefined) renames.push([key, renamed]);
  }
  for (const [key, renamed] of renames) {
    const [a, b] = [rootOf(key), rootOf(recordedKeys.get(renamed) ?? renamed)];
    if (a !== b) parents.set(b, a);
  }
  const shared = sharedKeys(questions);
  return questions.map(({ key }) => (key === undefined || shared.has(key) ? undefined : rootOf(key)));
}

/**
 * Keys that name no record, such as the administrator's in every login: they recur, and only in request types that
 * have no other key. Holding one out would hold out the whole request type.
 */
function sharedKeys(questions: readonly Question[]): Set<string | undefined> {
  const byType = [...groupBy(questions, ({ requestType }) => requestType).values()];
  const keysByType = byType.map((members) => ({ members, keys: new Set(members.map(({ key }) => key)) }));
  for (const { keys } of keysByType) keys.delete(undefined);
  const records = new Set(keysByType.flatMap(({ keys }) => (keys.size > 1 ? [...keys] : [])));
  const constant = keysByType.flatMap(({ members, keys }) => (members.length > 1 ? [...keys] : []));
  return new Set(records.size === 0 ? [] : constant.filter((key) => !records.has(key)));
}

/** The new key, if these changes remove one record and put another of its kind. */
function renamedKey(changes: readonly Change[]): string | undefined {
  const removed = changes.flatMap((change): Pick<StoredRecord, 'kind' | 'key'>[] => {
    if (change.op === 'remove') return [change];
    return change.op === 'put' && change.record.gone ? [change.record] : [];
  });
  const put = changes.flatMap((change) => (change.op === 'put' && !change.record.gone ? [change.record] : []));
  return put.find(({ kind, key }) => removed.some((old) => old.kind === kind && old.key !== key))?.key;
}
