import { z } from 'zod';
import { edgeSchema, INITIAL_STATE } from '../dependencies/automaton.js';
import { messageSchema } from '../message/schema.js';
import { modelHeaderSchema } from '../model/header.js';
import { isValidKey } from './key-reader.js';

/** A response slot that always equals the request slot `equals`, or else always holds the key somewhere in its text. */
const equalityRuleSchema = z.object({ slot: z.string(), equals: z.string().optional() });
export type EqualityRule = z.infer<typeof equalityRuleSchema>;

const sampleSchema = z.object({ key: z.string().optional(), response: messageSchema.optional() });
export type Sample = z.infer<typeof sampleSchema>;

const interactionTypeSchema = z.object({
  /** The label of its edges in the automata. */
  name: z.string(),
  requestType: z.string(),
  responseType: z.string(),
  format: z.string(),
  count: z.number().int().positive(),
  refusal: z.boolean(),
  rules: z.array(equalityRuleSchema),
  /** A few recorded responses, for the slots that have no rule. */
  samples: z.array(sampleSchema).min(1),
});
export type InteractionType = z.infer<typeof interactionTypeSchema>;

export const paperModelSchema = modelHeaderSchema
  .extend({
    method: z.literal('paper'),
    /** As the user gave it. */
    key: z.string().refine(isValidKey, 'Not a field path or a regular expression'),
    /** For request types that carry the key without its name: the path of the parameter that holds it. */
    keyParameters: z.array(z.object({ requestType: z.string(), path: z.string() })),
    k: z.number().int().nonnegative(),
    /** The response map. */
    interactionTypes: z.array(interactionTypeSchema),
    keyed: z.array(edgeSchema).readonly(),
    keyless: z.array(edgeSchema).readonly(),
  })
  .superRefine((model, context) => {
    const complain = (message: string, ...path: (string | number)[]): void =>
      context.addIssue({ code: 'custom', message, path });
    const labels = new Set(model.interactionTypes.map(({ name }) => name));
    const answered = new Set(model.interactionTypes.map(({ requestType }) => requestType));
    model.requestTypes.forEach(({ name }, at) => {
      if (!answered.has(name)) complain('No interaction type answers this request type', 'requestTypes', at, 'name');
    });
    for (const half of ['keyed', 'keyless'] as const) {
      const states = new Set([INITIAL_STATE, ...model[half].map(({ to }) => to)]);
      model[half].forEach(({ from, label }, at) => {
        if (!labels.has(label)) complain('No interaction type has this name', half, at, 'label');
        if (!states.has(from)) complain('No edge leads to this state', half, at, 'from');
      });
    }
  });
export type PaperModel = z.infer<typeof paperModelSchema>;
