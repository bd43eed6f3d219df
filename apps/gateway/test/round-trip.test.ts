import fs from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { readRecording } from '@sv/capture';
import { printMessage } from '@sv/core';
import { expect, test } from 'vitest';
import { Codecs } from '../src/codecs.js';
import { TRACES } from './support/sv.js';

const recordings = fs.readdirSync(TRACES).filter((file) => file.endsWith('.pcap.gz'));

test.each(recordings)('every message of %s is decoded from its encoding unchanged', async (file) => {
  const codecs = await (await Codecs.load([])).all();
  const { codec, interactions, skipped } = await readRecording([path.join(TRACES, file)], { codecs });
  expect(skipped).toEqual([]);
  expect(interactions.length).toBeGreaterThan(20);
  for (const { request, response } of interactions) {
    for (const [side, message] of [
      ['client', request],
      ['server', response],
    ] as const) {
      if (!message) continue;
      const context = side === 'server' ? { request } : {};
      const again = codec.decode(codec.encode(message, side, context), side, context);
      if (!isDeepStrictEqual(again, message)) expect(again, printMessage(message)).toEqual(message);
    }
  }
});
