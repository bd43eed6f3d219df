import { z } from 'zod';
import { childrenOf, type Field, type ValueType } from '../message/message.js';
import { childPath } from '../message/path.js';
import { messageSchema, valueTypeSchema } from '../message/schema.js';
import { evaluate, evaluateText } from './evaluate.js';
import { ownKey } from './query.js';
import { type Scope, type Subject, subjectOf } from './scope.js';
import { type Source, sourceSchema } from './source.js';
import { itemsOf, leaf, type Value } from './value.js';

const LOCATION = /location$/i;

/** A field of a response format. It has a constant `value`, or a `source`, or `children`. */
export interface Slot {
  readonly name: string;
  readonly type?: ValueType | undefined;
  readonly form?: string | undefined;
  readonly value?: Field['value'] | undefined;
  readonly source?: Source | undefined;
  /** The recorded forms of the fields below, by path, for a source that gives a subtree. */
  readonly forms?: Readonly<Record<string, string>> | undefined;
  readonly children?: readonly Slot[] | undefined;
  /** More children: those of `source` that have no slot and are not in `except`. */
  readonly rest?: { readonly source: Source; readonly except: readonly string[] } | undefined;
  /** Repeats the slot for each record of a query, given by its number, or each item of a list. */
  readonly each?: number | Source | undefined;
  /** With `each`: the items are keys of this kind, and stand for their records. */
  readonly lookUp?: string | undefined;
  /** Leaves the slot out unless this is present. */
  readonly when?: Source | undefined;
}

export const slotSchema: z.ZodType<Slot> = z.lazy(() =>
  z.object({
    name: z.string(),
    type: valueTypeSchema.optional(),
    form: z.string().optional(),
    value: z.union([z.string(), messageSchema]).optional(),
    source: sourceSchema.optional(),
    forms: z.record(z.string(), z.string()).optional(),
    children: z.array(slotSchema).optional(),
    rest: z.object({ source: sourceSchema, except: z.array(z.string()) }).optional(),
    each: z.union([z.number().int().nonnegative(), sourceSchema]).optional(),
    lookUp: z.string().optional(),
    when: sourceSchema.optional(),
  }),
);

export function fill(slots: readonly Slot[], scope: Scope): Field[] {
  const fields: Field[] = [];
  for (const slot of slots) {
    if (slot.each === undefined) {
      fillOnce(slot, scope, fields);
      continue;
    }
    const outer = scope.item;
    for (const item of itemsFor(slot, slot.each, scope)) {
      scope.item = item;
      fillOnce(slot, scope, fields);
    }
    scope.item = outer;
  }
  return fields;
}

export function itemsFor({ lookUp }: Pick<Slot, 'lookUp'>, each: number | Source, scope: Scope): Subject[] {
  if (typeof each === 'number') {
    return (scope.results?.[each]?.records ?? []).map((record) => subjectOf(record, ownKey(record)));
  }
  return itemsOf(evaluate(each, scope)).flatMap((item) => {
    const key = typeof item.value === 'string' ? item.value : '';
    const record = lookUp === undefined ? { kind: '', key, fields: childrenOf(item) } : scope.state.get(lookUp, key);
    return record && !('gone' in record && record.gone) ? subjectOf(record) : [];
  });
}

function fillOnce(slot: Slot, scope: Scope, into: Field[]): void {
  if (slot.when && evaluate(slot.when, scope).length === 0) return;
  if (slot.value !== undefined) into.push(slot as Field);
  else if (slot.source) for (const field of valueFor(slot.name, slot.source, scope)) into.push(placed(field, slot));
  else
    into.push({
      name: slot.name,
      value: withRest(fill(slot.children ?? [], scope), slot, scope),
      type: slot.type,
      form: slot.form,
    });
}

/** A key in the path of a location is one segment, whatever it holds (RFC 3986 section 3.3). */
export function valueFor(name: string, source: Source, scope: Scope): Value {
  if (source.from !== 'text' || !LOCATION.test(name)) return evaluate(source, scope);
  let link = '';
  for (const part of source.parts) {
    const text = typeof part === 'string' ? part : (evaluateText(part, scope) ?? '');
    const isKey = typeof part !== 'string' && link.endsWith('/') && scope.subjects.some(({ key }) => key === text);
    link += isKey ? text.replace(/[/?#%]/g, encodeURIComponent) : text;
  }
  return leaf(link);
}

export function withRest(fields: Field[], { children = [], rest, type }: Slot, scope: Scope): Field[] {
  if (!rest) return fields;
  const written = childrenOf(evaluate(rest.source, scope)[0]);
  const isExtra = ({ name }: Field): boolean =>
    !children.some((slot) => slot.name === name) && !rest.except.includes(name);
  if (!written.some(isExtra)) return fields;
  return type === 'object' ? fields.concat(written.filter(isExtra)) : interleaved(fields, written, isExtra);
}

/** Where order counts, a field that was never recorded goes between the neighbours that it was written with. */
function interleaved(fields: readonly Field[], written: readonly Field[], isExtra: (field: Field) => boolean): Field[] {
  const firsts = new Map(fields.map(({ name }, at) => [name, at] as const).reverse());
  const lasts = new Map(fields.map(({ name }, at) => [name, at]));
  // What goes before each of `fields`, and after the last.
  const gaps: Field[][] = Array.from({ length: fields.length + 1 }, () => []);
  let earliest = 0;
  let waiting: Field[] = [];
  const place = (next: number): void => {
    for (const field of waiting) gaps[Math.max(earliest, next)]?.push(field);
    waiting = [];
  };
  for (const field of written) {
    const first = firsts.get(field.name);
    if (isExtra(field)) waiting.push(field);
    else if (first !== undefined) {
      place(first);
      earliest = (lasts.get(field.name) as number) + 1;
    }
  }
  place(earliest);
  return gaps.flatMap((gap, at) => gap.concat(fields[at] ?? []));
}

/** A value keeps its own type where the response has types at all, and is spelled as the recording spelled it. */
export function placed(field: Field, slot: Slot): Field {
  const isLeaf = typeof field.value === 'string';
  const slotIsLeaf = slot.type === 'string' || slot.type === 'literal';
  const type = slot.type && (field.type ?? (isLeaf === slotIsLeaf ? slot.type : undefined));
  const value = slot.forms ? restyled(field.value, slot.forms, '') : field.value;
  return { name: slot.name, value, type: type ?? (isLeaf ? undefined : field.type), form: slot.form };
}

function restyled(value: Field['value'], forms: Readonly<Record<string, string>>, parent: string): Field['value'] {
  if (typeof value === 'string') return value;
  return value.map((field) => {
    const path = childPath(parent, field.name);
    const form = Object.hasOwn(forms, path) ? forms[path] || undefined : field.form;
    return { name: field.name, value: restyled(field.value, forms, path), type: field.type, form };
  });
}
