import { isDeepStrictEqual } from 'node:util';
import { type Field, fromPlain, type Message, messageSchema, type Plain, type StoredRecord, toPlain } from '@sv/core';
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

/** JSON cannot say all that a field does (that `0.00` is unquoted), so those that were not edited stay as they were. */
export function fieldsOf(input: RecordInput['fields'], before: Message = []): Message {
  if (isMessage(input)) return input;
  return Object.entries(input).flatMap(([name, value]): Field[] => {
    if (value === undefined) return [];
    const old = before.filter((field) => field.name === name);
    if (old.length > 0 && isDeepStrictEqual(toPlain(old)[name], value)) return old;
    const repeats = Array.isArray(value) && old.length > 1;
    return (repeats ? value : [value]).flatMap((one) => fromPlain({ [name]: one }));
  });
}

function isMessage(input: RecordInput['fields']): input is Message {
  return Array.isArray(input);
}
