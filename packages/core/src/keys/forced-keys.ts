import { coreError } from '../errors.js';
import { spread } from '../formats/collections.js';
import type { LearnOptions } from '../learn-options.js';
import { printMessage } from '../message/message.js';
import { shareOf } from '../mining/tally.js';
import type { Trace } from '../mining/trace.js';
import { isValidKey, keyReader } from '../paper/key-reader.js';
import { endsWithPath } from '../plugin/roles.js';
import type { KeyField } from './key-fields.js';

const SAMPLE = 50;

/** Tells which fields the user named as keys. Throws if one of the names fits nothing in the trace. */
export function forcedKeys(
  { events, operations, reader }: Trace,
  { key, hints }: LearnOptions,
): (field: KeyField) => boolean {
  const keys = [...(key === undefined ? [] : [key]), ...(hints?.key ?? [])].map((text) => {
    const read = isValidKey(text) ? keyReader(text) : undefined;
    const isInReplies = (): boolean =>
      operations.some(({ events: own }) =>
        spread(own, SAMPLE).some(({ response }) =>
          reader.cells(response, 'server').some(({ path }) => endsWithPath(path, text)),
        ),
      );
    if (
      !read ||
      (!events.some(({ request, operation }) => read(request, operation.type) !== undefined) && !isInReplies())
    ) {
      const example = printMessage(events[0]?.request ?? []).slice(0, 300);
      throw coreError(
        'SV_KEY_UNMATCHED',
        `The key ${JSON.stringify(text)} ${read ? 'matches no request' : 'is not a valid regular expression'}. The first request reads ${example}.`,
      );
    }
    return { text, read };
  });
  const cache = new Map<KeyField, boolean>();
  return (field) => {
    if (keys.length === 0) return false;
    const isForced =
      cache.get(field) ??
      keys.some(({ text, read }) => {
        if (field.issuedAt) return !field.issuedAt.inLink && endsWithPath(field.path, text);
        return (
          shareOf(
            spread([...field.uses], SAMPLE),
            ([{ request }, value]) => read(request, field.operation.type) === value,
          ) >= 0.9
        );
      });
    cache.set(field, isForced);
    return isForced;
  };
}
