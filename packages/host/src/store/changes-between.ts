import type { Change, MemoryState } from '@sv/core';

/** The changes that turn `before` into `after`, its fork, with the records in the same order. */
export function changesBetween(before: MemoryState, after: MemoryState): Change[] {
  const removals: Change[] = [];
  const others: Change[] = [];
  for (const kind of new Set([...before.kinds(), ...after.kinds()])) {
    const records = [...after.all(kind)];
    let next = 0;
    for (const old of before.all(kind)) {
      const record = records[next];
      // A put leaves a record in its place, so any that has moved must be removed first.
      if (record?.key !== old.key || (old.gone && !record.gone)) {
        removals.push({ op: 'remove', kind, key: old.key });
        continue;
      }
      if (record !== old) others.push({ op: 'put', record });
      next++;
    }
    for (const record of records.slice(next)) others.push({ op: 'put', record });
  }
  for (const change of after.dump()) {
    if (change.op === 'count' && before.counter(change.name) !== change.value) others.push(change);
  }
  return removals.concat(others);
}
