import { createEmulator, learn, mapLeaves, NEW_SESSION, printMessage, seededRandom, toPlain } from '../../src/index.js';
import { canonical } from '../../src/rules/value.js';
import { blueprint } from './blueprint.js';
import { codecOf, converse, requestOf, responseOf } from './conversation.js';

/** Learns a generated service from one conversation, and compares it with the real one in another. */
export function examine(seed: number, recorded = 500, examined = 400) {
  const plan = blueprint(seed);
  const codec = codecOf(plan);
  const trace = converse(plan, 2 * seed + 1000, recorded).map(({ call, result }) => ({
    request: requestOf(plan, call),
    response: responseOf(plan, call, result),
    connection: '1',
  }));
  const model = learn(trace, codec);
  const emulator = createEmulator(model, codec);
  const context = { state: emulator.initialState(), session: NEW_SESSION, random: seededRandom(seed), now: 0 };
  // Like any client, it goes on with the keys that the virtual service drew.
  const drawn = new Map<string, string>();
  const translate = (message) =>
    mapLeaves(message, (text) => text.replace(/\b[\da-f]{20}\b/g, (key) => drawn.get(key) ?? key));
  const misses: string[] = [];
  for (const { call, result, made } of converse(plan, 2 * seed + 1001, examined)) {
    const request = translate(requestOf(plan, call));
    const { response = [], changes } = emulator.step(request, context);
    context.state.apply(changes);
    const { body } = toPlain(response);
    if (made && plan.keys === 'random') drawn.set(made, (body?.[plan.names.wrapper] ?? body)?.[plan.names.key] ?? made);
    const expected = translate(responseOf(plan, call, result));
    if (canonical([{ name: '', value: response }]) === canonical([{ name: '', value: expected }])) continue;
    misses.push(
      `${call.action} ${printMessage(request)}\n  expected ${printMessage(expected)}\n  got ${printMessage(response)}`,
    );
  }
  return { plan, model, misses, identical: 1 - misses.length / examined };
}
