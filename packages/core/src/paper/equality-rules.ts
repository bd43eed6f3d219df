import { entryOf } from '../formats/collections.js';
import { embeds } from '../formats/embedding.js';
import type { Walk } from '../formats/observation.js';
import { type Pattern, parameterValue } from '../formats/request-type.js';
import type { KeyedInteraction } from '../formats/response-types.js';
import type { Message } from '../message/message.js';
import { lastName } from '../message/path.js';
import type { Role } from '../plugin/codec.js';
import type { EqualityRule } from './paper-model.js';

interface Slot {
  readonly first: string;
  readonly role: Role | undefined;
  /** The request slots that it has equalled every time so far. */
  sources: string[];
  holdsKey: boolean;
  varies: boolean;
}

/** The response slots of one interaction type that always equal a request slot, or always hold the key. */
export function findEqualityRules(members: readonly KeyedInteraction[], type: Pattern, walk: Walk): EqualityRule[] {
  const slots = new Map<string, Slot>();
  for (const { request, response = [], key } of members) {
    const sent = requestSlots(request, type, walk);
    walk(response, 'server', ({ field: { value }, path, role }) => {
      if (typeof value !== 'string') return true;
      if (role === 'keyword') return false;
      const slot = entryOf(slots, path, () => {
        return { first: value, role, sources: [...sent.keys()], holdsKey: true, varies: false };
      });
      if (slot.sources.length > 0) slot.sources = slot.sources.filter((source) => sent.get(source) === value);
      slot.holdsKey &&= embeds(value, key);
      slot.varies ||= value !== slot.first;
      return false;
    });
  }
  return [...slots].flatMap(([path, { first, role, sources, holdsKey, varies }]): EqualityRule[] => {
    const namesake = sources.find((source) => lastName(source) === lastName(path));
    // A value that never changes is a keyword of the format, unless the trace is too short to tell.
    const isSlot = varies || holdsKey || role === 'correlation' || (members.length === 1 && namesake && first !== '');
    const equals = namesake ?? sources[0];
    if (isSlot && equals !== undefined) return [{ slot: path, equals }];
    return holdsKey ? [{ slot: path }] : [];
  });
}

/** Of a repeated field, the first. */
function requestSlots(request: Message, type: Pattern, walk: Walk): Map<string, string> {
  const slots = new Map<string, string>();
  const seen = new Set<string>();
  walk(request, 'client', ({ field: { value }, path, role }) => {
    if (seen.has(path)) return false;
    seen.add(path);
    if (typeof value === 'string' && role !== 'keyword') slots.set(path, parameterValue(type, path, value));
    return true;
  });
  return slots;
}
