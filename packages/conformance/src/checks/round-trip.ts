import { type Codec, type Field, joinPath, type Message, printValue } from '@sv/core';
import { demand } from '../failing.js';
import { sendAndReceive } from '../frames.js';
import { forEachSpecimen, type Traffic } from '../sample.js';

/** The bytes may differ, as long as they say the same. */
export function checkRoundTrips(codec: Codec, { specimens }: Traffic, rewritten: readonly string[]): void {
  forEachSpecimen(specimens, (specimen) => {
    // A model file holds messages as JSON, so nothing may depend on the decoded objects themselves.
    const message: Message = JSON.parse(JSON.stringify(specimen.message));
    demandSame(specimen.message, sendAndReceive(codec, { ...specimen, message }), [], rewritten);
  });
}

function demandSame(sent: Message, received: Message, path: readonly string[], rewritten: readonly string[]): void {
  const isKept = ({ name }: Field): boolean => !rewritten.includes(joinPath([...path, name]));
  const [before, after] = [sent.filter(isKept), received.filter(isKept)];
  for (let at = 0; at < Math.max(before.length, after.length); at++) {
    const [was, is] = [before[at], after[at]];
    const below = [...path, (was ?? is)?.name ?? ''];
    const complaint = (): string =>
      `after encode and decode, ${joinPath(below)} is ${describe(is)}, and was ${describe(was)}`;
    demand(was && is && was.name === is.name && was.type === is.type, complaint);
    if (typeof was.value === 'string' || typeof is.value === 'string') demand(was.value === is.value, complaint);
    else demandSame(was.value, is.value, below, rewritten);
  }
}

function describe(field: Field | undefined): string {
  if (!field) return 'missing';
  return JSON.stringify(`${field.name}:${printValue(field)}`.slice(0, 200)) + (field.type ? ` (${field.type})` : '');
}
