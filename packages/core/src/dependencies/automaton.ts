import { z } from 'zod';

export const INITIAL_STATE = 'initial';

export const edgeSchema = z.object({
  from: z.string(),
  /** The interaction type that leads along this edge. */
  label: z.string(),
  to: z.string(),
  /** How often the recording took it. */
  count: z.number().int().positive(),
});
export type Edge = z.infer<typeof edgeSchema>;

/** The edges of a probabilistic automaton that starts in {@link INITIAL_STATE}. */
export type Automaton = readonly Edge[];

export function statesOf(automaton: Automaton): string[] {
  return [...new Set([INITIAL_STATE, ...automaton.map(({ to }) => to)])];
}

/** Returns each edge's share of the occurrences of its request type in its state. */
export function probabilities(automaton: Automaton, requestTypeOf: (label: string) => string): (edge: Edge) => number {
  const choiceOf = ({ from, label }: Edge): string => JSON.stringify([from, requestTypeOf(label)]);
  const totals = new Map<string, number>();
  for (const edge of automaton) totals.set(choiceOf(edge), (totals.get(choiceOf(edge)) ?? 0) + edge.count);
  return (edge) => edge.count / (totals.get(choiceOf(edge)) ?? edge.count);
}
