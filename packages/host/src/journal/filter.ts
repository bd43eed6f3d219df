import { printMessage } from '@sv/core';
import type { JournalRecord } from './record.js';
import type { JournalFilter } from './types.js';

export const COMPARED = ['sandbox', 'requestType', 'key', 'outcome', 'unmatched'] as const;

/** How many parts of the filter the record fails. Infinite outside the filter's range of ids. */
export function differences(record: JournalRecord, filter: JournalFilter): number {
  if (record.id <= (filter.after ?? 0) || record.id >= (filter.before ?? Infinity)) return Infinity;
  let count = 0;
  for (const name of COMPARED) {
    const wanted = filter[name];
    if (wanted !== undefined && wanted !== record[name] && !(name === 'key' && record.hasKey(String(wanted)))) count++;
  }
  return (
    count + Number(filter.contains !== undefined && !printMessage(record.maskedRequest()).includes(filter.contains))
  );
}
