import {
  type Codec,
  createEmulator,
  gradeModel,
  type LearnOptions,
  learn,
  type Model,
  NEW_SESSION,
  parseModel,
  printMessage,
  printModel,
  type Session,
  seededRandom,
} from '@sv/core';
import { demand, within } from '../failing.js';
import { sendAndReceive } from '../frames.js';
import type { Traffic } from '../sample.js';

/** Learns from the sample, saves and loads the model, and plays the sample's requests to it. */
export function checkReplay(codec: Codec, traffic: Traffic, options: LearnOptions | undefined): void {
  const { interactions, secrets } = traffic;
  const model = within(
    () => 'learning',
    () => parseModel(JSON.parse(printModel(learn(interactions, codec, { ...options, secrets }))), 'the learned model'),
  );
  const { total, grades, requestTypes } = gradeModel(model, interactions, codec);
  const [miss] = requestTypes.flatMap(({ misses }) => misses).sort((a, b) => a.interaction - b.interaction);
  demand(
    grades.identical.count === total,
    () =>
      `${total - grades.identical.count} of ${total} responses differ from the sample's. ` +
      `Request ${miss?.interaction}, ${miss?.request}, got ${miss?.actual} and not ${miss?.expected}`,
  );
  demandSendable(codec, model, traffic);
}

/** The model's responses are put together from parts, and so are not quite what `decode` returned. */
function demandSendable(codec: Codec, model: Model, { interactions }: Traffic): void {
  const emulator = createEmulator(model, codec);
  const state = emulator.initialState();
  const random = seededRandom(1);
  const sessions = new Map<string, Session>();
  for (const { request, connection, time = 0 } of interactions) {
    const session = sessions.get(connection) ?? NEW_SESSION;
    const { response, changes, session: next } = emulator.step(request, { state, session, random, now: time });
    state.apply(changes);
    sessions.set(connection, next);
    if (!response) continue;
    const asked = { from: 'client', message: request, bytes: codec.encode(request, 'client') } as const;
    within(
      () => `the model's response ${printMessage(response).slice(0, 200)}`,
      () => sendAndReceive(codec, { message: response, from: 'server', request: asked }),
    );
  }
}
