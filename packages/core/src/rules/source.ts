import { z } from 'zod';
import type { ValueType } from '../message/message.js';
import { messageSchema, valueTypeSchema } from '../message/schema.js';
import type { Arithmetic } from './decimal.js';
import { type Pattern, patternSchema, type Serial, serialSchema } from './shape.js';
import type { Value } from './value.js';

/** As a target: the item that a repeated slot is being filled for. */
export const CURRENT_ITEM = -1;

export const CONVERSIONS = ['lower', 'upper', 'trimmed', 'slug', 'escaped', 'negated', 'size'] as const;
export type Conversion = (typeof CONVERSIONS)[number];

export const QUERY_FACTS = [
  'total',
  'shown',
  'pages',
  'more',
  'first',
  'last',
  'nextPage',
  'previousPage',
  'nextOffset',
] as const;
export type QueryFact = (typeof QUERY_FACTS)[number];

/** Where a value comes from. This closed vocabulary is all that a model can compute. */
export type Source =
  | { readonly from: 'constant'; readonly value: Value }
  /** With `tail`, the positional fields after this one too. */
  | { readonly from: 'request'; readonly path: string; readonly tail?: boolean }
  /** With `stored`, behind the keys of its parents. */
  | { readonly from: 'key'; readonly target: number; readonly stored?: boolean }
  /** A field after the request, or before it. If not said, after, or before if the record was removed. */
  | { readonly from: 'record'; readonly target: number; readonly path: string; readonly before?: boolean }
  /** What the field being written held before. */
  | { readonly from: 'previous' }
  /** What the protocol's specification works out for the request. */
  | { readonly from: 'reading'; readonly path: string }
  | { readonly from: 'query'; readonly query: number; readonly fact: QueryFact }
  | { readonly from: 'clock'; readonly like: string; readonly offset?: number }
  | { readonly from: 'serial'; readonly counter: string; readonly serial: Serial }
  | { readonly from: 'random'; readonly pattern: Pattern }
  /** One of some recorded values; always the same one for the same key. */
  | { readonly from: 'drawn'; readonly values: readonly Value[] }
  | { readonly from: 'text'; readonly parts: readonly (string | Source)[] }
  | { readonly from: 'object'; readonly fields: readonly NamedSource[] }
  /** Each item of `of`, with those of these fields that it lacks. */
  | { readonly from: 'filled'; readonly of: Source; readonly fields: readonly NamedSource[] }
  /** The first that is present. */
  | { readonly from: 'first'; readonly of: readonly Source[] }
  | { readonly from: 'if'; readonly present: Source; readonly use: Source; readonly otherwise: Source }
  | { readonly from: Arithmetic; readonly left: Source; readonly right: Source }
  | { readonly from: 'converted'; readonly to: Conversion; readonly of: Source }
  /** The same value with this type, or with this many digits after the point. */
  | { readonly from: 'spelled'; readonly of: Source; readonly type?: ValueType; readonly scale?: number }
  | {
      readonly from: 'with';
      readonly list: Source;
      readonly items: Source;
      /** The result is one `list` field, not a repeated one. */
      readonly wrapped: boolean;
      readonly place: 'last' | 'first' | 'sorted';
      readonly duplicates?: boolean;
    }
  /** With `by`, items are recognised by that field of theirs. */
  | { readonly from: 'without'; readonly list: Source; readonly items: Source; readonly by?: string };

export interface NamedSource {
  readonly name: string;
  readonly source: Source;
}

const namedSources = z.array(z.object({ name: z.string(), source: z.lazy(() => sourceSchema) }));
const target = z.number().int().min(CURRENT_ITEM);
const flag = z.boolean().optional();

export const sourceSchema: z.ZodType<Source> = z.lazy(() =>
  z.discriminatedUnion('from', [
    z.object({ from: z.literal('constant'), value: messageSchema }),
    z.object({ from: z.literal('request'), path: z.string(), tail: flag }),
    z.object({ from: z.literal('key'), target, stored: flag }),
    z.object({ from: z.literal('record'), target, path: z.string(), before: flag }),
    z.object({ from: z.literal('previous') }),
    z.object({ from: z.literal('reading'), path: z.string() }),
    z.object({ from: z.literal('query'), query: z.number().int().nonnegative(), fact: z.enum(QUERY_FACTS) }),
    z.object({ from: z.literal('clock'), like: z.string(), offset: z.number().min(-1e13).max(1e13).optional() }),
    z.object({ from: z.literal('serial'), counter: z.string(), serial: serialSchema }),
    z.object({ from: z.literal('random'), pattern: patternSchema }),
    z.object({ from: z.literal('drawn'), values: z.array(messageSchema).min(1) }),
    z.object({ from: z.literal('text'), parts: z.array(z.union([z.string(), sourceSchema])) }),
    z.object({ from: z.literal('object'), fields: namedSources }),
    z.object({ from: z.literal('filled'), of: sourceSchema, fields: namedSources }),
    z.object({ from: z.literal('first'), of: z.array(sourceSchema) }),
    z.object({ from: z.literal('if'), present: sourceSchema, use: sourceSchema, otherwise: sourceSchema }),
    z.object({ from: z.enum(['plus', 'minus', 'times']), left: sourceSchema, right: sourceSchema }),
    z.object({ from: z.literal('converted'), to: z.enum(CONVERSIONS), of: sourceSchema }),
    z.object({
      from: z.literal('spelled'),
      of: sourceSchema,
      type: valueTypeSchema.optional(),
      scale: z.number().int().min(0).max(30).optional(),
    }),
    z.object({
      from: z.literal('with'),
      list: sourceSchema,
      items: sourceSchema,
      wrapped: z.boolean(),
      place: z.enum(['last', 'first', 'sorted']),
      duplicates: flag,
    }),
    z.object({ from: z.literal('without'), list: sourceSchema, items: sourceSchema, by: z.string().optional() }),
  ]),
);

export const PREVIOUS: Source = { from: 'previous' };

export function constant(value: Value): Source {
  return { from: 'constant', value: value.map((field) => ({ ...field, name: '' })) };
}

export function fromRequest(path: string): Source {
  return { from: 'request', path };
}

export function firstOf(...of: Source[]): Source {
  return { from: 'first', of };
}

/** Every source inside a part of a model, at any depth. */
export function* sourcesIn(part: unknown): Iterable<Source> {
  if (typeof part !== 'object' || part === null) return;
  if ('from' in part) {
    yield part as Source;
    if (part.from === 'constant' || part.from === 'drawn') return;
  }
  for (const child of Object.values(part)) yield* sourcesIn(child);
}

/** True if it can give another value each time, all else being equal. */
export function isVolatile(source: Source): boolean {
  return [...sourcesIn(source)].some(({ from }) => from === 'clock' || from === 'random' || from === 'serial');
}
