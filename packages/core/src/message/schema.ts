import { z } from 'zod';
import type { Field, Message } from './message.js';

export const valueTypeSchema = z.enum(['string', 'literal', 'list', 'object']);

export const fieldSchema: z.ZodType<Field> = z.lazy(() =>
  z.object({
    name: z.string(),
    value: z.union([z.string(), z.array(fieldSchema)]),
    type: valueTypeSchema.optional(),
    form: z.string().optional(),
  }),
);

export const messageSchema: z.ZodType<Message> = z.array(fieldSchema);
