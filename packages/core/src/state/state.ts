import { z } from 'zod';
import type { Field } from '../message/message.js';
import { messageSchema } from '../message/schema.js';

/** Plain data, and never changed in place. */
export interface StoredRecord {
  readonly kind: string;
  readonly key: string;
  readonly fields: readonly Field[];
  /** What the service remembers but never shows, such as a password or a parent's key. */
  readonly hidden?: readonly Field[];
  /** Where it is in its life cycle. Absent means the kind's ordinary state. */
  readonly state?: string;
  /** It was removed, and is kept only because the service treats such a key unlike one it never knew. */
  readonly gone?: boolean;
}

export const recordSchema: z.ZodType<StoredRecord> = z.object({
  kind: z.string(),
  key: z.string(),
  fields: messageSchema,
  hidden: messageSchema.optional(),
  state: z.string().optional(),
  gone: z.boolean().optional(),
});

/** Plain data, so that a store can log and ship it. */
export type Change =
  | { readonly op: 'put'; readonly record: StoredRecord }
  | { readonly op: 'remove'; readonly kind: string; readonly key: string }
  | { readonly op: 'count'; readonly name: string; readonly value: number };

export const changeSchema: z.ZodType<Change> = z.discriminatedUnion('op', [
  z.object({ op: z.literal('put'), record: recordSchema }),
  z.object({ op: z.literal('remove'), kind: z.string(), key: z.string() }),
  z.object({ op: z.literal('count'), name: z.string(), value: z.number() }),
]);

/** A way to look records up. The state builds it on first use and keeps it current. */
export interface RecordIndex {
  /** Indexes of one kind with equal names must give equal terms. */
  readonly name: string;
  termsOf(record: StoredRecord): readonly string[];
}

/** Records come in the order of their creation. */
export interface StateView {
  get(kind: string, key: string): StoredRecord | undefined;
  all(kind: string): Iterable<StoredRecord>;
  find(kind: string, index: RecordIndex, term: string): readonly StoredRecord[];
  /** How many records `find` would return, without listing them. */
  countOf(kind: string, index: RecordIndex, term: string): number;
  counter(name: string): number | undefined;
}

/** What one connection remembers. A new one starts with {@link NEW_SESSION}. */
export type Session = Readonly<Record<string, string>>;

export const NEW_SESSION: Session = Object.freeze({});
