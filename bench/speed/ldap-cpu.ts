import assert from 'node:assert/strict';
import { percentOf, sitOverWire } from '../accuracy/exam.js';
import { Grader } from '../accuracy/grader.js';
import { DIRECTORY } from '../services.js';
import type { Sizes } from '../sizes.js';
import { cpuMilliseconds, type Server } from '../support/processes.js';
import { captureOf, conversationOf, modelOf, startRealServer } from '../support/recordings.js';
import { atMost, type Report, ratios, spread, table } from '../support/report.js';
import { alternate } from '../support/rounds.js';
import { startReplayServer, startSv } from '../support/servers.js';

/** A server that is cheap because it is wrong must not win. */
const LEAST_IDENTICAL = 95;
const REPLAY = 'Raw Node socket, replaying the replies';

/** Plays one mixed conversation, which sv has not learned from, to both servers. Every reply is graded. */
export async function ldapCpu(sizes: Sizes): Promise<Report> {
  const conversation = await conversationOf(DIRECTORY, sizes.ldapLoad);
  const grader = new Grader(DIRECTORY, conversation);
  const play = async ({ pid, port }: Server): Promise<{ microseconds: number; identical: number }> => {
    const before = cpuMilliseconds(pid);
    const identical = percentOf(await sitOverWire(grader, conversation, port), 'identical');
    assert.ok(identical >= LEAST_IDENTICAL, `Only ${identical}% of the replies were right.`);
    return { microseconds: (1000 * (cpuMilliseconds(pid) - before)) / conversation.length, identical };
  };
  await using sv = await startSv(await modelOf(await captureOf(DIRECTORY, sizes.recorded)));
  const cold = await play(sv);
  await using replay = await startReplayServer(
    conversation.map(({ request, response }) => response && DIRECTORY.codec.encode(response, 'server', { request })),
  );
  await play(replay);
  const playsOf = await alternate(['sv', REPLAY, 'OpenLDAP'], sizes.rounds, async (name) => {
    if (name === REPLAY) return play(replay);
    if (name === 'sv') {
      await sv.admin('POST', '/services/directory/reset');
      return play(sv);
    }
    await using real = await startRealServer(DIRECTORY);
    return await play(real);
  });
  const costsOf = (name: string): number[] => playsOf(name).map(({ microseconds }) => microseconds);
  const rowOf = (name: string, plays = playsOf(name)): string[] => [
    name,
    spread(plays.map(({ microseconds }) => microseconds)),
    String(Math.floor(100 * Math.min(...plays.map(({ identical }) => identical))) / 100),
  ];
  const rows = [rowOf('sv'), rowOf('sv, first run after its start', [cold]), rowOf(REPLAY), rowOf('OpenLDAP')];
  return {
    markdown: table(['Server', 'CPU for each request, µs', 'Identical replies, %'], rows),
    targets: [
      atMost("Server CPU for each LDAP request, times OpenLDAP's", 2 / 3, ratios(costsOf('sv'), costsOf('OpenLDAP'))),
    ],
  };
}
