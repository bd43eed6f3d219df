import { messageSchema } from '@sv/core';
import { z } from 'zod';

/** The longest that a timer can wait. */
export const MAX_DELAY_MS = 2 ** 31 - 1;

const milliseconds = z.number().nonnegative().max(MAX_DELAY_MS);

/** One rule for the unhappy path. It applies to the requests that fit both `requestType` and `sandbox`. */
export const faultSchema = z
  .strictObject({
    /** A rule replaces an earlier one with the same id. */
    id: z.string().min(1).optional(),
    requestType: z.string().optional(),
    sandbox: z.string().optional(),
    /** The share of fitting requests that it applies to. */
    probability: z.number().min(0).max(1).optional(),
    /** The rule ends after applying this often. */
    times: z.number().int().positive().optional(),

    /** Milliseconds, or `recorded` for a draw from the request type's recorded latencies. */
    delay: z.union([milliseconds, z.literal('recorded')]).optional(),
    /** Multiplies the delay. */
    scale: z.number().nonnegative().optional(),
    /** One of the request type's recorded outcomes, or words that only its name has. Taken whatever the state. */
    outcome: z.string().optional(),
    /** A response in text form, or as plain JSON, sent in place of the model's. */
    reply: z.union([messageSchema, z.record(z.string(), z.json())]).optional(),
    /** The protocol's own error reply. */
    error: z.enum(['unavailable', 'internal', 'limit']).optional(),
    /** Closes the connection, resets it, or never replies. */
    connection: z.enum(['drop', 'reset', 'hang']).optional(),
    /** With `reply`, `error` or `connection`: the request still changes the state, and only its reply is lost. */
    applied: z.boolean().optional(),
  })
  .superRefine((fault, context) => {
    const complain = (message: string): void => context.addIssue({ code: 'custom', message });
    const effects = [fault.outcome, fault.reply, fault.error, fault.connection].filter((part) => part !== undefined);
    if (effects.length > 1) complain('give only one of outcome, reply, error and connection');
    if (effects.length === 0 && fault.delay === undefined) complain('give delay, outcome, reply, error or connection');
    if (fault.scale !== undefined && fault.delay === undefined) complain('scale needs a delay');
    if (fault.outcome !== undefined && fault.requestType === undefined) complain('outcome needs a requestType');
  });

export type Fault = z.infer<typeof faultSchema>;

/** A rule in force. `times` is what is left. */
export type ActiveFault = Fault & { readonly id: string; readonly hits: number };
