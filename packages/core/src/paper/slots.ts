import type { Answered } from '../emulator/types.js';
import { entryOf } from '../formats/collections.js';
import { forEachLeaf } from '../message/message.js';
import { joinPath } from '../message/path.js';
import type { InteractionType } from './paper-model.js';

export const FROM_A_SAMPLE = 'a recorded response, drawn at random';

/** Where each slot of an interaction type's response comes from, in words. */
export function describeSlots({ rules, samples }: InteractionType): Answered['slots'] {
  const sources = new Map(
    rules.map(({ slot, equals }) => [
      slot,
      equals === undefined ? 'recorded text around the key' : `request ${equals}`,
    ]),
  );
  const values = new Map<string, Set<string>>();
  for (const { response = [] } of samples) {
    forEachLeaf(response, (text, path) => entryOf(values, joinPath(path), () => new Set()).add(text));
  }
  for (const [path, texts] of values) if (texts.size > 1 && !sources.has(path)) sources.set(path, FROM_A_SAMPLE);
  return [...sources].map(([path, source]) => ({ path, source }));
}
