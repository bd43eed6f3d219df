import { type Field, ITEM } from './message.js';

/** Fields as people write them in JSON or YAML. */
export type Plain = string | number | boolean | null | Plain[] | { [name: string]: Plain };

/** Repeated names become arrays. A number that JavaScript would respell (`0.00`) stays a string. */
export function toPlain(fields: readonly Field[]): Record<string, Plain> {
  const groups = new Map<string, Plain[]>();
  for (const field of fields) {
    const group = groups.get(field.name) ?? [];
    groups.set(field.name, group);
    group.push(plainValue(field));
  }
  return Object.fromEntries([...groups].map(([name, group]) => [name, group.length > 1 ? group : (group[0] ?? null)]));
}

export function fromPlain(plain: Readonly<Record<string, Plain>>): Field[] {
  return Object.entries(plain).map(([name, value]) => fieldOf(name, value));
}

function plainValue({ value, type }: Field): Plain {
  if (typeof value !== 'string') return type === 'list' ? value.map(plainValue) : toPlain(value);
  if (type !== 'literal') return value;
  if (value === 'null') return null;
  if (value === 'true' || value === 'false') return value === 'true';
  return String(Number(value)) === value ? Number(value) : value;
}

function fieldOf(name: string, value: Plain): Field {
  if (typeof value === 'string') return { name, value, type: 'string' };
  if (Array.isArray(value)) return { name, value: value.map((item) => fieldOf(ITEM, item)), type: 'list' };
  if (value !== null && typeof value === 'object') return { name, value: fromPlain(value), type: 'object' };
  return { name, value: String(value), type: 'literal' };
}
