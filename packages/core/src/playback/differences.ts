import { groupBy } from '../formats/collections.js';
import { childrenOf, type Field, type Message } from '../message/message.js';
import { joinPath } from '../message/path.js';
import type { Correction } from '../model/default-model.js';
import type { RoleOf } from '../plugin/roles.js';

/** The corrections that turn `planned` into `recorded`, incidental fields and the order of named parts aside. */
export function differences(planned: Message, recorded: Message, roleOf: RoleOf): Correction[] {
  const corrections: Correction[] = [];
  const path: string[] = [];

  function compare(ours: readonly Field[], theirs: readonly Field[]): void {
    if (ours.length === theirs.length && ours.every((field, at) => isSame(field, theirs[at] as Field))) return;
    const [left, right] = [groupBy(ours, ({ name }) => name), groupBy(theirs, ({ name }) => name)];
    for (const name of new Set([...right.keys(), ...left.keys()])) {
      path.push(name);
      const [a = [], b = []] = [left.get(name), right.get(name)];
      const isEqual = a.length === b.length && a.every((field, at) => isSame(field, b[at] as Field));
      if (!isEqual && roleOf(path, 'server') !== 'incidental') {
        if (a.length === 1 && b.length === 1 && canMendInside(a[0] as Field, b[0] as Field))
          compare(childrenOf(a[0]), childrenOf(b[0]));
        else corrections.push({ path: joinPath(path), value: b });
      }
      path.pop();
    }
  }

  /** Mending puts a missing field last, which only a format with ordered fields would mind. */
  function canMendInside(a: Field, b: Field): boolean {
    if (typeof a.value === 'string' || typeof b.value === 'string' || a.type !== b.type || a.type === 'list')
      return false;
    const namesOf = (fields: readonly Field[]): string => fields.map(({ name }) => name).join('\n');
    const hasIncidental = [...a.value, ...b.value].some(
      ({ name }) => roleOf([...path, name], 'server') === 'incidental',
    );
    return a.type === 'object' || hasIncidental || namesOf(a.value) === namesOf(b.value);
  }

  compare(planned, recorded);
  return corrections;
}

function isSame(a: Field, b: Field): boolean {
  if (a === b) return true;
  if (a.name !== b.name || (a.type ?? 'string') !== (b.type ?? 'string')) return false;
  const [ours, theirs] = [a.value, b.value];
  if (typeof ours === 'string' || typeof theirs === 'string')
    return ours === theirs || (ours.length === 0 && theirs.length === 0);
  if (ours.length !== theirs.length) return false;
  if (ours.every((field, at) => isSame(field, theirs[at] as Field))) return true;
  return (
    a.type === 'object' &&
    ours.some((field, at) => field.name !== theirs[at]?.name) &&
    ours.every((field) => theirs.some((other) => isSame(field, other)))
  );
}
