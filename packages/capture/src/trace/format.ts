import { messageSchema } from '@sv/core';
import { z } from 'zod';
import { tableSchema } from '../secrets/table.js';

export const TRACE_FORMAT = 'sv-trace';
export const TRACE_VERSION = 1;

const label = z.union([z.string(), z.number().transform(String)]);

const numeric = z.union(
  [
    z.number(),
    z
      .string()
      .regex(/^[\d.]+$/)
      .transform(Number),
  ],
  'expected a number',
);

const payloadSchema = z.union(
  [
    z.string(),
    z.array(z.string()).transform((lines) => lines.join('\r\n')),
    z.strictObject({ base64: z.base64(), reads: z.string().optional() }),
    z.strictObject({ fields: messageSchema }),
  ],
  'expected text, a list of lines, {"base64": ...} or {"fields": [...]}',
);

const timeSchema = z
  .union([numeric, z.string().transform(Date.parse)])
  .pipe(z.number('expected milliseconds since 1970, or a time such as 2024-05-01T12:00:00Z'));

export const headerSchema = z.object({
  format: z.literal(TRACE_FORMAT),
  version: numeric.pipe(z.int().positive()),
  /** Defaults for the lines that follow. */
  protocol: z.string().optional(),
  service: z.string().optional(),
});

export const secretsLineSchema = z.strictObject({ secrets: tableSchema });

export const interactionLineSchema = z.strictObject({
  protocol: z.string().optional(),
  service: z.string().optional(),
  run: label.optional(),
  connection: label.optional(),
  time: timeSchema.nullish(),
  latency: numeric.pipe(z.number().nonnegative()).nullish(),
  comment: z.string().optional(),
  request: payloadSchema,
  response: payloadSchema.nullish(),
});

export type Header = z.infer<typeof headerSchema>;
export type InteractionLine = z.infer<typeof interactionLineSchema>;
export type Payload = z.infer<typeof payloadSchema>;

export function printLine(line: Header | InteractionLine | z.infer<typeof secretsLineSchema>): string {
  return `${JSON.stringify(line)}\n`;
}

export const HEADER_LINE: string = printLine({ format: TRACE_FORMAT, version: TRACE_VERSION });
