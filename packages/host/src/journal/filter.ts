import { printMessage } from '@sv/core';
import type { JournalRecord } from './record.js';
import type { JournalFilter } from './types.js';

/** How many parts of the filter the record fails. Infinite outside the filter's range of ids. */
export function differences(record: JournalRecord, filter: JournalFilter): number {
  const { sandbox, requestType, unmatched, key, outcome, contains, after = 0, before = Infinity } = filter;
  if (record.id <= after || record.id >= before) return Infinity;
  return (
    Number(sandbox !== undefined && sandbox !== record.sandbox) +
    Number(requestType !== undefined && requestType !== record.requestType) +
    Number(unmatched !== undefined && unmatched !== record.unmatched) +
    Number(key !== undefined && !record.hasKey(key)) +
    Number(outcome !== undefined && !record.hasOutcome(outcome)) +
    Number(contains !== undefined && !printMessage(record.maskedRequest()).includes(contains))
  );
}
