import { fileURLToPath } from 'node:url';
import { readRecording } from '@sv/capture';
import { createEmulator, gradeModel, learn, NEW_SESSION, parseModel, printModel, seededRandom } from '@sv/core';
import { codec as ldap } from '@sv/ldap';
import { codec as rest } from '@sv/rest';
import { codec as soap } from '@sv/soap';
import { describe, expect, test } from 'vitest';
import { differences } from '../packages/core/src/playback/differences.js';

const codecs = [ldap, soap, rest];
/** A server-wide counter, and a header of paging links. */
const UNPREDICTABLE = { settings: ['index', 'createdIndex', 'modifiedIndex'], blog: ['headers/link'] };
const file = (name: string) => fileURLToPath(new URL(`../test-traces/${name}.pcap.gz`, import.meta.url));

async function learned(name: string) {
  const { codec, interactions, secrets } = await readRecording([file(name)], { codecs });
  const text = printModel(learn(interactions, codec, { secrets }));
  return { codec, interactions, text, model: parseModel(JSON.parse(text)) };
}

function playbackMisses({ codec, interactions, model }) {
  const emulator = createEmulator(model, codec);
  const [state, sessions, random] = [emulator.initialState(), new Map(), seededRandom(7)];
  return interactions.flatMap(({ request, response = [], connection }, at) => {
    const step = emulator.step(request, {
      state,
      session: sessions.get(connection) ?? NEW_SESSION,
      random,
      now: Date.now(),
    });
    state.apply(step.changes);
    sessions.set(connection, step.session);
    return differences(step.response ?? [], response, (path, from) => codec.roleOf?.(path, from)).map(
      ({ path }) => `${at}: ${path}`,
    );
  });
}

describe.each(['directory', 'bank', 'tasks'].flatMap((name) => [name, `${name}-preloaded`]))('%s', (name) => {
  test('plays back exactly, and learning again gives the same file', async () => {
    const first = await learned(name);
    expect(playbackMisses(first)).toEqual([]);
    expect((await learned(name)).text).toBe(first.text);
  });
});

test('a small number beside ids that start at 1 is not taken for a reference', async () => {
  const { codec, interactions } = await readRecording([file('tasks')], { codecs, first: 300 });
  const { operations } = learn(interactions, codec);
  expect(operations.flatMap(({ targets }) => targets.flatMap(({ path }) => path ?? []))).toEqual([
    'path/1',
    'path/1',
    'path/1',
    'path/1',
  ]);
});

describe.each(['blog', 'campus', 'contacts', 'loyalty', 'projects', 'recipes', 'settings', 'shop'])('%s', (name) => {
  test('plays back exactly, and answers a conversation about other records', async () => {
    const first = await learned(name);
    expect(playbackMisses(first)).toEqual([]);
    // Read together, the two recordings give a password the same stand-in.
    const both = await readRecording([file(name), file(`${name}.fresh`)], { codecs });
    const [recorded, fresh] = [
      both.interactions.slice(0, first.interactions.length),
      both.interactions.slice(first.interactions.length),
    ];
    const { grades } = gradeModel(
      learn(recorded, both.codec, { secrets: both.secrets, hints: { ignore: UNPREDICTABLE[name] } }),
      fresh,
      both.codec,
      {},
    );
    expect(grades.identical.percent).toBeGreaterThanOrEqual(95);
  });
});
