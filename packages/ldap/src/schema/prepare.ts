import { isBinaryLeaf } from '@sv/core';

const NEEDS_WORK = /[^ -~]|^ | $| {2}/;

/** RFC 4518 without its rarely met tables: one Unicode form, and single spaces between words only. */
export function prepareExact(value: string): string {
  return NEEDS_WORK.test(value) ? value.normalize('NFKC').replace(/\s+/g, ' ').trim() : value;
}

export function prepareText(value: string): string {
  return isBinaryLeaf(value) ? value : prepareExact(value).toLowerCase();
}
