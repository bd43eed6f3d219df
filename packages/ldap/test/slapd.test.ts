import { childrenOf, fieldNamed, type Interaction, type Message, printMessage, textAt } from '@sv/core';
import { describe, expect, test } from 'vitest';
import { lacks } from '../../../test/support/programs.js';
import { startSlapd } from '../../../test/support/slapd.js';
import { standIn } from './support/stand-in.js';
import { converse, STARTING_ENTRIES, STYLES } from './support/workload.js';

async function record(settings: readonly string[], seed: number, count: number) {
  const slapd = await startSlapd({ entries: STARTING_ENTRIES, settings });
  try {
    return await converse(slapd.port, seed, count);
  } finally {
    await slapd.stop();
  }
}

/** What a client may rely on: not the cookie, nor the order of entries, attributes and values. */
function gist(response: Message) {
  const facts = childrenOf(fieldNamed(response, 'entries'))
    .map(childrenOf)
    .flatMap((entry) => [
      textAt(entry, 'dn'),
      ...childrenOf(fieldNamed(entry, 'attributes')).map(
        (attribute) =>
          `${textAt(entry, 'dn')} ${attribute.name} ${childrenOf(attribute)
            .map(({ value }) => value)
            .sort()}`,
      ),
    ]);
  return printMessage(response.filter(({ value }) => typeof value === 'string')) + facts.sort();
}

function misses(learnedFrom: Interaction[], played: Interaction[]) {
  const answer = standIn(learnedFrom);
  return played
    .filter(({ request, response = [], connection }) => gist(answer(request, connection)) !== gist(response))
    .map(({ request }) => printMessage(request));
}

describe.skipIf(lacks('slapd', 'slapd'))('against OpenLDAP', () => {
  test.each(Object.entries(STYLES))('a directory in the %s style is learned', async (_, settings) => {
    const [recording, fresh] = await Promise.all([record(settings, 1, 700), record(settings, 2, 300)]);
    expect(misses(recording, recording)).toEqual([]);
    expect(misses(recording, fresh).length / fresh.length).toBeLessThan(0.05);
  });
});
