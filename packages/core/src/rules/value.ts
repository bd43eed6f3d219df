import { childrenOf, type Field, fieldNamed } from '../message/message.js';
import { splitPath } from '../message/path.js';
import type { StoredRecord } from '../state/state.js';
import { compareDecimals, isDecimal } from './decimal.js';

/** All the fields at one path: none if it is absent, several if it repeats. Their own names do not count. */
export type Value = readonly Field[];

export const NOTHING: Value = [];

/** Starts the path of a record's hidden field. No escaped name can be a lone tilde. */
export const HIDDEN = '~/';

/** The hidden field that holds the key of the record under which this one was created. */
export const PARENT = `${HIDDEN}parent`;

const MAX_CACHED_PATHS = 50_000;
const splitPaths = new Map<string, readonly string[]>();

function namesOf(path: string): readonly string[] {
  let names = splitPaths.get(path);
  if (!names) {
    if (splitPaths.size >= MAX_CACHED_PATHS) splitPaths.clear();
    names = splitPath(path.startsWith(HIDDEN) ? path.slice(HIDDEN.length) : path);
    splitPaths.set(path, names);
  }
  return names;
}

export function leaf(text: string): Value {
  return [{ name: '', value: text }];
}

export function valueAt(fields: readonly Field[], path: string): Value {
  const names = namesOf(path);
  if (names.length === 0) return [{ name: '', value: fields }];
  let level = fields;
  for (let depth = 0; depth < names.length - 1; depth++) level = childrenOf(fieldNamed(level, names[depth] as string));
  const name = names[names.length - 1];
  let found: Field[] | undefined;
  for (const field of level) {
    if (field.name !== name) continue;
    if (found) found.push(field);
    else found = [field];
  }
  return found ?? NOTHING;
}

/** A copy in which `path` holds `value`. Containers are made as needed. */
export function withValueAt(fields: readonly Field[], path: string, value: Value): readonly Field[] {
  return replaceBelow(fields, namesOf(path), 0, value);
}

function replaceBelow(fields: readonly Field[], names: readonly string[], depth: number, value: Value): Value {
  const name = names[depth];
  if (name === undefined) return childrenOf(value[0]);
  if (depth === names.length - 1) return withGroup(fields, name, value);
  const container = fieldNamed(fields, name);
  if (value.length === 0 && childrenOf(container).length === 0) return fields;
  const children = replaceBelow(childrenOf(container), names, depth + 1, value);
  const made: Field = value[0]?.type ? { name, value: children, type: 'object' } : { name, value: children };
  if (!container) return [...fields, made];
  const replacement = typeof container.value === 'string' ? made : fieldLike(container, name, children);
  return fields.map((field) => (field === container ? replacement : field));
}

/** A copy in which the fields called `name` are replaced, in place, by `value`. */
export function withGroup(fields: readonly Field[], name: string, value: Value): readonly Field[] {
  const result: Field[] = [];
  let placed = false;
  const place = (): void => {
    for (const field of value) result.push(renamed(field, name));
    placed = true;
  };
  for (const field of fields) {
    if (field.name !== name) result.push(field);
    else if (!placed) place();
  }
  if (!placed) place();
  return result;
}

/** As {@link withGroup} for many names at once, in one pass. Each group's fields have its name already. */
export function withGroups(fields: readonly Field[], groups: ReadonlyMap<string, Value>): readonly Field[] {
  const result: Field[] = [];
  const placed = new Set<string>();
  for (const field of fields) {
    const group = groups.get(field.name);
    if (!group) result.push(field);
    else if (!placed.has(field.name)) {
      placed.add(field.name);
      for (const member of group) result.push(member);
    }
  }
  for (const [name, group] of groups) if (!placed.has(name)) for (const member of group) result.push(member);
  return result;
}

export function renamed(field: Field, name: string): Field {
  return field.name === name ? field : fieldLike(field, name, field.value);
}

/** Spreading is slow where fields have many shapes, and its copies have yet more, which slows all that reads them. */
export function fieldLike({ type, form }: Field, name: string, value: Field['value']): Field {
  if (form === undefined) return type === undefined ? { name, value } : { name, value, type };
  return type === undefined ? { name, value, form } : { name, value, type, form };
}

export function recordValue(record: StoredRecord | undefined, path: string): Value {
  if (!record) return NOTHING;
  return valueAt(path.startsWith(HIDDEN) ? (record.hidden ?? NOTHING) : record.fields, path);
}

export function withRecordValue(record: StoredRecord, path: string, value: Value): StoredRecord {
  if (path.startsWith(HIDDEN)) return { ...record, hidden: withValueAt(record.hidden ?? NOTHING, path, value) };
  return { ...record, fields: withValueAt(record.fields, path, value) };
}

/** The text of a value that is one leaf. */
export function textOf(value: Value): string | undefined {
  const only = value.length === 1 ? value[0]?.value : undefined;
  return typeof only === 'string' ? only : undefined;
}

/** The members of a value, whether its format wraps them in a list or repeats the field. */
export function itemsOf(value: Value): Value {
  return value.length === 1 && value[0]?.type === 'list' ? childrenOf(value[0]) : value;
}

export function isNull(field: Field | undefined): boolean {
  return field?.type === 'literal' && field.value === 'null';
}

/** Equal for values that mean the same, whatever their spelling and the order of their named parts. */
export function canonical(value: Value): string {
  if (value.length === 1) return canonicalField(value[0] as Field);
  return value.length === 0 ? '\u0000' : `[${value.map(canonicalField).join('\u0001')}]`;
}

export function canonicalField({ value, type }: Field): string {
  if (typeof value === 'string') return value;
  if (type === 'list') return `[${value.map(canonicalField).join('\u0001')}]`;
  if (value.length === 0) return type ? '{}' : '';
  const parts = value.map((field) => [field.name, canonicalField(field)] as const);
  return `{${parts.sort(([a], [b]) => compareText(a, b)).join('\u0001')}}`;
}

/** Like comparing canonical forms, but `5` also equals `5.00`. */
export function sameValue(a: Value, b: Value): boolean {
  const [left, right] = [canonical(a), canonical(b)];
  if (left === right) return true;
  if (!left.includes('.') && !right.includes('.')) return false;
  return isDecimal(left) && isDecimal(right) && compareDecimals(left, right) === 0;
}

export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

/** Numbers by size, anything else by code unit. */
export function compareLeaves(a: string, b: string): number {
  return isDecimal(a) && isDecimal(b) ? compareDecimals(a, b) : compareText(a, b);
}
