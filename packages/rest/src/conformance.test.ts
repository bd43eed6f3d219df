import { checkCodec } from '@sv/conformance';
import { expect, test } from 'vitest';
import { codec } from './index.js';

test.each(['tasks', 'contacts', 'settings', 'projects'])(
  'the plugin passes the conformance suite on %s',
  async (name) => {
    const recording = new URL(`../../../test-traces/${name}.pcap.gz`, import.meta.url);
    expect(await checkCodec(codec, recording, { first: 200 })).toMatchObject({ interactions: 200 });
  },
);
