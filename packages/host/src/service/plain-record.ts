import { isDeepStrictEqual } from 'node:util';
import {
  childrenOf,
  type Field,
  fromPlain,
  type Message,
  messageSchema,
  type Plain,
  type StoredRecord,
  toPlain,
} from '@sv/core';
import { z } from 'zod';

/** A record as people read it. What the service never shows, such as a password, is left out. */
export interface PlainRecord {
  readonly kind: string;
  readonly key: string;
  readonly fields: Record<string, Plain>;
  readonly state?: string;
}

const fieldsSchema = z.union([z.record(z.string(), z.json()), messageSchema]);

export const recordInputSchema = z.strictObject({
  /** May be left out if the model has one kind of record. */
  kind: z.string().optional(),
  key: z.union([z.string(), z.number()]),
  /** Plain JSON, or fields in text form. */
  fields: fieldsSchema,
  /** The default is what the record held before. */
  hidden: fieldsSchema.optional(),
  state: z.string().optional(),
});

export interface RecordInput {
  readonly kind?: string;
  readonly key: string | number;
  readonly fields: Readonly<Record<string, Plain>> | Message;
  readonly hidden?: Readonly<Record<string, Plain>> | Message;
  readonly state?: string;
}

export function plainRecord({ kind, key, fields, state }: StoredRecord): PlainRecord {
  return { kind, key, fields: toPlain(fields), ...(state === undefined ? {} : { state }) };
}

export function fieldsOf(input: RecordInput['fields']): Message {
  return Array.isArray(input) ? input : fromPlain(input as Record<string, Plain>);
}

/** JSON cannot say all that a field does (that `0.00` is unquoted), so those that were not edited stay as they were. */
export function keepingUnedited(edited: Message, before: Message = []): Message {
  return edited.flatMap((field): readonly Field[] => {
    const old = before.filter(({ name }) => name === field.name);
    if (isDeepStrictEqual(toPlain(old), toPlain([field]))) return old;
    const repeats = field.type === 'list' && old.length > 1;
    return repeats ? childrenOf(field).map((item) => ({ ...item, name: field.name })) : [field];
  });
}
