import {
  type Codec,
  createEmulator,
  forEachLeaf,
  type Interaction,
  type Message,
  type Model,
  mapLeaves,
  NEW_SESSION,
  type SecretTable,
  type Session,
  type Step,
  seededRandom,
} from '@sv/core';
import { z } from 'zod';

/** Bounds the search on recordings with thousands of tokens. */
const MOST_TRIALS = 50_000;

const tableSchema = z.object({
  fields: z.array(z.string()).default([]),
  entries: z.array(z.object({ standIn: z.string() })).default([]),
});

/** The fields that the user had replaced when the model was learned. */
export function secretFieldsOf(model: Model): string[] {
  return model.secrets.flatMap((table) => tableSchema.safeParse(table).data?.fields ?? []);
}

/**
 * Two recordings give one password different stand-ins, so every login in the newer one would look like drift. Where
 * the service accepted a request that the model refuses, and accepts with one of its own stand-ins, that one is used.
 */
export function withSecretsOf(
  model: Model,
  {
    interactions,
    secrets,
    codec,
  }: { interactions: readonly Interaction[]; secrets: readonly SecretTable[]; codec: Codec },
): readonly Interaction[] {
  const spare = standInsOf(model.secrets);
  const foreign = new Set([...standInsOf(secrets)].filter((standIn) => !spare.delete(standIn)));
  if (foreign.size === 0 || spare.size === 0) return interactions;

  const aligned = new Map<string, string>();
  const translate = (message: Message): Message => mapLeaves(message, (text) => aligned.get(text) ?? text);
  const isAccepted = (response?: Message): boolean =>
    response !== undefined && codec.verdictOf?.(response) === 'accepted';
  const emulator = createEmulator(model, codec);
  const state = emulator.initialState();
  const sessions = new Map<string, Session>();
  const random = seededRandom(1);
  let trials = 0;

  function* pairingsIn(request: Message): Iterable<[theirs: string, ours: string]> {
    const unaligned = new Set<string>();
    forEachLeaf(request, (text) => foreign.has(text) && !aligned.has(text) && unaligned.add(text));
    for (const theirs of unaligned) for (const ours of spare) if (trials++ < MOST_TRIALS) yield [theirs, ours];
  }

  for (const { request, response, connection, time = 0 } of interactions) {
    const session = sessions.get(connection) ?? NEW_SESSION;
    const play = (): Step => emulator.step(translate(request), { state, session, random, now: time });
    if (trials < MOST_TRIALS && isAccepted(response) && !isAccepted(play().response)) {
      for (const [theirs, ours] of pairingsIn(request)) {
        aligned.set(theirs, ours);
        if (isAccepted(play().response) && spare.delete(ours)) break;
        aligned.delete(theirs);
      }
    }
    const step = play();
    state.apply(step.changes);
    sessions.set(connection, step.session);
  }
  return interactions.map(({ request, response, ...rest }) => ({
    ...rest,
    request: translate(request),
    response: response && translate(response),
  }));
}

function standInsOf(tables: readonly SecretTable[]): Set<string> {
  const entries = tables.flatMap((table) => tableSchema.safeParse(table).data?.entries ?? []);
  return new Set(entries.map(({ standIn }) => standIn));
}
