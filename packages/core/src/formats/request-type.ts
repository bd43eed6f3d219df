import { z } from 'zod';
import { messageSchema } from '../message/schema.js';

export const requestTypeSchema = z.object({
  /** Unique in a model, and meant for people: `GET /things/{}`, `withdraw`. */
  name: z.string(),
  /** The value that each of these field paths has in every request of the type. */
  keywords: z.record(z.string(), z.string()),
  /** Paths of the positional fields that vary, in order. */
  parameters: z.array(z.string()),
  /** The text form with `(.*)` for each part that varies. */
  format: z.string(),
  count: z.number().int().nonnegative(),
  example: z.object({ request: messageSchema, response: messageSchema.optional() }),
  /** Recorded latencies in milliseconds, at evenly spaced quantiles from least to most; empty if unknown. */
  latencies: z.array(z.number()),
});
export type RequestType = z.infer<typeof requestTypeSchema>;
