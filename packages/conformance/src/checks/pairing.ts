import type { Codec } from '@sv/core';
import { demand } from '../failing.js';
import { demandOneResponse } from '../frames.js';
import { forEachSpecimen, type Traffic } from '../sample.js';

export function checkPairing(codec: Codec, { specimens }: Traffic): void {
  const answered = new Set(specimens.map(({ request }) => request));
  forEachSpecimen(specimens, (specimen) => {
    if (specimen.from === 'server') return demandOneResponse(codec, specimen);
    const { kind } = codec.pair(specimen.bytes, 'client');
    const [wanted, has] = answered.has(specimen) ? ['complete', 'a'] : ['oneway', 'no'];
    demand(kind === wanted, () => `it has ${has} response, so pair must call it ${wanted}, and gives ${kind}`);
  });
}
