import type { Field, Message } from '../message/message.js';
import { childPath } from '../message/path.js';
import { entryOf } from './collections.js';

export const SLOT = '(.*)';

/** Formats are for people, so long ones are cut. */
const LONGEST_CONSTANT = 60;
const MOST_FIELDS = 24;
const DEEPEST = 6;

/** How a field is printed: as the given text, not at all (null), or as the messages have it (undefined). */
export type FormatRule = (path: string) => string | null | undefined;

/**
 * The pattern of these messages, as in `{id:(.*),op:S,cn:(.*)}`. A field that only some have is marked `?`, and one
 * that repeats `*`.
 */
export function formatOf(messages: readonly Message[], rule: FormatRule): string {
  return `{${printLevel(messages, '', 1, rule)}}`;
}

function printLevel(levels: readonly (readonly Field[])[], parent: string, depth: number, rule: FormatRule): string {
  if (depth > DEEPEST) return '...';
  const byName = new Map<string, { fields: Field[]; holders: Set<number> }>();
  levels.forEach((level, at) => {
    for (const field of level) {
      const entry = entryOf(byName, field.name, () => ({ fields: [], holders: new Set<number>() }));
      entry.fields.push(field);
      entry.holders.add(at);
    }
  });
  const parts: string[] = [];
  for (const [name, { fields, holders }] of byName) {
    const path = childPath(parent, name);
    const given = rule(path);
    if (given === null) continue;
    if (parts.length === MOST_FIELDS) return `${parts.join(',')},...`;
    const optional = holders.size < levels.length ? '?' : '';
    const mark = fields.length > holders.size ? '*' : optional;
    parts.push(`${name}${mark}:${given ?? printValues(fields, path, depth, rule)}`);
  }
  return parts.join(',');
}

function printValues(fields: readonly Field[], path: string, depth: number, rule: FormatRule): string {
  const levels = fields.flatMap(({ value }) => (typeof value === 'string' ? [] : [value]));
  if (levels.length > 0) {
    if (fields.every(({ type }) => type !== 'list')) return `{${printLevel(levels, path, depth + 1, rule)}}`;
    const items = levels.flat();
    return items[0] ? `[${printValues(items, childPath(path, items[0].name), depth, rule)}]` : '[]';
  }
  const text = String(fields[0]?.value);
  const recurs = fields.length > 1 && fields.every(({ value }) => value === text);
  return recurs && text.length <= LONGEST_CONSTANT && !text.includes('\n') ? text : SLOT;
}
