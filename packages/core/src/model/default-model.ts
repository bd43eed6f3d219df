import { z } from 'zod';
import { messageSchema, valueTypeSchema } from '../message/schema.js';
import { conditionSchema } from '../rules/condition.js';
import { querySchema } from '../rules/query.js';
import { patternSchema, serialSchema } from '../rules/shape.js';
import { sourceSchema } from '../rules/source.js';
import { slotSchema } from '../rules/template.js';
import { recordSchema } from '../state/state.js';
import { modelHeaderSchema } from './header.js';

const count = z.number().int().nonnegative();
const flag = z.boolean().optional();

/** The two states that every kind of record has. */
export const ABSENT = 'absent';
export const PRESENT = 'present';

const kindSchema = z.object({
  name: z.string(),
  /** The record's own field that holds its key. */
  keyField: z.object({ path: z.string(), type: valueTypeSchema.optional() }).optional(),
  /** How the service makes keys, if it is not the client that chooses them. */
  issued: z
    .union([z.object({ serial: serialSchema, perParent: flag }), z.object({ pattern: patternSchema })])
    .optional(),
  /** The kind under which its records are created, and whether they go when that record does. */
  parent: z.object({ kind: z.string(), cascade: z.boolean() }).optional(),
  /** The recording never shows an unknown key refused, so such a key stands for a record like this one. */
  assumed: recordSchema.optional(),
  /** States in which the record is no longer there. */
  goneStates: z.array(z.string()).optional(),
  /** The record goes when this list of its becomes empty. */
  goesWhenEmpty: z.string().optional(),
  /** The paths of its fields. */
  fields: z.array(z.string()),
  /** Those that are filled by the clock or by chance. */
  volatile: z.array(z.string()),
  edges: z.array(z.object({ from: z.string(), to: z.string(), requestType: z.string(), outcome: z.string(), count })),
});
export type Kind = z.infer<typeof kindSchema>;

/** How a request names a record. With neither `path` nor `issued`, the kind has just one record. */
const targetSchema = z.object({
  kind: z.string(),
  path: z.string().optional(),
  /** The value at `path` is not the key but that of this unique field. */
  by: z.string().optional(),
  issued: flag,
  /** The number of the target within which this key is unique. */
  within: count.optional(),
  /** It is the record under which the target of this number was created, as a user is for a token. */
  parentOf: count.optional(),
});
export type Target = z.infer<typeof targetSchema>;

/** Copies the request's fields below `from` into the record below `to`, also those that were never recorded. */
const copySchema = z.object({
  request: z.string(),
  record: z.string(),
  mode: z.enum(['replace', 'merge', 'mergeDeep']),
  /** Paths that are not copied, and that the record keeps. */
  except: z.array(z.string()),
  nullRemoves: flag,
});
export type Copy = z.infer<typeof copySchema>;

const writeSchema = z.object({ path: z.string(), source: sourceSchema });
export type Write = z.infer<typeof writeSchema>;

const effectSchema = z.object({
  target: count,
  /** The state afterwards. An absent record is written to only if this is given. */
  becomes: z.string().optional(),
  /** The number of the target whose key the record has afterwards. */
  renameTo: count.optional(),
  /** The number of the target under which a new record is created. */
  under: count.optional(),
  copy: copySchema.optional(),
  writes: z.array(writeSchema),
});
export type Effect = z.infer<typeof effectSchema>;

const outcomeSchema = z.object({
  name: z.string(),
  count,
  refusal: z.boolean(),
  effects: z.array(effectSchema),
  queries: z.array(querySchema),
  /** Absent where there is no reply; `absent` for the protocol's own "no such thing". */
  response: z.union([z.array(slotSchema), z.literal('absent')]).optional(),
  /** Where the protocol tells the situation: the obstacles that this outcome answers. Absent means any. */
  obstacles: z.array(z.string()).optional(),
  /** The request type for which it was recorded, if not this one. */
  lentBy: z.string().optional(),
  /** Response paths whose values no rule explains. */
  unexplained: z.array(z.string()).optional(),
});
export type Outcome = z.infer<typeof outcomeSchema>;

const guardSchema = z.object({ when: z.array(conditionSchema), outcome: z.string(), count });
export type Guard = z.infer<typeof guardSchema>;

const correctionSchema = z.object({ path: z.string(), value: messageSchema });
export type Correction = z.infer<typeof correctionSchema>;

/** Where the recording differed from the rules. An empty one means that they agreed. */
const deviationSchema = z.object({
  outcome: z.string().optional(),
  /** With `replaces`, the rules had kept a record under that key which the service no longer had. */
  issued: z.array(z.object({ target: count, key: z.string(), replaces: flag })).optional(),
  records: z.array(z.object({ target: count, corrections: z.array(correctionSchema) })).optional(),
  response: z.array(correctionSchema).optional(),
  /** It only restores times and ids, so it is used once and never repeated. */
  once: flag,
});
export type Deviation = z.infer<typeof deviationSchema>;

/** What happened each time that one request met one state. Both are given by their digests. */
const exceptionSchema = z.object({ request: z.string(), state: z.string(), turns: z.array(deviationSchema).min(1) });
export type Exception = z.infer<typeof exceptionSchema>;

const operationSchema = z.object({
  requestType: z.string(),
  /** The first is the record that the request is mainly about. */
  targets: z.array(targetSchema),
  /** The first guard that holds decides. */
  guards: z.array(guardSchema),
  otherwise: z.array(z.object({ outcome: z.string(), count })).min(1),
  outcomes: z.array(outcomeSchema).min(1),
  /** How many recorded responses the rules reproduce, times and made-up values aside. */
  agree: count,
  exceptions: z.array(exceptionSchema),
});
export type Operation = z.infer<typeof operationSchema>;

export const defaultModelSchema = modelHeaderSchema.extend({
  method: z.literal('default'),
  /** Ends of the paths of fields that the user said to ignore. */
  ignored: z.array(z.string()),
  /** Names of the fields that only tell one request from another. */
  correlated: z.array(z.string()),
  /** What the protocol's plugin noted about this server. */
  habits: z.json().optional(),
  kinds: z.array(kindSchema),
  operations: z.array(operationSchema),
  seed: z.array(recordSchema),
});
export type DefaultModel = z.infer<typeof defaultModelSchema>;
