import type { Codec, Problem } from '@sv/core';
import { demand, within } from '../failing.js';
import { sendAndReceive } from '../frames.js';
import { demandMessage, forEachSpecimen, type Specimen, type Traffic } from '../sample.js';

const KINDS: readonly Problem['kind'][] = ['unknown', 'absent', 'malformed', 'limit', 'unavailable', 'internal'];
/** A detail quotes the client's request, and so can hold anything. */
const DETAIL = 'No "<a&b>"\r\nin café\n\\ 𝄞';
const REQUESTS_TRIED = 100;

export function checkErrorReplies(codec: Codec, { specimens }: Traffic): void {
  checkEveryKind(codec, undefined);
  const answered = specimens.flatMap(({ request }) => request ?? []);
  forEachSpecimen(answered.slice(0, REQUESTS_TRIED), (request) => checkEveryKind(codec, request));
}

function checkEveryKind(codec: Codec, request: Specimen | undefined): void {
  for (const kind of KINDS) {
    within(
      () => `errorReply for the problem "${kind}"${request ? '' : ', without a request'}`,
      () => {
        const message = codec.errorReply({ kind, detail: DETAIL }, request?.message);
        demandMessage(message);
        const received = sendAndReceive(codec, { message, from: 'server', request });
        demand(codec.verdictOf?.(received) !== 'accepted', () => 'verdictOf calls it accepted');
      },
    );
  }
}
