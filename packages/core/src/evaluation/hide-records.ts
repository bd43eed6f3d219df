import { entryOf, increment } from '../formats/collections.js';
import { childrenOf, type Field, ITEM, type Message, mapLeaves } from '../message/message.js';
import { childPath } from '../message/path.js';
import type { Question } from './exam.js';

/** Takes the records with these keys out of the lists in a response. */
export type RecordHider = (question: Question, isHidden: (key: string) => boolean) => Message | undefined;

/** The share of a list's items in which a field must hold a known key, to count as the item's own key. */
const IDENTIFYING = 0.5;

/**
 * A model must not learn of the held-out records through lists. It would take them for records that existed from the
 * start, and would have seen the values that it is graded on.
 */
export function recordHider(questions: readonly Question[]): RecordHider {
  const keys = new Map<string, string>();
  for (const { key } of questions) if (key !== undefined) keys.set(key.toLowerCase(), key);
  const keyIn = (field: Field | undefined): string | undefined =>
    typeof field?.value === 'string' ? keys.get(field.value.toLowerCase()) : undefined;
  const keyFields = findKeyFields(questions, keyIn);

  return ({ response, requestType }, isHidden) => {
    const fieldsByList = keyFields.get(requestType);
    if (!response || !fieldsByList) return response;
    const lengths = new Map<string, string>();
    const hide = (fields: readonly Field[], parent: string): Field[] =>
      fields.map((field) => {
        if (typeof field.value === 'string') return field;
        const path = childPath(parent, field.name);
        const keyField = fieldsByList.get(path);
        if (keyField === undefined) return field.type === 'list' ? field : { ...field, value: hide(field.value, path) };
        const value = field.value.filter((item) => {
          const key = keyIn(leavesOf(item).find(({ name }) => name === keyField));
          return key === undefined || !isHidden(key);
        });
        if (value.length < field.value.length) lengths.set(String(field.value.length), String(value.length));
        return { ...field, value };
      });
    const hidden = hide(response, '');
    if (lengths.size === 0) return response;
    return mapLeaves(hidden, (text, path, { name }) =>
      /count|total|size|results|length/i.test(name) && !path.includes(ITEM) ? (lengths.get(text) ?? text) : text,
    );
  };
}

/** For each request type and each list in its responses, the field of an item that holds the item's key. */
function findKeyFields(
  questions: readonly Question[],
  keyIn: (field: Field) => string | undefined,
): Map<string, Map<string, string>> {
  interface Tally {
    items: number;
    readonly hits: Map<string, number>;
  }
  const tallies = new Map<string, Map<string, Tally>>();
  const visit = (fields: readonly Field[], parent: string, requestType: string): void => {
    for (const field of fields) {
      if (typeof field.value === 'string') continue;
      const path = childPath(parent, field.name);
      if (field.type !== 'list') {
        visit(field.value, path, requestType);
        continue;
      }
      const lists = entryOf(tallies, requestType, () => new Map());
      const tally = entryOf(lists, path, (): Tally => ({ items: 0, hits: new Map() }));
      tally.items += field.value.length;
      // A quantity or a reference can equal a key too, but not a different key in every item.
      const seen = new Set<string>();
      for (const leaf of field.value.flatMap(leavesOf)) {
        const key = keyIn(leaf);
        if (key === undefined || seen.has(`${leaf.name}\n${key}`)) continue;
        seen.add(`${leaf.name}\n${key}`);
        increment(tally.hits, leaf.name);
      }
    }
  };
  for (const { response = [], requestType } of questions) visit(response, '', requestType);

  const keyFields = new Map<string, Map<string, string>>();
  for (const [requestType, lists] of tallies) {
    for (const [path, { items, hits }] of lists) {
      const [best] = [...hits].sort((a, b) => b[1] - a[1]);
      if (best && best[1] >= items * IDENTIFYING) entryOf(keyFields, requestType, () => new Map()).set(path, best[0]);
    }
  }
  return keyFields;
}

function leavesOf(item: Field): readonly Field[] {
  return typeof item.value === 'string' ? [item] : childrenOf(item);
}
